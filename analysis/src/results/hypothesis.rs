//! Everything that bears on one hypothesis: its verdict, and what could limit or mislead it.

use serde::Serialize;

use super::browsers::Browsers;
use super::claim::{Claim, Judgement, Verdict};
use super::class::Class;
use super::contrast::{Contrast, Pending};
use super::data::Data;
use super::effects::{LevelMean, add_pairs};
use super::items::{self, ItemEffect, OverItems};
use super::measure::Measure;
use super::sample::{Rule, Sample};
use super::timeouts::Timeouts;
use crate::export::plan::Hypothesis;
use crate::stats::Outcome;

#[derive(Serialize)]
pub struct HypothesisResult<'a> {
    #[serde(skip)]
    pub claim: Claim<'a>,
    #[serde(flatten)]
    pub stated: &'a Hypothesis,
    /// The measure in the contrast. Of times, `time` is normalised and `seconds` is not.
    pub tested: Measure<'a>,
    #[serde(flatten)]
    pub judgement: Judgement<'a>,
    /// None unless the claim is supported or contradicted.
    pub holds_for: Option<Reach>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over_items: Option<Outcome<OverItems>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub geometric: Option<Geometric<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Errors>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeouts: Option<Timeouts<'a>>,
    /// The means of more than two levels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub levels: Vec<LevelMean<'a>>,
    /// Empty unless several versions are pooled.
    pub by_version: Vec<InVersion<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by_browser: Option<Browsers<'a>>,
    pub by_item: Vec<ItemEffect<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reach {
    NewStimuli,
    TheseStimuli,
}

/// The ratio of geometric mean times, `a` over `b`, which a few long pauses hardly move.
#[derive(Serialize)]
pub struct Geometric<'a> {
    pub ratio: Option<f64>,
    pub ci: Option<[f64; 2]>,
    #[serde(skip)]
    logarithms: Contrast<'a>,
}

/// Trials that were not answered correctly, at `a` and at `b`.
#[derive(Serialize)]
pub struct Errors {
    pub errors: [usize; 2],
    pub trials: [usize; 2],
    /// Of the two rates, `a` over `b`.
    pub ratio: Option<f64>,
}

#[derive(Serialize)]
pub struct InVersion<'a> {
    pub version: u32,
    #[serde(flatten)]
    pub judgement: Judgement<'a>,
}

impl<'a> HypothesisResult<'a> {
    pub fn of(claim: Claim<'a>, sample: &Sample<'a>, rules: &[Rule]) -> Self {
        let mut versions = sample.versions();
        if versions.len() < 2 {
            versions.clear();
        }
        let in_version =
            |version| InVersion { version, judgement: Judgement::of(&claim, &sample.only(|p| p.version == version)) };
        let mut result = Self {
            stated: claim.hypothesis,
            tested: claim.measure,
            judgement: Judgement::of(&claim, sample),
            timeouts: Timeouts::of(&claim, sample, rules),
            by_version: versions.into_iter().map(in_version).collect(),
            by_browser: Browsers::of(&claim, sample),
            holds_for: None,
            over_items: None,
            geometric: None,
            errors: None,
            levels: Vec::new(),
            by_item: Vec::new(),
            claim,
        };
        let over_items = result.examine(sample);
        let verdict = result.judgement.verdict;
        result.holds_for = matches!(verdict, Verdict::Supported | Verdict::Contradicted)
            .then_some(if over_items == Some(verdict) { Reach::NewStimuli } else { Reach::TheseStimuli });
        result
    }

    /// Adds the estimates beside the test, and gives the verdict over participants and items.
    fn examine(&mut self, sample: &Sample<'a>) -> Option<Verdict> {
        let (claim, alpha) = (&self.claim, sample.plan().alpha);
        let data = Data::of(sample, claim.measure, &claim.sets);
        let logarithms = claim.measure.is_time().then(|| Data::of(sample, Measure::LogTime, &claim.sets));
        let sampled = logarithms.as_ref().filter(|_| claim.margin().is_none()).unwrap_or(&data);
        let sampled = claim.measure.is_per_trial(sample.study()).then_some(sampled);
        let Some(pair) = claim.pair() else {
            self.levels = LevelMean::all_of(&data, &claim.levels);
            let comparison = add_pairs(self.judgement.comparison.take()?, sample.plan(), sampled);
            let pairs = &self.judgement.comparison.insert(comparison).pairs;
            let least = pairs.iter().filter_map(|pair| pair.over_items.as_ref()?.map(|test| test.p).ok());
            return least.reduce(f64::min).map(|p| claim.verdict(p * (pairs.len() as f64) < alpha, 0.0, false));
        };
        self.geometric = (logarithms.as_ref()).map(|data| Geometric {
            ratio: None,
            ci: None,
            logarithms: Contrast::of(data, pair, &Class::default()),
        });
        self.errors = (claim.measure == Measure::Accuracy).then(|| {
            let count = |wanted: fn(f64) -> bool| {
                pair.map(|level| data.within(&Class::of([level])).filter(|(_, datum)| wanted(datum.value)).count())
            };
            let (errors, trials) = (count(|correct| correct == 0.0), count(|_| true));
            let ratio = (errors[0] * trials[1]) as f64 / (errors[1] * trials[0]) as f64;
            Errors { errors, trials, ratio: ratio.is_finite().then_some(ratio) }
        });
        self.by_item = items::effects(sampled?, pair);
        let test = self.over_items.insert(OverItems::of(sampled?, pair).into()).get().ok()?;
        let within = |margin| test.student.equivalence(margin, alpha).is_ok_and(|test| test.p < alpha);
        Some(claim.verdict(test.p < alpha, test.statistic, claim.margin().is_some_and(within)))
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.judgement.wait(pending);
        self.geometric.iter_mut().for_each(|geometric| geometric.logarithms.difference.wait(pending));
        self.timeouts.iter_mut().for_each(|timeouts| timeouts.wait(pending));
        self.by_version.iter_mut().for_each(|version| version.judgement.wait(pending));
        self.by_browser.iter_mut().for_each(|browsers| browsers.wait(pending));
        pending.add(self.levels.iter_mut().map(|level| &mut level.mean));
    }

    /// Fills in what follows from the intervals.
    pub fn finish(&mut self) {
        if let Some(Geometric { ratio, ci, logarithms }) = &mut self.geometric {
            let estimate = &logarithms.difference.estimate;
            (*ratio, *ci) = (estimate.mean.map(f64::exp), estimate.ci.map(|ci| ci.map(f64::exp)));
        }
    }
}
