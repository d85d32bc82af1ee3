//! Comparisons of the variants' ratings, and their correlations with performance.

use super::questions::{Numbered, decimals};
use super::{OMNIBUS_COLUMNS, PAIR_COLUMNS, PAIR_LEGEND, omnibus_cells, pair_cells};
use crate::document::format::{estimate, list, p_clause};
use crate::document::{Cell, Table};
use crate::results::questions::Comparison;

pub fn comparison_summary(comparison: &Comparison, alpha: f64, decimals: usize) -> String {
    let p = match comparison.omnibus.get() {
        Err(gap) => return format!("The variants cannot be compared: {gap}."),
        Ok(test) if test.p() >= alpha => {
            return format!("The variants do not differ significantly ({}).", p_clause(test.p()));
        }
        Ok(test) => test.p(),
    };
    let of_leaders = comparison.pairs.iter().filter(|pair| pair.a.labels == pair.b.labels);
    let differences: Vec<_> = of_leaders
        .map(|pair| {
            let verdict = if pair.p_holm.is_some_and(|p| p < alpha) { "significant" } else { "not significant" };
            format!("{} for {} labels ({verdict})", estimate(&pair.difference, 1.0, decimals, ""), pair.a.labels)
        })
        .collect();
    let leaders =
        if differences.is_empty() { String::new() } else { format!(" SL minus OR is {}.", list(differences)) };
    format!("The variants differ ({}).{leaders}", p_clause(p))
}

pub fn test_tables(scales: &[Numbered], prefix: &str, alpha: f64) -> [Table; 2] {
    let caption = "Do the variants differ? N counts those who rated them all. The effect size is \
        Kendall’s W for a Friedman test and the rank-biserial r for a Wilcoxon test.";
    let mut tests = Table::new(format!("{prefix}-tests"), caption, &[&["Question"][..], &OMNIBUS_COLUMNS].concat());
    let caption = format!("Differences between variants, with 95% intervals. {PAIR_LEGEND}");
    let mut pairs =
        Table::new(format!("{prefix}-pairs"), caption, &[&["Question", "A", "B", "A − B"][..], &PAIR_COLUMNS].concat())
            .grouped();
    for (result, comparison) in scales.iter().filter_map(|(result, _)| Some((result, result.comparison.as_ref()?))) {
        let name = Cell::Text(result.question.short_name());
        tests.row([name.clone()].into_iter().chain(omnibus_cells(comparison.participants, &comparison.omnibus, alpha)));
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

pub fn correlation_table(scales: &[Numbered], prefix: &str, alpha: f64) -> Table {
    let caption = "Spearman’s ρ between participants’ answers about a variant and their accuracy \
        and normalised response time with it. Holm’s correction covers each question.";
    let columns =
        ["Question", "Variant", "N", "ρ accuracy", "p accuracy", "p Holm accuracy", "ρ time", "p time", "p Holm time"];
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
