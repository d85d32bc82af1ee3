//! Cronbach's alpha: how well the items of a scale agree.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::Gap;
use super::describe::standard_deviation;
use super::ranks::varies;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Cronbach {
    pub alpha: f64,
    /// Feldt's 95% interval.
    pub ci: [f64; 2],
    pub items: usize,
    pub n: usize,
}

/// Each item holds every subject's answer, in the same order, and points the same way.
pub fn cronbach(items: &[Vec<f64>]) -> Result<Cronbach, Gap> {
    let [first, _, ..] = items else {
        return Err(Gap::FewItems);
    };
    let n = first.len();
    Gap::unless_at_least(3, n)?;
    let totals: Vec<f64> = (0..n).map(|subject| items.iter().map(|item| item[subject]).sum()).collect();
    if !varies(&totals) {
        return Err(Gap::Constant);
    }
    let variance = |values: &[f64]| standard_deviation(values).map_or(0.0, |deviation| deviation * deviation);
    let (k, df) = (items.len() as f64, n as f64 - 1.0);
    let alpha = k / (k - 1.0) * (1.0 - items.iter().map(|item| variance(item)).sum::<f64>() / variance(&totals));
    let ratio = FisherSnedecor::new(df, df * (k - 1.0)).map_err(|_| Gap::TooFew)?;
    let ci = [0.975, 0.025].map(|share| 1.0 - (1.0 - alpha) * ratio.inverse_cdf(share));
    Ok(Cronbach { alpha, ci, items: items.len(), n })
}
