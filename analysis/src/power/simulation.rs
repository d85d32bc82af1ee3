//! The share of simulated studies in which a test over participants is significant.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::stats::mann_whitney::mann_whitney;
use crate::stats::student::Uncertain;
use crate::stats::wilcoxon::{ZeroMethod, fewest_pairs, wilcoxon};

pub const MOST_PARTICIPANTS: usize = 5000;

/// Participants' differences, or in two groups their means, are drawn from a normal distribution.
#[derive(Clone, Copy, Serialize)]
pub struct Simulation {
    pub effect: f64,
    pub sd: f64,
    pub between: bool,
    /// With a margin the test is one of equivalence, otherwise a rank test.
    pub margin: Option<f64>,
    pub alpha: f64,
    pub runs: u32,
    pub seed: u64,
}

impl Simulation {
    pub fn groups(&self) -> usize {
        1 + usize::from(self.between)
    }

    /// The share of the runs that succeed.
    pub fn share(&self, succeeds: impl Fn(&mut ChaCha8Rng) -> bool) -> f64 {
        let run = |run: &u32| {
            // A stream for each run keeps its first participants when more are added, so
            // that power rises smoothly.
            let mut random = ChaCha8Rng::seed_from_u64(self.seed);
            random.set_stream(u64::from(*run));
            succeeds(&mut random)
        };
        (0..self.runs).filter(run).count() as f64 / f64::from(self.runs)
    }

    pub fn power(&self, participants: usize) -> f64 {
        self.share(|random| {
            let mut draw = |mean: f64| mean + self.sd * random.sample::<f64, _>(StandardNormal);
            let (mut a, mut b) = (Vec::with_capacity(participants), Vec::new());
            for participant in 0..participants {
                if participant % self.groups() == 0 { a.push(draw(self.effect)) } else { b.push(draw(0.0)) }
            }
            let finds = |p: f64, direction: f64| p < self.alpha && direction * self.effect > 0.0;
            match (self.margin, self.between) {
                (Some(margin), true) => Uncertain::welch(&a, &b).is_ok_and(|t| t.equivalence_p(margin) < self.alpha),
                (Some(margin), false) => Uncertain::mean(&a).is_ok_and(|t| t.equivalence_p(margin) < self.alpha),
                (None, true) => mann_whitney(&a, &b).is_ok_and(|test| finds(test.p, test.rank_biserial)),
                (None, false) => {
                    wilcoxon(&a, ZeroMethod::default()).is_ok_and(|test| finds(test.p, test.rank_biserial))
                }
            }
        })
    }

    /// The fewest participants that reach `target`, in equal groups, unless that is above the limit.
    pub fn participants_for(&self, target: f64) -> Option<usize> {
        let groups = self.groups();
        let least = if self.between { 2 } else { fewest_pairs(self.alpha) };
        let guess = groups as f64 * self.sd.powi(2) / self.variance_for(target);
        fewest(least, guess, MOST_PARTICIPANTS / groups, |each| self.power(each * groups) >= target)
            .map(|each| each * groups)
    }

    /// The variance of the estimate at which a z test would reach `target`. These tests need a little less.
    pub fn variance_for(&self, target: f64) -> f64 {
        let z = |share: f64| Normal::standard().inverse_cdf(share);
        let (distance, tail) = match self.margin {
            Some(margin) => (margin - self.effect.abs(), self.alpha),
            None => (self.effect.abs(), self.alpha / 2.0),
        };
        (distance / (z(1.0 - tail) + z(target))).powi(2)
    }
}

/// The least number from `least` to `most` that is enough. `guess` should not be far above it.
pub fn fewest(least: usize, guess: f64, most: usize, enough: impl Fn(usize) -> bool) -> Option<usize> {
    if guess.ceil() > most as f64 {
        return None;
    }
    let (mut too_few, mut ample) = (least - 1, (guess.ceil() as usize).max(least));
    while !enough(ample) {
        if ample >= most {
            return None;
        }
        too_few = ample;
        ample = (ample + 2 + ample / 8).min(most);
    }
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
