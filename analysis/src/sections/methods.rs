//! The methods paragraphs, built from the definition and from what was computed.

use super::procedure;
use super::reasons::reason;
use super::statistics::LOG_ERROR;
use crate::document::Document;
use crate::document::format::{count, counted, setting};
use crate::results::Results;
use crate::results::flow::Dropped;
use crate::results::measure::Measure;
use crate::results::sample::Rule;
use crate::results::test::Test;
use crate::stats::bootstrap::IntervalMethod;
use crate::stats::wilcoxon::ZeroMethod;

pub fn write(document: &mut Document, results: &Results) {
    document.section("Methods");
    document.paragraph(procedure::sentences(results).join(" "));
    document.paragraph(exclusions(results).join(" "));
    if results.flow.analysed > 0 {
        document.paragraph(statistics(results).join(" "));
    }
    document.paragraph(provenance(results).join(" "));
}

fn exclusions(results: &Results) -> Vec<String> {
    let flow = &results.flow;
    let applied = |all: &[Dropped]| -> Vec<_> {
        let found = all.iter().filter(|dropped| dropped.count > 0);
        found.map(|dropped| format!("{} ({})", reason(&dropped.rule), count(dropped.count))).collect()
    };
    let mut people = applied(&flow.participants_dropped);
    people.extend(
        (flow.without_usable_trials > 0).then(|| format!("no usable trial ({})", count(flow.without_usable_trials))),
    );
    let trials = applied(&flow.trials_dropped);
    let is_idle =
        |dropped: &&Dropped| dropped.count == 0 && !matches!(dropped.rule, Rule::Unfinished | Rule::Researcher);
    let idle = flow.participants_dropped.iter().chain(&flow.trials_dropped).filter(is_idle);
    let idle: Vec<_> = idle.map(|dropped| reason(&dropped.rule)).collect();

    let mut sentences = vec![format!(
        "Of {} who started, the analysis includes {}.",
        counted(flow.started, "participant"),
        count(flow.analysed)
    )];
    for (unit, reasons) in [("Participants", people), ("Trials", trials)] {
        sentences.extend(
            (!reasons.is_empty()).then(|| format!("{unit} were left out for these reasons: {}.", reasons.join("; "))),
        );
    }
    sentences.extend(
        (!idle.is_empty()).then(|| format!("These rules were set, but left out nothing further: {}.", idle.join("; "))),
    );
    let catch = match results.quality.catch_trials {
        0 => String::new(),
        all => format!(", not counting {}", counted(all, "catch trial")),
    };
    sentences.push(format!("That leaves {}{catch}.", counted(flow.trials_analysed, "trial")));
    sentences
}

fn statistics(results: &Results) -> Vec<String> {
    let plan = &results.study.analysis;
    let trials = if plan.correct_only { "correct trials only" } else { "correct and wrong trials alike" };
    let zeros = match plan.zero_method {
        ZeroMethod::Zsplit => "split the ranks of zero differences between the signs",
        ZeroMethod::Pratt => "ranked zero differences and then dropped them (Pratt)",
        ZeroMethod::Wilcox => "dropped zero differences before ranking",
    };
    let interval = match plan.interval {
        IntervalMethod::Percentile => "percentile",
        IntervalMethod::Bca => "bias-corrected and accelerated",
    };
    let measures = || results.sets.iter().flat_map(|set| &set.measures);
    let effects = || measures().flat_map(|measure| &measure.factors);
    let of_answers = results.questions.iter().flat_map(|result| {
        result
            .comparison
            .iter()
            .map(|groups| &groups.omnibus)
            .chain(result.options.iter().map(|options| &options.omnibus))
    });
    let tests: Vec<_> = (effects().map(|effect| &effect.comparison.omnibus))
        .chain(effects().flat_map(|effect| &effect.comparison.pairs).map(|pair| &pair.test))
        .chain(
            measures()
                .flat_map(|measure| &measure.contrasts)
                .flat_map(|found| &found.classes)
                .map(|row| &row.contrast.test),
        )
        .chain(of_answers)
        .filter_map(|test| test.get().ok())
        .collect();
    let ran = |kind: fn(&Test) -> bool| tests.iter().any(|test| kind(test));
    let claims = || results.hypotheses.iter().filter(|result| result.judgement.not_computed.is_none());
    let normalised = if measures().any(|result| result.measure == Measure::Time) {
        "; where the report says so, they were divided by the participant’s median over all formal trials"
    } else {
        ""
    };
    let wilcoxon = format!(
        "Two levels within participants were compared with a Wilcoxon signed-rank test, which {zeros}; its p is exact \
         for up to 50 pairs without ties or zeros and up to 13 with them, and otherwise from the tie-corrected normal \
         approximation."
    );
    let sentences = [
        (true, &*format!("The unit of analysis is a participant’s mean over all trials at a level, or over a class of them: those that share a level of another factor. Response times are those of {trials}{normalised}.")),
        (measures().any(|result| result.measure == Measure::LogError), LOG_ERROR),
        (ran(|test| matches!(test, Test::Wilcoxon(_) | Test::Friedman(_))), &wilcoxon),
        (ran(|test| matches!(test, Test::Friedman(_))), "More levels were compared with a Friedman test, and then in pairs."),
        (
            ran(|test| matches!(test, Test::MannWhitney(_) | Test::KruskalWallis(_))),
            "Two groups of participants were compared with a Mann-Whitney test.",
        ),
        (ran(|test| matches!(test, Test::KruskalWallis(_))), "More groups were compared with a Kruskal-Wallis test, and then in pairs."),
        (
            ran(|test| matches!(test, Test::McNemar(_) | Test::Cochran(_))),
            "Where each participant had a single yes or no at each level, McNemar’s exact test or Cochran’s Q took the place of the rank test.",
        ),
        (claims().any(|result| result.claim.margin().is_some()), "Equivalence was tested with two one-sided t tests against the hypothesis’s margin."),
        (
            claims().any(|result| result.over_items.as_ref().is_some_and(|test| test.get().is_ok())),
            "To generalise over stimuli, each contrast was also tested against its variance over participants and items \
             together (a quasi-F with Satterthwaite’s degrees of freedom, given as t). A difference in time was tested \
             there on logarithms.",
        ),
        (
            measures().flat_map(|measure| &measure.anova).any(|term| term.test.get().is_ok()),
            "Interactions were tested by type III ANOVA on participants’ cell means, with the Greenhouse-Geisser correction.",
        ),
        (effects().any(|effect| effect.trend.is_some()), "Slopes over a numeric factor are those of least-squares lines."),
        (
            results.questions.iter().flat_map(|question| &question.correlations).any(|c| c.spearman.get().is_ok()),
            "Ratings were related to accuracy and time by Spearman’s correlation across participants.",
        ),
        (!tests.is_empty(), &format!("Tests of a difference are two-sided, with α = {}.", setting(plan.alpha))),
        (claims().next().is_some(), "Each hypothesis has one planned test, on all its trials together, which is not corrected."),
        (
            !tests.is_empty(),
            "Tests without a hypothesis are exploratory. They have Holm’s correction within each family of tests, which is one table unless its caption says otherwise, and the text \
             reports only what is significant after it.",
        ),
        (
            results.flow.analysed > 1,
            &format!(
                "Unless stated otherwise, the 95% intervals are {interval} bootstrap intervals from {} resamples of the participants.",
                count(plan.bootstrap_draws)
            ),
        ),
    ]
    .map(|(ran, sentence)| ran.then(|| sentence.to_owned()));
    sentences.into_iter().flatten().collect()
}

fn provenance(results: &Results) -> Vec<String> {
    let study = results.study;
    let versions = study.versions.iter().map(|v| {
        format!(
            "Version {} of the study “{}” has seed {} and definition hash (SHA-256) {}.",
            v.version, study.slug, v.seed, v.hash
        )
    });
    let software = format!(
        "The data were exported by Orbital Study {} and analysed by orbital-analysis {} with \
         bootstrap seed {}.",
        study.software_version,
        env!("CARGO_PKG_VERSION"),
        results.seed
    );
    let script = "The script analysis.R, among this report’s files, recomputes the main results in R.".to_owned();
    versions.chain([software, script]).collect()
}
