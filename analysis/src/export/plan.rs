//! What was fixed before the data came: hypotheses, tests and exclusion rules.

use serde::{Deserialize, Serialize};

use super::json::{null_as_default, require};
use crate::stats::bootstrap::{DEFAULT_DRAWS, DRAW_LIMITS, IntervalMethod};
use crate::stats::wilcoxon::ZeroMethod;

#[derive(Debug, Deserialize, Serialize)]
pub struct Hypothesis {
    pub id: String,
    #[serde(default, deserialize_with = "null_as_default")]
    pub text: String,
    pub measure: String,
    pub factor: String,
    /// None for all sets that have the factor and the measure.
    pub set: Option<String>,
    pub relation: Relation,
    pub a: Option<String>,
    pub b: Option<String>,
    pub margin: Option<f64>,
}

/// What is expected of level `a` against level `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Relation {
    Less,
    Greater,
    Equal,
    Differs,
}

impl Hypothesis {
    pub fn check(&self) -> Result<(), String> {
        let has_levels = self.a.is_some() && self.b.is_some() && self.a != self.b;
        let has_margin = self.margin.is_some_and(|margin| (0.0..1e50).contains(&margin));
        require([
            (has_levels || self.relation == Relation::Differs, "it needs two different levels, a and b"),
            (has_margin || self.relation != Relation::Equal, "equality needs a margin of zero or more"),
        ])
    }
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(default)]
pub struct Plan {
    pub alpha: f64,
    pub zero_method: ZeroMethod,
    pub correct_only: bool,
    pub bootstrap_draws: usize,
    pub interval: IntervalMethod,
    pub equivalence_margin: f64,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            zero_method: ZeroMethod::default(),
            correct_only: false,
            bootstrap_draws: DEFAULT_DRAWS,
            interval: IntervalMethod::default(),
            equivalence_margin: 0.05,
        }
    }
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Exclusion {
    pub min_accuracy: Option<f64>,
    pub max_failed_attention_checks: Option<u32>,
    pub max_failed_catch_trials: Option<u32>,
    pub max_flagged_share: Option<f64>,
    pub min_rt_ms: Option<f64>,
    pub max_rt_ms: Option<f64>,
    #[serde(deserialize_with = "null_as_default")]
    pub drop_flags: Vec<String>,
}

pub fn check(plan: &Plan, rules: &Exclusion) -> Result<(), String> {
    let share = |value: Option<f64>| value.is_none_or(|value| (0.0..=1.0).contains(&value));
    require([
        ((1e-9..=0.5).contains(&plan.alpha), "analysis.alpha must be above 0 and at most 0.5"),
        (DRAW_LIMITS.contains(&plan.bootstrap_draws), "analysis.bootstrap_draws must be from 100 to 1,000,000"),
        (share(Some(plan.equivalence_margin)), "analysis.equivalence_margin must be a share from 0 to 1"),
        (share(rules.min_accuracy), "exclusion.min_accuracy must be a share from 0 to 1"),
        (share(rules.max_flagged_share), "exclusion.max_flagged_share must be a share from 0 to 1"),
    ])
}
