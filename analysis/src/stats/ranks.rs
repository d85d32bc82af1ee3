//! Average ranks, and the rounding that lets equal values tie despite floating-point noise.

use super::describe::extent;

const SIGNIFICANT_DIGITS: i32 = 12;

/// Rounds to twelve significant digits of a data set's largest magnitude.
#[derive(Clone, Copy)]
pub struct Grid {
    steps_per_unit: f64,
}

impl Grid {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a f64>) -> Self {
        let scale = values.into_iter().fold(1e-200, |scale, value| value.abs().max(scale));
        let exponent = SIGNIFICANT_DIGITS - 1 - scale.log10().floor() as i32;
        Self { steps_per_unit: 10_f64.powi(exponent) }
    }

    pub fn round(self, value: f64) -> f64 {
        // Adding zero turns −0 into 0.
        (value * self.steps_per_unit).round() / self.steps_per_unit + 0.0
    }
}

/// Whether the values differ by more than rounding noise.
pub fn varies(values: &[f64]) -> bool {
    let grid = Grid::of(values);
    extent(values.iter().copied()).is_some_and(|[min, max]| grid.round(max - min) > 0.0)
}

/// `x − y` pair by pair, rounded so that 1 − 8/9 and 8/9 − 7/9 are the same number.
pub fn differences(x: &[f64], y: &[f64]) -> Vec<f64> {
    let grid = Grid::of(x.iter().chain(y));
    x.iter().zip(y).map(|(x, y)| grid.round(x - y)).collect()
}

pub struct Ranking {
    /// From 1, in the order of the values. Tied values share the mean of their ranks.
    pub ranks: Vec<f64>,
    /// The sum of t³ − t over all groups of t tied values.
    pub ties: f64,
}

impl Ranking {
    pub fn of(values: &[f64]) -> Self {
        let grid = Grid::of(values);
        let mut order: Vec<(f64, usize)> = values.iter().map(|&v| grid.round(v)).zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut ranking = Self { ranks: vec![0.0; values.len()], ties: 0.0 };
        let mut below = 0.0;
        for group in order.chunk_by(|a, b| a.0 == b.0) {
            let size = group.len() as f64;
            for &(_, index) in group {
                ranking.ranks[index] = below + (size + 1.0) / 2.0;
            }
            ranking.ties += tie_term(size);
            below += size;
        }
        ranking
    }

    /// The share of the ranks' variance that the ties leave: 1 without ties, 0 if all values tie.
    pub fn tie_factor(&self) -> f64 {
        1.0 - self.ties / tie_term(self.ranks.len() as f64).max(1.0)
    }
}

pub fn tie_term(size: f64) -> f64 {
    size * size * size - size
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ninths_tie() {
        let differences = differences(&[1.0, 8.0 / 9.0, 1.0], &[8.0 / 9.0, 7.0 / 9.0, 1.0]);
        assert_ne!(1.0 - 8.0 / 9.0, 8.0 / 9.0 - 7.0 / 9.0);
        assert_eq!(Ranking::of(&differences).ranks, [2.5, 2.5, 1.0]);
    }

    #[test]
    fn noise_is_no_difference_at_any_scale() {
        for scale in [1e-30, 1.0, 1e30] {
            assert_eq!(differences(&[(0.1 + 0.2) * scale], &[0.3 * scale]), [0.0]);
            assert!(varies(&[scale, 1.000_000_001 * scale]));
        }
    }
}
