//! What limits a verdict: the stimuli, time-outs and pooled versions.

use super::unit::Unit;
use super::verdicts::word;
use crate::document::format::{capitalised, count, counted, list, p_clause};
use crate::results::claim::{Judgement, Verdict};
use crate::results::hypothesis::{HypothesisResult, Reach};
use crate::results::timeouts::Timeouts;

pub fn reach(result: &HypothesisResult) -> Option<String> {
    let sampled = result.over_items.as_ref().map(|test| test.map(|test| test.items));
    if result.judgement.verdict == Verdict::Inconclusive {
        return Some("The question stays open, for these stimuli and for new ones.".to_owned());
    }
    Some(match (result.holds_for?, sampled) {
        (Reach::NewStimuli, Some(Ok(items))) => format!(
            "The verdict stands when the {} are taken as a sample too, so it should hold for new stimuli of their kind.",
            counted(items, "item")
        ),
        (Reach::NewStimuli, _) => "Two of the levels also differ when the items are taken as a sample.".to_owned(),
        (_, Some(Ok(items))) => format!(
            "The verdict holds for these stimuli only: it does not stand when the {} are taken as a sample too.",
            counted(items, "item")
        ),
        (_, Some(Err(gap))) => {
            format!("The verdict holds for these stimuli only, as no test over items exists: {gap}.")
        }
        (_, None)
            if result.claim.pair().is_none()
                && result.judgement.comparison.iter().flat_map(|c| &c.pairs).any(|p| p.over_items.is_some()) =>
        {
            "The verdict holds for these stimuli only: no two levels differ when the items are taken as a sample."
                .to_owned()
        }
        (_, None) => {
            "The verdict holds for these stimuli only, as this measure cannot be tested over items.".to_owned()
        }
    })
}

/// "supported (0.21 s, 95% CI [0.18, 0.24], p < 0.001)".
fn brief(judgement: &Judgement, unit: &Unit) -> String {
    let estimate = judgement.shown().filter(|contrast| contrast.difference.estimate.mean.is_some());
    let estimate = estimate.map(|c| format!("{}: {}", c.a.against('−', c.b), unit.gap(&c.difference.estimate)));
    let test = if judgement.equivalence.is_some() { "equivalence " } else { "" };
    let parts: Vec<_> = estimate.into_iter().chain(judgement.p.map(|p| format!("{test}{}", p_clause(p)))).collect();
    if parts.is_empty() {
        word(judgement.verdict).to_owned()
    } else {
        format!("{} ({})", word(judgement.verdict), parts.join(", "))
    }
}

pub fn timeouts(timeouts: &Timeouts, judgement: &Judgement, unit: &Unit) -> String {
    let counts = timeouts
        .by_level
        .iter()
        .map(|at| format!("{} of {} {}", count(at.timeouts), counted(at.trials, "trial"), at.level.phrase()));
    let start = format!("Time ran out in {}.", list(counts));
    let Some(other) = &timeouts.otherwise else { return format!("{start} Those trials have no value here.") };
    let [with, without] =
        if timeouts.counted { [judgement, other] } else { [other, judgement] }.map(|j| brief(j, unit));
    let (counting, remark) = match judgement.seconds.is_some() || unit.name == "response time" {
        true => (
            "at the time limit",
            " Both ways understate a difference, as the slowest answers were cut short or are missing.",
        ),
        false if unit.name == "accuracy" => ("as errors", ""),
        false => ("like other trials", ""),
    };
    let reported = if timeouts.counted { "counts them" } else { "leaves them out" };
    format!(
        "{start} With them counted {counting}, the hypothesis is {with}; without them it is {without}.{remark} The \
         verdict {reported}."
    )
}

pub fn versions(result: &HypothesisResult, unit: &Unit) -> Option<String> {
    let each =
        result.by_version.iter().map(|own| format!("in version {} it is {}", own.version, brief(&own.judgement, unit)));
    let each: Vec<_> = each.collect();
    (!each.is_empty()).then(|| format!("{}.", capitalised(each.join("; "))))
}
