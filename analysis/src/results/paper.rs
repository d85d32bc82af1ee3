//! The published effects on response time, from Wallinger, Bonerath, Terziadis, Wulms and
//! Nöllenburg, "Clarity and Computational Efficiency of Orbital Boundary Labeling".

use serde::Serialize;

use crate::levels::{Class, Distribution, Labels, Task};

pub const PARTICIPANTS: usize = 54;
pub const CITATION: &str = "Wallinger, Bonerath, Terziadis, Wulms and Nöllenburg, “Clarity and \
    Computational Efficiency of Orbital Boundary Labeling”";

/// OR minus SL with its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Published {
    pub mean: f64,
    pub ci: [f64; 2],
}

pub fn time_effect(labels: Labels, class: Class) -> Option<Published> {
    let (uniform, nonuniform) = match class {
        Class::Distribution(Distribution::U) => ([0.05, 0.01, 0.09], [0.09, 0.05, 0.14]),
        Class::Distribution(Distribution::Uo) => ([0.22, 0.18, 0.26], [0.19, 0.15, 0.24]),
        Class::Distribution(Distribution::O) => ([0.42, 0.35, 0.51], [0.21, 0.16, 0.27]),
        Class::Size(10) => ([0.12, 0.07, 0.16], [0.12, 0.09, 0.16]),
        Class::Size(15) => ([0.23, 0.19, 0.31], [0.15, 0.11, 0.20]),
        Class::Size(20) => ([0.33, 0.26, 0.40], [0.22, 0.17, 0.28]),
        Class::Task(Task::Feature) => ([0.22, 0.19, 0.26], [0.20, 0.17, 0.24]),
        Class::Task(Task::Label) => ([0.24, 0.19, 0.30], [0.13, 0.08, 0.18]),
        _ => return None,
    };
    let [mean, low, high] = match labels {
        Labels::Uniform => uniform,
        Labels::Nonuniform => nonuniform,
    };
    Some(Published { mean, ci: [low, high] })
}
