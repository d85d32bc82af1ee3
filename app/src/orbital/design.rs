//! The `[design]` of an orbital study, and how much of it one participant meets.

use super::maps::{Backdrop, PointSet};
use crate::set::BlockOrder;
use orbital_stimuli::study::Highlight;
use orbital_stimuli::{Distribution, Labels, Orientation, Route, Task};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Stored as JSON, so a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Design {
    pub leaders: Vec<Route>,
    pub labels: Vec<Labels>,
    pub tasks: Vec<Task>,
    pub sizes: Vec<usize>,
    pub distributions: Vec<Distribution>,
    pub point_sets: Vec<PointSet>,
    /// Each of these four is a factor if it has levels. Without any, stimuli are as in the paper.
    #[serde(default)]
    pub backgrounds: Vec<Backdrop>,
    #[serde(default)]
    pub orientations: Vec<Orientation>,
    #[serde(default)]
    pub diameters_mm: Vec<f64>,
    #[serde(default)]
    pub highlights: Vec<Highlight>,
    /// The factors of which a participant gets one level.
    #[serde(default)]
    pub between: Vec<String>,
    /// The names of the independent sets of instances; none if there is only one.
    #[serde(default)]
    pub lists: Vec<String>,
    pub repetitions: usize,
    pub block_order: BlockOrder,
    pub mirror: bool,
    pub time_limit_s: Option<f64>,
    /// Feature indices by instance name.
    pub targets: BTreeMap<String, usize>,
}

impl Design {
    pub fn is_between(&self, factor: &str) -> bool {
        self.between.iter().any(|name| name == factor)
    }

    /// Whether any instances are generated.
    pub fn generates(&self) -> bool {
        !self.sizes.is_empty() && !self.distributions.is_empty()
    }

    /// How many of a factor's `levels` one participant meets.
    fn met(&self, factor: &str, levels: usize) -> usize {
        if self.is_between(factor) { levels.min(1) } else { levels }
    }

    /// The pictures that one participant rates.
    pub fn variant_count(&self) -> usize {
        self.met("leader", self.leaders.len()) * self.met("labels", self.labels.len())
    }

    /// For one participant.
    pub fn trial_count(&self) -> usize {
        self.count(|factor, levels| self.met(factor, levels))
    }

    /// For all groups and lists together.
    pub fn stimulus_count(&self) -> usize {
        self.count(|_, levels| levels) * self.lists.len().max(1)
    }

    fn count(&self, of: impl Fn(&str, usize) -> usize) -> usize {
        let maps = of("n", self.sizes.len()) * of("distribution", self.distributions.len()) + self.point_sets.len();
        let further = [
            ("leader", self.leaders.len()),
            ("labels", self.labels.len()),
            ("task", self.tasks.len()),
            ("background", self.backgrounds.len()),
            ("orientation", self.orientations.len()),
            ("diameter_mm", self.diameters_mm.len()),
            ("highlight", self.highlights.len()),
        ];
        further.into_iter().map(|(factor, levels)| of(factor, levels.max(1))).product::<usize>()
            * maps
            * self.repetitions
    }

    /// False for a string that only other designs show.
    pub(crate) fn may_show(&self, string: &str) -> bool {
        match string {
            "leader_ror" => self.leaders.contains(&Route::Ror),
            "task_feature_outline" | "task_label_outline" => self.highlights.contains(&Highlight::Outline),
            _ => true,
        }
    }
}
