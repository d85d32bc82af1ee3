//! The paper's integer programs in LP format, for general solvers.
//!
//! Both encode an order by a binary for each pair and derive the ports from it. The constraints are
//! derived afresh, as the printed ones have slips. Angles are in radians from the anchor, points are
//! in the unit disk, and the objective is the total length in the instance's own units.

mod lp;
mod orbital;
mod straight;

use std::f64::consts::TAU;

use crate::{Error, Instance, Leader, draw::text, problem::Problem};
use lp::{Program, Sum};

/// The transitivity rows grow with the cube of this.
const MAX_FEATURES: usize = 100;

/// How to write a model.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelOptions {
    /// Where the first label starts, in radians counter-clockwise from the x-axis.
    pub anchor: f64,
    /// For straight leaders: the linear pieces of sine and cosine over a full turn, from 8 to 4,096.
    pub pieces: usize,
}

impl Default for ModelOptions {
    fn default() -> Self {
        Self { anchor: 0.0, pieces: 64 }
    }
}

/// The mixed integer program for OR leaders, or the quadratic one for straight leaders.
///
/// The first is exact. In the second, a port is off its true place by at most
/// `radius * (2π / pieces)² / 8`, and so is each leader's length.
///
/// # Errors
/// If the instance is not valid or has more than 100 features, or an option is out of range.
pub fn model(instance: &Instance, leader: Leader, options: &ModelOptions) -> Result<String, Error> {
    instance.validate()?;
    let n = instance.features.len();
    if n > MAX_FEATURES {
        return Err(Error::input("features", format!("there are {n}, and the limit for a model is {MAX_FEATURES}")));
    }
    if !(8..=4096).contains(&options.pieces) {
        return Err(Error::input("pieces", format!("{} is not from 8 to 4096", options.pieces)));
    }
    let problem = Problem::new(instance, leader, crate::solve::checked_anchor(options.anchor)?);
    let mut program = Program::default();
    program.comment(&format!("Orbital boundary labeling of {n} features with {leader} leaders."));
    program.comment("before_i_j is 1 if label i comes before label j; port_i is in radians from the anchor.");
    for (index, feature) in instance.features.iter().enumerate() {
        program.comment(&format!("Feature {index}: {}", text::excerpt(&feature.name)));
    }
    for moved in &problem.perturbations {
        program.comment(&format!("Feature {} was moved to ({}, {}).", moved.feature, moved.x, moved.y));
    }
    order(&problem, &mut program);
    match leader {
        Leader::Or => orbital::add(&problem, instance.radius, &mut program),
        Leader::Sl => straight::add(&problem, instance.radius, options.pieces, &mut program),
    }
    Ok(program.finish())
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (i + 1..n).map(move |j| (i, j)))
}

fn port(i: usize) -> Sum {
    Sum::of(format!("port_{i}"))
}

/// 1 if label `i` comes before label `j`. Only pairs with `i < j` have a variable.
fn before(i: usize, j: usize) -> Sum {
    if i < j { Sum::of(format!("before_{i}_{j}")) } else { before(j, i) * -1.0 + 1.0 }
}

fn order(problem: &Problem, program: &mut Program) {
    let n = problem.len();
    for (i, j) in pairs(n) {
        program.binary(format!("before_{i}_{j}"));
        for k in j + 1..n {
            program.between(&format!("order_{i}_{j}_{k}"), 0.0, before(i, j) + before(j, k) - before(i, k), 1.0);
        }
    }
    for (i, site) in problem.sites.iter().enumerate() {
        let half = site.width / 2.0;
        let port = program.real(format!("port_{i}"), 0.0, TAU);
        let earlier = (0..n).filter(|&j| j != i).map(|j| before(j, i) * problem.sites[j].width);
        program.row(&format!("place_{i}"), earlier.fold(port, |rest, label| rest - label), "=", half);
    }
}
