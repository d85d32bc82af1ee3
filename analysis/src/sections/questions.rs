//! Ratings, choices and numbers.

use super::{OMNIBUS_COLUMNS, PAIR_COLUMNS, PAIR_LEGEND, omnibus_cells, pair_cells};
use crate::document::format::{capitalised, decimals_for, estimate, list, p_clause};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::export::study::{Question, QuestionKind, QuestionStage};
use crate::figure::diverging::Bars;
use crate::results::Results;
use crate::results::questions::{Comparison, Group, QuestionResult};
use crate::stats::Gap;

/// A question with its position in the study, from 1.
pub(super) type Numbered<'a> = (&'a QuestionResult<'a>, usize);

impl Question {
    pub(super) fn heading(&self) -> String {
        if self.attention_check {
            format!("{} (attention check)", self.prompt)
        } else {
            self.prompt.clone()
        }
    }

    fn short_name(&self) -> String {
        capitalised(self.id.replace(['_', '-'], " "))
    }

    /// Safe on every file system, and unique through the question's position.
    pub(super) fn file_name(&self, position: usize) -> String {
        let letters = self.id.chars().take(40).map(|c| {
            if c.is_ascii_alphanumeric() {
                c.to_ascii_lowercase()
            } else {
                '-'
            }
        });
        format!("question-{position}-{}", letters.collect::<String>())
            .trim_end_matches('-')
            .to_owned()
    }
}

impl Group<'_> {
    fn name(&self) -> String {
        self.variant
            .map_or("all answers".to_owned(), |variant| variant.to_string())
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
    if scales
        .iter()
        .any(|(result, _)| !result.correlations.is_empty())
    {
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
    let mut table = Table::new(
        format!("{prefix}-choices"),
        "What the analysed participants chose.",
        &columns,
    )
    .grouped();
    for (result, _) in choices {
        for group in &result.groups {
            let heading = result.question.heading()
                + &group
                    .variant
                    .map(|variant| format!(" ({variant})"))
                    .unwrap_or_default();
            let unanswered = (group.unanswered > 0).then_some(("(not answered)", group.unanswered));
            for (answer, count) in group
                .counts
                .iter()
                .map(|option| (option.value.as_str(), option.count))
                .chain(unanswered)
            {
                let share = Cell::Number {
                    value: 100.0 * count as f64 / participants as f64,
                    decimals: 1,
                };
                table.row([
                    Cell::text(&heading),
                    Cell::text(answer),
                    Cell::Count(count),
                    share,
                ]);
            }
        }
    }
    table
}

/// Two decimals for ratings, and three significant digits for numbers of any size.
fn decimals(result: &QuestionResult) -> usize {
    let largest = result
        .groups
        .iter()
        .filter_map(|group| group.spread)
        .fold(0.0, |most, s| s.max.abs().max(s.min.abs()).max(most));
    if result.question.kind == QuestionKind::Likert {
        2
    } else {
        decimals_for(largest)
    }
}

fn write_scale(
    document: &mut Document,
    result: &QuestionResult,
    position: usize,
    alpha: f64,
) -> Result<()> {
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
            .map(|group| {
                (
                    group.name(),
                    group.counts.iter().map(|point| point.count).collect(),
                )
            })
            .collect();
        let bars = Bars {
            title: &question.short_name(),
            ends: [&question.low, &question.high],
            points: question.points as usize,
            rows,
        };
        document.figure(
            &name,
            format!(
                "Ratings from 1 to {}. The numbers in the bars count participants.",
                question.points
            ),
            bars.draw(document.kind)?,
        );
    }
    let caption = format!(
        "{}: mean with 95% interval, median and range.",
        question.short_name()
    );
    let mut table = Table::new(
        name,
        caption,
        &["About", "N", "Mean", "Median", "Lowest", "Highest"],
    );
    for (group, mean) in result
        .groups
        .iter()
        .filter_map(|group| Some((group, group.mean.as_ref()?)))
    {
        let spread = group.spread.ok_or(Gap::NoData);
        let plain = if question.kind == QuestionKind::Likert {
            [1, 0, 0]
        } else {
            [decimals; 3]
        };
        let values = [
            spread.map(|s| s.median),
            spread.map(|s| s.min),
            spread.map(|s| s.max),
        ]
        .into_iter()
        .zip(plain);
        let start = [
            Cell::Text(group.name()),
            Cell::Count(group.answered),
            Cell::estimate(mean, 1.0, decimals),
        ];
        table.row(
            start
                .into_iter()
                .chain(values.map(|(value, decimals)| Cell::number(value, decimals))),
        );
    }
    document.table(table);
    Ok(())
}

fn comparison_summary(comparison: &Comparison, alpha: f64, decimals: usize) -> String {
    let p = match comparison.omnibus.get() {
        Err(gap) => return format!("The variants cannot be compared: {gap}."),
        Ok(test) if test.p() >= alpha => {
            return format!(
                "The variants do not differ significantly ({}).",
                p_clause(test.p())
            );
        }
        Ok(test) => test.p(),
    };
    let of_leaders = comparison
        .pairs
        .iter()
        .filter(|pair| pair.a.labels == pair.b.labels);
    let differences: Vec<_> = of_leaders
        .map(|pair| {
            let verdict = if pair.p_holm.is_some_and(|p| p < alpha) {
                "significant"
            } else {
                "not significant"
            };
            format!(
                "{} for {} labels ({verdict})",
                estimate(&pair.difference, 1.0, decimals, ""),
                pair.a.labels
            )
        })
        .collect();
    let leaders = if differences.is_empty() {
        String::new()
    } else {
        format!(" SL minus OR is {}.", list(differences))
    };
    format!("The variants differ ({}).{leaders}", p_clause(p))
}

fn test_tables(scales: &[Numbered], prefix: &str, alpha: f64) -> [Table; 2] {
    let caption = "Do the variants differ? N counts those who rated them all. The effect size is Kendall’s W for a Friedman test \
        and the rank-biserial r for a Wilcoxon test.";
    let mut tests = Table::new(
        format!("{prefix}-tests"),
        caption,
        &[&["Question"][..], &OMNIBUS_COLUMNS].concat(),
    );
    let caption = format!("Differences between variants, with 95% intervals. {PAIR_LEGEND}");
    let mut pairs = Table::new(
        format!("{prefix}-pairs"),
        caption,
        &[&["Question", "A", "B", "A − B"][..], &PAIR_COLUMNS].concat(),
    )
    .grouped();
    for (result, comparison) in scales
        .iter()
        .filter_map(|(result, _)| Some((result, result.comparison.as_ref()?)))
    {
        let name = Cell::Text(result.question.short_name());
        tests.row([name.clone()].into_iter().chain(omnibus_cells(
            comparison.participants,
            &comparison.omnibus,
            alpha,
        )));
        for pair in &comparison.pairs {
            let start = [
                name.clone(),
                Cell::text(pair.a),
                Cell::text(pair.b),
                Cell::estimate(&pair.difference, 1.0, decimals(result)),
            ];
            pairs.row(start.into_iter().chain(pair_cells(pair, alpha)));
        }
    }
    [tests, pairs]
}

fn correlation_table(scales: &[Numbered], prefix: &str, alpha: f64) -> Table {
    let caption = "Spearman’s ρ between participants’ answers about a variant and their accuracy and normalised response time with it. \
        Holm’s correction covers each question.";
    let columns = [
        "Question",
        "Variant",
        "N",
        "ρ accuracy",
        "p accuracy",
        "p Holm accuracy",
        "ρ time",
        "p time",
        "p Holm time",
    ];
    let mut table = Table::new(format!("{prefix}-correlations"), caption, &columns).grouped();
    for (result, _) in scales {
        for both in result.correlations.chunk_by(|a, b| a.variant == b.variant) {
            let start = [
                Cell::Text(result.question.short_name()),
                Cell::text(both[0].variant),
                Cell::Count(both[0].participants),
            ];
            let tests = both.iter().flat_map(|c| {
                [
                    Cell::number(c.spearman.map(|test| test.rho), 2),
                    Cell::p(c.spearman.map(|test| test.p), alpha),
                    Cell::adjusted(c.p_holm, alpha),
                ]
            });
            table.row(start.into_iter().chain(tests));
        }
    }
    table
}
