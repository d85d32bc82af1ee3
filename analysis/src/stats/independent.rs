//! Comparisons of levels that were each measured on other subjects.

use serde::Serialize;

use super::bootstrap::{Bootstrap, without_noise};
use super::describe::mean;
use super::kruskal_wallis::{KruskalWallis, kruskal_wallis};
use super::mann_whitney::{MannWhitney, mann_whitney};
use super::ranks::varies;
use super::{Gap, Outcome, adjust};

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

#[derive(Debug, Serialize)]
pub struct GroupPair<L> {
    pub a: L,
    pub b: L,
    /// `a` minus `b`.
    pub difference: Difference,
    pub mann_whitney: Outcome<MannWhitney>,
    pub p_holm: Option<f64>,
}

/// Named groups, with a value for each of their subjects.
pub struct Groups<L> {
    pub names: Vec<L>,
    pub values: Vec<Vec<f64>>,
}

impl<L: Clone> Groups<L> {
    /// Mann-Whitney for two groups, Kruskal-Wallis for more.
    pub fn omnibus(&self) -> Result<GroupTest, Gap> {
        match self.values.as_slice() {
            [a, b] => mann_whitney(a, b).map(GroupTest::MannWhitney),
            groups => kruskal_wallis(groups).map(GroupTest::KruskalWallis),
        }
    }

    /// Every pair of groups, corrected as one family.
    pub fn pairs(&self, bootstrap: &Bootstrap) -> Vec<GroupPair<L>> {
        let mut pairs: Vec<_> = super::index_pairs(self.names.len())
            .map(|(a, b)| GroupPair {
                a: self.names[a].clone(),
                b: self.names[b].clone(),
                difference: Difference::of(&self.values[a], &self.values[b], bootstrap),
                mann_whitney: mann_whitney(&self.values[a], &self.values[b]).into(),
                p_holm: None,
            })
            .collect();
        let family: Vec<_> = pairs.iter().map(|pair| pair.mann_whitney.map(|test| test.p)).collect();
        for (pair, p) in pairs.iter_mut().zip(adjust::holm(&family)) {
            pair.p_holm = p;
        }
        pairs
    }
}
