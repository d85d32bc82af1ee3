//! The smooth part of the prices, as values at evenly spaced points. Any function gives a true
//! bound; a fitting one gives a tight bound.

use crate::problem::Problem;

/// The value at a position between the points, by linear interpolation.
pub(super) fn at(values: &[f64], position: f64) -> f64 {
    let point = (position as usize).min(values.len() - 2);
    values[point] + (position - point as f64) * (values[point + 1] - values[point])
}

/// A function whose slope changes along each label of `order` by as much as cancels the pull of
/// that label's leader.
pub(super) fn balancing(problem: &Problem, order: &[usize], cell_width: f64, points: usize) -> Vec<f64> {
    let mut bends = vec![0.0; points];
    for link in problem.links(order) {
        let half = problem.sites[link.site].width / 2.0;
        let length_at = |port: f64| {
            problem.link(link.site, port).length - problem.tolls.get(link.site).map_or(0.0, |toll| toll.fine(port))
        };
        let pull = (length_at(link.port + half) - length_at(link.port - half)) / (2.0 * half);
        let cells = ((link.port - half) / cell_width) as usize..=((link.port + half) / cell_width) as usize;
        let share = pull / cells.clone().count() as f64;
        bends[cells].iter_mut().for_each(|bend| *bend -= share);
    }
    let running_sum = |values: &mut Vec<f64>, factor: f64| {
        let mean = values.iter().sum::<f64>() / points as f64;
        let mut sum = 0.0;
        for value in values {
            sum += (*value - mean) * factor;
            *value = sum;
        }
    };
    running_sum(&mut bends, 1.0);
    running_sum(&mut bends, cell_width);
    bends
}

/// Adds to `tilt` the trend of `steps`: their slope, averaged over `reach` points to each side.
pub(super) fn with_trend(tilt: &[f64], steps: &[f32], reach: usize) -> Vec<f64> {
    // Near the end of the ring, steps show which labels happen to fit rather than a trend.
    let usable = steps.iter().take_while(|step| step.is_finite()).count().saturating_sub(reach);
    if reach == 0 || usable <= 2 * reach {
        return tilt.to_vec();
    }
    let mut trend = 0.0;
    let add_trend = |(point, value): (usize, &f64)| {
        let middle = point.clamp(reach, usable - 1 - reach);
        trend += f64::from(steps[middle + reach] - steps[middle - reach]) / (2 * reach) as f64;
        value + trend
    };
    tilt.iter().enumerate().map(add_trend).collect()
}
