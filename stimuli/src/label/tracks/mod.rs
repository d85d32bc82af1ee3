//! Gives the arcs of an OR labeling tracks of their own, by coordinate descent.
//!
//! One leader at a time takes the track with the least *strain*: length that runs close to others,
//! narrow gaps, and the detour. Whatever the strain, a move is refused if it would narrow a gap
//! below the OR labeling's least, so no leaders ever cross, or take the ink past its limit.

mod pair;

use super::request::PX;
use crate::problem::course::{Band, Course};
use pair::Pair;

/// Leaders within this distance are hard to tell apart: 6 pixels and a margin.
const CLOSE: f64 = 7.0 * PX;
/// Gaps up to this wide are widened if that costs little.
const ROOMY: f64 = 11.0 * PX;
/// A track is at most this many pixels from its feature.
const MAX_SHIFT: i32 = 48;
/// The most ink, relative to the OR labeling.
const MAX_INK: f64 = 1.05;
/// Leaders that are not this far apart might cross but for rounding.
const APART: f64 = 1e-9;
const MAX_SWEEPS: usize = 12;

/// The strain of a narrow gap, a missed clearance, a unit of ink and a unit of shift, beside one of close length.
const NARROW: f64 = 3.0 * PX;
const GRAZE: f64 = 100.0 * PX;
const INK: f64 = 0.05;
const SHIFT: f64 = 0.05;

struct Neighbour {
    leader: usize,
    pair: Pair,
    /// The least gap that a move may leave.
    floor: f64,
    /// The least distance that a move may leave to the neighbour's feature.
    keep_off: f64,
}

struct Descent<'a> {
    courses: &'a [Course],
    tracks: Vec<f64>,
    neighbours: Vec<Vec<Neighbour>>,
    clearance: f64,
}

/// The track of each leader of a crossing-free OR labeling, in the unit disk.
pub(super) fn spread(courses: &[Course], clearance: f64) -> Vec<f64> {
    let tracks = courses.iter().map(|course| course.radius).collect();
    let mut descent = Descent { courses, tracks, neighbours: neighbours(courses, clearance), clearance };
    let mut spare_ink = (MAX_INK - 1.0) * courses.iter().map(|course| course.length(course.radius)).sum::<f64>();
    let mut stale = vec![true; courses.len()];
    for leader in (0..courses.len()).cycle().take(MAX_SWEEPS * courses.len()) {
        if !std::mem::take(&mut stale[leader]) {
            continue;
        }
        let (old, new) = (descent.tracks[leader], descent.best_track(leader, spare_ink));
        if new != old {
            spare_ink -= courses[leader].length(new) - courses[leader].length(old);
            descent.tracks[leader] = new;
            descent.neighbours[leader].iter().for_each(|neighbour| stale[neighbour.leader] = true);
        }
    }
    descent.tracks
}

/// For each leader, those that some tracks would bring near it.
fn neighbours(courses: &[Course], clearance: f64) -> Vec<Vec<Neighbour>> {
    let shift = f64::from(MAX_SHIFT) * PX;
    let anywhere = |course: &Course| {
        let band = Band { low: (course.radius - shift).max(0.0), high: course.radius + shift };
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

impl Descent<'_> {
    fn best_track(&self, leader: usize, spare_ink: f64) -> f64 {
        let (course, present) = (&self.courses[leader], self.tracks[leader]);
        let mut best = (self.strain(leader, present, f64::INFINITY) - 1e-3 * PX, present);
        for shift in (0..=MAX_SHIFT).flat_map(|pixels| [pixels, -pixels]).skip(1) {
            let track = course.radius + f64::from(shift) * PX;
            // A way in and straight out again would run close to itself. The centre has no ray.
            let fits = if shift < 0 { track * course.bend() >= CLOSE } else { track <= 1.0 - CLOSE };
            let may_shift = shift == 0 || (fits && course.radius >= PX);
            if may_shift && course.length(track) - course.length(present) < spare_ink {
                let strain = self.strain(leader, track, best.0);
                if strain < best.0 {
                    best = (strain, track);
                }
            }
        }
        best.1
    }

    /// The strain of one leader on a track. Infinite if that is refused or reaches `cutoff`.
    fn strain(&self, leader: usize, track: f64, cutoff: f64) -> f64 {
        let own = &self.courses[leader];
        let detour = (own.length(track) - own.length(own.radius)).max(0.0);
        let mut strain = INK * detour + SHIFT * (track - own.radius).abs();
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
            if gap < CLOSE {
                strain += pair.close_length(courses, bands, CLOSE);
            }
        }
        strain
    }
}
