//! The paper's heuristic: match as if labels were uniform, then swap crossing pairs.

use super::matching;
use crate::problem::Problem;

/// The paper leaves the bound on swaps open.
const SWAPS_PER_FEATURE: usize = 50;

/// A crossing-free order, unless the bound on swaps is reached first.
pub(super) fn order(problem: &Problem) -> Option<Vec<usize>> {
    let mut order = matching::order(problem);
    for _ in 0..=SWAPS_PER_FEATURE * problem.len() {
        match problem.first_crossing(&problem.links(&order)) {
            Some((a, b)) => order.swap(a, b),
            None => return Some(order),
        }
    }
    None
}
