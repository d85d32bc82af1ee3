//! The paper's heuristic: match as if labels were uniform, then swap crossing pairs.

use crate::problem::Problem;

/// The paper leaves the bound on swaps open; this one counts passes over all pairs.
const PASSES: usize = 200;

/// Swaps the labels of crossing leaders, taking pairs in the order of the ring, until none cross.
/// Gives up at the bound.
pub(super) fn uncross(problem: &Problem, order: &[usize]) -> Option<Vec<usize>> {
    let n = order.len();
    let mut links = problem.links(order);
    for _ in 0..PASSES {
        let mut swapped = false;
        for a in 0..n {
            for b in a + 1..n {
                if problem.cross(&links[a], &links[b]) {
                    let start = problem.start_of(&links[a]);
                    links.swap(a, b);
                    problem.lay_out(&mut links[a..=b], start);
                    swapped = true;
                }
            }
        }
        if !swapped {
            return Some(links.iter().map(|link| link.site).collect());
        }
    }
    None
}
