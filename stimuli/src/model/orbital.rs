//! Lengths and crossings of OR leaders, which are linear in the ports.

use std::f64::consts::{PI, TAU};

use super::{
    before,
    lp::{Program, Sum},
    pairs, port,
};
use crate::problem::Problem;

pub(super) fn add(problem: &Problem, scale: f64, program: &mut Program) {
    program.comment("span_i is the angle of the arc, and wrap_i is 1 or -1 if the arc passes the anchor.");
    let mut wraps: Vec<Sum> = Vec::new();
    for (i, site) in problem.sites.iter().enumerate() {
        let span = program.real(format!("span_{i}"), 0.0, PI);
        let wrap = program.integer(format!("wrap_{i}"), -1.0, 1.0) * TAU;
        let turn = port(i) + wrap.clone() + -site.angle;
        program.row(&format!("left_{i}"), span.clone() - turn.clone(), ">=", 0.0);
        program.row(&format!("right_{i}"), span.clone() + turn, ">=", 0.0);
        program.minimise(span * (site.radius * scale));
        wraps.push(wrap);
    }
    let radial = problem.sites.iter().map(|site| 1.0 - site.radius).sum::<f64>() * scale;
    let radial = program.real("radial_parts".into(), radial, radial);
    program.minimise(radial);

    // The inner port, taken within one turn after the outer one, must also be within one turn after
    // the outer feature. Otherwise it lies on the outer feature's arc.
    for (a, b) in pairs(problem.len()) {
        let (inner, outer) = if problem.sites[a].radius < problem.sites[b].radius { (a, b) } else { (b, a) };
        let unrolled = port(inner) + before(inner, outer) * TAU + wraps[outer].clone();
        let angle = problem.sites[outer].angle;
        program.between(&format!("apart_{inner}_{outer}"), angle, unrolled, angle + TAU);
    }
}
