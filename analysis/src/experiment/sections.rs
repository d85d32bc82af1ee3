//! The figures and tables of the computational experiment.

use super::{Outcomes, Results, SizeSummary, SolverResult, Summary};
use crate::document::format::{capitalised, count, counted, decimals_for};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::Mark;
use crate::figure::lines::{Lines, Panel, Series};
use crate::levels::{Kind, Leader, Level};
use crate::results::paper;
use crate::stats::Gap;

const ALPHA: f64 = 0.05;

/// What is measured of each run.
#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Runtime,
    Ratio,
}

impl Quantity {
    fn of(self, solver: &SolverResult) -> Option<&Outcomes> {
        match self {
            Self::Runtime => Some(&solver.runtime_ms),
            Self::Ratio => solver
                .length_ratio
                .as_ref()
                .filter(|ratios| ratios.all.mean.n > 0),
        }
    }

    fn file_name(self) -> &'static str {
        if self == Self::Runtime {
            "runtime"
        } else {
            "length-ratio"
        }
    }

    fn with_unit(self) -> &'static str {
        if self == Self::Runtime {
            "Runtime (ms)"
        } else {
            "Leader length (× optimum)"
        }
    }

    fn decimals(self, value: f64) -> usize {
        if self == Self::Runtime {
            decimals_for(value)
        } else {
            4
        }
    }

    fn cells(self, summary: &Summary) -> [Cell; 4] {
        let plain = |value: Option<f64>| {
            Cell::number(
                value.ok_or(Gap::NoData),
                self.decimals(value.unwrap_or(0.0)),
            )
        };
        let mean = Cell::estimate(
            &summary.mean,
            1.0,
            self.decimals(summary.mean.mean.unwrap_or(0.0)),
        );
        [
            Cell::Count(summary.mean.n),
            mean,
            plain(summary.spread.map(|s| s.median)),
            plain(summary.spread.map(|s| s.max)),
        ]
    }
}

const SUMMARY_COLUMNS: [&str; 4] = ["Runs", "Mean", "Median", "Worst"];

impl SolverResult {
    fn name_cells(&self) -> [Cell; 2] {
        [Cell::text(self.method), Cell::text(self.leader)]
    }
}

pub fn document(results: &Results) -> Result<Document> {
    let runs = results
        .solvers
        .iter()
        .map(|solver| solver.runtime_ms.all.mean.n)
        .sum();
    let title = "Computational experiment".to_owned();
    let mut document = Document {
        title,
        subtitle: counted(runs, "solver run"),
        kind: Kind::Live,
        blocks: Vec::new(),
    };
    document.section("Outcomes");
    document.table(status_table(results));

    document.section("Runtime");
    let caption = "Median runtime on a logarithmic scale. Bars span the fastest to the slowest run. Runs that hit a limit count with the time they took.";
    document.figure("runtime", caption, figure(results, Quantity::Runtime)?);
    document.table(summary_table(results, Quantity::Runtime));
    document.table(test_table(results, Quantity::Runtime));
    document.table(leader_table(results));

    document.section("Leader length");
    if results
        .solvers
        .iter()
        .any(|solver| Quantity::Ratio.of(solver).is_some())
    {
        document.paragraph(format!(
            "A heuristic’s total leader length is divided by the proven optimum of the same instance; instances without one are left out. \
             For their heuristic, {} report means of 1.040 [1.034, 1.047] for SL and 1.033 [1.027, 1.039] for OR, and 1.28 at worst.",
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
        document.paragraph("No instance has both a heuristic labeling and a proven optimum, so lengths cannot be compared.");
    }

    document.section("By size");
    document.table(size_table(results, Quantity::Runtime));
    document.table(size_table(results, Quantity::Ratio));
    document.section("Methods");
    document.paragraph(format!(
        "Tests are two-sided and uncorrected; bold marks p below {ALPHA}. Intervals are 95% percentile bootstrap intervals from {} \
         resamples of the instances, with seed {}. Analysed by orbital-analysis {}.",
        count(results.bootstrap.draws),
        results.bootstrap.seed,
        env!("CARGO_PKG_VERSION"),
    ));
    Ok(document)
}

fn measured(
    results: &Results,
    quantity: Quantity,
) -> impl Iterator<Item = (&SolverResult, &Outcomes)> {
    results
        .solvers
        .iter()
        .filter_map(move |solver| Some((solver, quantity.of(solver)?)))
}

fn figure(results: &Results, quantity: Quantity) -> Result<String> {
    let runtime = quantity == Quantity::Runtime;
    let series = |(solver, outcomes): &(&SolverResult, &Outcomes)| {
        let mark = |summary: &Summary| match quantity {
            Quantity::Runtime => summary.spread.map(|s| Mark {
                value: s.median,
                range: Some([s.min, s.max]),
            }),
            Quantity::Ratio => Mark::of(&summary.mean, 1.0),
        };
        let x = |size: &SizeSummary| f64::from(size.size);
        let sizes = outcomes.by_size.iter();
        let dots = sizes.clone().filter(|_| !runtime).flat_map(|size| {
            size.summary
                .mean
                .values
                .iter()
                .map(move |&value| (x(size), value))
        });
        Series {
            look: solver.leader.into(),
            marks: sizes
                .filter_map(|size| Some((x(size), mark(&size.summary)?)))
                .collect(),
            dots: dots.collect(),
        }
    };
    let measured: Vec<_> = measured(results, quantity).collect();
    let panels = measured
        .chunk_by(|a, b| a.0.method == b.0.method)
        .map(|solvers| Panel {
            name: capitalised(solvers[0].0.method),
            y_title: quantity.with_unit(),
            anchors: &[],
            series: solvers.iter().map(series).collect(),
        });
    let leaders = Leader::ALL
        .iter()
        .filter(|&&leader| measured.iter().any(|(solver, _)| solver.leader == leader));
    let figure = Lines {
        title: if runtime {
            "Runtime against instance size"
        } else {
            "Total leader length against instance size"
        },
        x_title: "Features (n)",
        logarithmic: runtime,
        shared: true,
        legend: leaders
            .map(|&leader| (format!("{leader} leaders"), leader.into()))
            .collect(),
        panels: panels.collect(),
    };
    figure.draw(Kind::Live)
}

fn status_table(results: &Results) -> Table {
    let columns = [
        "Method",
        "Leader",
        "Optimal",
        "Feasible",
        "Infeasible",
        "Unknown",
    ];
    let mut table = Table::new(
        "statuses",
        "Runs by the status that the solver reported.",
        &columns,
    );
    for solver in &results.solvers {
        table.row(
            solver.name_cells().into_iter().chain(
                solver
                    .statuses
                    .iter()
                    .map(|status| Cell::Count(status.count)),
            ),
        );
    }
    table
}

fn summary_table(results: &Results, quantity: Quantity) -> Table {
    let caption = format!(
        "{} over all sizes, with the mean’s 95% interval.",
        quantity.with_unit()
    );
    let mut table = Table::new(
        quantity.file_name(),
        caption,
        &[&["Method", "Leader"][..], &SUMMARY_COLUMNS].concat(),
    );
    table
        .columns
        .extend((quantity == Quantity::Ratio).then(|| "At the optimum".to_owned()));
    for (solver, outcomes) in measured(results, quantity) {
        let reached = solver
            .reached_optimum
            .filter(|_| quantity == Quantity::Ratio)
            .map(Cell::Count);
        table.row(
            solver
                .name_cells()
                .into_iter()
                .chain(quantity.cells(&outcomes.all))
                .chain(reached),
        );
    }
    table
}

fn test_table(results: &Results, quantity: Quantity) -> Table {
    let caption = format!(
        "{}: Kruskal-Wallis H over the distributions, and Spearman’s ρ with the size n.",
        quantity.with_unit()
    );
    let mut table = Table::new(
        format!("{}-tests", quantity.file_name()),
        caption,
        &["Method", "Leader", "H", "p distribution", "ρ", "p size"],
    );
    for (
        solver,
        Outcomes {
            kruskal_wallis_distributions: groups,
            spearman_size: size,
            ..
        },
    ) in measured(results, quantity)
    {
        table.row(solver.name_cells().into_iter().chain([
            Cell::number(groups.map(|test| test.statistic), 2),
            Cell::p(groups.map(|test| test.p), ALPHA),
            Cell::number(size.map(|test| test.rho), 2),
            Cell::p(size.map(|test| test.p), ALPHA),
        ]));
    }
    table
}

fn leader_table(results: &Results) -> Table {
    let caption = "SL against OR on the same instances: mean difference with 95% interval, Wilcoxon’s W and rank-biserial r.";
    let mut table = Table::new(
        "runtime-leaders",
        caption,
        &["Method", "Instances", "SL − OR (ms)", "W", "r", "p"],
    );
    for contrast in &results.leaders {
        let difference = &contrast.difference_ms;
        let mean = Cell::estimate(
            difference,
            1.0,
            decimals_for(difference.mean.unwrap_or(0.0)),
        );
        table.row(
            [Cell::text(contrast.method), Cell::Count(difference.n), mean]
                .into_iter()
                .chain(Cell::wilcoxon(&contrast.wilcoxon, ALPHA)),
        );
    }
    table
}

fn size_table(results: &Results, quantity: Quantity) -> Table {
    let (name, caption) = (
        format!("{}-by-size", quantity.file_name()),
        format!("{} for each size.", quantity.with_unit()),
    );
    let mut table = Table::new(
        name,
        caption,
        &[&["Solver", "n"][..], &SUMMARY_COLUMNS].concat(),
    )
    .grouped();
    for (solver, outcomes) in measured(results, quantity) {
        for SizeSummary { size, summary } in &outcomes.by_size {
            let names = [
                Cell::Text(format!("{}, {}", capitalised(solver.method), solver.leader)),
                Cell::Count(*size as usize),
            ];
            table.row(names.into_iter().chain(quantity.cells(summary)));
        }
    }
    table
}
