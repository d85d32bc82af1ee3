//! The opening: each hypothesis with its estimate, what to be careful about, and sentences for a paper.

use super::participants::scenario_name;
use super::statistics::LOG_ERROR;
use super::verdicts::{label, word};
use super::{claims, passages};
use crate::document::format::{count, counted, list};
use crate::document::{Block, Document};
use crate::error::Result;
use crate::levels::Kind;
use crate::results::Results;
use crate::results::measure::Measure;
use crate::results::quality::VERY_SLOW;

/// Below this many participants bootstrap intervals are noticeably too narrow.
const SMALL_SAMPLE: usize = 20;

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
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
    for glossary in results.study.sets.iter().filter_map(|set| set.protocol.glossary.as_ref()) {
        document.paragraph(glossary);
    }
    if results.hypotheses.iter().any(|result| result.tested == Measure::LogError) {
        document.paragraph(LOG_ERROR);
    }
    if results.hypotheses.is_empty() {
        document.paragraph("The study states no hypothesis, so all results below are exploratory.");
    }
    for (result, position) in results.hypotheses.iter().zip(1..) {
        document.blocks.push(Block::Finding(claims::finding(result, results)));
        passages::figure(document, result, position, results.alpha())?;
    }
    if !results.hypotheses.is_empty() {
        exclusions(document, results);
    }
    cautions(document, results);

    let tested: Vec<_> = results.hypotheses.iter().filter(|result| result.judgement.not_computed.is_none()).collect();
    if !tested.is_empty() {
        document.section("Sentences for a paper");
    }
    for result in tested {
        passages::write(document, result, results.alpha());
    }
    Ok(())
}

fn exclusions(document: &mut Document, results: &Results) {
    let changes = results.sensitivity.iter().filter(|scenario| scenario.changes_a_verdict).map(|scenario| {
        let verdicts = results.study.hypotheses.iter().filter_map(|stated| {
            Some(format!("{} {}", label(stated), word(scenario.hypotheses.get(stated.id.as_str())?.verdict)))
        });
        format!("{}: {}.", scenario_name(scenario), verdicts.collect::<Vec<_>>().join(", "))
    });
    let changes: Vec<_> = changes.collect();
    if !changes.is_empty() {
        document.caution(format!("The exclusions change a verdict. {}", changes.join(" ")));
    } else if results.sensitivity.len() > 1 {
        document.paragraph("The exclusions change no verdict, whether they are taken back singly or all together.");
    } else if results.flow.analysed > 0 {
        document.paragraph("No recorded trial was left out, so no verdict depends on an exclusion.");
    }
}

fn cautions(document: &mut Document, results: &Results) {
    let (flow, quality) = (&results.flow, &results.quality);
    let taken =
        flow.analysed_by_version.iter().map(|v| format!("version {} ({})", v.value, counted(v.count, "participant")));
    if !results.versions.compared.is_empty() {
        let start = match flow.analysed_by_version.len() {
            1 => format!("This report is on {}, which is not the newest.", list(taken)),
            _ => format!("This report pools {}. They did not all take the same study.", list(taken)),
        };
        document.caution(format!(
            "{start} Hypotheses, questions, exclusion rules and tests follow the newest version. The section \
             “Versions” says what differs."
        ));
    }
    let timeouts = quality.flags.iter().find(|flag| flag.flag == "timeout" && flag.trials > 0);
    if let Some(flag) = timeouts.filter(|_| results.hypotheses.iter().all(|result| result.timeouts.is_none())) {
        document.caution(format!(
            "Time ran out in {} of {}. Unless a rule leaves them out, they count as wrong and with the time at which \
             they ended.",
            count(flag.trials),
            counted(flow.trials_recorded, "trial")
        ));
    }
    if (2..SMALL_SAMPLE).contains(&flow.analysed) {
        document
            .caution(format!("With only {} participants, bootstrap intervals tend to be too narrow.", flow.analysed));
    }
    if quality.very_slow_trials > 0 {
        document.caution(format!(
            "{} took over {VERY_SLOW} times the participant’s median. Such pauses pull mean times and their \
             intervals, and hardly move rank tests or ratios of geometric means. The rule max_rt_ms leaves them out.",
            counted(quality.very_slow_trials, "analysed trial")
        ));
    }
    for warning in results.warnings {
        document.caution(warning);
    }
}
