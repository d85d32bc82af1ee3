//! Flags, balance of orders and learning among the analysed participants.

use serde::Serialize;

use super::sample::{Measure, Sample, Subject};
use super::{Count, tally};
use crate::export::Trial;
use crate::export::study::BlockOrder;
use crate::levels::Leader;
use crate::stats::Outcome;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::{Spread, mean_of};
use crate::stats::mann_whitney::{MannWhitney, mann_whitney};
use crate::stats::repeated::{Column, paired_difference};
use crate::stats::wilcoxon::{Wilcoxon, wilcoxon};

pub const VERY_SLOW: f64 = 10.0;

#[derive(Serialize)]
pub struct Quality<'a> {
    /// Over all trials of the analysed participants, before trial rules. The last is `any`.
    pub flags: Vec<FlagCount<'a>>,
    /// Analysed trials that took over [`VERY_SLOW`] times the participant's median.
    pub very_slow_trials: usize,
    pub duration_s: Option<Spread>,
    pub pointer_types: Vec<Count<&'a str>>,
    /// Empty if blocks were shuffled.
    pub block_orders: Vec<Count<u32>>,
    pub first_leaders: Vec<FirstLeader>,
    /// Whether the effect on time depends on the leader that came first.
    pub order_effect: Outcome<MannWhitney>,
    pub blocks: Vec<Block>,
    pub learning: [Learning; 2],
}

#[derive(Serialize)]
pub struct FlagCount<'a> {
    pub flag: &'a str,
    pub trials: usize,
    pub share: Option<f64>,
    pub sl: usize,
    pub or: usize,
    pub participants: usize,
}

#[derive(Serialize)]
pub struct FirstLeader {
    pub leader: Leader,
    /// Participants whose first trial had this leader.
    pub participants: usize,
    /// Their normalised time, OR minus SL.
    pub time_difference: Estimate,
    /// Where this leader's trials came on average, among all participants.
    pub mean_block: Option<f64>,
}

#[derive(Serialize)]
pub struct Block {
    pub block: u32,
    pub accuracy: Estimate,
    pub time: Estimate,
}

#[derive(Serialize)]
pub struct Learning {
    pub measure: Measure,
    pub first_half: Estimate,
    pub second_half: Estimate,
    /// Second half minus first.
    pub difference: Estimate,
    pub wilcoxon: Outcome<Wilcoxon>,
}

impl<'a> Quality<'a> {
    pub fn of(sample: &Sample<'a>) -> Self {
        let study = &sample.export.study;
        let masks = sample.export.flags.iter().zip(0..).map(|(flag, bit)| (flag.as_str(), 1 << bit));
        let last_block = sample.subjects.iter().flat_map(|subject| &subject.trials).map(|trial| trial.block).max();
        let block = |block| {
            let mean = |measure| Estimate::of_present(&sample.means(measure, |trial| trial.block == block));
            Block { block, accuracy: mean(Measure::Accuracy), time: mean(Measure::Time) }
        };
        let orders = match (study.design.block_order, study.versions.iter().max_by_key(|v| v.version)) {
            (BlockOrder::Balanced, Some(newest)) => newest.blocks,
            _ => 0,
        };
        let [sl_first, or_first] = [Leader::Sl, Leader::Or].map(|leader| FirstLeader::of(sample, leader));
        Self {
            flags: masks.chain([("any", u32::MAX)]).map(|(flag, mask)| FlagCount::of(sample, flag, mask)).collect(),
            very_slow_trials: sample.subjects.iter().map(very_slow_trials).sum(),
            duration_s: Spread::of(&sample.participants().filter_map(|p| p.duration_s).collect::<Vec<_>>()),
            pointer_types: tally(
                [],
                sample.participants().map(|p| p.pointer_type.as_str()).filter(|name| !name.is_empty()),
            ),
            block_orders: tally(1..=orders, sample.participants().filter_map(|participant| participant.block_order)),
            order_effect: mann_whitney(&sl_first.time_difference.values, &or_first.time_difference.values).into(),
            first_leaders: vec![sl_first, or_first],
            blocks: (1..=last_block.unwrap_or(0)).map(block).collect(),
            learning: [Measure::Accuracy, Measure::Time].map(|measure| Learning::of(sample, measure)),
        }
    }

    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        (self.first_leaders.iter_mut().map(|group| &mut group.time_difference))
            .chain(self.blocks.iter_mut().flat_map(|block| [&mut block.accuracy, &mut block.time]))
            .chain(self.learning.iter_mut().flat_map(|l| [&mut l.first_half, &mut l.second_half, &mut l.difference]))
    }
}

fn very_slow_trials(subject: &Subject) -> usize {
    let limit = subject.median_ms.map_or(f64::INFINITY, |median| VERY_SLOW * median);
    subject.trials.iter().filter(|trial| trial.rt_ms > limit).count()
}

impl<'a> FlagCount<'a> {
    fn of(sample: &Sample, flag: &'a str, mask: u32) -> Self {
        let flagged = |trial: &Trial| trial.flags & mask != 0;
        let trials = sample.participants().flat_map(|participant| &participant.trials);
        let [sl, or] =
            [Leader::Sl, Leader::Or].map(|leader| trials.clone().filter(|t| flagged(t) && t.leader == leader).count());
        Self {
            flag,
            trials: sl + or,
            share: mean_of(trials.map(|trial| f64::from(flagged(trial)))),
            sl,
            or,
            participants: sample.participants().filter(|participant| participant.trials.iter().any(flagged)).count(),
        }
    }
}

impl FirstLeader {
    fn of(sample: &Sample, leader: Leader) -> Self {
        let group =
            sample.subjects.iter().filter(|s| s.participant.trials.first().is_some_and(|trial| trial.leader == leader));
        let times = |leader| -> Column {
            group.clone().map(|s| sample.mean(s, Measure::Time, |trial| trial.leader == leader)).collect()
        };
        let trials = sample.participants().flat_map(|participant| &participant.trials);
        Self {
            leader,
            participants: group.clone().count(),
            time_difference: paired_difference(&times(Leader::Or), &times(Leader::Sl)),
            mean_block: mean_of(trials.filter(|trial| trial.leader == leader).map(|trial| f64::from(trial.block))),
        }
    }
}

impl Learning {
    fn of(sample: &Sample, measure: Measure) -> Self {
        let half = |subject: &Subject, second: bool| {
            let middle = subject.participant.trials.last()?.number / 2;
            sample.mean(subject, measure, |trial| (trial.number > middle) == second)
        };
        let [first, second]: [Column; 2] =
            [false, true].map(|second| sample.subjects.iter().map(|s| half(s, second)).collect());
        let difference = paired_difference(&second, &first);
        Self {
            measure,
            first_half: Estimate::of_present(&first),
            second_half: Estimate::of_present(&second),
            wilcoxon: wilcoxon(&difference.values, sample.plan().zero_method).into(),
            difference,
        }
    }
}
