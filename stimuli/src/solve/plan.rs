//! The stages of each method, from the cheapest to the most thorough. Each stage starts from what
//! the earlier ones found, and the first proof ends the plan.

use super::{
    beam::{self, Beam},
    best::Best,
    budget::Budget,
    matching, paper,
    polish::polish,
    prices::Prices,
};
use crate::{Method, problem::Problem};

/// Cells for each label, and rounds of tuning, of the first prices and of those for a long proof.
const COARSE: (usize, usize) = (24, 30);
const FINE: (usize, usize) = (128, 100);
/// Each beam is this many times wider than the one before.
const GROWTH: usize = 4;

pub(super) fn run(problem: &Problem, method: Method, mut budget: Budget, mut best: Best) -> Best {
    let matched = matching::order(problem);
    if let Some(order) = paper::uncross(problem, &matched) {
        best.offer(problem, order);
    }
    if problem.is_uniform() {
        best.raise_bound(problem.length(&matched));
    }
    if best.is_proven() || method == Method::Paper {
        return best;
    }

    let n = problem.len();
    let mut prices = Prices::new(problem, best.order().unwrap_or(&matched), COARSE.0);
    prices.refine(COARSE.1, &mut budget);
    prices = prices.regrid(problem, COARSE.0, COARSE.1, &mut budget);
    best.raise_bound(prices.bound());
    if n <= beam::MAX_FEATURES {
        // A beam's work grows with the square of the features; small instances can afford more.
        let widest = (150_000 / (n * n)).clamp(64, 256);
        let beam = Beam::new(problem, &prices);
        beam.widen(widest / GROWTH / GROWTH, widest, &mut best, &mut budget);
        if best.order().is_none() {
            beam.widen(widest * GROWTH, widest * GROWTH * GROWTH, &mut best, &mut budget);
        }
    }
    if !best.is_proven() {
        polish(problem, &mut best, &mut budget, improve_run);
    }
    if best.is_proven() || method == Method::Heuristic || budget.spend(0).is_err() {
        return best;
    }

    prices = prices.regrid(problem, FINE.0, FINE.1, &mut budget);
    best.raise_bound(prices.bound());
    if n <= beam::MAX_FEATURES {
        Beam::new(problem, &prices).widen(1024, usize::MAX, &mut best, &mut budget);
    }
    best
}

/// No order is shorter than this, even with crossings.
pub(crate) fn bound_with_crossings(problem: &Problem) -> f64 {
    let matched = matching::order(problem);
    if problem.is_uniform() {
        return problem.length(&matched);
    }
    let mut prices = Prices::new(problem, &matched, COARSE.0);
    prices.refine(COARSE.1, &mut Budget::new(u64::MAX, None, 0));
    prices.bound().max(Best::new(problem).bound())
}

fn improve_run(run: &Problem, best: &mut Best, budget: &mut Budget) {
    let mut prices = Prices::new(run, &(0..run.len()).collect::<Vec<_>>(), COARSE.0);
    prices.refine(COARSE.1, budget);
    Beam::new(run, &prices).widen(64, 64, best, budget);
}

impl Beam<'_> {
    /// Searches with ever wider beams until a proof, the last width or a limit.
    fn widen(&self, first: usize, last: usize, best: &mut Best, budget: &mut Budget) {
        let last = last.min(self.max_width(budget.memory)).max(1);
        let mut width = first.min(last);
        while !best.is_proven() && self.search(width, best, budget).is_ok() && width < last {
            width = if width * GROWTH * 2 > last { last } else { width * GROWTH };
        }
    }
}
