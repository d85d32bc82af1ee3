//! The rule for a fair target. A feature is fair if, in the pictures of both leaders,
//!
//! 1. it is not isolated: its nearest neighbour is no farther than that of the feature at the upper
//!    quartile of this distance;
//! 2. it is not crowded: its nearest neighbour is at least two feature diameters away;
//! 3. its leader can be followed: every other leader stays at least one feature diameter away.

use super::{Appearance, Stimulus};
use crate::draw::scene::{Item, reach};

/// How well a feature serves as the target.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Fairness {
    among_others: bool,
    /// The smaller of the two distances of the rule, each divided by its least fair value.
    margin: f64,
}

impl Fairness {
    pub fn is_fair(self) -> bool {
        self.among_others && self.margin >= 1.0
    }
}

/// Rates every feature of a pair of stimuli.
pub(super) fn rate(sl: &Stimulus, or: &Stimulus, appearance: &Appearance) -> Vec<Fairness> {
    let (straight, orbital) = (sl.items(), or.items());
    let neighbour = least_to_others(&straight, |a, b| a.feature.distance(b.feature));
    let mut ranked = neighbour.clone();
    ranked.sort_by(f64::total_cmp);
    let upper_quartile = ranked[(ranked.len() - 1) * 3 / 4];
    let [clear_sl, clear_or] = [straight, orbital].map(|items| {
        let lines: Vec<_> = items.iter().map(Item::polyline).collect();
        least_to_others(&lines, |a, b| reach(a, b).min(reach(b, a)))
    });
    (0..neighbour.len())
        .map(|i| Fairness {
            among_others: neighbour[i] <= upper_quartile,
            margin: (neighbour[i] / 2.0).min(clear_sl[i]).min(clear_or[i]) / appearance.feature_px,
        })
        .collect()
}

/// The index of the fairest feature; of equally fair ones, the first.
pub(super) fn fairest(ratings: &[Fairness]) -> usize {
    (0..ratings.len()).fold(0, |best, i| if ratings[i] > ratings[best] { i } else { best })
}

fn least_to_others<T>(things: &[T], distance: impl Fn(&T, &T) -> f64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; things.len()];
    for a in 0..things.len() {
        for b in 0..a {
            let between = distance(&things[a], &things[b]);
            least[a] = least[a].min(between);
            least[b] = least[b].min(between);
        }
    }
    least
}
