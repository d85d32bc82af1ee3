//! The verdicts on the two hypotheses, and whether the exclusions decide them.

use serde::Serialize;

use super::leaders::{self, ClassResult, Contrast};
use super::sample::{Rule, Sample};
use crate::export::Export;
use crate::export::study::Plan;
use crate::levels::Class;
use crate::stats::Gap;
use crate::stats::wilcoxon::fewest_pairs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Supported,
    Contradicted,
    Inconclusive,
    Untestable,
}

#[derive(Serialize)]
pub struct Finding {
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
    /// Classes in the Holm family, and those in which a leader does significantly better.
    pub classes: usize,
    pub classes_favouring_sl: usize,
    pub classes_favouring_or: usize,
}

#[derive(Serialize)]
pub struct Hypotheses {
    /// Accuracy does not differ between the leaders.
    pub h1: Finding,
    /// SL is faster than OR.
    pub h2: Finding,
}

impl Hypotheses {
    pub fn of(overall: &ClassResult, classes: &[ClassResult], plan: &Plan) -> Self {
        let family = classes.iter().filter(|result| result.class != Class::All);
        // `sl_better` is the sign of OR minus SL that speaks for SL.
        let finding = |verdict: Result<Verdict, Gap>, contrast: fn(&ClassResult) -> &Contrast, sl_better: f64| {
            let significant = family.clone().map(contrast).filter(|c| c.p_holm.is_some_and(|p| p < plan.alpha));
            let with_sign = |sign: f64| {
                significant.clone().filter(|c| c.wilcoxon.get().is_ok_and(|t| t.rank_biserial * sign > 0.0)).count()
            };
            Finding {
                verdict: verdict.unwrap_or(Verdict::Untestable),
                not_computed: verdict.err(),
                classes: family.clone().count(),
                classes_favouring_sl: with_sign(sl_better),
                classes_favouring_or: with_sign(-sl_better),
            }
        };
        Self {
            h1: finding(equal_accuracy(overall, plan), |result| &result.accuracy, -1.0),
            h2: finding(sl_faster(overall, plan), |result| &result.time, 1.0),
        }
    }
}

/// No verdict rests on so few participants that the signed-rank test could never be significant.
fn enough(contrast: &Contrast, plan: &Plan) -> Result<(), Gap> {
    Gap::unless_at_least(fewest_pairs(plan.alpha), contrast.means.difference.n)
}

fn equal_accuracy(overall: &ClassResult, plan: &Plan) -> Result<Verdict, Gap> {
    enough(&overall.accuracy, plan)?;
    let differs = overall.accuracy.wilcoxon.get()?.p < plan.alpha;
    let equivalent = overall.equivalence.get().is_ok_and(|test| test.p < plan.alpha);
    Ok(match (equivalent, differs) {
        (true, _) => Verdict::Supported,
        (false, true) => Verdict::Contradicted,
        (false, false) => Verdict::Inconclusive,
    })
}

fn sl_faster(overall: &ClassResult, plan: &Plan) -> Result<Verdict, Gap> {
    enough(&overall.time, plan)?;
    let test = overall.time.wilcoxon.get()?;
    Ok(match (test.p < plan.alpha, test.rank_biserial > 0.0) {
        (true, true) => Verdict::Supported,
        (true, false) => Verdict::Contradicted,
        (false, _) => Verdict::Inconclusive,
    })
}

/// The main analysis with some exclusions taken back.
#[derive(Serialize)]
pub struct Scenario {
    pub lifted: Vec<Rule>,
    pub participants: usize,
    pub trials: usize,
    pub h1: Verdict,
    pub p_equivalence: Option<f64>,
    pub h2: Verdict,
    pub p_time: Option<f64>,
    pub changes_a_verdict: bool,
}

/// The analysis as reported, then without each rule that drops something, then without them all.
pub fn sensitivity(export: &Export, rules: &[Rule], reported: &Hypotheses) -> Vec<Scenario> {
    let scenario = |lifted: Vec<Rule>| {
        let kept: Vec<_> = rules.iter().filter(|rule| !lifted.contains(rule)).cloned().collect();
        let sample = Sample::select(export, &kept);
        let overall = leaders::overall(&sample);
        let Hypotheses { h1, h2 } = Hypotheses::of(&overall, &[], sample.plan());
        Scenario {
            lifted,
            participants: sample.subjects.len(),
            trials: sample.trial_count(),
            h1: h1.verdict,
            p_equivalence: overall.equivalence.map(|test| test.p).ok(),
            h2: h2.verdict,
            p_time: overall.time.wilcoxon.map(|test| test.p).ok(),
            changes_a_verdict: (h1.verdict, h2.verdict) != (reported.h1.verdict, reported.h2.verdict),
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
