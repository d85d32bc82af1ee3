//! Straight lines over a numeric factor: one for each subject, then a test of their slopes.

use serde::Serialize;

use super::Outcome;
use super::bootstrap::Estimate;
use super::describe::mean_of;
use super::ranks::Grid;
use super::repeated::Column;
use super::wilcoxon::{Wilcoxon, ZeroMethod, wilcoxon};

/// A least-squares line.
pub struct Line {
    pub slope: f64,
    /// The sum of squares of x.
    pub spread: f64,
    centre: (f64, f64),
}

impl Line {
    /// There is none unless x varies.
    pub fn through(points: impl Iterator<Item = (f64, f64)> + Clone) -> Option<Self> {
        let centre = (mean_of(points.clone().map(|(x, _)| x))?, mean_of(points.clone().map(|(_, y)| y))?);
        let first = points.clone().next()?.0;
        let spread: f64 = points.clone().map(|(x, _)| (x - centre.0).powi(2)).sum();
        let products: f64 = points.clone().map(|(x, y)| (x - centre.0) * (y - centre.1)).sum();
        points.into_iter().any(|(x, _)| x != first).then(|| Self { slope: products / spread, spread, centre })
    }

    pub fn at(&self, x: f64) -> f64 {
        self.centre.1 + self.slope * (x - self.centre.0)
    }
}

#[derive(Debug, Serialize)]
pub struct Slope {
    /// The mean of the subjects' slopes, in the measure's unit for each unit of the factor.
    pub slope: Estimate,
    pub wilcoxon: Outcome<Wilcoxon>,
}

impl Slope {
    /// `columns` hold the subjects' means at the levels `x`. A subject needs two of them.
    pub fn of(x: &[f64], columns: &[Column], zero_method: ZeroMethod) -> Self {
        let reach = super::describe::extent(x.iter().copied()).map_or(1.0, |[low, high]| high - low);
        let grid = Grid::of(columns.iter().flatten().flatten());
        let slope = |subject: usize| {
            let line = Line::through(x.iter().zip(columns).filter_map(|(&x, column)| Some((x, column[subject]?))))?;
            // Rounded as a difference is, so that a flat line has no sign.
            Some(grid.round(line.slope * reach) / reach)
        };
        let slopes: Vec<f64> = (0..columns.first().map_or(0, Vec::len)).filter_map(slope).collect();
        Self { wilcoxon: wilcoxon(&slopes, zero_method).into(), slope: Estimate::of(slopes) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_subject_gets_the_line_through_the_levels_that_they_have() {
        let columns = [
            vec![Some(1.0), Some(0.1), None, Some(7.0)],
            vec![Some(5.0), Some(0.1), Some(2.0), None],
            vec![Some(4.0), Some(0.1), Some(1.0), None],
        ];
        let slopes = Slope::of(&[0.0, 1.0, 5.0], &columns, ZeroMethod::Zsplit).slope.values;
        assert!((slopes[0] - 5.0 / 14.0).abs() < 1e-10);
        assert_eq!(slopes[1..], [0.0, -0.25]);
    }
}
