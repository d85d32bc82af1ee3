//! Invents a town: a warped grid of streets with main roads and parks, a river and a lake.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Background, Line};

/// Streets on each side of the centre, in each direction. They reach beyond the disk.
const STREETS: i32 = 10;
/// The mean distance of two streets, as a share of the radius.
const BLOCK: f64 = 0.135;

/// Two sines of random phase: a smooth curve between -1 and 1.
#[derive(Clone, Copy)]
struct Wave([(f64, f64); 2]);

impl Wave {
    fn new(rng: &mut ChaCha8Rng, frequency: f64) -> Self {
        Self([1.0, 2.3].map(|factor| (factor * frequency * rng.random_range(0.8..1.2), rng.random_range(0.0..TAU))))
    }

    fn at(self, t: f64) -> f64 {
        let [slow, fast] = self.0.map(|(frequency, phase)| libm::sin(frequency * t + phase));
        0.7 * slow + 0.3 * fast
    }
}

/// Takes points of the unit disk to a disk of `radius`, turned by a random angle.
fn frame(rng: &mut ChaCha8Rng, radius: f64) -> impl Fn(f64, f64) -> (f64, f64) + use<> {
    let (sin, cos) = libm::sincos(rng.random_range(0.0..TAU));
    move |x, y| (radius * (x * cos - y * sin), radius * (x * sin + y * cos))
}

pub(super) fn invent(seed: u64, radius: f64) -> Background {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut town = streets(rng, radius);
    town.waters = vec![vec![river(rng, radius)], vec![lake(rng, radius)]];
    town
}

fn streets(rng: &mut ChaCha8Rng, radius: f64) -> Background {
    let (place, warps) = (frame(rng, radius), [Wave::new(rng, 1.8), Wave::new(rng, 1.8)]);
    let mut offsets = || -> Vec<f64> {
        (-STREETS..=STREETS).map(|street| BLOCK * (f64::from(street) + rng.random_range(-0.25..0.25))).collect()
    };
    let (columns, rows) = (offsets(), offsets());
    let corner = |column: usize, row: usize| {
        let (x, y) = (columns[column], rows[row]);
        place(x + 0.13 * warps[0].at(y + 0.4 * x), y + 0.13 * warps[1].at(x - 0.4 * y))
    };
    let (mut town, count) = (Background::default(), columns.len());
    for is_row in [false, true] {
        let first_road = rng.random_range(0..6_u32) as usize;
        for street in 0..count {
            let corners = (0..count).map(|k| if is_row { corner(k, street) } else { corner(street, k) });
            if street % 6 == first_road {
                town.roads.push(corners.collect());
                continue;
            }
            let mut stretch = Line::new();
            for corner in corners {
                stretch.push(corner);
                if rng.random_bool(0.2) {
                    town.lines.push(std::mem::take(&mut stretch));
                }
            }
            town.lines.push(stretch);
        }
    }
    for (column, row) in (1..count).flat_map(|column| (1..count).map(move |row| (column, row))) {
        let kind = match rng.random_range(0..100_u32) {
            0..6 => &mut town.greens,
            6..22 => &mut town.areas,
            _ => continue,
        };
        kind.push(vec![[(1, 1), (0, 1), (0, 0), (1, 0)].map(|(left, down)| corner(column - left, row - down)).into()]);
    }
    town
}

fn river(rng: &mut ChaCha8Rng, radius: f64) -> Line {
    let (place, course, breadth) = (frame(rng, radius), Wave::new(rng, 2.6), Wave::new(rng, 3.0));
    let offset = rng.random_range(0.0..0.5);
    let bank = |side: f64, step: i32| {
        let x = side * f64::from(step) / 30.0;
        place(x, offset + 0.2 * course.at(x) + side * (0.04 + 0.012 * breadth.at(x)))
    };
    [1.0, -1.0].into_iter().flat_map(|side| (-33..=33).map(move |step| (side, step))).map(|(s, k)| bank(s, k)).collect()
}

fn lake(rng: &mut ChaCha8Rng, radius: f64) -> Line {
    let (place, shore) = (frame(rng, radius), [Wave::new(rng, 1.5), Wave::new(rng, 1.5)]);
    // Near the boundary, where there are no features to stand in it.
    let (centre, size) = (rng.random_range(0.9..1.0), rng.random_range(0.1..0.15));
    let point = |step: u32| {
        let (sin, cos) = libm::sincos(TAU * f64::from(step) / 36.0);
        let reach = size * (1.0 + 0.2 * (shore[0].at(sin) + shore[1].at(cos)));
        place(centre + reach * cos, 1.6 * reach * sin)
    };
    (0..36).map(point).collect()
}
