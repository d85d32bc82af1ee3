//! Trials in which time ran out, apart from the others, and a verdict the other way round.

use serde::Serialize;

use super::claim::{Claim, Judgement};
use super::class::Class;
use super::contrast::{Contrast, Pending};
use super::data::Data;
use super::measure::Measure;
use super::sample::{Rule, Sample};
use crate::export::factor::Pick;

#[derive(Serialize)]
pub struct Timeouts<'a> {
    /// Whether the verdict counts them, as wrong and with the time at which they ended.
    pub counted: bool,
    pub by_level: Vec<AtLevel<'a>>,
    /// Their share at the two levels.
    pub share: Option<Contrast<'a>>,
    /// Without them if they are counted, else with them. None if they have no value anyway.
    pub otherwise: Option<Judgement<'a>>,
}

#[derive(Serialize)]
pub struct AtLevel<'a> {
    pub level: Pick<'a>,
    pub timeouts: usize,
    pub trials: usize,
}

impl<'a> Timeouts<'a> {
    /// None if no time-out bears on the claim.
    pub fn of(claim: &Claim<'a>, sample: &Sample<'a>, rules: &[Rule]) -> Option<Self> {
        let export = sample.export;
        let any = sample.participants().flat_map(|participant| &participant.trials).any(|trial| trial.timed_out);
        let bit = export.flags.iter().position(|flag| flag == "timeout");
        let bit = bit.filter(|_| any && claim.measure.is_per_trial(&export.study))?;
        let rule = Rule::DropFlag { flag: "timeout".to_owned(), bit };
        let counted = !rules.contains(&rule);
        let mut other: Vec<_> = rules.iter().filter(|known| **known != rule).cloned().collect();
        other.extend(counted.then_some(rule));
        let other = Sample::select(export, &other);

        let data = Data::of(if counted { sample } else { &other }, Measure::Timeouts, &claim.sets);
        let at_level = |&level: &Pick<'a>| {
            let values: Vec<_> = data.within(&Class::of([level])).map(|(_, datum)| datum.value).collect();
            AtLevel { level, timeouts: values.iter().filter(|&&value| value > 0.0).count(), trials: values.len() }
        };
        let by_level: Vec<_> = claim.levels.iter().map(at_level).collect();
        let has_value = (claim.measure.is_time() && !sample.plan().correct_only)
            || claim.measure == Measure::Accuracy
            || claim.measure.question(&export.study).is_some();
        by_level.iter().any(|level| level.timeouts > 0).then(|| Self {
            counted: counted && has_value,
            by_level,
            share: claim.pair().map(|pair| Contrast::of(&data, pair, &Class::default())),
            otherwise: has_value.then(|| Judgement::of(claim, &other)),
        })
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.share.iter_mut().for_each(|share| share.wait(pending));
        self.otherwise.iter_mut().for_each(|judgement| judgement.wait(pending));
    }
}
