//! Paired equivalence by two one-sided t tests (TOST).
//!
//! The margin is about the mean, so the test is too. A rank test of shifted differences would be
//! about their median, which for accuracy near the ceiling is zero whatever the mean.

use serde::Serialize;
use statrs::distribution::ContinuousCDF;

use super::describe::{mean, standard_deviation};
use super::ranks::varies;
use super::{Gap, student};

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Equivalence {
    pub margin: f64,
    /// t of the one-sided test against the nearer end of the margin.
    pub statistic: f64,
    pub df: usize,
    pub p: f64,
    /// The 1 − 2α interval of the mean. It lies within the margin exactly when p < α.
    pub ci: [f64; 2],
}

/// Tests whether the mean of `differences` lies within ±`margin`.
pub fn equivalence(differences: &[f64], margin: f64, alpha: f64) -> Result<Equivalence, Gap> {
    let (mean, error) = mean_and_error(differences)?;
    let df = differences.len() - 1;
    let reach = student(df)?.inverse_cdf(1.0 - alpha) * error;
    Ok(Equivalence {
        margin,
        statistic: (margin - mean.abs()) / error,
        df,
        p: equivalence_p(differences, margin)?,
        ci: [mean - reach, mean + reach],
    })
}

/// The p of [`equivalence`] without the cost of its interval.
pub fn equivalence_p(differences: &[f64], margin: f64) -> Result<f64, Gap> {
    let (mean, error) = mean_and_error(differences)?;
    Ok(student(differences.len() - 1)?.sf((margin - mean.abs()) / error))
}

fn mean_and_error(values: &[f64]) -> Result<(f64, f64), Gap> {
    let mean = mean(values).ok_or(Gap::NoData)?;
    let deviation = standard_deviation(values).ok_or(Gap::TooFew)?;
    if varies(values) { Ok((mean, deviation / (values.len() as f64).sqrt())) } else { Err(Gap::Constant) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_closed_form_for_two_degrees_of_freedom() {
        // Mean 1 and standard error 1/√3. With df = 2 the tail is 1/2 − t / (2 √(2 + t²)).
        let test = equivalence(&[0.0, 1.0, 2.0], 3.0, 0.05).unwrap();
        let t = 2.0 * 3_f64.sqrt();
        assert!((test.p - (0.5 - t / (2.0 * 14_f64.sqrt()))).abs() < 1e-12);
        assert!((test.ci[1] - (1.0 + 2.919_985_580_353_724 / 3_f64.sqrt())).abs() < 1e-9);
    }

    #[test]
    fn identical_differences_show_nothing() {
        assert_eq!(equivalence(&[0.0; 54], 0.05, 0.05).unwrap_err(), Gap::Constant);
    }
}
