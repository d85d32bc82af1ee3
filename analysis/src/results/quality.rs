//! Flags, and the balance of groups and orders, among the analysed participants.

use serde::Serialize;

use super::class::Class;
use super::contrast::Pending;
use super::count::{Count, tally};
use super::course::Course;
use super::sample::{Sample, Subject};
use crate::export::factor::Pick;
use crate::export::records::Trial;
use crate::export::study::BlockOrder;
use crate::stats::describe::{Spread, mean_of};

pub const VERY_SLOW: f64 = 10.0;
const MOST_GROUPS: usize = 1000;

#[derive(Serialize)]
pub struct Quality<'a> {
    /// Over all trials of the analysed participants, before trial rules. The last is `any`.
    pub flags: Vec<FlagCount<'a>>,
    /// Analysed trials that took over [`VERY_SLOW`] times the participant's median.
    pub very_slow_trials: usize,
    pub catch_trials: usize,
    pub catch_trials_failed: usize,
    pub duration_s: Option<Spread>,
    pub pointer_types: Vec<Count<&'a str>>,
    pub browsers: Vec<Count<&'static str>>,
    /// Empty without factors between participants.
    pub groups: Vec<Count<Class<'a>>>,
    pub lists: Vec<Count<&'a str>>,
    /// Empty if blocks were shuffled.
    pub block_orders: Vec<Count<u32>>,
    #[serde(flatten)]
    pub course: Course<'a>,
}

#[derive(Serialize)]
pub struct FlagCount<'a> {
    pub flag: &'a str,
    pub trials: usize,
    pub share: Option<f64>,
    /// At each level of the factor in the study's first contrast.
    pub by_level: Vec<Count<Pick<'a>>>,
    pub participants: usize,
}

impl<'a> Quality<'a> {
    /// `lead` is the first contrast of the first set.
    pub fn of(sample: &Sample<'a>, lead: Option<[Pick<'a>; 2]>) -> Self {
        let study = sample.study();
        let masks = sample.export.flags.iter().zip(0..).map(|(flag, bit)| (flag.as_str(), 1 << bit));
        let levels = lead.map(|[level, _]| level.factor.picks()).unwrap_or_default();
        // A Williams design for an odd number of blocks has each order backwards too.
        let orders = match (study.block_order, study.newest(), study.sets.len()) {
            (BlockOrder::Balanced, Some(newest), 1) if newest.blocks > 1 => newest.blocks * (1 + newest.blocks % 2),
            (BlockOrder::Balanced, Some(newest), 1) => newest.blocks,
            _ => 0,
        };
        let between: Vec<_> = study.factors.iter().filter(|factor| factor.between).map(|f| f.picks()).collect();
        let cells = between.iter().fold(1_usize, |cells, levels| cells.saturating_mul(levels.len()));
        let groups = if !between.is_empty() && cells <= MOST_GROUPS { Class::crossed(&between) } else { Vec::new() };
        let members =
            |value: Class<'a>| Count { count: sample.participants().filter(|p| value.holds(&p.group)).count(), value };
        let named = |name: &&str| !name.is_empty();
        Self {
            flags: (masks.chain([("any", u32::MAX)]))
                .map(|(flag, mask)| FlagCount::of(sample, flag, mask, &levels))
                .collect(),
            very_slow_trials: sample.subjects.iter().map(very_slow_trials).sum(),
            catch_trials: sample.participants().map(|participant| participant.catch_trials.len()).sum(),
            catch_trials_failed: sample.participants().map(|participant| participant.catch_failed as usize).sum(),
            duration_s: Spread::of(&sample.participants().filter_map(|p| p.duration_s).collect::<Vec<_>>()),
            pointer_types: tally([], sample.participants().map(|p| p.pointer_type.as_str()).filter(named)),
            browsers: tally([], sample.participants().filter_map(|participant| participant.browser)),
            groups: groups.into_iter().map(members).collect(),
            lists: tally(
                study.lists.iter().map(String::as_str),
                sample.participants().map(|participant| participant.list.as_str()).filter(named),
            ),
            block_orders: tally(1..=orders, sample.participants().filter_map(|participant| participant.block_order)),
            course: Course::of(sample, lead),
        }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.course.wait(pending);
    }
}

fn very_slow_trials(subject: &Subject) -> usize {
    let is_slow =
        |trial: &&&Trial| subject.median_ms[trial.set as usize].is_some_and(|ms| trial.rt_ms > VERY_SLOW * ms);
    subject.trials.iter().filter(is_slow).count()
}

impl<'a> FlagCount<'a> {
    fn of(sample: &Sample, flag: &'a str, mask: u32, levels: &[Pick<'a>]) -> Self {
        let is_flagged = |trial: &Trial| trial.flags & mask != 0;
        let trials = sample.participants().flat_map(|participant| &participant.trials);
        let flagged: Vec<_> = trials.clone().filter(|trial| is_flagged(trial)).collect();
        let at_level = |&value: &Pick<'a>| {
            let class = Class::of([value]);
            Count { value, count: flagged.iter().filter(|t| class.holds(sample.export.condition(t.condition))).count() }
        };
        Self {
            flag,
            trials: flagged.len(),
            share: mean_of(trials.map(|trial| f64::from(is_flagged(trial)))),
            by_level: levels.iter().map(at_level).collect(),
            participants: sample.participants().filter(|participant| participant.trials.iter().any(is_flagged)).count(),
        }
    }
}
