//! How two ROR leaders lie to each other, for any choice of their tracks.

use crate::problem::{
    course::{Band, Course},
    turn,
};

/// One leader as seen from another. Tracks change no angle, so all trigonometry is done once.
pub(super) struct Pair {
    /// By own piece and the other's piece.
    spreads: [[f64; 3]; 3],
    /// From the middle of each one's arc to the middles of the other's pieces.
    offsets: [[f64; 3]; 2],
}

impl Pair {
    pub fn new(own: &Course, other: &Course) -> Self {
        let offsets = |a: &Course, b: &Course| b.sweeps.map(|sweep| turn(a.sweeps[1].middle, sweep.middle));
        Self {
            spreads: own.sweeps.map(|a| other.sweeps.map(|b| a.spread(b))),
            offsets: [offsets(own, other), offsets(other, own)],
        }
    }

    /// The least distance between the leaders, which is zero if they cross.
    pub fn gap(&self, own: &[Band; 3], other: &[Band; 3]) -> f64 {
        let mut least = f64::INFINITY;
        for (a, spreads) in own.iter().zip(&self.spreads) {
            for (&b, &spread) in other.iter().zip(spreads) {
                least = least.min(a.squared_distance(b, spread));
            }
        }
        least.sqrt()
    }

    /// The distance to the other's feature, which is at `radius`.
    pub fn to_feature(&self, own: &[Band; 3], radius: f64) -> f64 {
        let squared = |piece: usize| own[piece].squared_distance(Band::circle(radius), self.spreads[piece][0]);
        squared(0).min(squared(1)).min(squared(2)).sqrt()
    }

    fn spread(&self, side: usize, piece: usize, others: usize) -> f64 {
        if side == 0 { self.spreads[piece][others] } else { self.spreads[others][piece] }
    }

    /// About how much of the two leaders runs within `reach` of the other.
    pub fn close_length(&self, courses: [&Course; 2], bands: [&[Band; 3]; 2], reach: f64) -> f64 {
        let leg = |squared: f64| (squared < reach * reach).then(|| (reach * reach - squared).sqrt());
        let mut length = 0.0;
        for (side, other) in [(0, 1), (1, 0)] {
            for piece in [0, 2] {
                let near = (0..3).filter_map(|k| {
                    let (Band { low, high }, spread) = (bands[other][k], self.spread(side, piece, k));
                    let from = low - leg(low * low * spread)?;
                    Some((from, leg(high * high * spread).map_or_else(|| reach / spread.sqrt(), |leg| high + leg)))
                });
                length += covered(bands[side][piece].low, bands[side][piece].high, near);
            }
            let (track, half) = (bands[side][1].low, courses[side].sweeps[1].half);
            let near = (0..3).filter_map(|k| {
                let nearest = track.max(bands[other][k].low).min(bands[other][k].high);
                let beyond = leg((track - nearest).powi(2))? / (track * nearest).sqrt().max(f64::MIN_POSITIVE);
                let (middle, half) = (self.offsets[side][k], courses[other].sweeps[k].half + beyond);
                Some((middle - half, middle + half))
            });
            length += track * covered(-half, half, near);
        }
        length
    }
}

/// The length from the first to the last point of `low..high` that one of the intervals holds.
fn covered(low: f64, high: f64, intervals: impl Iterator<Item = (f64, f64)>) -> f64 {
    let inside = intervals.map(|(from, to)| (from.max(low), to.min(high))).filter(|(from, to)| from < to);
    inside.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map_or(0.0, |(from, to)| to - from)
}
