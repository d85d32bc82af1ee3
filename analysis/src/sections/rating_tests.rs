//! Comparisons of answers between variants or groups, and their correlations with performance.

use super::statistics::{
    EXPLORATORY, OMNIBUS_COLUMNS, OMNIBUS_LEGEND, Sides, Turned, UNPAIRED_LEGEND, clause, gate, omnibus_cells,
    statistic_heading, statistic_legend,
};
use super::unit::{Unit, question_name};
use crate::document::format::{capitalised, counted};
use crate::document::{Cell, Table};
use crate::results::class::Class;
use crate::results::comparison::Comparison;
use crate::results::questions::QuestionResult;

/// Prose names at most this many pairs.
const MOST_PAIRS: usize = 6;

/// The answers to one question, or the scores of one scale, in several classes.
pub struct Compared<'r, 'a> {
    pub name: String,
    pub unit: Unit,
    pub comparison: &'r Comparison<Class<'a>>,
}

/// `what` names the classes in the plural.
pub fn summary(compared: &Compared, what: &str, alpha: f64) -> String {
    let Compared { unit, comparison, .. } = compared;
    let is_two = comparison.pairs.len() == 1;
    let start = match comparison.turned_omnibus() {
        Err(_) if gate(comparison, alpha) > 0.0 && comparison.pairs.iter().any(|pair| pair.p_holm.is_some()) => {
            format!("The {what} are compared in pairs only.")
        }
        Err(gap) => return format!("The {what} cannot be compared: {gap}."),
        Ok(test) if !comparison.stands(alpha) => {
            return format!(
                "{EXPLORATORY} The {what} did not differ significantly ({}).",
                clause(&test, comparison.p_holm)
            );
        }
        Ok(_) if is_two => String::new(),
        Ok(test) => format!("The {what} differed ({}).", clause(&test, comparison.p_holm)),
    };
    let differs_in_one = |a: &Class, b: &Class| a.picks().iter().zip(b.picks()).filter(|(a, b)| a != b).count() == 1;
    let pairs =
        comparison.pairs.iter().map(Turned::of).filter(|pair| differs_in_one(pair.a, pair.b)).filter_map(|pair| {
            let test = pair.standing(alpha)?;
            let sides =
                Sides { phrases: [pair.a.phrase(), pair.b.phrase()], means: [None; 2], difference: &pair.difference };
            let corrected = if is_two { comparison.p_holm } else { pair.p_holm };
            Some(format!("{} ({}).", sides.sentence(unit, test.direction()), clause(&test, corrected)))
        });
    let mut sentences: Vec<_> = pairs.collect();
    if comparison.pairs.iter().all(|pair| pair.p_holm.is_none_or(|p| p >= alpha)) {
        sentences.push("No single pair differed significantly.".to_owned());
    } else if sentences.is_empty() || sentences.len() > MOST_PAIRS {
        sentences = vec!["The table of pairs shows which differed.".to_owned()];
    }
    [EXPLORATORY.to_owned(), start]
        .into_iter()
        .filter(|text| !text.is_empty())
        .chain(sentences)
        .collect::<Vec<_>>()
        .join(" ")
}

/// `family` counts the tests that are corrected together.
pub fn test_tables(all: &[Compared], family: usize, prefix: &str, alpha: f64) -> [Table; 2] {
    let caption = format!(
        "Do the answers differ? {OMNIBUS_LEGEND} It covers the {} of the study’s questions and scales, in whichever table or sentence they stand.",
        counted(family, "test")
    );
    let mut tests = Table::new(format!("{prefix}-tests"), caption, &[&["Question"][..], &OMNIBUS_COLUMNS].concat());
    let every_pair = all.iter().flat_map(|compared| &compared.comparison.pairs);
    let has_unpaired = every_pair.clone().any(|pair| pair.unpaired.is_some());
    let symbol = statistic_heading(every_pair.map(|pair| &pair.test));
    let legend = if has_unpaired && symbol == "W" { UNPAIRED_LEGEND.to_owned() } else { statistic_legend(&symbol) };
    let caption = format!(
        "Differences with 95% intervals. {legend} Here Holm’s correction covers one question’s pairs, which are bold only if its test above is."
    );
    let unpaired: &[&str] = if has_unpaired && symbol != "U" { &["U", "p Bonferroni"] } else { &[] };
    let columns = [&["Question", "A", "B", "A − B"], unpaired, &[&symbol, "r", "p Holm"]].concat();
    let mut pairs = Table::new(format!("{prefix}-pairs"), caption, &columns).grouped();
    for Compared { name, unit, comparison } in all {
        tests.row([Cell::text(name)].into_iter().chain(omnibus_cells(comparison, alpha)));
        let alpha = gate(comparison, alpha);
        for pair in comparison.pairs.iter().map(Turned::of) {
            let start =
                [Cell::text(name), Cell::Text(pair.a.name()), Cell::Text(pair.b.name()), unit.cell(&pair.difference)];
            let unpaired = pair.unpaired_cells(alpha).into_iter().take(unpaired.len());
            pairs.row(start.into_iter().chain(unpaired).chain(pair.cells(alpha)));
        }
    }
    [tests, pairs]
}

pub fn correlation_table<'r>(results: impl Iterator<Item = &'r QuestionResult<'r>>, prefix: &str, alpha: f64) -> Table {
    let caption = "Spearman’s ρ between participants’ answers about a variant and their accuracy \
        and response time with it. Bold marks significance after Holm’s correction over each question.";
    let columns =
        ["Question", "Variant", "N", "ρ accuracy", "p accuracy", "p Holm accuracy", "ρ time", "p time", "p Holm time"];
    let mut table = Table::new(format!("{prefix}-correlations"), caption, &columns).grouped();
    for result in results {
        for both in result.correlations.chunk_by(|a, b| a.variant == b.variant) {
            let name = capitalised(question_name(result.question));
            let start = [Cell::Text(name), Cell::Text(both[0].variant.name()), Cell::Count(both[0].participants)];
            let tests = both.iter().flat_map(|c| {
                [
                    Cell::number(c.spearman.map(|test| test.rho), 2),
                    Cell::p(c.spearman.map(|test| test.p), 0.0),
                    Cell::adjusted(c.p_holm, alpha),
                ]
            });
            table.row(start.into_iter().chain(tests));
        }
    }
    table
}
