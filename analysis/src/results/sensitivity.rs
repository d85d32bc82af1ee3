//! Whether the exclusions decide a verdict.

use std::collections::BTreeMap;

use serde::Serialize;

use super::claim::{Judgement, Verdict};
use super::hypothesis::HypothesisResult;
use super::sample::{Rule, Sample};

/// The main analysis with some exclusions taken back.
#[derive(Serialize)]
pub struct Scenario<'a> {
    pub lifted: Vec<Rule>,
    pub participants: usize,
    pub trials: usize,
    pub hypotheses: BTreeMap<&'a str, Ruling>,
    pub changes_a_verdict: bool,
}

#[derive(Serialize)]
pub struct Ruling {
    pub verdict: Verdict,
    pub p: Option<f64>,
}

/// The analysis as reported, then without each rule that drops something, then without them all.
pub fn scenarios<'a>(reported: &Sample<'a>, rules: &[Rule], results: &[HypothesisResult<'a>]) -> Vec<Scenario<'a>> {
    let export = reported.export;
    let scenario = |lifted: Vec<Rule>| {
        let kept: Vec<_> = rules.iter().filter(|rule| !lifted.contains(rule)).cloned().collect();
        let other = (!lifted.is_empty()).then(|| Sample::select(export, &kept));
        let ruling = |result: &HypothesisResult<'a>| {
            let anew = other.as_ref().map(|sample| Judgement::of(&result.claim, sample));
            let &Judgement { verdict, p, .. } = anew.as_ref().unwrap_or(&result.judgement);
            (result.stated.id.as_str(), Ruling { verdict, p })
        };
        let hypotheses: BTreeMap<_, _> = results.iter().map(ruling).collect();
        let sample = other.as_ref().unwrap_or(reported);
        Scenario {
            lifted,
            participants: sample.subjects.len(),
            trials: sample.trial_count(),
            changes_a_verdict: results.iter().any(|r| hypotheses[r.stated.id.as_str()].verdict != r.judgement.verdict),
            hypotheses,
        }
    };
    let with_trials = || export.participants.iter().filter(|participant| !participant.trials.is_empty());
    let bites = |rule: &&Rule| {
        with_trials().any(|p| rule.drops_participant(p) || p.trials.iter().any(|trial| rule.drops_trial(trial)))
    };
    let biting: Vec<_> = rules.iter().filter(bites).cloned().collect();
    let singly = biting.iter().map(|rule| vec![rule.clone()]);
    let together = (biting.len() > 1).then(|| biting.clone());
    [Vec::new()].into_iter().chain(singly).chain(together).map(scenario).collect()
}
