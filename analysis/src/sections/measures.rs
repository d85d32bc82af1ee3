//! A section for each measure of each set.

use super::statistics::LOG_ERROR;
use super::topic::Topic;
use super::unit::{Unit, slug};
use super::{classes, factors, interactions};
use crate::document::format::{capitalised, count, counted};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::results::Results;
use crate::results::measure::Measure;
use crate::results::sets::{MeasureResult, SetResult, Staircases};

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
    for set in &results.sets {
        let prefix = match set.set.index {
            0 => String::new(),
            index => format!("set-{}-{}-", index + 1, slug(set.name)),
        };
        let titled = |name: &str| match results.sets.len() {
            1 => capitalised(name),
            _ => format!("{}: {name}", capitalised(set.name)),
        };
        if !set.choices.is_empty() {
            document.section(titled("choices"));
            document.table(choice_table(set, &prefix));
        }
        for (result, position) in set.measures.iter().zip(1..) {
            let mut unit = Unit::of(result.measure, &[set.set], &result.overall);
            if result.measure.question(results.study).is_some() {
                unit.slug = format!("follow-up-{position}-{}", unit.slug).trim_end_matches('-').to_owned();
            }
            document.section(titled(&unit.name));
            let topic =
                Topic { set: set.set, measure: result.measure, unit, prefix: prefix.clone(), alpha: results.alpha() };
            document.paragraph(introduction(results, set, &topic, result));
            measure(document, results, &topic, result)?;
        }
    }
    Ok(())
}

fn measure(document: &mut Document, results: &Results, topic: &Topic, result: &MeasureResult) -> Result<()> {
    for (breakdown, position) in result.contrasts.iter().zip(1..) {
        classes::write(
            document,
            topic,
            breakdown,
            &if position == 1 { String::new() } else { format!("-{position}") },
        )?;
    }
    let claims = results.hypotheses.iter().map(|result| &result.claim).filter(|claim| {
        let same = claim.measure == topic.measure || (claim.measure.is_time() && topic.measure.is_time());
        same && claim.sets.iter().map(|set| set.index).eq([topic.set.index])
    });
    factors::write(document, topic, result, &claims.collect::<Vec<_>>())?;
    interactions::write(document, topic, result)
}

fn introduction(results: &Results, set: &SetResult, topic: &Topic, result: &MeasureResult) -> String {
    let timed =
        if results.study.analysis.correct_only { "Only correct answers count." } else { "Wrong answers count too." };
    let has_timeouts = set.measures.iter().any(|other| other.measure == Measure::Timeouts);
    let meaning = match topic.measure {
        Measure::Accuracy if has_timeouts => {
            "Accuracy is the share of correct answers. A time-out counts as wrong.".to_owned()
        }
        Measure::Accuracy => "Accuracy is the share of correct answers.".to_owned(),
        Measure::Timeouts => "These are the trials in which time ran out before an answer.".to_owned(),
        Measure::Time => format!(
            "Each time is divided by that participant’s median, so 1 is their typical answer and 1.2 is a fifth slower. {timed}"
        ),
        Measure::Seconds | Measure::LogTime => timed.to_owned(),
        Measure::Error => {
            "The signed error is the response minus the right answer. Above zero, participants overestimate.".to_owned()
        }
        Measure::AbsError => "The absolute error is the distance between the response and the right answer.".to_owned(),
        Measure::LogError => LOG_ERROR.to_owned(),
        Measure::Response => "This is the number that participants gave.".to_owned(),
        Measure::Threshold => set.staircases.as_ref().map(staircases).unwrap_or_default(),
        Measure::Question(question) => format!("After each trial participants were asked: “{}”", question.prompt),
        Measure::Score(_) => "This score comes from the questions after each trial.".to_owned(),
    };
    format!(
        "{meaning} The mean over {} was {}.",
        counted(result.overall.n, "participant"),
        topic.unit.mean(&result.overall)
    )
}

fn staircases(&Staircases { run, unconverged, without_threshold }: &Staircases) -> String {
    let mut text = format!("The thresholds come from {}.", counted(run, "staircase"));
    if unconverged > 0 {
        text +=
            &format!(" Of these, {} ended before they had all their reversals; they are included.", count(unconverged));
    }
    if without_threshold > 0 {
        text += &format!(
            " No threshold came from {} that never turned, which may bias the mean.",
            count(without_threshold)
        );
    }
    text
}

fn choice_table(set: &SetResult, prefix: &str) -> Table {
    let caption = "What was chosen in the trials in which nothing was right.";
    let mut table =
        Table::new(format!("{prefix}choices"), caption, &["Trials", "Choice", "Count", "Share (%)"]).grouped();
    for choices in &set.choices {
        let name = if choices.levels.picks().is_empty() { "All trials".to_owned() } else { choices.levels.name() };
        let all: usize = choices.counts.iter().map(|choice| choice.count).sum();
        for choice in &choices.counts {
            let share = Cell::Number { value: 100.0 * choice.count as f64 / all as f64, decimals: 1 };
            table.row([Cell::text(&name), Cell::text(choice.value), Cell::Count(choice.count), share]);
        }
    }
    table
}
