//! Comparisons between the classes of a factor.

use super::{OMNIBUS_COLUMNS, PAIR_COLUMNS, PAIR_LEGEND, omnibus_cells, pair_cells};
use crate::document::format::{capitalised, list};
use crate::document::{Cell, Document, Table};
use crate::results::Results;
use crate::results::between::{FactorResult, PostHoc};
use crate::results::sample::Measure;

pub fn write(document: &mut Document, results: &Results) {
    document.section("Between classes");
    if results.between_classes.is_empty() {
        return document.paragraph(
            "The study has one distribution, one size and one task, so there are no classes to \
             compare.",
        );
    }
    for tests in results.between_classes.chunk_by(|a, b| a.measure == b.measure) {
        let measure = tests[0].measure;
        document.heading(capitalised(measure.name()));
        document.paragraph(summary(tests, results.alpha()));
        document.table(omnibus_table(tests, measure, results.alpha()));
        document.table(pair_table(tests, measure, results.alpha()));
    }
}

fn summary(tests: &[FactorResult], alpha: f64) -> String {
    let is_significant = |test: &&FactorResult| test.omnibus.get().is_ok_and(|test| test.p() < alpha);
    let mut by_outcome: Vec<(String, Vec<&str>)> = Vec::new();
    for factor in tests.iter().take_while(|test| test.variant == tests[0].variant).map(|test| test.factor) {
        let of_factor = tests.iter().filter(|test| test.factor == factor);
        let variants: Vec<_> = (of_factor.clone().filter(is_significant))
            .map(|test| format!("{} with {} labels", test.variant.leader, test.variant.labels))
            .collect();
        let outcome = match variants.len() {
            0 if of_factor.clone().all(|test| test.omnibus.get().is_err()) => "cannot be tested".to_owned(),
            0 => "made no significant difference".to_owned(),
            count if count == of_factor.count() => "made a significant difference for every variant".to_owned(),
            _ => format!("made a significant difference for {}", list(variants)),
        };
        match by_outcome.iter_mut().find(|(known, _)| *known == outcome) {
            Some((_, factors)) => factors.push(factor),
            None => by_outcome.push((outcome, vec![factor])),
        }
    }
    let sentences = by_outcome.iter().map(|(outcome, factors)| format!("{} {outcome}.", capitalised(list(factors))));
    sentences.collect::<Vec<_>>().join(" ")
}

fn file_name(measure: Measure, ending: &str) -> String {
    format!("between-{}{ending}", measure.name().replace(' ', "-"))
}

fn omnibus_table(tests: &[FactorResult], measure: Measure, alpha: f64) -> Table {
    let caption = format!(
        "Does {} differ between the classes of a factor? The effect size is Kendall’s W for a \
         Friedman test and the rank-biserial r for a Wilcoxon test. The p-values are not \
         corrected.",
        measure.name()
    );
    let mut table =
        Table::new(file_name(measure, ""), caption, &[&["Variant", "Factor"][..], &OMNIBUS_COLUMNS].concat()).grouped();
    for test in tests {
        let names = [Cell::Text(format!("{} labels", test.variant)), Cell::text(test.factor)];
        table.row(names.into_iter().chain(omnibus_cells(test.participants, &test.omnibus, alpha)));
    }
    table
}

fn pair_table(tests: &[FactorResult], measure: Measure, alpha: f64) -> Table {
    let differences: &[&str] = match measure {
        Measure::Accuracy => &["A − B (points)"],
        _ => &["A − B (× own median)", "A − B (s)"],
    };
    let caption = format!(
        "Differences in {} between classes, with 95% intervals, where the test above is \
         significant. {PAIR_LEGEND}",
        measure.name()
    );
    let mut table = Table::new(
        file_name(measure, "-pairs"),
        caption,
        &[&["Variant", "A", "B"], differences, &PAIR_COLUMNS].concat(),
    )
    .grouped();
    for test in tests {
        for PostHoc { pair, seconds } in &test.pairs {
            let names = [Cell::Text(format!("{} labels", test.variant)), Cell::text(pair.a), Cell::text(pair.b)];
            let differences = [&pair.difference].into_iter().chain(seconds).map(|estimate| measure.cell(estimate));
            table.row(names.into_iter().chain(differences).chain(pair_cells(pair, alpha)));
        }
    }
    table
}
