//! How performance changed over the first set's trials, and whether their order mattered.

use std::collections::BTreeMap;

use serde::Serialize;

use super::class::Class;
use super::contrast::Pending;
use super::measure::Measure;
use super::sample::{Sample, Subject};
use super::sets::usual_measures;
use super::test::holm;
use crate::export::factor::Pick;
use crate::export::records::Trial;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::mean_of;
use crate::stats::mann_whitney::{MannWhitney, mann_whitney};
use crate::stats::repeated::{Column, paired_difference};
use crate::stats::wilcoxon::{Wilcoxon, wilcoxon};
use crate::stats::{Gap, Outcome};

#[derive(Serialize)]
pub struct Course<'a> {
    /// The reference of the study's first contrast and its other level, if blocks are formed by them.
    pub first_levels: Vec<FirstLevel<'a>>,
    /// Whether the effect on time depends on the level that came first.
    pub order_effect: Outcome<MannWhitney>,
    /// Corrected together with the tests of learning.
    pub order_p_holm: Option<f64>,
    pub blocks: Vec<Block>,
    pub learning: Vec<Learning<'a>>,
}

#[derive(Serialize)]
pub struct FirstLevel<'a> {
    pub level: Pick<'a>,
    /// Participants whose first trial had this level.
    pub participants: usize,
    /// Their contrast in normalised time.
    pub time_difference: Estimate,
    /// Where this level's trials came on average, among all participants.
    pub mean_block: Option<f64>,
}

#[derive(Serialize)]
pub struct Block {
    pub block: u32,
    /// By the measure's key.
    #[serde(flatten)]
    pub means: BTreeMap<String, Estimate>,
}

#[derive(Serialize)]
pub struct Learning<'a> {
    pub measure: Measure<'a>,
    pub first_half: Estimate,
    pub second_half: Estimate,
    /// Second half minus first.
    pub difference: Estimate,
    pub wilcoxon: Outcome<Wilcoxon>,
    pub p_holm: Option<f64>,
}

/// A subject's mean over those trials of the first set that are `wanted`.
fn mean(sample: &Sample, subject: &Subject, measure: Measure, wanted: impl Fn(&Trial) -> bool) -> Option<f64> {
    let trials = subject.trials.iter().filter(|trial| trial.set == 0 && wanted(trial));
    mean_of(trials.filter_map(|trial| measure.of_trial(trial, subject, sample.plan())))
}

impl<'a> Course<'a> {
    pub fn of(sample: &Sample<'a>, lead: Option<[Pick<'a>; 2]>) -> Self {
        let set = sample.study().sets.first();
        let skill = set.and_then(|set| usual_measures(sample.export, set).first().copied());
        let scored =
            || sample.trials().all(|trial| trial.set > 0) || sample.trials().any(|t| t.set == 0 && t.correct.is_some());
        let skill = skill.filter(|&measure| matches!(measure, Measure::Accuracy | Measure::AbsError) && scored());
        let measures: Vec<_> = skill.into_iter().chain(set.map(|_| Measure::Time)).collect();
        let block = |block| {
            let column = |measure| -> Column {
                sample.subjects.iter().map(|s| mean(sample, s, measure, |trial| trial.block == block)).collect()
            };
            Block { block, means: measures.iter().map(|&m| (m.key(), Estimate::of_present(&column(m)))).collect() }
        };
        let last_block = sample.trials().filter(|trial| trial.set == 0).map(|trial| trial.block).max();
        let blocked = lead.filter(|[level, _]| set.is_some_and(|set| set.block_by.contains(&level.factor.name)));
        let first_levels: Vec<_> =
            blocked.into_iter().flat_map(|[a, b]| [b, a].map(|level| FirstLevel::of(sample, level, [a, b]))).collect();
        let order_effect = match first_levels.as_slice() {
            [one, other] => mann_whitney(&one.time_difference.values, &other.time_difference.values),
            _ => Err(Gap::NoData),
        };
        let mut learning: Vec<_> = measures.iter().map(|&measure| Learning::of(sample, measure)).collect();
        let mut order_p_holm = None;
        let family = learning.iter_mut().map(|learning| (learning.wilcoxon.map(|test| test.p), &mut learning.p_holm));
        holm(family.chain(order_effect.is_ok().then_some((order_effect.map(|test| test.p), &mut order_p_holm))));
        let blocks = (1..=last_block.unwrap_or(0)).map(block).collect();
        Self { first_levels, order_effect: order_effect.into(), order_p_holm, blocks, learning }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add(self.first_levels.iter_mut().map(|group| &mut group.time_difference));
        pending.add(self.blocks.iter_mut().flat_map(|block| block.means.values_mut()));
        pending.add(self.learning.iter_mut().flat_map(|l| [&mut l.first_half, &mut l.second_half, &mut l.difference]));
    }
}

impl<'a> FirstLevel<'a> {
    fn of(sample: &Sample, level: Pick<'a>, pair: [Pick<'a>; 2]) -> Self {
        let at = |level| {
            let class = Class::of([level]);
            move |trial: &Trial| class.holds(sample.export.condition(trial.condition))
        };
        let is_at_level = at(level);
        let group = sample.subjects.iter().filter(|s| s.participant.trials.first().is_some_and(&is_at_level));
        let [a, b]: [Column; 2] =
            pair.map(|level| group.clone().map(|s| mean(sample, s, Measure::Time, at(level))).collect());
        let trials = sample.participants().flat_map(|participant| &participant.trials);
        let own = trials.filter(|trial| trial.set == 0 && is_at_level(trial));
        Self {
            level,
            participants: group.clone().count(),
            time_difference: paired_difference(&a, &b),
            mean_block: mean_of(own.map(|trial| f64::from(trial.block))),
        }
    }
}

impl<'a> Learning<'a> {
    fn of(sample: &Sample, measure: Measure<'a>) -> Self {
        let half = |subject: &Subject, second: bool| {
            let middle = subject.participant.trials.iter().rfind(|trial| trial.set == 0)?.number / 2;
            mean(sample, subject, measure, |trial| (trial.number > middle) == second)
        };
        let [first, second]: [Column; 2] =
            [false, true].map(|second| sample.subjects.iter().map(|s| half(s, second)).collect());
        let difference = paired_difference(&second, &first);
        Self {
            measure,
            first_half: Estimate::of_present(&first),
            second_half: Estimate::of_present(&second),
            wilcoxon: wilcoxon(&difference.values, sample.plan().zero_method).into(),
            p_holm: None,
            difference,
        }
    }
}
