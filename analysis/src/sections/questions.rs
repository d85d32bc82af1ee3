//! Ratings, choices and numbers.

use super::rating_tests::{comparison_summary, correlation_table, test_tables};
use crate::document::format::{capitalised, decimals_for};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::export::study::{Question, QuestionKind, QuestionStage};
use crate::figure::diverging::Bars;
use crate::results::Results;
use crate::results::questions::{Group, QuestionResult};
use crate::stats::Gap;

/// A question with its position in the study, from 1.
pub(super) type Numbered<'a> = (&'a QuestionResult<'a>, usize);

impl Question {
    pub(super) fn heading(&self) -> String {
        if self.attention_check { format!("{} (attention check)", self.prompt) } else { self.prompt.clone() }
    }

    pub(super) fn short_name(&self) -> String {
        capitalised(self.id.replace(['_', '-'], " "))
    }

    /// Safe on every file system, and unique through the question's position.
    pub(super) fn file_name(&self, position: usize) -> String {
        let letters =
            self.id.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' });
        format!("question-{position}-{}", letters.collect::<String>()).trim_end_matches('-').to_owned()
    }
}

impl Group<'_> {
    fn name(&self) -> String {
        self.variant.map_or("all answers".to_owned(), |variant| variant.to_string())
    }
}

pub fn write(document: &mut Document, results: &Results, stage: QuestionStage) -> Result<()> {
    let asked = results
        .questions
        .iter()
        .zip(1..)
        .filter(|(r, _)| r.question.stage == stage && r.question.kind != QuestionKind::Text);
    let (choices, scales): (Vec<Numbered>, Vec<Numbered>) =
        asked.partition(|(r, _)| r.question.kind == QuestionKind::Choice);
    if choices.is_empty() && scales.is_empty() {
        return Ok(());
    }
    let (title, prefix) = match stage {
        QuestionStage::Demographics => ("Demographics", "demographics"),
        QuestionStage::Questionnaire => ("Ratings", "ratings"),
    };
    document.section(title);
    document.table(choice_table(&choices, prefix, results.flow.analysed));
    for &(result, position) in &scales {
        write_scale(document, result, position, results.alpha())?;
    }
    if scales.iter().any(|(result, _)| !result.correlations.is_empty()) {
        document.heading("Tests and correlations");
        for table in test_tables(&scales, prefix, results.alpha()) {
            document.table(table);
        }
        document.table(correlation_table(&scales, prefix, results.alpha()));
    }
    Ok(())
}

fn choice_table(choices: &[Numbered], prefix: &str, participants: usize) -> Table {
    let columns = ["Question", "Answer", "Participants", "Share (%)"];
    let mut table =
        Table::new(format!("{prefix}-choices"), "What the analysed participants chose.", &columns).grouped();
    for (result, _) in choices {
        for group in &result.groups {
            let heading =
                result.question.heading() + &group.variant.map(|variant| format!(" ({variant})")).unwrap_or_default();
            let unanswered = (group.unanswered > 0).then_some(("(not answered)", group.unanswered));
            for (answer, count) in
                group.counts.iter().map(|option| (option.value.as_str(), option.count)).chain(unanswered)
            {
                let share = Cell::Number { value: 100.0 * count as f64 / participants as f64, decimals: 1 };
                table.row([Cell::text(&heading), Cell::text(answer), Cell::Count(count), share]);
            }
        }
    }
    table
}

/// Two decimals for ratings, and three significant digits for numbers of any size.
pub(super) fn decimals(result: &QuestionResult) -> usize {
    let largest = result
        .groups
        .iter()
        .filter_map(|group| group.spread)
        .fold(0.0, |most, s| s.max.abs().max(s.min.abs()).max(most));
    if result.question.kind == QuestionKind::Likert { 2 } else { decimals_for(largest) }
}

fn write_scale(document: &mut Document, result: &QuestionResult, position: usize, alpha: f64) -> Result<()> {
    let question = result.question;
    document.heading(question.heading());
    if result.groups.iter().all(|group| group.answered == 0) {
        document.paragraph("No analysed participant answered this question.");
        return Ok(());
    }
    let (name, decimals) = (question.file_name(position), decimals(result));
    if let Some(comparison) = &result.comparison {
        document.paragraph(comparison_summary(comparison, alpha, decimals));
    }
    if question.kind == QuestionKind::Likert {
        let rows = result
            .groups
            .iter()
            .map(|group| (group.name(), group.counts.iter().map(|point| point.count).collect()))
            .collect();
        let bars = Bars {
            title: &question.short_name(),
            ends: [&question.low, &question.high],
            points: question.points as usize,
            rows,
        };
        document.figure(
            &name,
            format!("Ratings from 1 to {}. The numbers in the bars count participants.", question.points),
            bars.draw(document.kind)?,
        );
    }
    let caption = format!("{}: mean with 95% interval, median and range.", question.short_name());
    let mut table = Table::new(name, caption, &["About", "N", "Mean", "Median", "Lowest", "Highest"]);
    for (group, mean) in result.groups.iter().filter_map(|group| Some((group, group.mean.as_ref()?))) {
        let spread = group.spread.ok_or(Gap::NoData);
        let plain = if question.kind == QuestionKind::Likert { [1, 0, 0] } else { [decimals; 3] };
        let values = [spread.map(|s| s.median), spread.map(|s| s.min), spread.map(|s| s.max)].into_iter().zip(plain);
        let start = [Cell::Text(group.name()), Cell::Count(group.answered), Cell::estimate(mean, 1.0, decimals)];
        table.row(start.into_iter().chain(values.map(|(value, decimals)| Cell::number(value, decimals))));
    }
    document.table(table);
    Ok(())
}
