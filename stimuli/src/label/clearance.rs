//! Keeps leaders away from other features.
//!
//! Grazing ports first get a fine that no labeling can afford, so the search finds the shortest
//! clear order or proves that there is none. Failing that they get a small fine, which is due again
//! at a half and at a quarter of the clearance, and the search trades grazes against length.

use super::{
    labeling::Labeling,
    request::PX,
    search::{Found, Goal, Search},
};
use crate::{
    Instance,
    problem::{Problem, Toll},
};

/// More than any leader costs with its pull, in radii.
const MOST_PER_LEADER: f64 = 40.0;
/// The length that is spent to avoid one graze where not all can be avoided, in radii.
const SMALL_FINE: f64 = 2.0;

/// A labeling and the tolls that it was found under.
pub(super) struct Cleared {
    pub found: Found,
    pub goal: Goal,
    /// Whether it is proven that no order at this anchor keeps the clearance.
    pub impossible: bool,
}

/// Starts from `shortest`, which holds a labeling.
pub(super) fn clear(search: &Search, shortest: &Found) -> Cleared {
    let problem = search.problem(&Goal::SHORTEST, 0.0);
    let reach = search.request.clearance_px * PX;
    let mut impossible = pairs(problem.len()).any(|(a, b)| problem.apart(a, b) < reach);
    if !impossible {
        let ceiling = MOST_PER_LEADER * problem.len() as f64;
        let goal = Goal { tolls: fines(&problem, &[reach], ceiling), ceiling };
        let found = search.cheapest(&goal, search.request.options.method, Some(shortest));
        if found.best.order().is_some() {
            return Cleared { found, goal, impossible };
        }
        impossible = found.best.is_proven() && !search.request.best_anchor;
    }
    let tolls = fines(&problem, &[reach, reach / 2.0, reach / 4.0], SMALL_FINE);
    let goal = Goal { tolls, ..Goal::SHORTEST };
    Cleared { found: search.cheapest(&goal, search.quick(), Some(shortest)), goal, impossible }
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n * n).map(move |k| (k / n, k % n)).filter(|(a, b)| a != b)
}

fn fines(problem: &Problem, reaches: &[f64], price: f64) -> Vec<Toll> {
    let mut arcs = vec![Vec::new(); problem.len()];
    for (site, other) in pairs(problem.len()) {
        // No port helps a feature that is itself too near.
        for &reach in reaches.iter().filter(|&&reach| reach <= problem.apart(site, other)) {
            arcs[site].extend(problem.grazing(site, other, reach));
        }
    }
    arcs.iter().map(|arcs| Toll::fining(arcs, price)).collect()
}

/// Measures the finished labeling, and warns if it falls short of the clearance.
pub(super) fn assess(labeling: &mut Labeling, instance: &Instance, clearance_px: f64, impossible: bool) {
    let problem = labeling.problem(instance, labeling.route.leader());
    let links = problem.links(&labeling.solution.order);
    let distance = |(position, other): (usize, usize)| {
        let (link, other) = (links[position], links[other].site);
        let by = &problem.sites[other];
        let distance = match labeling.tracks.get(link.site) {
            Some(track) => problem.course(link.site, link.port).distance(track / instance.radius, by.radius, by.angle),
            None => problem.passes(link.site, link.port, other),
        };
        distance / PX
    };
    let distances: Vec<f64> = pairs(links.len()).map(distance).collect();
    labeling.least_clearance_px = distances.iter().copied().reduce(f64::min);
    let count = distances.iter().filter(|&&distance| distance < clearance_px - 1e-6).count();
    if let (1.., Some(least)) = (count, labeling.least_clearance_px) {
        let finding = if impossible { "No order keeps" } else { "No order was found that keeps" };
        let leader = labeling.route.leader().as_str().to_uppercase();
        let places = if count == 1 { "one place".into() } else { format!("{count} places") };
        labeling.warnings.push(format!(
            "{finding} all {leader} leaders {clearance_px} px from other features. \
             This labeling is nearer in {places}, down to {:.1} px.",
            (least * 10.0).floor() / 10.0
        ));
    }
}
