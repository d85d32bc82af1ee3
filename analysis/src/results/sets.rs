//! Each set of trials: which measures it has, and the results for each.

use serde::Serialize;

use super::breakdown::{Breakdown, Material};
use super::claim::{Claim, levels_in};
use super::class::Class;
use super::contrast::{Pending, ordered};
use super::count::{Count, tally};
use super::data::Data;
use super::effects::{self, Effect};
use super::interactions::{self, Term};
use super::measure::{Measure, Score};
use super::sample::Sample;
use crate::export::Export;
use crate::export::factor::Pick;
use crate::export::records::Reply;
use crate::export::set::Set;
use crate::stats::bootstrap::Estimate;

#[derive(Serialize)]
pub struct SetResult<'a> {
    #[serde(skip)]
    pub set: &'a Set,
    pub name: &'a str,
    pub trials: usize,
    pub measures: Vec<MeasureResult<'a>>,
    /// What was chosen where nothing is right: in all trials, then at each level.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choices<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub staircases: Option<Staircases>,
}

#[derive(Serialize)]
pub struct MeasureResult<'a> {
    pub measure: Measure<'a>,
    pub overall: Estimate,
    pub contrasts: Vec<Breakdown<'a>>,
    pub factors: Vec<Effect<'a>>,
    pub anova: Vec<Term<'a>>,
}

#[derive(Serialize)]
pub struct Choices<'a> {
    pub levels: Class<'a>,
    pub counts: Vec<Count<&'a str>>,
}

#[derive(Serialize)]
pub struct Staircases {
    pub run: usize,
    /// Those that have a threshold, but ended before they had all their reversals.
    pub unconverged: usize,
    pub without_threshold: usize,
}

/// The levels of each of a set's factors that has several.
pub fn varied<'a>(export: &'a Export, set: &'a Set) -> Vec<Vec<Pick<'a>>> {
    let all = export.study.factors_of(set).map(|factor| levels_in(export, factor, &[set]));
    all.filter(|levels| levels.len() > 1).collect()
}

/// The contrasts of a set's protocol, then those of `claims`, or else that of its first factor.
pub fn contrasts<'a>(export: &'a Export, set: &'a Set, claims: &[&Claim<'a>]) -> Vec<[Pick<'a>; 2]> {
    let prescribed = set.protocol.contrasts.iter().filter_map(|[factor, a, b]| {
        let factor = export.study.factor(factor)?;
        Some(ordered([factor.pick(a)?, factor.pick(b)?]))
    });
    let mut pairs = Vec::new();
    let claimed =
        claims.iter().filter_map(|claim| claim.pair()).filter(|pair| pair.iter().all(|level| level.is_used()));
    for pair in prescribed.chain(claimed) {
        if !pairs.contains(&pair) {
            pairs.push(pair);
        }
    }
    let first = || varied(export, set).first().and_then(|levels| levels.as_slice().try_into().ok()).map(ordered);
    if pairs.is_empty() { first().into_iter().collect() } else { pairs }
}

/// The measures that a set has by its kind, whether or not they have values.
pub fn usual_measures<'a>(export: &'a Export, set: &Set) -> Vec<Measure<'a>> {
    let study = &export.study;
    let mut trials = export.participants.iter().flat_map(|p| &p.trials).filter(|t| t.set as usize == set.index);
    let mut measures = match set.response.is_numeric() {
        _ if set.staircase.is_some() => vec![Measure::Threshold],
        true if trials.any(|t| matches!(t.reply, Reply::Estimate { .. })) => vec![Measure::AbsError, Measure::Error],
        true => vec![Measure::Response],
        false => vec![Measure::Accuracy],
    };
    measures.extend([Measure::time_of(study, &[set]), Measure::Timeouts]);
    let scales = study.scales.iter().filter(|scale| scale.items.iter().all(|id| set.follow_up.contains(id)));
    let single = set.follow_up.iter().filter(|id| !scales.clone().any(|scale| scale.items.contains(id)));
    let single = single.filter_map(|id| study.question(id)).filter(|question| question.is_numeric());
    measures.extend(single.map(Measure::Question).chain(scales.clone().flat_map(Score::all_of).map(Measure::Score)));
    measures
}

impl<'a> SetResult<'a> {
    pub fn of(sample: &Sample<'a>, set: &'a Set, claims: &[&Claim<'a>]) -> Self {
        let (export, factors) = (sample.export, varied(sample.export, set));
        let claims: Vec<_> =
            claims.iter().copied().filter(|c| c.sets.iter().any(|own| own.index == set.index)).collect();
        let mut measures = usual_measures(export, set);
        for measure in claims.iter().map(|claim| claim.measure).rev() {
            let of_trials = measure == Measure::Threshold || measure.is_per_trial(&export.study);
            if of_trials && !measure.is_time() && !measures.contains(&measure) {
                measures.insert(0, measure);
            }
        }
        let trials = sample.trials().filter(|trial| trial.set as usize == set.index);
        measures.retain(|&measure| measure != Measure::Timeouts || trials.clone().any(|trial| trial.timed_out));
        let chosen = |levels: Class<'a>| {
            let own = trials.clone().filter(|trial| levels.holds(export.condition(trial.condition)));
            let names = own.filter_map(|trial| match trial.reply {
                Reply::Choice(choice) => Some(export.choices.values[choice as usize].as_str()),
                _ => None,
            });
            Some(Choices { counts: tally([], names), levels }).filter(|choices| !choices.counts.is_empty())
        };
        let levels = factors.iter().flatten().map(|&level| Class::of([level]));
        let classes = [Class::default()].into_iter().chain(levels).filter(|_| !export.choices.values.is_empty());
        Self {
            set,
            name: &set.name,
            trials: trials.clone().count(),
            measures: measures
                .into_iter()
                .filter_map(|m| MeasureResult::of(sample, set, m, &factors, &claims))
                .collect(),
            choices: classes.filter_map(chosen).collect(),
            staircases: set.staircase.as_ref().map(|_| Staircases::of(sample, set)),
        }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        for measure in &mut self.measures {
            pending.add([&mut measure.overall]);
            measure.contrasts.iter_mut().for_each(|breakdown| breakdown.wait(pending));
            measure.factors.iter_mut().for_each(|effect| effect.wait(pending));
            measure.anova.iter_mut().for_each(|term| term.wait(pending));
        }
    }
}

impl<'a> MeasureResult<'a> {
    /// None if the measure has no value.
    fn of(
        sample: &Sample<'a>,
        set: &'a Set,
        measure: Measure<'a>,
        factors: &[Vec<Pick<'a>>],
        claims: &[&Claim<'a>],
    ) -> Option<Self> {
        let data = Some(Data::of(sample, measure, &[set])).filter(|data| !data.is_empty())?;
        let seconds = (measure == Measure::Time).then(|| Data::of(sample, Measure::Seconds, &[set]));
        let logarithms = measure.is_time().then(|| Data::of(sample, Measure::LogTime, &[set]));
        let sampled = measure.is_per_trial(sample.study()).then(|| logarithms.as_ref().unwrap_or(&data));
        let about_it = |claim: &&Claim| claim.measure == measure || (claim.measure.is_time() && measure.is_time());
        let own: Vec<_> = claims.iter().copied().filter(about_it).collect();
        let material = Material { set, data: &data, seconds: seconds.as_ref(), factors };
        let breakdown = |pair| {
            let alike = own.iter().filter(|claim| claim.measure == measure && claim.pair() == Some(pair));
            Breakdown::of(&material, pair, alike.filter_map(|claim| claim.margin()).next())
        };
        let pairs = contrasts(sample.export, set, if own.is_empty() { &claims[..claims.len().min(1)] } else { &own });
        Some(Self {
            measure,
            overall: Estimate::of_present(&data.means(&Class::default())),
            contrasts: pairs.into_iter().map(breakdown).collect(),
            factors: effects::all_of(&data, sampled, factors),
            anova: interactions::terms(&data, factors),
        })
    }
}

impl Staircases {
    fn of(sample: &Sample, set: &Set) -> Self {
        let all = sample.participants().flat_map(|participant| &participant.thresholds);
        let own = all.filter(|threshold| sample.export.condition(threshold.condition).set == Some(set.index));
        Self {
            run: own.clone().count(),
            unconverged: own.clone().filter(|threshold| !threshold.converged && threshold.value.is_some()).count(),
            without_threshold: own.filter(|threshold| threshold.value.is_none()).count(),
        }
    }
}
