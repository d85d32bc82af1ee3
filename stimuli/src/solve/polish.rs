//! Shortens a labeling by solving overlapping runs of its labels again, one run at a time.

use super::{
    best::{Best, TIE},
    budget::Budget,
};
use crate::problem::Problem;

/// The labels in a run.
const RUN: usize = 20;
const SWEEPS: usize = 3;

/// Sweeps the ring until nothing improves. `improve` is given each run and its present labeling.
pub(super) fn polish(
    problem: &Problem,
    best: &mut Best,
    budget: &mut Budget,
    improve: impl Fn(&Problem, &mut Best, &mut Budget),
) {
    let Some(order) = best.order().filter(|order| order.len() > RUN) else { return };
    let (n, mut links) = (order.len(), problem.links(order));
    let starts: Vec<usize> = (0..n - RUN).step_by(RUN / 2).chain([n - RUN]).collect();
    let mut stale = vec![true; starts.len()];
    for at in (0..starts.len()).cycle().take(SWEEPS * starts.len()) {
        if !std::mem::take(&mut stale[at]) || budget.spend(10 * RUN * n).is_err() {
            continue;
        }
        let range = starts[at]..starts[at] + RUN;
        let arc = problem.arc(&links, range.clone());
        let mut found = Best::new(&arc);
        found.offer(&arc, (0..RUN).collect());
        let before = found.length();
        improve(&arc, &mut found, budget);
        let Some(order) = found.order().filter(|_| found.length() < before - TIE) else { continue };

        let mut run: Vec<_> = order.iter().map(|&k| links[range.start + k]).collect();
        problem.lay_out(&mut run, problem.start_of(&links[range.start]));
        let mut others = links[..range.start].iter().chain(&links[range.end..]);
        if !others.any(|other| run.iter().any(|link| problem.cross(link, other))) {
            links[range].copy_from_slice(&run);
            for other in (0..starts.len()).filter(|&other| other != at) {
                stale[other] |= starts[other].abs_diff(starts[at]) < RUN;
            }
        }
    }
    best.offer(problem, links.iter().map(|link| link.site).collect());
}
