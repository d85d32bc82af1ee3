//! One hypothesis in plain words: what was expected and what was found.

use super::limits;
use super::statistics::percent_longer;
use super::unit::Unit;
use super::verdicts::{label, significant, unit, word};
use crate::document::Finding;
use crate::document::format::{count, counted, list, number};
use crate::export::plan::Relation;
use crate::results::Results;
use crate::results::claim::Verdict;
use crate::results::contrast::Contrast;
use crate::results::hypothesis::{Errors, HypothesisResult, Reach};
use crate::results::measure::Measure;
use crate::stats::Gap;
use crate::stats::wilcoxon::fewest_pairs;

pub fn finding(result: &HypothesisResult, results: &Results) -> Finding {
    let (judgement, unit) = (&result.judgement, unit(result));
    let margin = result.claim.margin();
    let mut claim =
        [label(result.stated), result.stated.text.clone()].join(": ").trim_end_matches([':', ' ', '.']).to_owned();
    claim.extend(margin.map(|margin| format!(" (equivalence within {})", unit.margin(margin))));
    let otherwise = result.timeouts.as_ref().and_then(|timeouts| timeouts.otherwise.as_ref());
    let qualifiers = [
        (margin.is_some() && judgement.verdict == Verdict::Supported).then_some("as equivalence"),
        result
            .holds_for
            .map(|reach| if reach == Reach::NewStimuli { "also for new stimuli" } else { "for these stimuli only" }),
        otherwise.is_some_and(|other| other.verdict != judgement.verdict).then_some("depends on time-outs"),
    ];
    let qualifiers: Vec<_> = qualifiers.into_iter().flatten().collect();
    let evidence = [
        expectation(result, &unit),
        limits::reach(result),
        result.timeouts.as_ref().map(|timeouts| limits::timeouts(timeouts, judgement, &unit)),
        limits::versions(result, &unit),
    ];
    Finding {
        claim,
        verdict: word(judgement.verdict),
        qualifier: (!qualifiers.is_empty()).then(|| qualifiers.join(", ")),
        summary: judgement
            .not_computed
            .map_or_else(|| summary(result, &unit, results.alpha()), |gap| untestable(result, results, gap)),
        evidence: evidence.into_iter().flatten().collect::<Vec<_>>().join("\n"),
    }
}

/// What the hypothesis was taken to mean, whatever its text says.
fn expectation(result: &HypothesisResult, unit: &Unit) -> Option<String> {
    let (stated, factor) = (result.stated, result.claim.factor);
    let phrase = |key: &Option<String>| Some(factor.pick(key.as_ref()?)?.phrase());
    let expected = match (stated.relation, phrase(&stated.a).zip(phrase(&stated.b))) {
        (Relation::Less, Some((a, b))) => format!("{} {a} than {b}", unit.comparative(-1.0)),
        (Relation::Greater, Some((a, b))) => format!("{} {a} than {b}", unit.comparative(1.0)),
        (Relation::Equal, Some((a, b))) => format!("the same {a} as {b}, to within {}", unit.margin(stated.margin?)),
        (_, Some((a, b))) => format!("different {a} than {b}"),
        (_, None) => format!("different between the levels of {}", factor.title),
    };
    Some(format!("{} was expected to be {expected}.", unit.subject()))
}

fn summary(result: &HypothesisResult, unit: &Unit, alpha: f64) -> String {
    let (judgement, subject) = (&result.judgement, unit.subject());
    let Some(contrast) = judgement.shown() else { return summary_of_many(result, unit) };
    let direction = significant(judgement, alpha);
    let found = direction.map(|direction| difference(result, contrast, unit, direction));
    let ([a, b], margin) = ([contrast.a.phrase(), contrast.b.phrase()], result.claim.margin().map(|m| unit.margin(m)));
    let errors = errors(result).map(|errors| format!(" {errors}")).unwrap_or_default();
    let excludes_zero = contrast.difference.estimate.ci.is_some_and(|[low, high]| low > 0.0 || high < 0.0);
    let doubt = if excludes_zero {
        " The interval of the mean excludes zero, but the verdict rests on the planned test."
    } else {
        ""
    };
    match (found, margin, judgement.verdict) {
        (Some(found), Some(margin), Verdict::Supported) => {
            format!("{found}{errors} So the two are not equal, but the difference is within the margin of {margin}.")
        }
        (Some(found), Some(margin), _) => format!("{found}{errors} The difference may exceed the margin of {margin}."),
        (Some(found), None, _) => found + &errors,
        (None, Some(margin), Verdict::Supported) => {
            format!("{subject} {a} was equivalent to that {b}: any difference is within {margin}.{errors}")
        }
        (None, Some(margin), _) => format!(
            "No difference in {} was found, but the data do not rule out one of more than {}.{errors}",
            unit.name,
            margin.trim_start_matches('±')
        ),
        (None, None, _) => format!(
            "{subject} {a} did not differ significantly from that {b}. That is not evidence that they are the same.{doubt}{errors}"
        ),
    }
}

fn difference(result: &HypothesisResult, contrast: &Contrast, unit: &Unit, direction: f64) -> String {
    let [high, low] =
        if direction > 0.0 { [contrast.a, contrast.b] } else { [contrast.b, contrast.a] }.map(|l| l.phrase());
    let found = match result.tested {
        Measure::Time | Measure::Seconds => format!("Participants answered faster {low} than {high}"),
        Measure::Accuracy => format!("Participants were more accurate {high} than {low}"),
        _ => format!("{} was {} {low} than {high}", unit.subject(), unit.comparative(-1.0)),
    };
    let size = match contrast.difference.estimate.mean.unwrap_or(0.0) * direction.signum() {
        size if size > 0.0 => format!(", by {} on average.", unit.amount(size)),
        _ => ", going by their ranks. The mean points the other way, so look for extreme values.".to_owned(),
    };
    let ratio = result.geometric.as_ref().and_then(|geometric| geometric.ratio);
    let typical =
        ratio.map(|ratio| format!(" A typical answer took {} {}.", percent_longer(ratio), contrast.a.phrase()));
    found + &size + &typical.unwrap_or_default()
}

fn summary_of_many(result: &HypothesisResult, unit: &Unit) -> String {
    let mut means: Vec<_> = result.levels.iter().filter_map(|level| Some((level.mean.mean?, level.level))).collect();
    means.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (subject, factor) = (unit.subject(), &result.claim.factor.title);
    match (result.judgement.verdict, means.first().zip(means.last())) {
        (Verdict::Supported, Some((low, high))) => format!(
            "{subject} depended on {factor}. It ranged from {} {} to {} {}.",
            unit.value(low.0),
            low.1.phrase(),
            unit.value(high.0),
            high.1.phrase()
        ),
        _ => format!("{subject} did not depend significantly on {factor}. That is not evidence that it does not."),
    }
}

/// The errors at both levels, the higher rate first.
pub fn errors(result: &HypothesisResult) -> Option<String> {
    let (Errors { errors, trials, ratio }, levels) = (result.errors.as_ref()?, result.claim.pair()?);
    let [more, fewer] = if ratio.is_none_or(|ratio| ratio >= 1.0) { [0, 1] } else { [1, 0] };
    let times = ratio.filter(|&ratio| ratio > 0.0).map(|ratio| ratio.max(ratio.recip()));
    let times = times.map(|times| format!(", a ratio of {}", number(times, if times < 2.0 { 2 } else { 1 })));
    let timeouts = result.timeouts.as_ref().filter(|timeouts| timeouts.counted).map(|timeouts| {
        let [more, fewer] = [more, fewer].map(|side| count(timeouts.by_level[side].timeouts));
        format!(" Of these errors, {more} and {fewer} were time-outs.")
    });
    Some(format!(
        "There {} {} in {} {} and {} in {} {}{}.{}",
        if errors[more] == 1 { "was" } else { "were" },
        counted(errors[more], "error"),
        counted(trials[more], "trial"),
        levels[more].phrase(),
        count(errors[fewer]),
        count(trials[fewer]),
        levels[fewer].phrase(),
        times.unwrap_or_default(),
        timeouts.unwrap_or_default(),
    ))
}

fn untestable(result: &HypothesisResult, results: &Results, gap: Gap) -> String {
    let (claim, contrast) = (&result.claim, result.judgement.contrast.as_ref());
    let absent = claim.levels.iter().find(|level| !level.is_used());
    let at_ceiling = result.errors.as_ref().is_some_and(|errors| errors.errors == [0, 0]);
    let levels = list(claim.levels.iter().map(|level| level.phrase()));
    match (gap, absent) {
        (_, Some(level)) => format!("The study has no trials {}, so there is nothing to compare.", level.phrase()),
        (Gap::OneGroup, _) => {
            format!("The study has only one level of {}, so there is nothing to compare.", claim.factor.title)
        }
        _ if results.flow.analysed == 0 => "There is no participant to analyse.".to_owned(),
        (Gap::NoData, _) if !claim.factor.between => format!("No participant has usable values both {levels}."),
        (Gap::TooFew, _) if contrast.is_some() && !claim.factor.between => format!(
            "With {} no test can be significant. It takes at least {}.",
            counted(result.judgement.participants, "participant"),
            fewest_pairs(results.alpha())
        ),
        (Gap::NoData | Gap::TooFew, _) => {
            "There are too few participants at some level for a test to be significant.".to_owned()
        }
        _ if at_ceiling => "Everyone answered every trial correctly. At this ceiling a difference cannot show, and no \
            test can be computed."
            .to_owned(),
        _ => format!(
            "Every participant has exactly the same result {levels}, so there is no difference to rank and no spread to test."
        ),
    }
}
