//! Estimates whose error follows Student's t: a mean, a difference of two means, a slope.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::Gap;
use super::describe::{mean, standard_deviation};
use super::ranks::varies;

/// An estimate with its two-sided test against zero and its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Student {
    pub estimate: f64,
    pub standard_error: f64,
    pub df: f64,
    pub statistic: f64,
    pub p: f64,
    pub ci: [f64; 2],
    #[serde(skip)]
    distribution: StudentsT,
}

/// An estimate before it is tested. Simulations stop here, because an interval is slow to find.
#[derive(Clone, Copy, Debug)]
pub struct Uncertain {
    pub estimate: f64,
    pub standard_error: f64,
    distribution: StudentsT,
}

/// One of the independent estimates that a variance is made of.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variance {
    pub value: f64,
    pub df: f64,
}

impl Variance {
    fn of_mean(values: &[f64]) -> Result<Self, Gap> {
        Gap::unless_at_least(2, values.len())?;
        let deviation = standard_deviation(values).filter(|_| varies(values)).unwrap_or(0.0);
        Ok(Self { value: deviation.powi(2) / values.len() as f64, df: values.len() as f64 - 1.0 })
    }

    /// Satterthwaite's degrees of freedom for `value`, which was added up from `parts`.
    pub fn made_of(value: f64, parts: &[Self]) -> Self {
        let parts = parts.iter().filter(|part| part.value > 0.0);
        Self { value, df: parts.map(|part| (part.value / value).powi(2) / part.df).sum::<f64>().recip() }
    }

    pub fn sum(parts: &[Self]) -> Self {
        Self::made_of(parts.iter().map(|part| part.value).sum(), parts)
    }
}

impl Uncertain {
    pub fn new(estimate: f64, variance: Variance) -> Result<Self, Gap> {
        if variance.value <= 0.0 {
            return Err(Gap::Constant);
        }
        let distribution = StudentsT::new(0.0, 1.0, variance.df).map_err(|_| Gap::TooFew)?;
        Ok(Self { estimate, standard_error: variance.value.sqrt(), distribution })
    }

    pub fn mean(values: &[f64]) -> Result<Self, Gap> {
        Self::new(mean(values).ok_or(Gap::NoData)?, Variance::of_mean(values)?)
    }

    /// The mean of `a` minus that of `b`, for independent samples whose variances may differ.
    pub fn welch(a: &[f64], b: &[f64]) -> Result<Self, Gap> {
        let difference = mean(a).ok_or(Gap::NoData)? - mean(b).ok_or(Gap::NoData)?;
        Self::new(difference, Variance::sum(&[Variance::of_mean(a)?, Variance::of_mean(b)?]))
    }

    pub fn p(&self) -> f64 {
        2.0 * self.distribution.sf((self.estimate / self.standard_error).abs())
    }

    /// The larger p of the two one-sided tests against ±`margin`.
    pub fn equivalence_p(&self, margin: f64) -> f64 {
        self.distribution.sf((margin - self.estimate.abs()) / self.standard_error)
    }

    fn interval(&self, confidence: f64) -> [f64; 2] {
        let reach = self.distribution.inverse_cdf(0.5 + confidence / 2.0) * self.standard_error;
        [self.estimate - reach, self.estimate + reach]
    }
}

impl From<Uncertain> for Student {
    fn from(uncertain: Uncertain) -> Self {
        let Uncertain { estimate, standard_error, distribution } = uncertain;
        Self {
            estimate,
            standard_error,
            df: distribution.freedom(),
            statistic: estimate / standard_error,
            p: uncertain.p(),
            ci: uncertain.interval(0.95),
            distribution,
        }
    }
}

impl Student {
    pub fn of_mean(values: &[f64]) -> Result<Self, Gap> {
        Uncertain::mean(values).map(Self::from)
    }

    /// See [`Uncertain::welch`].
    pub fn welch(a: &[f64], b: &[f64]) -> Result<Self, Gap> {
        Uncertain::welch(a, b).map(Self::from)
    }

    /// The least-squares slope of `y` over `x`, where each point is another subject.
    pub fn of_slope(x: &[f64], y: &[f64]) -> Result<Self, Gap> {
        Gap::unless_at_least(3, x.len())?;
        let line = super::slope::Line::through(x.iter().copied().zip(y.iter().copied())).ok_or(Gap::OneGroup)?;
        let misses: Vec<f64> = x.iter().zip(y).map(|(&x, y)| y - line.at(x)).collect();
        let grid = super::ranks::Grid::of(y);
        let squares: f64 = misses.iter().filter(|&&miss| grid.round(miss) != 0.0).map(|miss| miss * miss).sum();
        let df = x.len() as f64 - 2.0;
        Uncertain::new(line.slope, Variance { value: squares / df / line.spread, df }).map(Self::from)
    }

    pub fn interval(&self, confidence: f64) -> [f64; 2] {
        self.uncertain().interval(confidence)
    }

    pub(super) fn uncertain(&self) -> Uncertain {
        Uncertain { estimate: self.estimate, standard_error: self.standard_error, distribution: self.distribution }
    }
}
