//! The answers of finished, included runs, added up by item.

use crate::console::access::Desk;
use crate::error::Result;
use crate::store::Entry;
use orbital_app::progress::{Kind, Stage};
use std::collections::BTreeMap;

pub const SCOPE: &str =
    "Over all trials of finished, included runs. The report applies the exclusion rules and the tests.";

#[derive(Clone, Default)]
pub struct Tally {
    pub correct: usize,
    pub times_ms: Vec<f64>,
    /// Distances from the right number.
    pub errors: Vec<f32>,
}

/// Such as `2.86`.
pub fn mean_error(errors: &[f32]) -> Option<String> {
    let mean = errors.iter().copied().map(f64::from).sum::<f64>() / errors.len() as f64;
    let decimals = if mean > 0.0 { (2.0 - mean.log10().floor()).clamp(0.0, 6.0) as usize } else { 0 };
    (!errors.is_empty()).then(|| format!("{mean:.decimals$}"))
}

pub async fn runs(desk: &Desk, kind: Kind) -> Result<Vec<Entry>> {
    let mut runs = desk.app.store.roster(&desk.study, kind).await?;
    runs.retain(|run| run.stage == Stage::Finished && !run.excluded);
    Ok(runs)
}

/// By the version's id, and then by stimulus number up to the last that was shown.
pub fn by_item(runs: &[Entry]) -> BTreeMap<i64, Vec<Tally>> {
    let mut versions = BTreeMap::<i64, Vec<Tally>>::new();
    for run in runs {
        let items = versions.entry(run.version_id).or_default();
        for trial in &run.digest.trials {
            let number = trial.stimulus as usize;
            if items.len() <= number {
                items.resize_with(number + 1, Tally::default);
            }
            items[number].correct += usize::from(trial.correct);
            items[number].times_ms.push(trial.rt_ms.into());
            items[number].errors.extend(trial.error);
        }
    }
    versions
}
