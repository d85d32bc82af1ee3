//! Picks a solver and reports its result in the instance's own frame.

mod beam;
mod best;
mod budget;
mod matching;
mod paper;
mod plan;
mod polish;
mod prices;
mod tilt;

use std::{
    f64::consts::TAU,
    time::{Duration, Instant},
};

use crate::{Error, Instance, Leader, Method, Solution, Status, problem::Problem};
pub(crate) use best::{Best, TIE};
use budget::Budget;
pub(crate) use plan::bound_with_crossings;

/// What `Method::Auto` spends on a proof if no time limit is given: a few seconds.
const AUTO_STEPS: u64 = 1_500_000_000;

/// How to solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// The algorithm. Uniform labels are matched optimally by all of them.
    pub method: Method,
    /// Where the first label starts, in radians counter-clockwise from the x-axis.
    pub anchor: f64,
    /// When to stop searching and return the best labeling so far. Without a limit, the result
    /// is the same on every machine.
    pub time_limit: Option<Duration>,
    /// The bytes that the search's states may take.
    pub memory_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Auto, anchor: 0.0, time_limit: None, memory_limit: 900 << 20 }
    }
}

/// Looks for a shortest crossing-free labeling; [`Solution::status`] says what came of it.
///
/// # Errors
/// If the instance is not valid (see [`Instance::validate`]) or the anchor is not finite.
pub fn solve(instance: &Instance, leader: Leader, options: &Options) -> Result<Solution, Error> {
    instance.validate()?;
    let anchor = checked_anchor(options.anchor)?;
    let started = Instant::now();
    let problem = Problem::new(instance, leader, anchor);
    let best = search(&problem, options, Best::new(&problem));
    let solution = report(&problem, &best, anchor, instance.radius);
    Ok(Solution { solve_ms: started.elapsed().as_secs_f64() * 1e3, ..solution })
}

/// Improves on what is known, by the method and within the limits of `options`.
pub(crate) fn search(problem: &Problem, options: &Options, known: Best) -> Best {
    let steps = if options.method == Method::Auto && options.time_limit.is_none() { AUTO_STEPS } else { u64::MAX };
    plan::run(problem, options.method, Budget::new(steps, options.time_limit, options.memory_limit), known)
}

/// The result of a search in the frame of an instance of this radius.
pub(crate) fn report(problem: &Problem, best: &Best, anchor: f64, radius: f64) -> Solution {
    let status = match (best.order(), best.is_proven()) {
        (Some(_), true) => Status::Optimal,
        (Some(_), false) => Status::Feasible,
        (None, true) => Status::Infeasible,
        (None, false) => Status::Unknown,
    };
    let order = best.order().unwrap_or_default().to_vec();
    let mut ports = vec![0.0; order.len()];
    for link in problem.links(&order) {
        ports[link.site] = (link.port + anchor).rem_euclid(TAU);
    }
    let scaled = |length: f64| length.is_finite().then_some(length * radius);
    Solution {
        status,
        order,
        ports,
        total_length: scaled(best.length()),
        lower_bound: scaled(best.bound()),
        solve_ms: 0.0,
        anchor,
        perturbations: problem.perturbations.clone(),
    }
}

/// The anchor from 0 to 2π.
pub(crate) fn checked_anchor(anchor: f64) -> Result<f64, Error> {
    if !anchor.is_finite() {
        return Err(Error::input("anchor", format!("{anchor} is not an angle")));
    }
    Ok(anchor.rem_euclid(TAU))
}

/// An anchor, in whole degrees, at which the heuristic finds a labeling. Round angles are tried
/// first, and fewer angles the more features there are.
///
/// # Errors
/// If the instance is not valid.
pub fn working_anchor(instance: &Instance, leader: Leader) -> Result<Option<u32>, Error> {
    let mut anchors: Vec<u32> = (0..360).collect();
    anchors.sort_by_key(|degrees| [90, 45, 15, 5, 1].map(|step| degrees % step != 0));
    anchors.truncate((50_000 / instance.features.len().pow(2).max(1)).max(4));
    for degrees in anchors {
        let anchor = f64::from(degrees).to_radians();
        let options = Options { method: Method::Heuristic, anchor, ..Options::default() };
        if solve(instance, leader, &options)?.total_length.is_some() {
            return Ok(Some(degrees));
        }
    }
    Ok(None)
}
