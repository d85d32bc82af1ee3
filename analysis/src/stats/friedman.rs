//! The Friedman test of several paired samples, corrected for ties.

use serde::Serialize;

use super::ranks::Ranking;
use super::{Gap, chi_squared_tail};

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Friedman {
    pub statistic: f64,
    pub df: usize,
    pub p: f64,
    /// Agreement of the subjects' rankings, from 0 to 1.
    pub kendall_w: f64,
}

/// Each level holds one value for every subject, in the same order.
pub fn friedman(levels: &[Vec<f64>]) -> Result<Friedman, Gap> {
    let [first, _, ..] = levels else {
        return Err(Gap::OneGroup);
    };
    Gap::unless_at_least(2, first.len())?;
    let (n, k) = (first.len() as f64, levels.len() as f64);
    let mut excess = vec![0.0; levels.len()];
    let mut untied = 0.0;
    for subject in 0..first.len() {
        let ranking = Ranking::of(&levels.iter().map(|level| level[subject]).collect::<Vec<_>>());
        untied += ranking.tie_factor();
        for (sum, rank) in excess.iter_mut().zip(ranking.ranks) {
            *sum += rank - (k + 1.0) / 2.0;
        }
    }
    if untied == 0.0 {
        return Err(Gap::AllTied);
    }
    let statistic = 12.0 * excess.iter().map(|e| e * e).sum::<f64>() / (k * (k + 1.0) * untied);
    let df = levels.len() - 1;
    Ok(Friedman { statistic, df, p: chi_squared_tail(statistic, df)?, kendall_w: statistic / (n * (k - 1.0)) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kendall_w_spans_disagreement_to_agreement() {
        let w = |levels: [[f64; 2]; 3]| friedman(&levels.map(Vec::from)).map(|test| test.kendall_w);
        assert_eq!(w([[1.0, 5.0], [2.0, 6.0], [3.0, 9.0]]), Ok(1.0));
        assert_eq!(w([[1.0, 9.0], [2.0, 6.0], [3.0, 5.0]]), Ok(0.0));
        assert_eq!(w([[1.0, 2.0]; 3]), Err(Gap::AllTied));
    }
}
