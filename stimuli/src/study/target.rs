//! The rule for a target. A feature is *fair* if, in the pictures of all leaders,
//!
//! 1. it is not isolated: its nearest neighbour is no farther than that of the feature at the upper
//!    quartile of this distance;
//! 2. it is not crowded: its nearest neighbour is at least two feature diameters away;
//! 3. its leader can be followed: every other leader stays at least one feature diameter away.
//!
//! A fair feature is *good* if it also tests the leaders:
//!
//! 4. its OR leader has an arc of at least 15 px, so that it does not look like a straight one;
//! 5. it lies at least 30 px from the centre, where the pointer rests after Start.

use crate::draw::scene::{Item, reach};

pub(super) const LEAST_ARC_PX: f64 = 15.0;
pub(super) const LEAST_RADIUS_PX: f64 = 30.0;
/// Keeps the rule true of a picture, whose coordinates are rounded.
const ROUNDING_PX: f64 = 0.15;

/// How well a feature serves as the target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rating {
    among_others: bool,
    /// The smaller of the distances of rules 2 and 3, each divided by its least fair value.
    margin: f64,
    tests_leaders: bool,
    /// The length of its OR arc.
    pub bend_px: f64,
}

impl Rating {
    pub fn is_fair(self) -> bool {
        self.among_others && self.margin >= 1.0
    }

    pub fn is_good(self) -> bool {
        self.is_fair() && self.tests_leaders
    }

    /// Greater for a better target.
    pub fn merit(self) -> (bool, bool, f64) {
        (self.is_good(), self.among_others, self.margin)
    }
}

/// Rates every feature by the picture with OR leaders, but for rule 3.
pub(super) fn rate(orbital: &[Item], feature_px: f64) -> Vec<Rating> {
    let neighbour = least_to_others(orbital, |a, b| a.feature.distance(b.feature));
    let mut ranked = neighbour.clone();
    ranked.sort_by(f64::total_cmp);
    let upper_quartile = ranked[(ranked.len() - 1) * 3 / 4];
    let rating = |(item, neighbour): (&Item, f64)| Rating {
        among_others: neighbour <= upper_quartile,
        margin: neighbour / 2.0 / feature_px,
        tests_leaders: item.arc_length() >= LEAST_ARC_PX + ROUNDING_PX
            && item.feature.radius() >= LEAST_RADIUS_PX + ROUNDING_PX,
        bend_px: item.arc_length(),
    };
    orbital.iter().zip(neighbour).map(rating).collect()
}

/// Applies rule 3 for one picture. No rating gets better.
pub(super) fn rate_leaders(ratings: &mut [Rating], picture: &[Item], feature_px: f64) {
    let lines: Vec<_> = picture.iter().map(Item::polyline).collect();
    for (rating, clearance) in ratings.iter_mut().zip(least_to_others(&lines, |a, b| reach(a, b).min(reach(b, a)))) {
        rating.margin = rating.margin.min(clearance / feature_px);
    }
}

/// The index of the best target; of equally good ones, the first.
pub(super) fn best(ratings: &[Rating]) -> usize {
    (0..ratings.len()).fold(0, |best, i| if ratings[i].merit() > ratings[best].merit() { i } else { best })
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
