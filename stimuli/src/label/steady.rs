//! Keeps labels near where they were, for a limited amount of further length.
//!
//! Each label is pulled towards its earlier port. The strength of the pull is bisected, and of the
//! labelings that are short enough the one that moves least is kept.

use super::{
    request::PX,
    search::{Found, Goal, Search},
};
use crate::{problem::Toll, solve::TIE};

/// The weakest and the strongest pull, as radii of length for a radian of movement.
const PULLS: (f64, f64) = (0.01, 8.0);
const BISECTIONS: usize = 5;

#[derive(Clone, Copy)]
struct Score {
    length: f64,
    fines: f64,
    /// In radians, summed over the labels that have an earlier port.
    movement: f64,
}

/// The steadiest labeling that is found beside `start`, which holds one, and its mean jump in pixels.
/// It is at most `slack` times longer and pays no more fines under `goal`. Some home must be given.
pub(super) fn steady(search: &Search, goal: &Goal, start: Found, homes: &[Option<f64>], slack: f64) -> (Found, f64) {
    let pulled = |strength: f64| {
        let toll = |(site, home): (usize, &Option<f64>)| {
            let toll: Toll = goal.tolls.get(site).cloned().unwrap_or_default();
            home.map_or_else(|| toll.clone(), |port| toll.pulling(port, strength))
        };
        Goal { tolls: homes.iter().enumerate().map(toll).collect(), ceiling: goal.ceiling }
    };
    let unit_pull = pulled(1.0);
    let score = |found: &Found| {
        let [length, fined, moved] = [&Goal::SHORTEST, goal, &unit_pull]
            .map(|goal| search.links(goal, found).iter().map(|link| link.length).sum::<f64>());
        Score { length, fines: fined - length, movement: (moved - fined).max(0.0) }
    };
    let limit = score(&start);
    let (mut best, mut least) = (start, limit.movement);
    let (mut weak, mut strong) = PULLS;
    for round in 0..=BISECTIONS {
        let strength = if round == 0 { strong } else { (weak * strong).sqrt() };
        let found = search.cheapest(&pulled(strength), search.quick(), Some(&best));
        let Score { length, fines, movement } = score(&found);
        if length > limit.length * (1.0 + slack) + TIE || fines > limit.fines + 1e-6 {
            strong = strength;
            continue;
        }
        weak = strength;
        if movement < least - TIE {
            (best, least) = (found, movement);
        }
        if weak == strong {
            break;
        }
    }
    (best, least / homes.iter().flatten().count() as f64 / PX)
}
