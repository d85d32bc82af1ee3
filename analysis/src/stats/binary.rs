//! Paired tests of yes and no, with one answer for each subject and level.

use serde::Serialize;
use statrs::distribution::{Binomial, DiscreteCDF};

use super::Gap;
use super::friedman::friedman;

pub fn is_binary(levels: &[Vec<f64>]) -> bool {
    levels.iter().flatten().all(|&value| value == 0.0 || value == 1.0)
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Cochran {
    pub statistic: f64,
    pub df: usize,
    pub p: f64,
}

/// Cochran's Q, which is Friedman's statistic with its correction for ties.
pub fn cochran(levels: &[Vec<f64>]) -> Result<Cochran, Gap> {
    friedman(levels).map(|test| Cochran { statistic: test.statistic, df: test.df, p: test.p })
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct McNemar {
    /// Subjects with a 1 at the first level and a 0 at the second.
    pub only_a: usize,
    pub only_b: usize,
    pub p: f64,
}

/// McNemar's exact test.
pub fn mcnemar(a: &[f64], b: &[f64]) -> Result<McNemar, Gap> {
    Gap::unless_at_least(2, a.len())?;
    let only = |a: &[f64], b: &[f64]| a.iter().zip(b).filter(|(a, b)| a > b).count();
    let (only_a, only_b) = (only(a, b), only(b, a));
    let changes = Binomial::new(0.5, (only_a + only_b) as u64).ok().filter(|_| only_a + only_b > 0);
    let tail = changes.ok_or(Gap::AllTied)?.cdf(only_a.min(only_b) as u64);
    Ok(McNemar { only_a, only_b, p: (2.0 * tail).min(1.0) })
}
