//! Participant flow, exclusions with their reasons, and what depends on them.

use crate::document::format::{capitalised, count, counted, setting};
use crate::document::{Cell, Document, Table};
use crate::results::Results;
use crate::results::flow::Flow;
use crate::results::sample::Rule;
use crate::results::verdict::Scenario;

const NO_USABLE_TRIAL: &str = "no usable trial";

impl Rule {
    /// What is wrong with those whom the rule drops.
    pub(super) fn reason(&self) -> String {
        match self {
            Self::Unfinished => "did not finish".to_owned(),
            Self::Researcher => "excluded by the researcher".to_owned(),
            Self::MinAccuracy { limit } => format!("accuracy below {}%", setting(100.0 * limit)),
            Self::MaxFailedAttentionChecks { limit: 0 } => "a failed attention check".to_owned(),
            Self::MaxFailedAttentionChecks { limit } => {
                format!("more than {}", counted(*limit as usize, "failed attention check"))
            }
            Self::MaxFlaggedShare { limit } => {
                format!("more than {}% of trials flagged", setting(100.0 * limit))
            }
            Self::MinRtMs { limit } => format!("faster than {} ms", setting(*limit)),
            Self::MaxRtMs { limit } => format!("slower than {} ms", setting(*limit)),
            Self::DropFlag { flag, .. } => super::quality::flag_meaning(flag),
        }
    }
}

pub(super) fn scenario_name(scenario: &Scenario) -> String {
    match scenario.lifted.as_slice() {
        [] => "As reported".to_owned(),
        [rule] => {
            format!("Keeping {} ({})", if rule.is_about_trials() { "trials" } else { "participants" }, rule.reason())
        }
        _ => "Keeping everything".to_owned(),
    }
}

pub fn write(document: &mut Document, results: &Results) {
    let flow = &results.flow;
    document.section("Participants");
    let mut text = match flow.started {
        0 => "The export holds no participant.".to_owned(),
        started => format!(
            "{} consented and started; {} analysed.",
            counted(started, "participant"),
            match flow.analysed {
                0 => "none can be".to_owned(),
                1 => "1 is".to_owned(),
                analysed => format!("{} are", count(analysed)),
            }
        ),
    };
    if flow.withdrawn > 0 {
        text += &format!(" Another {} withdrew and had their data erased.", flow.withdrawn);
    }
    if flow.analysed == 0 {
        text += " So accuracy, response times, ratings and data quality cannot be computed.";
    }
    document.paragraph(text);
    document.table(flow_table(flow));
    document.table(excluded_table(flow));
    if results.sensitivity.len() > 1 {
        document.table(sensitivity_table(results));
    }
}

fn flow_table(flow: &Flow) -> Table {
    let caption = "From consent to analysis. A participant or trial counts under the first \
        reason that applies.";
    let mut table = Table::new("flow", caption, &["Unit", "Step", "Left out", "Remaining"]).grouped();
    let mut people = Vec::new();
    for dropped in &flow.participants_dropped {
        if dropped.rule == Rule::Unfinished && dropped.count > 0 {
            people.extend(flow.unfinished_by_stage.iter().map(|stage| (stopped_at(stage.value), stage.count)));
        } else {
            people.push((dropped.rule.reason(), dropped.count));
        }
    }
    people.extend((flow.without_usable_trials > 0).then(|| (NO_USABLE_TRIAL.to_owned(), flow.without_usable_trials)));
    let trials = flow.trials_dropped.iter().map(|dropped| (dropped.rule.reason(), dropped.count)).collect();
    for (unit, first, mut remaining, steps) in
        [("Participants", "Started", flow.started, people), ("Their trials", "Recorded", flow.trials_recorded, trials)]
    {
        table.row([Cell::text(unit), Cell::text(first), Cell::Blank, Cell::Count(remaining)]);
        for (reason, count) in steps {
            remaining -= count;
            table.row([Cell::text(unit), Cell::Text(capitalised(reason)), Cell::Count(count), Cell::Count(remaining)]);
        }
        table.row([Cell::text(unit), Cell::text("Analysed"), Cell::Blank, Cell::Count(remaining)]);
    }
    table
}

fn stopped_at(stage: &str) -> String {
    match stage {
        "screened_out" => "screened out over their device".to_owned(),
        "" => Rule::Unfinished.reason(),
        stage => format!("did not finish: stopped at the {stage}"),
    }
}

fn excluded_table(flow: &Flow) -> Table {
    let mut table =
        Table::new("exclusions", "Participants who finished but are not analysed.", &["Participant", "Reasons"]);
    for person in &flow.excluded {
        let reason = |rule: &Rule| match person.researcher_reason {
            Some(note) if *rule == Rule::Researcher && !note.is_empty() => {
                format!("{}: {note}", rule.reason())
            }
            _ => rule.reason(),
        };
        let reasons: Vec<_> = person.rules.iter().map(reason).collect();
        let reasons = if reasons.is_empty() { NO_USABLE_TRIAL.to_owned() } else { reasons.join("; ") };
        table.row([Cell::text(person.participant), Cell::Text(capitalised(reasons))]);
    }
    table
}

fn sensitivity_table(results: &Results) -> Table {
    let columns = ["Analysis", "N", "Trials", "H1", "p equivalence", "H2", "p time"];
    let mut table =
        Table::new("sensitivity", "The verdicts with each exclusion taken back. N counts participants.", &columns);
    for scenario in &results.sensitivity {
        table.row([
            Cell::Text(scenario_name(scenario)),
            Cell::Count(scenario.participants),
            Cell::Count(scenario.trials),
            Cell::text(scenario.h1.word()),
            Cell::adjusted(scenario.p_equivalence, results.alpha()),
            Cell::text(scenario.h2.word()),
            Cell::adjusted(scenario.p_time, results.alpha()),
        ]);
    }
    table
}
