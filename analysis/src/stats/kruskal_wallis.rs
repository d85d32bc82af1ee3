//! The Kruskal-Wallis test of several independent samples, corrected for ties.

use serde::Serialize;

use super::ranks::Ranking;
use super::{Gap, chi_squared_tail};

#[derive(Clone, Copy, Debug, Serialize)]
pub struct KruskalWallis {
    pub statistic: f64,
    pub df: usize,
    pub p: f64,
}

/// Empty groups are left out.
pub fn kruskal_wallis(groups: &[Vec<f64>]) -> Result<KruskalWallis, Gap> {
    let ranking = Ranking::of(&groups.concat());
    let sizes: Vec<usize> = groups.iter().map(Vec::len).filter(|&size| size > 0).collect();
    Gap::unless_at_least(sizes.len() + 1, ranking.ranks.len())?;
    if ranking.tie_factor() == 0.0 {
        return Err(Gap::AllTied);
    }
    let n = ranking.ranks.len() as f64;
    let mut ranks = ranking.ranks.iter();
    let mut between = 0.0;
    for &size in &sizes {
        let mean = ranks.by_ref().take(size).sum::<f64>() / size as f64;
        between += size as f64 * (mean - (n + 1.0) / 2.0).powi(2);
    }
    let statistic = 12.0 * between / (n * (n + 1.0) * ranking.tie_factor());
    let df = sizes.len() - 1;
    Ok(KruskalWallis { statistic, df, p: chi_squared_tail(statistic, df)? })
}
