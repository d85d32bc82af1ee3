//! The classes of one factor against each other, for each variant.

use serde::Serialize;

use super::sample::{Measure, Sample};
use crate::export::Trial;
use crate::levels::{Class, Variant};
use crate::stats::Outcome;
use crate::stats::bootstrap::Estimate;
use crate::stats::repeated::{Levels, Omnibus, Pair};

#[derive(Serialize)]
pub struct FactorResult {
    pub measure: Measure,
    #[serde(flatten)]
    pub variant: Variant,
    pub factor: &'static str,
    pub participants: usize,
    pub omnibus: Outcome<Omnibus>,
    /// Empty unless the omnibus test is significant.
    pub pairs: Vec<PostHoc>,
}

#[derive(Serialize)]
pub struct PostHoc {
    #[serde(flatten)]
    pub pair: Pair<Class>,
    /// A difference of normalised times again, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Estimate>,
}

impl FactorResult {
    fn of(sample: &Sample, measure: Measure, variant: Variant, classes: &[Class]) -> Self {
        let plan = sample.plan();
        let levels = |measure| {
            let shows = |trial: &Trial| trial.leader == variant.leader && trial.labels == variant.labels;
            let columns: Vec<_> = classes
                .iter()
                .map(|&class| sample.means(measure, |trial| shows(trial) && trial.is_in(class)))
                .collect();
            Levels::new(classes.to_vec(), &columns)
        };
        let measured = levels(measure);
        let omnibus = measured.omnibus(plan.zero_method);
        let mut pairs = Vec::new();
        if omnibus.is_ok_and(|test| test.p() < plan.alpha) {
            let in_seconds = (measure == Measure::Time).then(|| levels(Measure::Seconds));
            let mut seconds = in_seconds.iter().flat_map(Levels::differences);
            pairs.extend(
                measured.pairs(plan.zero_method).into_iter().map(|pair| PostHoc { pair, seconds: seconds.next() }),
            );
        }
        let factor = classes.first().map_or("", |class| class.factor());
        Self { measure, variant, factor, participants: measured.subjects(), omnibus: omnibus.into(), pairs }
    }

    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        self.pairs.iter_mut().flat_map(|post_hoc| post_hoc.seconds.iter_mut().chain([&mut post_hoc.pair.difference]))
    }
}

pub fn compare(sample: &Sample) -> Vec<FactorResult> {
    let design = &sample.export.study.design;
    let mut results = Vec::new();
    for measure in [Measure::Accuracy, Measure::Time] {
        for variant in design.variants() {
            results.extend(design.factors().iter().map(|classes| FactorResult::of(sample, measure, variant, classes)));
        }
    }
    results
}
