//! Ratings, numbers and choices.

use super::asked::{file_name, group_name, groups, heading};
use super::rating_tests::{Compared, correlation_table, summary, test_tables};
use super::unit::{Unit, question_name};
use super::{options, scales};
use crate::document::format::{capitalised, decimals_for};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::export::question::{QuestionKind, QuestionStage};
use crate::figure::diverging::Bars;
use crate::results::Results;
use crate::results::measure::Measure;
use crate::results::questions::{Group, QuestionResult};
use crate::stats::Gap;
use crate::stats::bootstrap::Estimate;

pub fn write(document: &mut Document, results: &Results, stage: QuestionStage) -> Result<()> {
    let asked = results.questions.iter().filter(|r| r.question.stage == stage && r.question.kind != QuestionKind::Text);
    if asked.clone().next().is_none() {
        return Ok(());
    }
    let (title, prefix) = match stage {
        QuestionStage::Trials => ("Answers after each trial", "follow-ups"),
        QuestionStage::Questionnaire => ("Ratings", "ratings"),
        QuestionStage::Demographics => ("Demographics", "demographics"),
    };
    document.section(title);
    let mut compared = scales::write(document, results, stage, prefix);
    document.table(choice_table(asked.clone().filter(|r| r.question.kind == QuestionKind::Choice), prefix, stage));
    let is_item = |result: &QuestionResult| results.study.scales.iter().any(|s| s.items.contains(&result.question.id));
    for result in asked.clone().filter(|result| result.question.kind != QuestionKind::Choice && !is_item(result)) {
        document.heading(heading(result.question));
        if result.groups.iter().all(|group| group.answered == 0) {
            document.paragraph("No analysed participant answered this question.");
        } else if result.question.is_numeric() {
            compared.extend(write_numbers(document, result, results.alpha())?);
        } else {
            options::write(document, result, results.alpha());
        }
    }
    let correlations = correlation_table(asked.filter(|result| !is_item(result)), prefix, results.alpha());
    if !compared.is_empty() || !correlations.rows.is_empty() {
        document.heading(if correlations.rows.is_empty() { "Tests" } else { "Tests and correlations" });
    }
    for table in
        test_tables(&compared, results.tests_of_answers(), prefix, results.alpha()).into_iter().chain([correlations])
    {
        document.table(table);
    }
    Ok(())
}

fn choice_table<'r>(
    choices: impl Iterator<Item = &'r QuestionResult<'r>>,
    prefix: &str,
    stage: QuestionStage,
) -> Table {
    let columns =
        ["Question", "Answer", if stage == QuestionStage::Trials { "Trials" } else { "Participants" }, "Share (%)"];
    let mut table =
        Table::new(format!("{prefix}-choices"), "What the analysed participants chose.", &columns).grouped();
    for result in choices {
        for group in &result.groups {
            let mut name = heading(result.question);
            name.extend((!group.class.picks().is_empty()).then(|| format!(" ({})", group.class.name())));
            let unanswered = (group.unanswered > 0).then_some(("(not answered)", group.unanswered));
            let asked = (group.answered + group.unanswered).max(1);
            for (answer, count) in
                group.counts.iter().map(|option| (option.value.as_str(), option.count)).chain(unanswered)
            {
                let share = Cell::Number { value: 100.0 * count as f64 / asked as f64, decimals: 1 };
                table.row([Cell::text(&name), Cell::text(answer), Cell::Count(count), share]);
            }
        }
    }
    table
}

fn write_numbers<'r, 'a>(
    document: &mut Document,
    result: &'r QuestionResult<'a>,
    alpha: f64,
) -> Result<Option<Compared<'r, 'a>>> {
    let (question, name) = (result.question, capitalised(question_name(result.question)));
    let is_likert = question.kind == QuestionKind::Likert;
    let mut unit = Unit::of(Measure::Question(question), &[], &Estimate::of(Vec::new()));
    if !is_likert {
        let ends = result.groups.iter().filter_map(|group| group.spread).flat_map(|spread| [spread.min, spread.max]);
        unit.decimals = decimals_for(ends.fold(0.0, |most, end| end.abs().max(most)));
    }
    let decimals = unit.decimals;
    let compared = result.comparison.as_ref().map(|comparison| Compared { name: name.clone(), unit, comparison });
    if let Some(compared) = &compared {
        document.paragraph(summary(compared, groups(question), alpha));
    }
    let after_trials = question.stage == QuestionStage::Trials;
    if is_likert {
        let counts = |group: &Group| group.counts.iter().map(|point| point.count).collect();
        let rows = result.groups.iter().map(|group| (group_name(&group.class), counts(group))).collect();
        let bars = Bars { title: &name, ends: [&question.low, &question.high], points: question.points as usize, rows };
        let counted = if after_trials { "trials" } else { "participants" };
        let caption =
            format!("{name}: ratings from 1 to {}. The numbers in the bars count {counted}.", question.points);
        document.figure(file_name(question), caption, bars.draw(document.kind)?);
    }
    let of_means = if after_trials { ", of the participants’ means" } else { "" };
    let caption = format!("{name}: mean with 95% interval, median and range{of_means}.");
    let mut table = Table::new(file_name(question), caption, &["About", "N", "Mean", "Median", "Lowest", "Highest"]);
    for (group, mean) in result.groups.iter().filter_map(|group| Some((group, group.mean.as_ref()?))) {
        let spread = group.spread.ok_or(Gap::NoData);
        let plain = if is_likert && !after_trials { [1, 0, 0] } else { [decimals; 3] };
        let values = [spread.map(|s| s.median), spread.map(|s| s.min), spread.map(|s| s.max)].into_iter().zip(plain);
        let start = [Cell::Text(group_name(&group.class)), Cell::Count(mean.n), Cell::estimate(mean, 1.0, decimals)];
        table.row(start.into_iter().chain(values.map(|(value, decimals)| Cell::number(value, decimals))));
    }
    document.table(table);
    Ok(compared)
}
