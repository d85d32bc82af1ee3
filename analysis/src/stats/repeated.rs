//! Comparisons of levels that were all measured on the same subjects.

use serde::Serialize;

use super::bootstrap::Estimate;
use super::friedman::{Friedman, friedman};
use super::mann_whitney::{MannWhitney, mann_whitney};
use super::ranks::differences;
use super::wilcoxon::{Wilcoxon, ZeroMethod, wilcoxon};
use super::{Gap, Outcome, adjust, index_pairs};

/// One value for each subject, if they have one.
pub type Column = Vec<Option<f64>>;

/// The columns without the subjects that lack a value in any of them.
pub fn complete_cases(columns: &[impl AsRef<[Option<f64>]>]) -> Vec<Vec<f64>> {
    let complete = |subject: usize| columns.iter().all(|column| column.as_ref()[subject].is_some());
    let subjects = columns.first().map_or(0, |column| column.as_ref().len());
    let kept: Vec<usize> = (0..subjects).filter(|&subject| complete(subject)).collect();
    columns.iter().map(|column| kept.iter().filter_map(|&subject| column.as_ref()[subject]).collect()).collect()
}

/// The mean of `a − b` over the subjects that have both.
pub fn paired_difference(a: &[Option<f64>], b: &[Option<f64>]) -> Estimate {
    let both = complete_cases(&[a, b]);
    Estimate::of(differences(&both[0], &both[1]))
}

/// The test of whether any level differs.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "test", rename_all = "lowercase")]
pub enum Omnibus {
    Wilcoxon(Wilcoxon),
    Friedman(Friedman),
}

impl Omnibus {
    pub fn statistic(&self) -> f64 {
        match self {
            Self::Wilcoxon(test) => test.statistic,
            Self::Friedman(test) => test.statistic,
        }
    }

    pub fn p(&self) -> f64 {
        match self {
            Self::Wilcoxon(test) => test.p,
            Self::Friedman(test) => test.p,
        }
    }

    /// Rank-biserial r of two levels, Kendall's W of more.
    pub fn effect_size(&self) -> f64 {
        match self {
            Self::Wilcoxon(test) => test.rank_biserial,
            Self::Friedman(test) => test.kendall_w,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Pair<L> {
    pub a: L,
    pub b: L,
    /// `a` minus `b`.
    pub difference: Estimate,
    pub wilcoxon: Outcome<Wilcoxon>,
    pub p_holm: Option<f64>,
    pub mann_whitney: Outcome<MannWhitney>,
    pub p_bonferroni: Option<f64>,
}

/// Named levels, reduced to the subjects that have them all.
pub struct Levels<L> {
    pub names: Vec<L>,
    pub values: Vec<Vec<f64>>,
}

impl<L: Clone> Levels<L> {
    pub fn new(names: Vec<L>, columns: &[Column]) -> Self {
        Self { names, values: complete_cases(columns) }
    }

    pub fn subjects(&self) -> usize {
        self.values.first().map_or(0, Vec::len)
    }

    /// Wilcoxon for two levels, Friedman for more.
    pub fn omnibus(&self, zero_method: ZeroMethod) -> Result<Omnibus, Gap> {
        match self.values.as_slice() {
            [a, b] => wilcoxon(&differences(a, b), zero_method).map(Omnibus::Wilcoxon),
            levels => friedman(levels).map(Omnibus::Friedman),
        }
    }

    /// The differences of [`Self::pairs`], without tests.
    pub fn differences(&self) -> impl Iterator<Item = Estimate> {
        index_pairs(self.names.len()).map(|(a, b)| Estimate::of(differences(&self.values[a], &self.values[b])))
    }

    /// Every pair of levels, corrected as one family.
    pub fn pairs(&self, zero_method: ZeroMethod) -> Vec<Pair<L>> {
        let mut pairs: Vec<_> = (index_pairs(self.names.len()).zip(self.differences()))
            .map(|((a, b), difference)| Pair {
                a: self.names[a].clone(),
                b: self.names[b].clone(),
                wilcoxon: wilcoxon(&difference.values, zero_method).into(),
                mann_whitney: mann_whitney(&self.values[a], &self.values[b]).into(),
                difference,
                p_holm: None,
                p_bonferroni: None,
            })
            .collect();
        let paired: Vec<_> = pairs.iter().map(|pair| pair.wilcoxon.map(|test| test.p)).collect();
        let unpaired: Vec<_> = pairs.iter().map(|pair| pair.mann_whitney.map(|test| test.p)).collect();
        let adjusted = adjust::holm(&paired).into_iter().zip(adjust::bonferroni(&unpaired));
        for (pair, adjusted) in pairs.iter_mut().zip(adjusted) {
            (pair.p_holm, pair.p_bonferroni) = adjusted;
        }
        pairs
    }
}
