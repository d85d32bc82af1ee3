//! The paper's own analysis: SL against OR in each class, and the classes against each other.

use std::borrow::Cow;

use super::design::Design;
use crate::export::factor::Pick;
use crate::export::set::Set;
use crate::results::Results;
use crate::results::breakdown::{Breakdown, MOST_CLASSES, Material};
use crate::results::class::Class;
use crate::results::comparison::Comparison;
use crate::results::contrast::Pending;
use crate::results::data::Data;
use crate::results::measure::Measure;
use crate::results::sets::varied;
use crate::results::test::holm;

pub struct Analysis<'r, 'a> {
    pub results: &'r Results<'a>,
    pub set: &'a Set,
    pub has_its_hypotheses: bool,
    /// OR against SL. The times are normalised.
    pub accuracy: Cow<'r, Breakdown<'a>>,
    pub time: Cow<'r, Breakdown<'a>>,
    /// Of accuracy, then of time.
    pub between: [Vec<Between<'a>>; 2],
}

/// The classes of one factor against each other, for one variant.
pub struct Between<'a> {
    pub measure: Measure<'a>,
    pub variant: Class<'a>,
    pub factor: &'a str,
    /// As in the paper, it has pairs if its test is significant before any correction.
    pub comparison: Comparison<Pick<'a>>,
    /// The pairs of normalised times again, in seconds.
    pub seconds: Option<Comparison<Pick<'a>>>,
}

impl<'r, 'a> Analysis<'r, 'a> {
    pub fn of(results: &'r Results<'a>, design: &Design) -> Option<Self> {
        let (study, sample) = (results.study, &results.sample);
        let (set, leader) = (study.sets.get(design.set)?, study.factor("leader")?);
        let (pair, factors) = ([leader.pick("or")?, leader.pick("sl")?], varied(sample.export, set));
        let [accuracy, time, seconds] =
            [Measure::Accuracy, Measure::Time, Measure::Seconds].map(|m| Data::of(sample, m, &[set]));
        let breakdown = |data: &Data<'a>, seconds| {
            let known = results.sets[set.index].measures.iter().filter(|result| result.measure == data.measure);
            let known = known.flat_map(|result| &result.contrasts).find(|breakdown| breakdown.pair() == pair);
            known.map_or_else(
                || Cow::Owned(Breakdown::of(&Material { set, data, seconds, factors: &factors }, pair, None)),
                Cow::Borrowed,
            )
        };
        let variants = Class::crossed(&[study.factor("labels")?.picks(), leader.picks()]);
        let between = |data: &Data<'a>| {
            let others = factors.iter().filter(|levels| {
                levels.len() <= MOST_CLASSES && !study.variant_factors.contains(&levels[0].factor.name)
            });
            let each = variants.iter().flat_map(|variant| others.clone().map(move |levels| (variant, levels)));
            let mut all: Vec<_> = each.map(|(variant, levels)| Between::of(data, &seconds, variant, levels)).collect();
            holm(all.iter_mut().map(|found| found.comparison.member()));
            all
        };
        let tested_time = if Measure::time_of(study, &[set]) == Measure::Time { &time } else { &seconds };
        Some(Self {
            results,
            set,
            has_its_hypotheses: design.has_its_hypotheses,
            accuracy: breakdown(&accuracy, None),
            time: breakdown(&time, Some(&seconds)),
            between: [between(&accuracy), between(tested_time)],
        })
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        for breakdown in [&mut self.accuracy, &mut self.time] {
            if let Cow::Owned(breakdown) = breakdown {
                breakdown.wait(pending);
            }
        }
        for Between { comparison, seconds, .. } in self.between.iter_mut().flatten() {
            seconds.iter_mut().chain([comparison]).for_each(|comparison| comparison.wait(pending));
        }
    }
}

impl<'a> Between<'a> {
    fn of(data: &Data<'a>, seconds: &Data, variant: &Class<'a>, levels: &[Pick<'a>]) -> Self {
        let (plan, classes) = (data.plan(), levels.iter().map(|&level| variant.with(level)).collect::<Vec<_>>());
        let comparison = Comparison::of(data, levels.to_vec(), &classes);
        let differs = comparison.p().is_ok_and(|p| p < plan.alpha);
        let in_seconds = || Comparison::of(seconds, levels.to_vec(), &classes).with_pairs(plan);
        Self {
            measure: data.measure,
            variant: variant.clone(),
            factor: &levels[0].factor.title,
            comparison: if differs { comparison.with_pairs(plan).with_unpaired() } else { comparison },
            seconds: (differs && data.measure == Measure::Time).then(in_seconds),
        }
    }
}
