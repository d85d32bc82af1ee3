//! The words and units that all sections use for a hypothesis.

use super::unit::Unit;
use crate::export::plan::Hypothesis;
use crate::results::claim::{Judgement, Verdict};
use crate::results::contrast::Contrast;
use crate::results::hypothesis::HypothesisResult;
use crate::results::measure::Measure;
use crate::stats::bootstrap::Estimate;

pub fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Supported => "supported",
        Verdict::Contradicted => "contradicted",
        Verdict::Inconclusive => "inconclusive",
        Verdict::Untestable => "untestable",
    }
}

/// "H1" for the id h1, and any other id as it is.
pub fn label(hypothesis: &Hypothesis) -> String {
    let is_numbered = hypothesis.id.strip_prefix('h').is_some_and(|rest| rest.parse::<u32>().is_ok());
    if is_numbered { hypothesis.id.to_uppercase() } else { hypothesis.id.clone() }
}

/// The unit in which prose gives a hypothesis's contrast.
pub fn unit(result: &HypothesisResult) -> Unit {
    let measure = if result.tested.is_time() { Measure::Seconds } else { result.tested };
    let typical = result.judgement.shown().map(|contrast| &contrast.mean_b).or(result.levels.first().map(|l| &l.mean));
    Unit::of(measure, &result.claim.sets, typical.unwrap_or(&Estimate::of(Vec::new())))
}

/// The direction of a contrast whose test is significant.
pub fn significant(judgement: &Judgement, alpha: f64) -> Option<f64> {
    judgement.contrast.as_ref().filter(|contrast| contrast.p().is_ok_and(|p| p < alpha)).map(Contrast::direction)
}
