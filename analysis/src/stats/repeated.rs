//! Comparisons of levels that were all measured on the same subjects.

use serde::Serialize;

use super::Gap;
use super::bootstrap::Estimate;
use super::friedman::{Friedman, friedman};
use super::ranks::differences;
use super::wilcoxon::{Wilcoxon, ZeroMethod, wilcoxon};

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
    /// Wilcoxon for two levels, Friedman for more. Each has a value for every subject.
    pub fn of(levels: &[Vec<f64>], zero_method: ZeroMethod) -> Result<Self, Gap> {
        match levels {
            [a, b] => wilcoxon(&differences(a, b), zero_method).map(Self::Wilcoxon),
            levels => friedman(levels).map(Self::Friedman),
        }
    }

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
