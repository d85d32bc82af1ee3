//! Equivalence by two one-sided t tests (TOST).
//!
//! The margin is about the mean, so the test is too. A rank test of shifted differences would be
//! about their median, which for accuracy near the ceiling is zero whatever the mean.

use serde::{Serialize, Serializer};

use super::Gap;
use super::student::Student;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Equivalence {
    pub margin: f64,
    /// t of the estimate minus the nearer end of the margin.
    pub statistic: f64,
    #[serde(serialize_with = "whole_if_possible")]
    pub df: f64,
    pub p: f64,
    /// The 1 − 2α interval of the mean. It lies within the margin exactly when p < α.
    pub ci: [f64; 2],
}

/// Programs read the degrees of freedom of a paired test as an integer.
fn whole_if_possible<S: Serializer>(df: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if df.fract() == 0.0 { serializer.serialize_u64(*df as u64) } else { serializer.serialize_f64(*df) }
}

impl Student {
    /// Tests whether the true value lies within ±`margin`.
    pub fn equivalence(&self, margin: f64, alpha: f64) -> Result<Equivalence, Gap> {
        let nearer = if self.estimate > 0.0 { margin } else { -margin };
        Ok(Equivalence {
            margin,
            statistic: (self.estimate - nearer) / self.standard_error,
            df: self.df,
            p: self.uncertain().equivalence_p(margin),
            ci: self.interval(1.0 - 2.0 * alpha),
        })
    }
}

/// Tests whether the mean of paired `differences` lies within ±`margin`.
pub fn equivalence(differences: &[f64], margin: f64, alpha: f64) -> Result<Equivalence, Gap> {
    Student::of_mean(differences)?.equivalence(margin, alpha)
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
    fn t_is_the_distance_from_the_nearer_end_with_its_sign() {
        let t = |differences: [f64; 3]| equivalence(&differences, 3.0, 0.05).unwrap().statistic / 3_f64.sqrt();
        for (differences, expected) in [([0.0, 1.0, 2.0], -2.0), ([0.0, -1.0, -2.0], 2.0), ([3.0, 4.0, 5.0], 1.0)] {
            assert!((t(differences) - expected).abs() < 1e-12, "{differences:?}");
        }
    }

    #[test]
    fn identical_differences_show_nothing() {
        assert_eq!(equivalence(&[0.0; 54], 0.05, 0.05).unwrap_err(), Gap::Constant);
    }
}
