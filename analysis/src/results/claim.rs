//! A hypothesis in terms of the study's measures, sets and levels, and the verdict on it.

use serde::Serialize;

use super::class::Class;
use super::comparison::Comparison;
use super::contrast::{Contrast, Pending, ordered};
use super::data::Data;
use super::measure::Measure;
use super::sample::Sample;
use crate::error::{Error, Result};
use crate::export::Export;
use crate::export::factor::{Factor, Pick};
use crate::export::plan::{Hypothesis, Relation};
use crate::export::set::Set;
use crate::input::quoted;
use crate::stats::equivalence::Equivalence;
use crate::stats::{Gap, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Supported,
    Contradicted,
    Inconclusive,
    Untestable,
}

pub struct Claim<'a> {
    pub hypothesis: &'a Hypothesis,
    /// What is tested. For times it says whether they are normalised.
    pub measure: Measure<'a>,
    pub sets: Vec<&'a Set>,
    pub factor: &'a Factor,
    /// Two levels, the reference last, or all levels in order.
    pub levels: Vec<Pick<'a>>,
}

impl<'a> Claim<'a> {
    pub fn of(hypothesis: &'a Hypothesis, export: &'a Export) -> Result<Self> {
        let study = &export.study;
        let unknown = |what: &str, name: &str| {
            let cause = format!("hypothesis {}: {} is no {what} of the study", quoted(&hypothesis.id), quoted(name));
            Error::input(export.dir.join("study.json").display(), cause)
        };
        let factor = study.factor(&hypothesis.factor).ok_or_else(|| unknown("factor", &hypothesis.factor))?;
        let named = Measure::named(&hypothesis.measure, study);
        let mut measure = named.ok_or_else(|| unknown("numeric measure", &hypothesis.measure))?;
        let has_factor = |set: &Set| set.factors.contains(&factor.name);
        let wanted = |set: &&Set| match &hypothesis.set {
            Some(name) => set.name == *name,
            None => has_factor(set) || !study.sets.iter().any(has_factor),
        };
        let mut sets: Vec<_> = study.sets.iter().filter(wanted).collect();
        if sets.iter().any(|set| suits(measure, set)) {
            sets.retain(|set| suits(measure, set));
        }
        // A margin is in seconds.
        if measure == Measure::Seconds && hypothesis.relation != Relation::Equal {
            measure = Measure::time_of(study, &sets);
        }
        let named: Vec<_> = hypothesis.a.iter().chain(&hypothesis.b).filter_map(|key| factor.pick(key)).collect();
        let mut levels = if named.len() == 2 { named } else { levels_in(export, factor, &sets) };
        if let [a, b] = levels[..] {
            levels = ordered([a, b]).to_vec();
        }
        Ok(Self { hypothesis, measure, sets, factor, levels })
    }

    pub fn pair(&self) -> Option<[Pick<'a>; 2]> {
        self.levels.as_slice().try_into().ok()
    }

    pub fn margin(&self) -> Option<f64> {
        self.hypothesis.margin.filter(|_| self.hypothesis.relation == Relation::Equal)
    }

    /// The verdict from whether a difference is significant, its sign, and whether it is within the margin.
    pub fn verdict(&self, differs: bool, direction: f64, equivalent: bool) -> Verdict {
        let a_is_first =
            self.hypothesis.a.as_ref().and_then(|key| self.factor.pick(key)) == self.levels.first().copied();
        let a_is_higher = (direction > 0.0) == a_is_first;
        match self.hypothesis.relation {
            Relation::Equal if equivalent => Verdict::Supported,
            _ if !differs => Verdict::Inconclusive,
            Relation::Differs => Verdict::Supported,
            Relation::Greater if a_is_higher => Verdict::Supported,
            Relation::Less if !a_is_higher => Verdict::Supported,
            _ => Verdict::Contradicted,
        }
    }
}

/// Whether a set has the measure in earnest: a number is seldom exactly right.
fn suits(measure: Measure, set: &Set) -> bool {
    match measure {
        Measure::Accuracy => !set.response.is_numeric(),
        Measure::Error | Measure::AbsError | Measure::LogError | Measure::Response => set.response.is_numeric(),
        Measure::Threshold => set.staircase.is_some(),
        _ => true,
    }
}

/// A factor's levels. Sets that share it need not each have them all.
pub fn levels_in<'a>(export: &Export, factor: &'a Factor, sets: &[&Set]) -> Vec<Pick<'a>> {
    let is_own = |index: usize| sets.iter().any(|set| set.index == index);
    let shared = export.study.sets.iter().any(|set| !is_own(set.index) && set.factors.contains(&factor.name));
    let mut picks = factor.picks();
    if shared && !factor.between {
        let own = || export.conditions.values.iter().filter(|condition| condition.set.is_some_and(is_own));
        picks.retain(|pick| own().any(|condition| condition.levels[factor.index] == Some(pick.index)));
    }
    picks
}

/// What one sample says about a claim.
#[derive(Serialize)]
pub struct Judgement<'a> {
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
    pub participants: usize,
    /// Of the test that could support the claim.
    pub p: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contrast: Option<Contrast<'a>>,
    /// A contrast of normalised times again, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Contrast<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equivalence: Option<Outcome<Equivalence>>,
    /// In place of a contrast, if more than two levels are said to differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison<Pick<'a>>>,
}

impl<'a> Judgement<'a> {
    pub fn of(claim: &Claim<'a>, sample: &Sample<'a>) -> Self {
        let (data, alpha) = (Data::of(sample, claim.measure, &claim.sets), sample.plan().alpha);
        let Some(pair) = claim.pair() else { return Self::of_many(claim, &data) };
        let contrast = Contrast::of(&data, pair, &Class::default());
        let equivalence = claim.margin().map(|margin| contrast.difference.equivalence(margin, alpha));
        let equivalence_p = equivalence.map(|test| test.map(|test| test.p));
        let verdict = contrast.difference.enough(alpha).and(contrast.p()).map(|p| {
            let equivalent = equivalence_p.is_some_and(|p| p.is_ok_and(|p| p < alpha));
            claim.verdict(p < alpha, contrast.direction(), equivalent)
        });
        let in_seconds = || Contrast::of(&Data::of(sample, Measure::Seconds, &claim.sets), pair, &Class::default());
        Self {
            participants: contrast.difference.estimate.n,
            p: equivalence_p.unwrap_or(contrast.p()).ok(),
            contrast: Some(contrast),
            seconds: (claim.measure == Measure::Time).then(in_seconds),
            equivalence: equivalence.map(Outcome::from),
            ..Self::bare(verdict)
        }
    }

    fn of_many(claim: &Claim<'a>, data: &Data) -> Self {
        if claim.levels.len() < 2 {
            return Self::bare(Err(Gap::OneGroup));
        }
        let classes: Vec<_> = claim.levels.iter().map(|&level| Class::of([level])).collect();
        let comparison = Comparison::of(data, claim.levels.clone(), &classes);
        let verdict = comparison.p().map(|p| claim.verdict(p < data.plan().alpha, 0.0, false));
        let (participants, p) = (comparison.participants, comparison.p().ok());
        Self { participants, p, comparison: Some(comparison), ..Self::bare(verdict) }
    }

    fn bare(verdict: std::result::Result<Verdict, Gap>) -> Self {
        Self {
            verdict: verdict.unwrap_or(Verdict::Untestable),
            not_computed: verdict.err(),
            participants: 0,
            p: None,
            contrast: None,
            seconds: None,
            equivalence: None,
            comparison: None,
        }
    }

    /// The contrast as prose gives it: times in seconds.
    pub fn shown(&self) -> Option<&Contrast<'a>> {
        self.seconds.as_ref().or(self.contrast.as_ref())
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.contrast.iter_mut().chain(&mut self.seconds).for_each(|contrast| contrast.wait(pending));
        self.comparison.iter_mut().for_each(|comparison| comparison.wait(pending));
    }
}
