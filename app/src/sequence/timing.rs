//! How long each phase of one trial is to last.

use crate::item::Item;
use crate::set::{Span, TrialSet};
use rand::Rng;
use serde::Serialize;

/// In milliseconds.
#[derive(Debug, Serialize)]
pub struct Timing {
    pub gap: Option<f64>,
    pub fixation: Option<f64>,
    pub exposure: Option<f64>,
    pub mask: Option<f64>,
}

impl Timing {
    /// Jitter follows from the run's seed and the trial's number, so that a reload changes nothing.
    pub fn of(set: &TrialSet, item: &Item, seed: u64, trial: usize) -> Self {
        let draw = |phase: &str, span: Option<Span>| {
            let (least, most) = span?;
            let jitter = || {
                crate::seed::rng(seed, &format!("{phase}/{}/{trial}", item.purpose)).random_range(least..=most).round()
            };
            Some(if least < most { jitter() } else { least })
        };
        Self {
            gap: draw("gap", set.phases.gap_ms),
            fixation: draw("fixation", set.phases.fixation_ms),
            exposure: item.exposure_ms.or_else(|| draw("exposure", set.phases.exposure_ms)),
            mask: draw("mask", set.phases.mask_ms),
        }
    }
}
