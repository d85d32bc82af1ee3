//! Every number of a report. These types are the schema of `results.json`.

pub mod between;
pub mod flow;
pub mod leaders;
pub mod paper;
pub mod quality;
pub mod questions;
pub mod sample;
pub mod verdict;

use serde::Serialize;

use crate::export::Export;
use crate::export::study::Study;
use crate::stats::bootstrap::Bootstrap;
use sample::{Rule, Sample};

#[derive(Serialize)]
pub struct Results<'a> {
    pub seed: u64,
    pub study: &'a Study,
    pub warnings: &'a [String],
    pub hypotheses: verdict::Hypotheses,
    pub flow: flow::Flow<'a>,
    pub sensitivity: Vec<verdict::Scenario>,
    pub quality: quality::Quality<'a>,
    pub overall: leaders::ClassResult,
    pub classes: Vec<leaders::ClassResult>,
    pub between_classes: Vec<between::FactorResult>,
    pub questions: Vec<questions::QuestionResult<'a>>,
}

impl<'a> Results<'a> {
    pub fn of(export: &'a Export, seed: u64) -> Self {
        let study = &export.study;
        let rules = Rule::all_of(export);
        let sample = Sample::select(export, &rules);
        let mut overall = leaders::overall(&sample);
        let mut classes = leaders::by_class(&sample);
        let mut between_classes = between::compare(&sample);
        let mut quality = quality::Quality::of(&sample);
        let mut questions = questions::summarise(&sample);

        let plan = &study.analysis;
        Bootstrap { seed, draws: plan.bootstrap_draws, interval: plan.interval }.add_intervals(
            (classes.iter_mut().chain([&mut overall]).flat_map(leaders::ClassResult::estimates))
                .chain(between_classes.iter_mut().flat_map(between::FactorResult::estimates))
                .chain(quality.estimates())
                .chain(questions.iter_mut().flat_map(questions::QuestionResult::estimates)),
        );

        let hypotheses = verdict::Hypotheses::of(&overall, &classes, plan);
        Self {
            seed,
            study,
            warnings: &export.warnings,
            flow: flow::Flow::of(&sample, &rules),
            sensitivity: verdict::sensitivity(export, &rules, &hypotheses),
            hypotheses,
            quality,
            overall,
            classes,
            between_classes,
            questions,
        }
    }
}

/// How many there are of one kind.
#[derive(Debug, Serialize)]
pub struct Count<K> {
    pub value: K,
    pub count: usize,
}

/// Counts of the `expected` values in their order, even if zero, then of the others in theirs.
pub fn tally<K: Ord>(expected: impl IntoIterator<Item = K>, values: impl IntoIterator<Item = K>) -> Vec<Count<K>> {
    let mut counts = std::collections::BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    let mut tally: Vec<_> =
        expected.into_iter().map(|value| Count { count: counts.remove(&value).unwrap_or(0), value }).collect();
    tally.extend(counts.into_iter().map(|(value, count)| Count { value, count }));
    tally
}
