//! What Wallinger, Bonerath, Terziadis, Wulms and Nöllenburg published in "Clarity and
//! Computational Efficiency of Orbital Boundary Labeling".

use serde::Serialize;

use crate::results::breakdown::Row;

pub const PARTICIPANTS: usize = 54;
pub const CITATION: &str = "Wallinger, Bonerath, Terziadis, Wulms and Nöllenburg, “Clarity and \
    Computational Efficiency of Orbital Boundary Labeling”";

/// OR minus SL with its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Published {
    pub mean: f64,
    pub ci: [f64; 2],
}

/// The effect on response time in a row's class.
pub fn time_effect(row: &Row) -> Option<Published> {
    let class = row.class?;
    let (uniform, nonuniform) = match (class.factor.name.as_str(), class.key()) {
        ("distribution", "u") => ([0.05, 0.01, 0.09], [0.09, 0.05, 0.14]),
        ("distribution", "uo") => ([0.22, 0.18, 0.26], [0.19, 0.15, 0.24]),
        ("distribution", "o") => ([0.42, 0.35, 0.51], [0.21, 0.16, 0.27]),
        ("n", "10") => ([0.12, 0.07, 0.16], [0.12, 0.09, 0.16]),
        ("n", "15") => ([0.23, 0.19, 0.31], [0.15, 0.11, 0.20]),
        ("n", "20") => ([0.33, 0.26, 0.40], [0.22, 0.17, 0.28]),
        ("task", "feature") => ([0.22, 0.19, 0.26], [0.20, 0.17, 0.24]),
        ("task", "label") => ([0.24, 0.19, 0.30], [0.13, 0.08, 0.18]),
        _ => return None,
    };
    let [mean, low, high] = if row.panel?.key() == "uniform" { uniform } else { nonuniform };
    Some(Published { mean, ci: [low, high] })
}
