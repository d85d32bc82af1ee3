//! The methods paragraphs, built from the definition and from what was computed.

use crate::document::Document;
use crate::document::format::{count, counted, list, setting};
use crate::export::study::BlockOrder;
use crate::levels::{Distribution, Task};
use crate::results::flow::Dropped;
use crate::results::sample::Rule;
use crate::results::{Results, paper};
use crate::stats::bootstrap::IntervalMethod;
use crate::stats::wilcoxon::ZeroMethod;

pub fn write(document: &mut Document, results: &Results) {
    document.section("Methods");
    document.paragraph(design(results).join(" "));
    document.paragraph(exclusions(results).join(" "));
    if results.flow.analysed > 0 {
        document.paragraph(statistics(results).join(" "));
    }
    document.paragraph(provenance(results).join(" "));
}

fn design(results: &Results) -> Vec<String> {
    let (study, design) = (results.study, &results.study.design);
    let mut instances = Vec::new();
    instances.extend((!design.sizes.is_empty()).then(|| format!("had {} features", list(&design.sizes))));
    let generated: Vec<_> = design.distributions.iter().filter(|&&d| d != Distribution::Custom).collect();
    instances.extend((!generated.is_empty()).then(|| format!("were generated with {} points", list(generated))));

    let mut sentences: Vec<_> = study.kind.mark().map(|mark| format!("{mark}.")).into_iter().collect();
    sentences.push(format!("The study follows the within-subjects experiment of {}.", paper::CITATION));
    let tasks = design.tasks.iter().map(|task| match task {
        Task::Feature => "the label of a given feature",
        Task::Label => "the feature of a given label",
    });
    sentences.push(format!(
        "Participants saw {} leaders with {} labels, and had to find {}.",
        list(&design.leaders),
        list(&design.labels),
        list(tasks)
    ));
    sentences.extend((!instances.is_empty()).then(|| format!("Instances {}.", instances.join(", and "))));
    sentences.extend(
        (!design.point_sets.is_empty())
            .then(|| format!("The researcher’s own point sets were {}.", list(&design.point_sets))),
    );
    if let Some(newest) = study.versions.iter().max_by_key(|version| version.version) {
        let order = match design.block_order {
            BlockOrder::Balanced => "ordered by a Williams square",
            BlockOrder::Shuffled => "shuffled for each participant",
        };
        sentences.push(format!(
            "A run had {} in {}, {order}.",
            counted(newest.trials as usize, "trial"),
            counted(newest.blocks as usize, "block")
        ));
    }
    sentences.push(match design.time_limit_s {
        Some(limit) => format!(
            "A trial ended after {} s; it then counts as wrong, with the time at which it ended.",
            setting(limit)
        ),
        None => "Trials had no time limit.".to_owned(),
    });
    sentences
}

fn exclusions(results: &Results) -> Vec<String> {
    let flow = &results.flow;
    let with_count = |dropped: &Dropped| format!("{} ({})", dropped.rule.reason(), count(dropped.count));
    let people = flow
        .participants_dropped
        .iter()
        .filter(|d| d.count > 0 || !matches!(d.rule, Rule::Unfinished | Rule::Researcher));
    let mut people: Vec<_> = people.map(with_count).collect();
    people.extend(
        (flow.without_usable_trials > 0).then(|| format!("no usable trial ({})", count(flow.without_usable_trials))),
    );
    let trials: Vec<_> = flow.trials_dropped.iter().map(with_count).collect();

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
    sentences.push(format!("That leaves {}.", counted(flow.trials_analysed, "trial")));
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
    let compared =
        [&results.overall.accuracy, &results.overall.time].iter().any(|contrast| contrast.wilcoxon.get().is_ok());
    let between = results.between_classes.iter().any(|factor| factor.omnibus.get().is_ok());
    let rated = results
        .questions
        .iter()
        .flat_map(|question| &question.comparison)
        .any(|comparison| comparison.omnibus.get().is_ok());
    let correlated =
        results.questions.iter().flat_map(|question| &question.correlations).any(|c| c.spearman.get().is_ok());
    let classes = results.hypotheses.h2.classes;
    let sentences = [
        (
            true,
            format!(
                "The unit of analysis is a participant’s mean in a class of stimuli. Response \
                 times, of {trials}, were divided by the participant’s median over all formal \
                 trials."
            ),
        ),
        (
            compared,
            "SL and OR were compared with Wilcoxon signed-rank tests; the verdicts rest on all \
             trials together."
                .to_owned(),
        ),
        (compared && classes > 0, format!("Tests in the {classes} classes are also given with Holm’s correction.")),
        (
            results.overall.equivalence.get().is_ok(),
            format!(
                "Equal accuracy was tested with two one-sided paired t tests against a margin of \
                 ±{} percentage points.",
                setting(100.0 * plan.equivalence_margin)
            ),
        ),
        (
            between,
            "The classes of a factor were compared with a Friedman test, or a Wilcoxon test if \
             there were two, and where that was significant in pairs: by Mann-Whitney U with \
             Bonferroni’s correction and by Wilcoxon with Holm’s."
                .to_owned(),
        ),
        (
            rated,
            "Ratings were compared over the variants with a Friedman test, or a Wilcoxon test if \
             there were two, and in all pairs with both corrections."
                .to_owned(),
        ),
        (
            correlated,
            "Ratings were related to accuracy and time by Spearman’s correlation across \
             participants."
                .to_owned(),
        ),
        (
            compared || between || rated,
            format!(
                "Tests of a difference are two-sided, with α = {}. Wilcoxon tests {zeros}; their \
                 p is exact for up to 50 pairs without ties or zeros and up to 13 with them, and \
                 otherwise from the tie-corrected normal approximation.",
                setting(plan.alpha)
            ),
        ),
        (
            results.flow.analysed > 1,
            format!(
                "The 95% intervals are {interval} bootstrap intervals from {} resamples of the \
                 participants.",
                count(plan.bootstrap_draws)
            ),
        ),
    ];
    sentences.into_iter().filter_map(|(ran, sentence)| ran.then_some(sentence)).collect()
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
    versions.chain([software]).collect()
}
