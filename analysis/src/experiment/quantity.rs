//! Runtime and leader length, which get the same figures and tables.

use super::results::{Outcomes, Results, SolverResult, Summary};
use crate::document::Cell;
use crate::document::format::decimals_for;
use crate::stats::Gap;

pub const ALPHA: f64 = 0.05;

/// What is measured of each run.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Runtime,
    Ratio,
}

impl Quantity {
    pub fn of(self, solver: &SolverResult) -> Option<&Outcomes> {
        match self {
            Self::Runtime => Some(&solver.runtime_ms),
            Self::Ratio => solver.length_ratio.as_ref().filter(|ratios| ratios.all.mean.n > 0),
        }
    }

    pub fn file_name(self) -> &'static str {
        if self == Self::Runtime { "runtime" } else { "length-ratio" }
    }

    pub fn with_unit(self) -> &'static str {
        if self == Self::Runtime { "Runtime (ms)" } else { "Leader length (× optimum)" }
    }

    fn decimals(self, value: f64) -> usize {
        if self == Self::Runtime { decimals_for(value) } else { 4 }
    }

    pub fn cells(self, summary: &Summary) -> [Cell; 4] {
        let plain = |value: Option<f64>| Cell::number(value.ok_or(Gap::NoData), self.decimals(value.unwrap_or(0.0)));
        let mean = Cell::estimate(&summary.mean, 1.0, self.decimals(summary.mean.mean.unwrap_or(0.0)));
        [
            Cell::Count(summary.mean.n),
            mean,
            plain(summary.spread.map(|s| s.median)),
            plain(summary.spread.map(|s| s.max)),
        ]
    }
}

pub fn measured(results: &Results, quantity: Quantity) -> impl Iterator<Item = (&SolverResult, &Outcomes)> {
    results.solvers.iter().filter_map(move |solver| Some((solver, quantity.of(solver)?)))
}
