//! Whichever test suits a comparison, and Holm's correction over a family of them.

use serde::Serialize;

use crate::stats::binary::{Cochran, McNemar};
use crate::stats::friedman::Friedman;
use crate::stats::kruskal_wallis::KruskalWallis;
use crate::stats::mann_whitney::MannWhitney;
use crate::stats::wilcoxon::Wilcoxon;
use crate::stats::{Gap, adjust};

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "test", rename_all = "snake_case")]
pub enum Test {
    Wilcoxon(Wilcoxon),
    Friedman(Friedman),
    MannWhitney(MannWhitney),
    KruskalWallis(KruskalWallis),
    #[serde(rename = "mcnemar")]
    McNemar(McNemar),
    Cochran(Cochran),
}

impl Test {
    pub fn p(&self) -> f64 {
        match self {
            Self::Wilcoxon(test) => test.p,
            Self::Friedman(test) => test.p,
            Self::MannWhitney(test) => test.p,
            Self::KruskalWallis(test) => test.p,
            Self::McNemar(test) => test.p,
            Self::Cochran(test) => test.p,
        }
    }

    /// For McNemar's test, the fewer of those who changed one way or the other.
    pub fn statistic(&self) -> f64 {
        match self {
            Self::Wilcoxon(test) => test.statistic,
            Self::Friedman(test) => test.statistic,
            Self::MannWhitney(test) => test.statistic,
            Self::KruskalWallis(test) => test.statistic,
            Self::McNemar(test) => test.only_a.min(test.only_b) as f64,
            Self::Cochran(test) => test.statistic,
        }
    }

    /// The rank-biserial correlation of two levels, which is positive if the first is higher.
    pub fn direction(&self) -> Option<f64> {
        match self {
            Self::Wilcoxon(test) => Some(test.rank_biserial),
            Self::MannWhitney(test) => Some(test.rank_biserial),
            Self::McNemar(McNemar { only_a, only_b, .. }) => {
                Some((*only_a as f64 - *only_b as f64) / (only_a + only_b) as f64)
            }
            Self::Friedman(_) | Self::KruskalWallis(_) | Self::Cochran(_) => None,
        }
    }

    /// Kendall's W for Friedman's test, else the direction.
    pub fn effect_size(&self) -> Option<f64> {
        if let Self::Friedman(test) = self { Some(test.kendall_w) } else { self.direction() }
    }

    /// The test with its two levels exchanged. `pairs` is the product of the groups' sizes.
    pub fn reversed(self, pairs: usize) -> Self {
        match self {
            Self::Wilcoxon(test) => Self::Wilcoxon(Wilcoxon { rank_biserial: -test.rank_biserial, ..test }),
            Self::MannWhitney(test) => Self::MannWhitney(MannWhitney {
                statistic: pairs as f64 - test.statistic,
                rank_biserial: -test.rank_biserial,
                ..test
            }),
            Self::McNemar(test) => Self::McNemar(McNemar { only_a: test.only_b, only_b: test.only_a, ..test }),
            other => other,
        }
    }
}

/// Writes each corrected p into the place that comes with the raw one.
pub fn holm<'p>(family: impl IntoIterator<Item = (Result<f64, Gap>, &'p mut Option<f64>)>) {
    let (raw, places): (Vec<_>, Vec<_>) = family.into_iter().unzip();
    for (place, corrected) in places.into_iter().zip(adjust::holm(&raw)) {
        *place = corrected;
    }
}
