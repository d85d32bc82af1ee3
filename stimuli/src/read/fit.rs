//! Projects places and fits them into the disk.

use std::f64::consts::TAU;

use super::{
    places::Place,
    projection::{Azimuthal, Frame, Zoom},
};
use crate::{draw::text, generate::round};

type Point = (f64, f64);

/// The farthest feature is this far from the centre of the disk of radius 200.
const REACH: f64 = 170.0;
/// Features nearer to each other than this would hide each other in the picture.
const SPACING: f64 = 6.5;
/// Beyond this many features, making room would distort the map.
const MAX_SPREAD: usize = 150;
/// Orbits this far apart are easy to tell apart.
const ORBIT_SPACING: f64 = 4.0;

/// Moving the centre by the whole reach would be as bad as this many pairs on one orbit.
const OFF_CENTRE: f64 = 2.0;

/// Positions in the disk, with north or y up, and the way there for all that is not moved apart.
pub(super) fn fit(places: &[Place], in_degrees: bool, warnings: &mut Vec<String>) -> (Vec<Point>, Frame) {
    let points: Vec<Point> = places.iter().map(|place| place.position).collect();
    let mut frame = Frame { projection: in_degrees.then(|| Azimuthal::around(&points)), zooms: Vec::new() };
    let mut points: Vec<Point> = points.into_iter().map(|point| frame.place(point)).collect();
    // Halving first keeps differences of huge coordinates finite.
    frame.then(Zoom { centre: (0.0, 0.0), from: 2.0, to: 1.0 }, &mut points);
    frame.then(around(&points, box_centre(&points)), &mut points);
    frame.then(around(&points, enclosing_centre(&points)), &mut points);
    if points.len() <= MAX_SPREAD {
        let before = points.clone();
        spread(&mut points);
        let shift = |i: usize| distance(before[i], points[i]);
        let moved: Vec<_> = (0..points.len()).filter(|&i| shift(i) > 0.0).map(|i| places[i].place.as_str()).collect();
        if !moved.is_empty() {
            let most = (0..points.len()).map(shift).fold(0.0, f64::max);
            warnings.push(format!(
                "Moved apart by up to {:.1}% of the radius so that each can be seen: {}.",
                (most / 2.0).max(0.1),
                text::list(&moved)
            ));
        }
        frame.then(around(&points, clearest_centre(&points)), &mut points);
    }
    (points.into_iter().map(|(x, y)| (round(x), round(y))).collect(), frame)
}

fn distance(a: Point, b: Point) -> f64 {
    libm::hypot(a.0 - b.0, a.1 - b.1)
}

/// Moves `centre` to the origin and scales the farthest point to `REACH`.
fn around(points: &[Point], centre: Point) -> Zoom {
    let farthest = points.iter().map(|&point| distance(point, centre)).fold(f64::MIN_POSITIVE, f64::max);
    Zoom { centre, from: farthest, to: REACH }
}

pub(super) fn box_centre(points: &[Point]) -> Point {
    let middle = |axis: fn(&Point) -> f64| {
        let values = || points.iter().map(axis);
        f64::midpoint(values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max))
    };
    (middle(|point| point.0), middle(|point| point.1))
}

/// Near the centre of the smallest enclosing circle, by ever smaller steps to the farthest point.
fn enclosing_centre(points: &[Point]) -> Point {
    (10..200).fold((0.0, 0.0), |centre, step| {
        let by_distance =
            |a: &Point, b: &Point| distance(*a, centre).total_cmp(&distance(*b, centre)).then(a.0.total_cmp(&b.0));
        let (x, y) = points.iter().copied().max_by(by_distance).unwrap_or(centre);
        (centre.0 + (x - centre.0) / f64::from(step), centre.1 + (y - centre.1) / f64::from(step))
    })
}

/// Pushes points apart that are nearer than `SPACING`, all at once so that their order is of no account.
fn spread(points: &mut [Point]) {
    for _ in 0..100 {
        let before = points.to_vec();
        for (a, b) in (0..before.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (dx, dy) = (before[a].0 - before[b].0, before[a].1 - before[b].1);
            let apart = (dx * dx + dy * dy).sqrt();
            if apart < 0.98 * SPACING {
                let (sin, cos) = if apart > 0.0 { (dy / apart, dx / apart) } else { libm::sincos((a + 2 * b) as f64) };
                let push = (SPACING - apart) / 4.0;
                points[a] = (points[a].0 + push * cos, points[a].1 + push * sin);
                points[b] = (points[b].0 - push * cos, points[b].1 - push * sin);
            }
        }
        if before == points {
            break;
        }
    }
}

/// The centre near the origin around which the points' orbits are farthest apart. The smallest
/// enclosing circle would put two or three points on the very same orbit.
fn clearest_centre(points: &[Point]) -> Point {
    let crowding = |centre: Point| {
        let zoom = around(points, centre);
        let mut orbits: Vec<_> =
            points.iter().map(|&point| zoom.apply(point)).map(|(x, y)| ((x * x + y * y).sqrt(), x, y)).collect();
        orbits.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut crowding = 0.0;
        for (k, &(radius, x, y)) in orbits.iter().enumerate() {
            for other in orbits[k + 1..].iter().take_while(|other| other.0 < radius + ORBIT_SPACING) {
                // Arcs from opposite sides of the disk seldom come together.
                let cos = (x * other.1 + y * other.2) / (radius * other.0).max(f64::MIN_POSITIVE);
                let weight = (1.0 - (other.0 - radius) / ORBIT_SPACING) * (1.0 + cos) / 2.0;
                crowding += weight * weight;
            }
        }
        crowding
    };
    // Candidates lie on a spiral, densest near the origin.
    let candidate = |k: u32| {
        let (sin, cos) = libm::sincos(f64::from(k) * TAU * 0.381_966);
        let radius = 0.7 * REACH * f64::from(k) / 1000.0;
        (radius * cos, radius * sin)
    };
    let rated = (0..1000)
        .map(candidate)
        .map(|centre| (crowding(centre) + OFF_CENTRE * distance(centre, (0.0, 0.0)) / REACH, centre));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map_or((0.0, 0.0), |(_, centre)| centre)
}
