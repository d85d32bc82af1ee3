//! The section that compares the classes of a factor for each variant, as the paper does.

use super::analysis::{Analysis, Between};
use crate::document::format::{capitalised, list};
use crate::document::{Cell, Document, Table};
use crate::results::measure::Measure;
use crate::sections::statistics::{
    EXPLORATORY, OMNIBUS_COLUMNS, OMNIBUS_LEGEND, Turned, UNPAIRED_LEGEND, gate, omnibus_cells, statistic_heading,
    statistic_legend,
};
use crate::sections::unit::Unit;
use crate::stats::bootstrap::Estimate;

pub fn write(document: &mut Document, analysis: &Analysis) {
    let alpha = analysis.results.alpha();
    if analysis.between[0].is_empty() {
        return;
    }
    document.section("Between classes");
    document
        .paragraph("As in the paper, the classes of each factor are compared for each leader and kind of label apart.");
    for tests in &analysis.between {
        let unit = Unit::of(tests[0].measure, &[], &Estimate::of(Vec::new()));
        document.heading(capitalised(&unit.name));
        document.paragraph(summary(tests, alpha));
        document.table(omnibus_table(tests, &unit, alpha));
        document.table(pair_table(tests, &unit, alpha));
    }
}

fn summary(tests: &[Between], alpha: f64) -> String {
    let mut by_outcome: Vec<(String, Vec<&str>)> = Vec::new();
    for factor in tests.iter().take_while(|test| test.variant == tests[0].variant).map(|test| test.factor) {
        let of_factor = tests.iter().filter(|test| test.factor == factor);
        let standing = of_factor.clone().filter(|test| test.comparison.stands(alpha));
        let variants: Vec<_> = standing.map(|test| format!("“{}”", test.variant.name())).collect();
        let outcome = match variants.len() {
            0 if of_factor.clone().all(|test| test.comparison.p().is_err()) => "cannot be tested".to_owned(),
            0 => "made no significant difference".to_owned(),
            count if count == of_factor.count() => "made a significant difference for every variant".to_owned(),
            _ => format!("made a significant difference for {}", list(variants)),
        };
        match by_outcome.iter_mut().find(|(known, _)| *known == outcome) {
            Some((_, factors)) => factors.push(factor),
            None => by_outcome.push((outcome, vec![factor])),
        }
    }
    let sentences = by_outcome.iter().map(|(outcome, factors)| format!(" {} {outcome}.", capitalised(list(factors))));
    [EXPLORATORY.to_owned()].into_iter().chain(sentences).collect()
}

fn omnibus_table(tests: &[Between], unit: &Unit, alpha: f64) -> Table {
    let caption = format!("Does {} differ between the classes of a factor? {OMNIBUS_LEGEND}", unit.name);
    let columns = [&["Variant", "Factor"][..], &OMNIBUS_COLUMNS].concat();
    let mut table = Table::new(format!("between-{}", unit.slug), caption, &columns).grouped();
    for test in tests {
        let names = [Cell::Text(format!("{} labels", test.variant.name())), Cell::text(test.factor)];
        table.row(names.into_iter().chain(omnibus_cells(&test.comparison, alpha)));
    }
    table
}

fn pair_table(tests: &[Between], unit: &Unit, alpha: f64) -> Table {
    let symbol = statistic_heading(tests.iter().flat_map(|test| &test.comparison.pairs).map(|pair| &pair.test));
    let caption = format!(
        "Differences in {} between classes, with 95% intervals, where the uncorrected test above is significant. They \
         are bold only where the corrected one is. {}",
        unit.name,
        if symbol == "W" { UNPAIRED_LEGEND.to_owned() } else { statistic_legend(&symbol) }
    );
    let mut table = Table::new(format!("between-{}-pairs", unit.slug), caption, &["Variant", "A", "B"]).grouped();
    table.columns.push(unit.gap_heading("A − B"));
    table.columns.extend((tests[0].measure == Measure::Time).then(|| "A − B (s)".to_owned()));
    table.columns.extend(["U", "p Bonferroni", &symbol, "r", "p Holm"].map(String::from));
    for test in tests {
        let (alpha, mut seconds) =
            (gate(&test.comparison, alpha), test.seconds.iter().flat_map(|seconds| &seconds.pairs));
        for pair in test.comparison.pairs.iter().map(Turned::of) {
            let names = [format!("{} labels", test.variant.name()), pair.a.name(), pair.b.name()].map(Cell::Text);
            let seconds = seconds.next().map(|pair| Cell::estimate(&Turned::of(pair).difference, 1.0, 2));
            let differences = [unit.cell(&pair.difference)].into_iter().chain(seconds);
            table.row(names.into_iter().chain(differences).chain(pair.unpaired_cells(alpha)).chain(pair.cells(alpha)));
        }
    }
    table
}
