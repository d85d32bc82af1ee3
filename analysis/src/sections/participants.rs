//! Participant flow, exclusions with their reasons, and what depends on them.

use super::reasons::reason;
use super::verdicts::{label, word};
use crate::document::format::{capitalised, count, counted};
use crate::document::{Cell, Document, Table};
use crate::results::Results;
use crate::results::flow::Flow;
use crate::results::sample::Rule;
use crate::results::sensitivity::Scenario;

const NO_USABLE_TRIAL: &str = "no usable trial";

pub fn scenario_name(scenario: &Scenario) -> String {
    match scenario.lifted.as_slice() {
        [] => "As reported".to_owned(),
        [rule] => {
            format!("Keeping {} ({})", if rule.is_about_trials() { "trials" } else { "participants" }, reason(rule))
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
        text += " So no measure, rating or check of quality can be computed.";
    }
    document.paragraph(text);
    document.table(flow_table(flow));
    document.table(excluded_table(flow));
    if results.sensitivity.len() > 1 && !results.hypotheses.is_empty() {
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
            people.push((reason(&dropped.rule), dropped.count));
        }
    }
    people.extend((flow.without_usable_trials > 0).then(|| (NO_USABLE_TRIAL.to_owned(), flow.without_usable_trials)));
    let trials = flow.trials_dropped.iter().map(|dropped| (reason(&dropped.rule), dropped.count)).collect();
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
        "screened_out" => "screened out".to_owned(),
        "" => reason(&Rule::Unfinished),
        stage => format!("did not finish: stopped at the {stage}"),
    }
}

fn excluded_table(flow: &Flow) -> Table {
    let mut table =
        Table::new("exclusions", "Participants who finished but are not analysed.", &["Participant", "Reasons"]);
    for person in &flow.excluded {
        let noted = |rule: &Rule| match person.researcher_reason {
            Some(note) if *rule == Rule::Researcher && !note.is_empty() => {
                format!("{}: {note}", reason(rule))
            }
            _ => reason(rule),
        };
        let reasons: Vec<_> = person.rules.iter().map(noted).collect();
        let reasons = if reasons.is_empty() { NO_USABLE_TRIAL.to_owned() } else { reasons.join("; ") };
        table.row([Cell::text(person.participant), Cell::Text(capitalised(reasons))]);
    }
    table
}

fn sensitivity_table(results: &Results) -> Table {
    let caption = "The verdicts with each exclusion taken back. N counts participants.";
    let mut table = Table::new("sensitivity", caption, &["Analysis", "N", "Trials"]);
    for result in &results.hypotheses {
        let test =
            format!("p {}", if result.claim.margin().is_some() { "equivalence" } else { &result.stated.measure });
        let label = label(result.stated);
        let test = if table.columns.contains(&test) { format!("{test} ({label})") } else { test };
        table.columns.extend([label, test]);
    }
    for scenario in &results.sensitivity {
        let start =
            [Cell::Text(scenario_name(scenario)), Cell::Count(scenario.participants), Cell::Count(scenario.trials)];
        let rulings = results.study.hypotheses.iter().filter_map(|stated| scenario.hypotheses.get(stated.id.as_str()));
        let cells =
            rulings.flat_map(|ruling| [Cell::text(word(ruling.verdict)), Cell::adjusted(ruling.p, results.alpha())]);
        table.row(start.into_iter().chain(cells));
    }
    table
}
