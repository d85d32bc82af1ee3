//! The report on the computational experiment, and its figures.

use super::levels::Leader;
use super::quantity::{ALPHA, Quantity, measured};
use super::results::{Outcomes, Results, SizeSummary, SolverResult, Summary};
use super::tables::{leader_table, size_table, status_table, summary_table, test_table};
use crate::document::format::{capitalised, count, counted};
use crate::document::{Document, Drawing};
use crate::error::Result;
use crate::figure::lines::{Lines, Panel, Series};
use crate::figure::{Look, Mark};
use crate::levels::{Kind, Level};
use crate::paper;

pub fn document(results: &Results) -> Result<Document> {
    let runs = results.solvers.iter().map(|solver| solver.runtime_ms.all.mean.n).sum();
    let title = "Computational experiment".to_owned();
    let mut document = Document { title, subtitle: counted(runs, "solver run"), kind: Kind::Live, blocks: Vec::new() };
    document.section("Outcomes");
    document.table(status_table(results));

    document.section("Runtime");
    let caption = "Median runtime on a logarithmic scale. Bars span the fastest to the slowest \
        run. Runs that hit a limit count with the time they took.";
    document.figure("runtime", caption, figure(results, Quantity::Runtime)?);
    document.table(summary_table(results, Quantity::Runtime));
    document.table(test_table(results, Quantity::Runtime));
    document.table(leader_table(results));

    document.section("Leader length");
    if results.solvers.iter().any(|solver| Quantity::Ratio.of(solver).is_some()) {
        document.paragraph(format!(
            "A heuristic’s total leader length is divided by the proven optimum of the same \
             instance; instances without one are left out. For their heuristic, {} report means \
             of 1.040 [1.034, 1.047] for SL and 1.033 [1.027, 1.039] for OR, and 1.28 at worst.",
            paper::CITATION
        ));
        document.figure(
            "length-ratio",
            "Means with 95% intervals. Faint dots are single instances.",
            figure(results, Quantity::Ratio)?,
        );
        document.table(summary_table(results, Quantity::Ratio));
        document.table(test_table(results, Quantity::Ratio));
    } else {
        document.paragraph(
            "No instance has both a heuristic labeling and a proven optimum, so lengths cannot \
             be compared.",
        );
    }

    document.section("By size");
    document.table(size_table(results, Quantity::Runtime));
    document.table(size_table(results, Quantity::Ratio));
    document.section("Methods");
    document.paragraph(format!(
        "Tests are two-sided and uncorrected; bold marks p below {ALPHA}. Intervals are 95% \
         percentile bootstrap intervals from {} resamples of the instances, with seed {}. \
         Analysed by orbital-analysis {}.",
        count(results.bootstrap.draws),
        results.bootstrap.seed,
        env!("CARGO_PKG_VERSION"),
    ));
    Ok(document)
}

fn figure(results: &Results, quantity: Quantity) -> Result<Drawing> {
    let runtime = quantity == Quantity::Runtime;
    let series = |(solver, outcomes): &(&SolverResult, &Outcomes)| {
        let mark = |summary: &Summary| match quantity {
            Quantity::Runtime => summary.spread.map(|s| Mark { value: s.median, range: Some([s.min, s.max]) }),
            Quantity::Ratio => Mark::of(&summary.mean, 1.0),
        };
        let x = |size: &SizeSummary| f64::from(size.size);
        let sizes = outcomes.by_size.iter();
        let dots = sizes
            .clone()
            .filter(|_| !runtime)
            .flat_map(|size| size.summary.mean.values.iter().map(move |&value| (x(size), value)));
        Series {
            look: Look::nth(solver.leader as usize),
            marks: sizes.filter_map(|size| Some((x(size), mark(&size.summary)?))).collect(),
            dots: dots.collect(),
        }
    };
    let measured: Vec<_> = measured(results, quantity).collect();
    let panels = measured.chunk_by(|a, b| a.0.method == b.0.method).map(|solvers| Panel {
        name: capitalised(solvers[0].0.method),
        y_title: quantity.with_unit(),
        anchors: &[],
        series: solvers.iter().map(series).collect(),
    });
    let leaders = Leader::ALL.iter().filter(|&&leader| measured.iter().any(|(solver, _)| solver.leader == leader));
    let figure = Lines {
        title: if runtime { "Runtime against instance size" } else { "Total leader length against instance size" },
        x_title: "Features (n)",
        logarithmic: runtime,
        shared: true,
        legend: leaders.map(|&leader| (format!("{leader} leaders"), Look::nth(leader as usize))).collect(),
        panels: panels.collect(),
    };
    figure.draw(Kind::Live)
}
