//! Comparisons of levels that were each measured on other subjects.

use serde::Serialize;

use super::Gap;
use super::bootstrap::{Bootstrap, without_noise};
use super::describe::mean;
use super::kruskal_wallis::{KruskalWallis, kruskal_wallis};
use super::mann_whitney::{MannWhitney, mann_whitney};
use super::ranks::varies;

/// One group's mean minus another's, with its bootstrap interval.
#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    pub n: [usize; 2],
    pub mean: Option<f64>,
    pub ci: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
}

impl Difference {
    pub fn of(a: &[f64], b: &[f64], bootstrap: &Bootstrap) -> Self {
        let constant = (!varies(a) && !varies(b)).then_some(Gap::Constant);
        let not_computed = Gap::unless_at_least(2, a.len().min(b.len())).err().or(constant);
        Self {
            n: [a.len(), b.len()],
            mean: mean(a).zip(mean(b)).map(|(x, y)| without_noise(x - y, &[x, y])),
            ci: not_computed.is_none().then(|| bootstrap.of_difference(a, b)).flatten(),
            not_computed,
        }
    }
}

/// The test of whether any group differs.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "test", rename_all = "snake_case")]
pub enum GroupTest {
    MannWhitney(MannWhitney),
    KruskalWallis(KruskalWallis),
}

impl GroupTest {
    /// Mann-Whitney for two groups, Kruskal-Wallis for more.
    pub fn of(groups: &[Vec<f64>]) -> Result<Self, Gap> {
        match groups {
            [a, b] => mann_whitney(a, b).map(Self::MannWhitney),
            groups => kruskal_wallis(groups).map(Self::KruskalWallis),
        }
    }

    pub fn statistic(&self) -> f64 {
        match self {
            Self::MannWhitney(test) => test.statistic,
            Self::KruskalWallis(test) => test.statistic,
        }
    }

    pub fn p(&self) -> f64 {
        match self {
            Self::MannWhitney(test) => test.p,
            Self::KruskalWallis(test) => test.p,
        }
    }
}
