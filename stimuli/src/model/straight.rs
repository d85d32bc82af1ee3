//! Lengths and crossings of straight leaders: quadratic in the ports' coordinates, which follow
//! from their angles by piecewise-linear sine and cosine.

use std::f64::consts::TAU;

use super::{
    lp::{Program, Sum},
    pairs, port,
};
use crate::problem::Problem;

/// No cross product of two differences of points in the unit disk is larger.
const BIG: f64 = 4.0;

pub(super) fn add(problem: &Problem, scale: f64, pieces: usize, program: &mut Program) {
    let step = TAU / pieces as f64;
    let error = scale * step * step / 8.0;
    program
        .comment(&format!("Sine and cosine have {pieces} linear pieces, so each port is off by at most {error:.3e}"));
    program.comment(&format!("and the total length of an order by at most {:.3e}.", error * problem.len() as f64));
    for (i, site) in problem.sites.iter().enumerate() {
        trigonometry(i, pieces, program);
        for (axis, function, at) in [("dx", "cos", site.position.x), ("dy", "sin", site.position.y)] {
            let offset = program.real(format!("{axis}_{i}"), -1.0 - at, 1.0 - at);
            program.row(&format!("{axis}_is_{i}"), Sum::of(format!("{function}_{i}")) - offset, "=", at);
        }
        let length = program.real(format!("length_{i}"), 0.0, 2.0);
        let square = |name: &str| Sum::of(format!("{name}_{i} * {name}_{i}"));
        program.row(&format!("distance_{i}"), square("dx") + square("dy") - square("length"), "<=", 0.0);
        program.minimise(length * scale);
    }
    for (i, j) in pairs(problem.len()) {
        let splits = splits(problem, i, j, program) + splits(problem, j, i, program);
        program.row(&format!("apart_{i}_{j}"), splits, "<=", 1.0);
    }
}

/// The incremental model: the angle fills one piece after another.
fn trigonometry(i: usize, pieces: usize, program: &mut Program) {
    let step = TAU / pieces as f64;
    let mut angle = port(i);
    let mut cos = program.real(format!("cos_{i}"), -1.0, 1.0);
    let mut sin = program.real(format!("sin_{i}"), -1.0, 1.0);
    for k in 0..pieces {
        let share = program.real(format!("share_{i}_{k}"), 0.0, 1.0);
        if k > 0 {
            let entered = program.binary(format!("entered_{i}_{k}"));
            let previous = Sum::of(format!("share_{i}_{}", k - 1));
            program.row(&format!("after_{i}_{k}"), previous - entered.clone(), ">=", 0.0);
            program.row(&format!("within_{i}_{k}"), entered - share.clone(), ">=", 0.0);
        }
        let (from, to) = (libm::sincos(k as f64 * step), libm::sincos((k + 1) as f64 * step));
        angle = angle - share.clone() * step;
        sin = sin - share.clone() * (to.0 - from.0);
        cos = cos - share * (to.1 - from.1);
    }
    program.row(&format!("angle_is_{i}"), angle, "=", 0.0);
    program.row(&format!("cos_is_{i}"), cos, "=", 1.0);
    program.row(&format!("sin_is_{i}"), sin, "=", 0.0);
}

/// A binary that must be 1 if the line of leader `i` has feature `j` on one side and port `j` on
/// the other. Two leaders cross if each one's line splits the other.
fn splits(problem: &Problem, i: usize, j: usize, program: &mut Program) -> Sum {
    let (from, to) = (problem.sites[i].position, problem.sites[j].position);
    let variable = |name: &str| Sum::of(format!("{name}_{i}"));
    let product = |a: &str, b: &str| Sum::of(format!("{a}_{i} * {b}_{j}"));
    // Cross products of the leader (dx, dy) with the way from its feature to a point.
    let to_feature = variable("dx") * (to.y - from.y) - variable("dy") * (to.x - from.x);
    let to_port = to_feature.clone() + product("dx", "dy") - product("dy", "dx");
    let [feature_left, port_left] = [("feature", to_feature), ("port", to_port)].map(|(what, side)| {
        let left = program.binary(format!("{what}_left_{i}_{j}"));
        program.between(&format!("{what}_side_{i}_{j}"), -BIG, side - left.clone() * BIG, 0.0);
        left
    });
    let splits = program.binary(format!("splits_{i}_{j}"));
    let difference = feature_left - port_left;
    program.row(&format!("splits_left_{i}_{j}"), splits.clone() - difference.clone(), ">=", 0.0);
    program.row(&format!("splits_right_{i}_{j}"), splits.clone() + difference, ">=", 0.0);
    splits
}
