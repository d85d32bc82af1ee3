//! What the searches know so far: the shortest labeling and a lower bound.

use crate::problem::Problem;

/// Lengths in the unit disk that differ by less than this count as equal.
pub(crate) const TIE: f64 = 1e-10;

#[derive(Clone)]
pub(crate) struct Best {
    /// Crossing-free; [`Best::offer`] is the only way in.
    order: Option<Vec<usize>>,
    length: f64,
    bound: f64,
}

impl Best {
    pub fn new(problem: &Problem) -> Self {
        Self::below(problem, f64::INFINITY)
    }

    /// Only labelings shorter than `ceiling` count.
    pub fn below(problem: &Problem, ceiling: f64) -> Self {
        let to_nearest_port = problem.sites.iter().map(|site| 1.0 - site.radius).sum();
        Self { order: None, length: ceiling, bound: to_nearest_port }
    }

    pub fn order(&self) -> Option<&[usize]> {
        self.order.as_deref()
    }

    /// The ceiling while there is no labeling.
    pub fn length(&self) -> f64 {
        self.length
    }

    pub fn bound(&self) -> f64 {
        if self.is_proven() { self.length } else { self.bound }
    }

    /// Keeps an order if it is shorter and, by a test apart from any search's own, crossing-free.
    pub fn offer(&mut self, problem: &Problem, order: Vec<usize>) {
        let length = problem.length(&order);
        if length < self.length && problem.first_crossing(&problem.links(&order)).is_none() {
            (self.order, self.length) = (Some(order), length);
        }
    }

    /// Records that every labeling shorter than the one kept is at least this long.
    pub fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// Whether the labeling is optimal or, if there is none, none exists.
    pub fn is_proven(&self) -> bool {
        self.bound >= self.length - TIE
    }
}
