//! The share of simulated studies in which a test is significant.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::stats::student::Uncertain;
use crate::stats::wilcoxon::{ZeroMethod, wilcoxon};

pub const MOST_PARTICIPANTS: usize = 5000;

/// Participants' differences are drawn from a normal distribution.
#[derive(Clone, Copy, Serialize)]
pub struct Simulation {
    pub effect: f64,
    pub sd: f64,
    /// With a margin the test is one of equivalence, otherwise the Wilcoxon test.
    pub margin: Option<f64>,
    pub alpha: f64,
    pub runs: u32,
    pub seed: u64,
}

impl Simulation {
    pub fn power(&self, participants: usize) -> f64 {
        let significant = |run: &u32| {
            // A stream for each run keeps its first participants when more are added, so
            // that power rises smoothly.
            let mut random = ChaCha8Rng::seed_from_u64(self.seed);
            random.set_stream(u64::from(*run));
            let sample: Vec<f64> =
                (0..participants).map(|_| self.effect + self.sd * random.sample::<f64, _>(StandardNormal)).collect();
            match self.margin {
                Some(margin) => Uncertain::mean(&sample).is_ok_and(|mean| mean.equivalence_p(margin) < self.alpha),
                None => wilcoxon(&sample, ZeroMethod::default())
                    .is_ok_and(|test| test.p < self.alpha && test.rank_biserial * self.effect > 0.0),
            }
        };
        (0..self.runs).filter(significant).count() as f64 / f64::from(self.runs)
    }

    /// The fewest participants, from `least` on, that reach `target`, unless that is
    /// above the limit.
    pub fn participants_for(&self, target: f64, least: usize) -> Option<usize> {
        let guess = self.normal_theory(target).ceil();
        if guess > MOST_PARTICIPANTS as f64 {
            return None;
        }
        let enough = |n: usize| n >= least && self.power(n) >= target;
        let (mut too_few, mut ample) = (None, (guess as usize).max(least));
        while !enough(ample) {
            if ample >= MOST_PARTICIPANTS {
                return None;
            }
            too_few = Some(ample);
            ample = (ample + 2 + ample / 8).min(MOST_PARTICIPANTS);
        }
        let mut too_few = too_few.unwrap_or(least - 1);
        while ample - too_few > 1 {
            let middle = too_few.midpoint(ample);
            if enough(middle) {
                ample = middle;
            } else {
                too_few = middle;
            }
        }
        Some(ample)
    }

    /// What a z test would need, which is a little less than these tests do.
    fn normal_theory(&self, target: f64) -> f64 {
        let z = |share: f64| Normal::standard().inverse_cdf(share);
        let (distance, tail) = match self.margin {
            Some(margin) => (margin - self.effect.abs(), self.alpha),
            None => (self.effect.abs(), self.alpha / 2.0),
        };
        ((z(1.0 - tail) + z(target)) * self.sd / distance).powi(2)
    }
}
