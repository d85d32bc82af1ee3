//! The shape of a violin: a density, or the count of each value where a density would be fiction.

use crate::stats::describe::{extent, standard_deviation};
use crate::stats::ranks::varies;

const STEPS: usize = 48;
const FEWEST_FOR_DENSITY: usize = 8;
/// More different values than this cannot be told apart in a violin.
const MOST_STEPS: usize = 48;

/// Each value that occurs, with how often, as a share of the most frequent one's count.
pub fn tally(values: &[f64]) -> Vec<(f64, f64)> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    // Equal means of different trials may differ in their last digits.
    let runs: Vec<&[f64]> = sorted.chunk_by(|a, b| b - a <= 1e-9 * b.abs()).collect();
    let most = runs.iter().map(|run| run.len()).max().unwrap_or(1);
    runs.iter().map(|run| (run[0], run.len() as f64 / most as f64)).collect()
}

/// Whether samples take only a few separate values, as the accuracy of a few trials does. A density
/// would show values between them that nobody can have.
pub fn are_steps<'a>(samples: impl Iterator<Item = &'a [f64]>) -> bool {
    let (mut different, mut all) = (0, 0);
    for values in samples {
        let own = tally(values).len();
        if own > MOST_STEPS {
            return false;
        }
        (different, all) = (different + own, all + values.len());
    }
    5 * different < 4 * all
}

/// A Gaussian kernel density with Scott's bandwidth, cut at the data's ends and scaled to
/// peak at 1.
pub fn density(values: &[f64]) -> Option<Vec<(f64, f64)>> {
    if values.len() < FEWEST_FOR_DENSITY || !varies(values) {
        return None;
    }
    let [low, high] = extent(values.iter().copied())?;
    let step = (high - low) / STEPS as f64;
    let bandwidth = (standard_deviation(values)? * (values.len() as f64).powf(-0.2)).max(step);
    // Sharing each value between its two nearest steps makes the cost independent of their number.
    let mut weights = [0.0; STEPS + 2];
    for position in values.iter().map(|value| (value - low) / step) {
        weights[position as usize] += 1.0 - position.fract();
        weights[position as usize + 1] += position.fract();
    }
    let kernel: Vec<f64> =
        (0..weights.len()).map(|distance| (-0.5 * (distance as f64 * step / bandwidth).powi(2)).exp()).collect();
    let heights: Vec<f64> = (0..=STEPS)
        .map(|at| weights.iter().enumerate().map(|(from, weight)| weight * kernel[at.abs_diff(from)]).sum())
        .collect();
    let peak = heights.iter().copied().fold(0.0, f64::max);
    Some(heights.iter().zip(0..).map(|(height, at)| (low + step * f64::from(at), height / peak)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_values_that_occur_are_shown() {
        let accuracy = [1.0, 2.0 / 3.0, 1.0, 1.0 - 1.0 / 3.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0, 1.0];
        assert_eq!(tally(&accuracy), [(0.0, 0.125), (2.0 / 3.0, 0.25), (1.0, 1.0)]);
        assert!(are_steps([&accuracy[..]].into_iter()));
        let times: Vec<f64> = (1..20).map(|k| f64::from(k).sqrt()).collect();
        assert!(!are_steps([&times[..]].into_iter()));
    }
}
