//! Picks a solver and reports its result in the instance's own frame.

mod exact;
mod matching;
mod paper;

use std::{f64::consts::TAU, time::Instant};

use crate::{Error, Instance, Leader, Solution, Status, problem::Problem};

/// How to solve.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// Where the first label starts, in radians counter-clockwise from the x-axis.
    pub anchor: f64,
}

/// Finds a shortest crossing-free labeling.
///
/// # Errors
/// If the instance is not valid.
pub fn solve(instance: &Instance, leader: Leader, options: &Options) -> Result<Solution, Error> {
    instance.validate()?;
    let started = Instant::now();
    let anchor = options.anchor.rem_euclid(TAU);
    let problem = Problem::new(instance, leader, anchor);
    let order = if problem.is_uniform() {
        paper::order(&problem)
    } else if problem.len() <= exact::MAX_FEATURES {
        exact::order(&problem)
    } else {
        return Err(Error::input("features", "the limit for non-uniform labels is 24"));
    };
    let total_length = order.as_ref().map(|order| problem.length(order) * instance.radius);
    let status = if order.is_some() { Status::Optimal } else { Status::Infeasible };
    let order = order.unwrap_or_default();
    let mut ports = vec![0.0; order.len()];
    for link in problem.links(&order) {
        ports[link.site] = (link.port + anchor).rem_euclid(TAU);
    }
    Ok(Solution {
        status,
        order,
        ports,
        total_length,
        lower_bound: total_length,
        solve_ms: started.elapsed().as_secs_f64() * 1e3,
        anchor,
        perturbations: problem.perturbations,
    })
}
