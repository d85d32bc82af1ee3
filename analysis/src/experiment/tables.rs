//! The tables of the computational experiment.

use super::quantity::{ALPHA, Quantity, measured};
use super::results::{Outcomes, Results, SizeSummary, SolverResult};
use crate::document::format::{capitalised, decimals_for};
use crate::document::{Cell, Table};

const SUMMARY_COLUMNS: [&str; 4] = ["Runs", "Mean", "Median", "Worst"];

impl SolverResult {
    fn name_cells(&self) -> [Cell; 2] {
        [Cell::text(self.method), Cell::text(self.leader)]
    }
}

pub fn status_table(results: &Results) -> Table {
    let columns = ["Method", "Leader", "Optimal", "Feasible", "Infeasible", "Unknown"];
    let mut table = Table::new("statuses", "Runs by the status that the solver reported.", &columns);
    for solver in &results.solvers {
        table
            .row(solver.name_cells().into_iter().chain(solver.statuses.iter().map(|status| Cell::Count(status.count))));
    }
    table
}

pub fn summary_table(results: &Results, quantity: Quantity) -> Table {
    let caption = format!("{} over all sizes, with the mean’s 95% interval.", quantity.with_unit());
    let mut table = Table::new(quantity.file_name(), caption, &[&["Method", "Leader"][..], &SUMMARY_COLUMNS].concat());
    table.columns.extend((quantity == Quantity::Ratio).then(|| "At the optimum".to_owned()));
    for (solver, outcomes) in measured(results, quantity) {
        let reached = solver.reached_optimum.filter(|_| quantity == Quantity::Ratio).map(Cell::Count);
        table.row(solver.name_cells().into_iter().chain(quantity.cells(&outcomes.all)).chain(reached));
    }
    table
}

pub fn test_table(results: &Results, quantity: Quantity) -> Table {
    let caption =
        format!("{}: Kruskal-Wallis H over the distributions, and Spearman’s ρ with the size n.", quantity.with_unit());
    let mut table = Table::new(
        format!("{}-tests", quantity.file_name()),
        caption,
        &["Method", "Leader", "H", "p distribution", "ρ", "p size"],
    );
    for (solver, Outcomes { kruskal_wallis_distributions: groups, spearman_size: size, .. }) in
        measured(results, quantity)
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

pub fn leader_table(results: &Results) -> Table {
    let caption = "SL against OR on the same instances: mean difference with 95% interval, \
        Wilcoxon’s W and rank-biserial r.";
    let mut table = Table::new("runtime-leaders", caption, &["Method", "Instances", "SL − OR (ms)", "W", "r", "p"]);
    for contrast in &results.leaders {
        let difference = &contrast.difference_ms;
        let mean = Cell::estimate(difference, 1.0, decimals_for(difference.mean.unwrap_or(0.0)));
        table.row(
            [Cell::text(contrast.method), Cell::Count(difference.n), mean]
                .into_iter()
                .chain(Cell::wilcoxon(&contrast.wilcoxon, ALPHA)),
        );
    }
    table
}

pub fn size_table(results: &Results, quantity: Quantity) -> Table {
    let (name, caption) =
        (format!("{}-by-size", quantity.file_name()), format!("{} for each size.", quantity.with_unit()));
    let mut table = Table::new(name, caption, &[&["Solver", "n"][..], &SUMMARY_COLUMNS].concat()).grouped();
    for (solver, outcomes) in measured(results, quantity) {
        for SizeSummary { size, summary } in &outcomes.by_size {
            let names =
                [Cell::Text(format!("{}, {}", capitalised(solver.method), solver.leader)), Cell::Count(*size as usize)];
            table.row(names.into_iter().chain(quantity.cells(summary)));
        }
    }
    table
}
