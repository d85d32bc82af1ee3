//! The Mann-Whitney U test of two independent samples.

use serde::Serialize;

use super::ranks::Ranking;
use super::{Gap, Method, normal_tail};

/// Without ties, p is exact while the smaller sample has at most this many values.
const MOST_EXACT: usize = 8;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct MannWhitney {
    /// U of the first sample.
    pub statistic: f64,
    pub p: f64,
    pub method: Method,
    /// Positive when the first sample tends to be larger.
    pub rank_biserial: f64,
}

pub fn mann_whitney(x: &[f64], y: &[f64]) -> Result<MannWhitney, Gap> {
    let (small, large) = (x.len().min(y.len()), x.len().max(y.len()));
    if small < 2 {
        return Err(if large == 0 { Gap::NoData } else { Gap::TooFew });
    }
    let ranking = Ranking::of(&[x, y].concat());
    if ranking.tie_factor() == 0.0 {
        return Err(Gap::AllTied);
    }
    let (m, n) = (x.len() as f64, y.len() as f64);
    let statistic = ranking.ranks[..x.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0;
    let lesser = statistic.min(m * n - statistic);
    let (method, tail) = if small <= MOST_EXACT && ranking.ties == 0.0 {
        (Method::Exact, lower_tail(small, large, lesser as usize))
    } else {
        let deviation = (m * n * (m + n + 1.0) / 12.0 * ranking.tie_factor()).sqrt();
        (Method::Normal, normal_tail((m * n / 2.0 - lesser - 0.5) / deviation))
    };
    Ok(MannWhitney { statistic, p: (2.0 * tail).min(1.0), method, rank_biserial: 2.0 * statistic / (m * n) - 1.0 })
}

/// P(U ≤ `limit`). The counts of U are the coefficients of the Gaussian binomial
/// ∏ (1 − q^(large + i)) / (1 − q^i) over i = 1..=small.
fn lower_tail(small: usize, large: usize, limit: usize) -> f64 {
    let mut ways = vec![0.0; limit + 1];
    ways[0] = 1.0;
    let mut orders = 1.0;
    for i in 1..=small {
        for u in (large + i..=limit).rev() {
            ways[u] -= ways[u - large - i];
        }
        for u in i..=limit {
            ways[u] += ways[u - i];
        }
        orders = orders * (large + i) as f64 / i as f64;
    }
    ways.iter().sum::<f64>() / orders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separated_samples_are_two_of_all_orders() {
        let test = mann_whitney(&[1.0, 2.0, 3.0, 4.0, 5.0], &[6.0, 7.0, 8.0, 9.0, 10.0]).unwrap();
        assert_eq!((test.statistic, test.p, test.rank_biserial), (0.0, 2.0 / 252.0, -1.0));
    }
}
