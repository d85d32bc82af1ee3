//! The opening: what the data say about each hypothesis, in plain words.

use crate::document::format::{counted, estimate, interval, list, number, p_clause, setting};
use crate::document::{Block, Document, Finding};
use crate::levels::Kind;
use crate::results::Results;
use crate::results::leaders::Contrast;
use crate::results::quality::VERY_SLOW;
use crate::results::verdict::{self, Verdict};
use crate::stats::Gap;
use crate::stats::wilcoxon::fewest_pairs;

/// Below this many participants bootstrap intervals are noticeably too narrow.
const SMALL_SAMPLE: usize = 20;

impl Verdict {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Supported => "supported",
            Self::Contradicted => "contradicted",
            Self::Inconclusive => "inconclusive",
            Self::Untestable => "untestable",
        }
    }
}

pub fn write(document: &mut Document, results: &Results) {
    document.section("Findings");
    match results.study.kind {
        Kind::Live => {}
        Kind::Pilot => document.caution(
            "These data come from a pilot. They serve to check and size the study, not to test \
             its hypotheses.",
        ),
        Kind::Simulated => document.caution(
            "These data come from simulated participants. They show what the report looks like \
             and say nothing about people.",
        ),
    }
    document.blocks.extend([accuracy(results), time(results)].map(Block::Finding));
    document.paragraph(
        "A leader is the line from a feature to its label. SL leaders are straight. OR leaders \
         are orbital-radial: they follow an arc around the centre, then run outward.",
    );
    exclusions(document, results);
    let flow = &results.flow;
    if flow.analysed_by_version.len() > 1 {
        let versions = flow
            .analysed_by_version
            .iter()
            .map(|v| format!("version {} ({})", v.value, counted(v.count, "participant")));
        document.caution(format!(
            "This report pools {}. They did not all take the same study. Questions, exclusion \
             rules and tests follow the newest version.",
            list(versions)
        ));
    }
    if (2..SMALL_SAMPLE).contains(&flow.analysed) {
        document
            .caution(format!("With only {} participants, bootstrap intervals tend to be too narrow.", flow.analysed));
    }
    if results.quality.very_slow_trials > 0 {
        document.caution(format!(
            "{} took over {VERY_SLOW} times the participant’s median. Such pauses hardly move \
             the rank tests, but they pull means and intervals. The rule max_rt_ms leaves them \
             out.",
            counted(results.quality.very_slow_trials, "analysed trial")
        ));
    }
    for warning in results.warnings {
        document.caution(warning);
    }
}

fn exclusions(document: &mut Document, results: &Results) {
    let changing = results.sensitivity.iter().filter(|scenario| scenario.changes_a_verdict);
    let changes: Vec<_> = changing
        .map(|s| format!("{}: H1 {}, H2 {}.", super::participants::scenario_name(s), s.h1.word(), s.h2.word()))
        .collect();
    if !changes.is_empty() {
        document.caution(format!("The exclusions change a verdict. {}", changes.join(" ")));
    } else if results.sensitivity.len() > 1 {
        document.paragraph("The exclusions change no verdict, whether they are taken back singly or all together.");
    } else if results.flow.analysed > 0 {
        document.paragraph("No recorded trial was left out, so no verdict depends on an exclusion.");
    }
}

fn accuracy(results: &Results) -> Finding {
    let (finding, overall) = (&results.hypotheses.h1, &results.overall);
    let means = &overall.accuracy.means;
    let margin = setting(100.0 * results.study.analysis.equivalence_margin);
    let differs = overall.accuracy.wilcoxon.get().ok().filter(|test| test.p < results.alpha());
    let better = differs.map(|test| if test.rank_biserial > 0.0 { "OR" } else { "SL" });
    let summary = match (finding.not_computed, finding.verdict, better) {
        (Some(Gap::AllTied), ..) if means.sl.mean == Some(1.0) && means.or.mean == Some(1.0) => {
            "Everyone answered every trial correctly. At this ceiling a difference between the \
             leaders cannot show, and no test can be computed."
                .to_owned()
        }
        (Some(gap), ..) => untestable(results, gap, &overall.accuracy),
        (_, Verdict::Supported, None) => format!(
            "Participants were as accurate with one leader as with the other, to within {margin} \
             percentage points."
        ),
        (_, Verdict::Supported, Some(better)) => {
            format!(
                "Participants were slightly more accurate with {better} leaders, but the \
                 difference is within the {margin} percentage points that count as equal."
            )
        }
        (.., Some(better)) => format!(
            "Participants were more accurate with {better} leaders, and the difference may \
             exceed the {margin} percentage points that count as equal."
        ),
        (.., None) => format!(
            "No difference in accuracy was found, but the data do not rule out one of more than \
             {margin} percentage points."
        ),
    };
    let mut evidence = Vec::new();
    if let (Some(sl), Some(or)) = (means.sl.mean, means.or.mean) {
        let difference = estimate(&means.difference, 100.0, 1, " points");
        evidence.push(format!(
            "Accuracy was {}% with SL and {}% with OR. OR minus SL: {difference}.",
            number(100.0 * sl, 1),
            number(100.0 * or, 1)
        ));
    }
    if finding.not_computed.is_none() {
        evidence.push(match overall.equivalence.get() {
            Ok(test) => {
                let (level, ci) =
                    (setting(100.0 - 200.0 * results.alpha()), interval(test.ci.map(|end| 100.0 * end), 1));
                format!(
                    "Equivalence within ±{margin} points: t({}) = {}, {}, {level}% CI {ci}.",
                    test.df,
                    number(test.statistic, 2),
                    p_clause(test.p)
                )
            }
            Err(gap) => format!("Equivalence cannot be tested: {gap}."),
        });
        evidence.extend(tests(&overall.accuracy, finding, "more accurate"));
    }
    Finding {
        claim: "H1: Accuracy does not differ between the leaders".to_owned(),
        qualifier: None,
        verdict: finding.verdict.word(),
        summary,
        evidence: evidence.join(" "),
    }
}

fn time(results: &Results) -> Finding {
    let (finding, overall) = (&results.hypotheses.h2, &results.overall);
    let (seconds, normalised) = (&overall.seconds, &overall.time.means.difference);
    let faster = |leader: &str, sign: f64| match sign * normalised.mean.unwrap_or(0.0) {
        gain if gain > 0.0 => format!(
            "Participants answered faster with {leader} leaders, by {}% of their typical \
             response time.",
            number(100.0 * gain, usize::from(gain < 0.01))
        ),
        _ => format!(
            "By their ranks, participants answered faster with {leader} leaders. The mean points \
             the other way, so look for extreme times."
        ),
    };
    let summary = match (finding.not_computed, finding.verdict) {
        (Some(gap), _) => untestable(results, gap, &overall.time),
        (_, Verdict::Supported) => faster("SL", 1.0),
        (_, Verdict::Contradicted) => faster("OR", -1.0),
        _ => "The data do not show that either leader is faster. That is not evidence that they \
            are equally fast."
            .to_owned(),
    };
    let mut evidence = Vec::new();
    if let (Some(sl), Some(or)) = (seconds.sl.mean, seconds.or.mean) {
        evidence.push(format!(
            "An answer took {} s with SL and {} s with OR. OR minus SL: {}; normalised {}.",
            number(sl, 2),
            number(or, 2),
            estimate(&seconds.difference, 1.0, 2, " s"),
            estimate(normalised, 1.0, 2, ""),
        ));
    }
    if finding.not_computed.is_none() {
        evidence.extend(tests(&overall.time, finding, "faster"));
    }
    Finding {
        claim: "H2: SL leaders are faster than OR leaders".to_owned(),
        qualifier: None,
        verdict: finding.verdict.word(),
        summary,
        evidence: evidence.join(" "),
    }
}

fn tests(contrast: &Contrast, finding: &verdict::Finding, better: &str) -> impl Iterator<Item = String> {
    let overall = contrast.wilcoxon.map(|test| {
        format!(
            "Wilcoxon W\u{a0}=\u{a0}{}, {}, r\u{a0}=\u{a0}{}.",
            setting(test.statistic),
            p_clause(test.p),
            number(test.rank_biserial, 2)
        )
    });
    let all = finding.classes;
    let classes = match (finding.classes_favouring_sl, finding.classes_favouring_or) {
        (0, 0) => format!("neither leader is {better} in any of the {all} classes"),
        (sl, 0) => format!("SL is {better} in {sl} of the {all} classes"),
        (0, or) => format!("OR is {better} in {or} of the {all} classes"),
        (sl, or) => format!("SL is {better} in {sl} of the {all} classes and OR in {or}"),
    };
    overall.into_iter().chain((all > 0).then(|| format!("After Holm’s correction, {classes}.")))
}

fn untestable(results: &Results, gap: Gap, contrast: &Contrast) -> String {
    match gap {
        _ if !results.compares_leaders() => "The study has only one kind of leader, so there is \
            nothing to compare."
            .to_owned(),
        _ if results.flow.analysed == 0 => "There is no participant to analyse.".to_owned(),
        Gap::NoData => "No participant has usable trials with both leaders.".to_owned(),
        Gap::TooFew => format!(
            "With {} no test can be significant. It takes at least {}.",
            counted(contrast.means.difference.n, "participant"),
            fewest_pairs(results.alpha())
        ),
        _ => "Every participant has exactly the same result with both leaders, so there is no \
            difference to rank and no spread to test."
            .to_owned(),
    }
}
