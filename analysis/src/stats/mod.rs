//! Rank tests, ANOVA, tests over subjects and items, equivalence and bootstrap intervals.
//!
//! Tests are two-sided and choose between exact and approximate p as SciPy 1.17 does. Where SciPy
//! answers NaN, or p = 1 for data without any variation, they return the [`Gap`] that explains it.

pub mod adjust;
pub mod anova;
pub mod binary;
pub mod bootstrap;
pub mod crossed;
pub mod describe;
pub mod equivalence;
pub mod friedman;
pub mod independent;
pub mod kruskal_wallis;
pub mod mann_whitney;
pub mod ranks;
pub mod reliability;
pub mod repeated;
pub mod slope;
pub mod spearman;
pub mod student;
pub mod wilcoxon;

#[cfg(test)]
mod calibration;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod reference_r;

use serde::{Serialize, Serializer};
use statrs::distribution::{ChiSquared, ContinuousCDF, Normal, StudentsT};

/// Why a statistic does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Gap {
    #[error("there are no data")]
    NoData,
    #[error("there are too few observations")]
    TooFew,
    #[error("all values are tied")]
    AllTied,
    #[error("the values do not vary")]
    Constant,
    #[error("there is only one group")]
    OneGroup,
    #[error("a combination of levels has no subject")]
    EmptyCell,
    #[error("there are too few items")]
    FewItems,
}

impl Gap {
    pub fn unless_at_least(least: usize, n: usize) -> Result<(), Self> {
        match n {
            0 => Err(Self::NoData),
            _ if n < least => Err(Self::TooFew),
            _ => Ok(()),
        }
    }
}

impl Serialize for Gap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A statistic, or in its place `{"not_computed": reason}`.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Outcome<T> {
    Computed(T),
    Missing { not_computed: Gap },
}

impl<T> Outcome<T> {
    pub fn get(&self) -> Result<&T, Gap> {
        match self {
            Self::Computed(value) => Ok(value),
            Self::Missing { not_computed } => Err(*not_computed),
        }
    }

    pub fn map<U>(&self, part: impl FnOnce(&T) -> U) -> Result<U, Gap> {
        self.get().map(part)
    }
}

impl<T> From<Result<T, Gap>> for Outcome<T> {
    fn from(result: Result<T, Gap>) -> Self {
        result.map_or_else(|not_computed| Self::Missing { not_computed }, Self::Computed)
    }
}

/// Where a p-value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Exact,
    Normal,
}

fn normal_tail(z: f64) -> f64 {
    Normal::standard().sf(z)
}

fn chi_squared_tail(statistic: f64, df: usize) -> Result<f64, Gap> {
    Ok(ChiSquared::new(df as f64).map_err(|_| Gap::OneGroup)?.sf(statistic))
}

fn student(df: usize) -> Result<StudentsT, Gap> {
    StudentsT::new(0.0, 1.0, df as f64).map_err(|_| Gap::TooFew)
}

/// The places of every pair among so many levels.
pub fn index_pairs(levels: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..levels).flat_map(move |a| (a + 1..levels).map(move |b| (a, b)))
}
