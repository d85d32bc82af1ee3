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
        }
    }
    versions
}
