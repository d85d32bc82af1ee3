//! Depth-first search over orders, bounded by a dynamic program over subsets.

use std::f64::consts::TAU;

use crate::problem::{Link, Problem};

/// The table of 2^n lengths is too large beyond this.
pub(super) const MAX_FEATURES: usize = 24;

struct Search<'a> {
    problem: &'a Problem,
    /// The least length of a set of labels that end at the anchor, crossings allowed.
    rest: Vec<f64>,
    links: Vec<Link>,
    best: (f64, Option<Vec<usize>>),
}

/// The shortest crossing-free order, if there is any.
pub(super) fn order(problem: &Problem) -> Option<Vec<usize>> {
    let mut rest = vec![0.0; 1 << problem.len()];
    for set in 1..rest.len() {
        let start = TAU - members(set).map(|i| problem.sites[i].width).sum::<f64>();
        rest[set] = members(set)
            .map(|i| {
                problem.link(i, start + problem.sites[i].width / 2.0).length + rest[set ^ 1 << i]
            })
            .fold(f64::INFINITY, f64::min);
    }
    let all = rest.len() - 1;
    let mut search = Search { problem, rest, links: Vec::new(), best: (f64::INFINITY, None) };
    for slack in (0..24).map(|k| 1e-3 * 1.5_f64.powi(k)).chain([f64::INFINITY]) {
        search.best.0 = search.rest[all] * (1.0 + slack);
        search.extend(all, 0.0, 0.0);
        if search.best.1.is_some() {
            break;
        }
    }
    search.best.1
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), |s| Some(s & s.wrapping_sub(1)))
        .take_while(|&s| s != 0)
        .map(|s| s.trailing_zeros() as usize)
}

impl Search<'_> {
    fn extend(&mut self, left: usize, start: f64, length: f64) {
        if left == 0 {
            self.best = (length, Some(self.links.iter().map(|link| link.site).collect()));
        }
        let problem = self.problem;
        let mut children: Vec<_> = members(left)
            .map(|i| problem.link(i, start + problem.sites[i].width / 2.0))
            .map(|link| (length + link.length + self.rest[left ^ 1 << link.site], link))
            .collect();
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (bound, link) in children {
            if bound < self.best.0 && !self.links.iter().any(|other| problem.cross(other, &link)) {
                self.links.push(link);
                let end = start + problem.sites[link.site].width;
                self.extend(left ^ 1 << link.site, end, length + link.length);
                self.links.pop();
            }
        }
    }
}
