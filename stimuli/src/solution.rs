//! The output of a solver.

use serde::{Deserialize, Serialize};

use crate::Status;

/// A labeling and what is proven about it. Without a labeling, `order` and `ports` are empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// Whether there is a labeling, and whether it is proven best.
    pub status: Status,
    /// Feature indices, counter-clockwise from the anchor.
    pub order: Vec<usize>,
    /// Each feature's port, in radians counter-clockwise from the x-axis.
    pub ports: Vec<f64>,
    /// The sum of the leaders' lengths, if there is a labeling.
    pub total_length: Option<f64>,
    /// No labeling is shorter than this. `None` if it is proven that none exists.
    pub lower_bound: Option<f64>,
    /// Wall time of the solver alone; zero in a study's stimuli.
    pub solve_ms: f64,
    /// Where the first label starts, in radians.
    #[serde(default)]
    pub anchor: f64,
    /// Features that were moved to reach general position. The labeling is that of the moved ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub perturbations: Vec<Perturbation>,
}

/// A feature that was moved off another's position or, for OR leaders, off another's orbit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Perturbation {
    /// The feature's index.
    pub feature: usize,
    /// Its new x.
    pub x: f64,
    /// Its new y.
    pub y: f64,
}
