//! Gives the arcs of an OR labeling tracks of their own.
//!
//! One leader moves at a time, to lower the *strain*: length that runs close to others, narrow gaps,
//! and the detour. A short annealing lets bundles of arcs make room for each other, and coordinate
//! descent then settles them. Whatever the strain, a move is refused if it would narrow a gap below
//! the OR labeling's least, so no leaders ever cross, or take the ink past its limit.

mod pair;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::request::PX;
use crate::problem::course::{Band, Course};
use pair::Pair;

/// Length within 6 pixels of another leader counts twice, and once within a margin beyond.
const CLOSE: [f64; 2] = [6.02 * PX, 6.7 * PX];
/// Gaps up to this wide are widened if that costs little.
const ROOMY: f64 = 12.0 * PX;
/// A track is at most this far from its feature, in `STEPS` steps.
const MAX_SHIFT: f64 = 48.0 * PX;
const STEPS: i32 = 96;
/// The most ink, relative to the OR labeling.
const MAX_INK: f64 = 1.05;
/// Leaders that are not this far apart might cross but for rounding.
const APART: f64 = 1e-9;

/// The strain of a narrow gap, a missed clearance and a unit of ink or shift, beside one of close length.
const NARROW: f64 = 5.0 * PX;
const GRAZE: f64 = 100.0 * PX;
const DETOUR: f64 = 0.02;

/// The annealing's rounds, its first temperature and the share that each round keeps of it.
const ROUNDS: usize = 150;
const HEAT: f64 = 5.0 * PX;
const COOLING: f64 = 0.97;
const MAX_SWEEPS: usize = 12;

struct Neighbour {
    leader: usize,
    pair: Pair,
    /// The least gap that a move may leave.
    floor: f64,
    /// The least distance that a move may leave to the neighbour's feature.
    keep_off: f64,
}

struct Layout<'a> {
    courses: &'a [Course],
    tracks: Vec<f64>,
    neighbours: Vec<Vec<Neighbour>>,
    clearance: f64,
    spare_ink: f64,
}

/// The track of each leader of a crossing-free OR labeling, in the unit disk.
pub(super) fn spread(courses: &[Course], clearance: f64) -> Vec<f64> {
    let mut layout = Layout {
        courses,
        tracks: courses.iter().map(|course| course.radius).collect(),
        neighbours: neighbours(courses, clearance),
        clearance,
        spare_ink: (MAX_INK - 1.0) * courses.iter().map(|course| course.length(course.radius)).sum::<f64>(),
    };
    layout.anneal();
    layout.descend();
    layout.tracks
}

/// For each leader, those that some tracks would bring near it.
fn neighbours(courses: &[Course], clearance: f64) -> Vec<Vec<Neighbour>> {
    let anywhere = |course: &Course| {
        let band = Band { low: (course.radius - MAX_SHIFT).max(0.0), high: course.radius + MAX_SHIFT };
        [band, band, Band { high: 1.0, ..band }]
    };
    let neighbour = |a: usize, leader: usize| {
        let (own, other) = (&courses[a], &courses[leader]);
        let (pair, bands) = (Pair::new(own, other), [&own.bands(own.radius), &other.bands(other.radius)]);
        (a != leader && pair.gap(&anywhere(own), &anywhere(other)) < ROOMY.max(clearance)).then(|| Neighbour {
            leader,
            floor: pair.gap(bands[0], bands[1]),
            keep_off: pair.to_feature(bands[0], other.radius).min(clearance),
            pair,
        })
    };
    let of = |a: usize| (0..courses.len()).filter_map(|b| neighbour(a, b)).collect::<Vec<_>>();
    let mut all: Vec<_> = (0..courses.len()).map(of).collect();
    let least = all.iter().flatten().map(|neighbour| neighbour.floor).fold(ROOMY, f64::min);
    for neighbour in all.iter_mut().flatten() {
        neighbour.floor = (neighbour.floor.min(least.max(PX)) * (1.0 - 1e-12)).max(APART);
    }
    all
}

impl Layout<'_> {
    fn anneal(&mut self) {
        let (rng, mut heat) = (&mut ChaCha8Rng::seed_from_u64(0), HEAT);
        for _ in 0..ROUNDS {
            for leader in 0..self.courses.len() {
                let (present, reach) = (self.tracks[leader], if rng.random() { 20.0 * PX } else { 2.0 * PX });
                let track = present + reach * (2.0 * rng.random::<f64>() - 1.0);
                if self.is_open(leader, track) {
                    let leeway = -heat * libm::log(1.0 - rng.random::<f64>());
                    let limit = self.strain(leader, present, f64::INFINITY) + leeway;
                    if self.strain(leader, track, limit) < limit {
                        self.put(leader, track);
                    }
                }
            }
            heat *= COOLING;
        }
    }

    fn descend(&mut self) {
        let mut stale = vec![true; self.courses.len()];
        for leader in (0..stale.len()).cycle().take(MAX_SWEEPS * stale.len()) {
            if std::mem::take(&mut stale[leader])
                && let Some(track) = self.better_track(leader)
            {
                self.put(leader, track);
                self.neighbours[leader].iter().for_each(|neighbour| stale[neighbour.leader] = true);
            }
        }
    }

    fn better_track(&self, leader: usize) -> Option<f64> {
        let (mut least, mut best) = (self.strain(leader, self.tracks[leader], f64::INFINITY) - 1e-6 * PX, None);
        for step in (0..=STEPS).flat_map(|step| [step, -step]).skip(1) {
            let track = self.courses[leader].radius + MAX_SHIFT * f64::from(step) / f64::from(STEPS);
            let strain = if self.is_open(leader, track) { self.strain(leader, track, least) } else { f64::INFINITY };
            if strain < least {
                (least, best) = (strain, Some(track));
            }
        }
        best
    }

    /// Whether a leader could take a track if it were alone.
    fn is_open(&self, leader: usize, track: f64) -> bool {
        let course = &self.courses[leader];
        let shift = track - course.radius;
        // A way in and straight out again would run close to itself. The centre has no ray.
        let fits = if shift < 0.0 { track * course.bend() >= CLOSE[1] } else { track <= 1.0 - CLOSE[1] };
        (shift == 0.0 || (fits && shift.abs() <= MAX_SHIFT && course.radius >= PX))
            && course.length(track) - course.length(self.tracks[leader]) < self.spare_ink
    }

    fn put(&mut self, leader: usize, track: f64) {
        self.spare_ink -= self.courses[leader].length(track) - self.courses[leader].length(self.tracks[leader]);
        self.tracks[leader] = track;
    }

    /// The strain of one leader on a track. Infinite if that is refused or reaches `cutoff`.
    fn strain(&self, leader: usize, track: f64, cutoff: f64) -> f64 {
        let own = &self.courses[leader];
        let detour = (own.length(track) - own.length(own.radius)).max(0.0);
        let mut strain = DETOUR * (detour + (track - own.radius).abs());
        let own_bands = own.bands(track);
        for Neighbour { leader: other, pair, floor, keep_off } in &self.neighbours[leader] {
            let courses = [own, &self.courses[*other]];
            let bands = [&own_bands, &courses[1].bands(self.tracks[*other])];
            let gap = pair.gap(bands[0], bands[1]);
            if gap < *floor || strain >= cutoff {
                return f64::INFINITY;
            }
            if gap < self.clearance {
                let distance = pair.to_feature(bands[0], courses[1].radius);
                if distance < keep_off * (1.0 - 1e-12) {
                    return f64::INFINITY;
                }
                strain += if distance < self.clearance { GRAZE } else { 0.0 };
            }
            if gap < ROOMY {
                strain += NARROW * ((ROOMY + PX) / (gap + PX) - 1.0).powi(2);
            }
            for reach in CLOSE.into_iter().filter(|&reach| gap < reach) {
                strain += pair.close_length(courses, bands, reach);
            }
        }
        strain
    }
}
