//! Analysis settings and exclusion rules, fixed before the data and passed on in the export.

use crate::flag::Flag;
use crate::reading::table::{Table, flag, number, whole, word};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Analysis {
    pub alpha: f64,
    pub zero_method: String,
    pub correct_only: bool,
    pub bootstrap_draws: usize,
    pub interval: String,
    pub equivalence_margin: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Exclusion {
    pub min_accuracy: Option<f64>,
    pub max_failed_attention_checks: Option<u32>,
    #[serde(default)]
    pub max_failed_catch_trials: Option<u32>,
    pub max_flagged_share: Option<f64>,
    pub min_rt_ms: Option<f64>,
    pub max_rt_ms: Option<f64>,
    pub drop_flags: Vec<Flag>,
}

pub(super) fn analysis(table: &Table) -> Analysis {
    let first_by_default = |key, words: &[&'static str]| table.value(key, word(words)).unwrap_or(words[0]).to_owned();
    Analysis {
        alpha: table.value("alpha", number(0.0001..=0.2)).unwrap_or(0.05),
        zero_method: first_by_default("zero_method", &["zsplit", "pratt", "wilcox"]),
        correct_only: table.value("correct_only", flag).unwrap_or(false),
        bootstrap_draws: table.value("bootstrap_draws", whole(1_000..=100_000)).unwrap_or(10_000),
        interval: first_by_default("interval", &["percentile", "bca"]),
        equivalence_margin: table.value("equivalence_margin", number(0.001..=0.5)).unwrap_or(0.05),
    }
}

pub(super) fn exclusion(table: &Table) -> Exclusion {
    let rules = Exclusion {
        min_accuracy: table.value("min_accuracy", number(0.0..=1.0)),
        max_failed_attention_checks: table.value("max_failed_attention_checks", whole(0..=240)),
        max_failed_catch_trials: table.value("max_failed_catch_trials", whole(0..=2_000)),
        max_flagged_share: table.value("max_flagged_share", number(0.0..=1.0)),
        min_rt_ms: table.value("min_rt_ms", number(0.0..=3.6e6)),
        max_rt_ms: table.value("max_rt_ms", number(1.0..=3.6e6)),
        drop_flags: table.list("drop_flags", 0..=Flag::ALL.len(), word(&Flag::ALL)).unwrap_or_default(),
    };
    if rules.min_rt_ms.zip(rules.max_rt_ms).is_some_and(|(min, max)| min >= max) {
        table.reject("max_rt_ms", "these limits would drop every trial", "Set `max_rt_ms` above `min_rt_ms`.");
    }
    rules
}
