//! False-positive rates and coverage on seeded data whose truth is known.
//!
//! `cargo test -p orbital-analysis --lib calibration -- --nocapture` prints the rates.

use std::ops::RangeInclusive;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::bootstrap::{Bootstrap, Estimate, IntervalMethod};
use super::wilcoxon::{ZeroMethod, wilcoxon};
use super::{adjust::holm, index_pairs};
use super::{equivalence::equivalence, friedman::friedman, kruskal_wallis::kruskal_wallis};
use super::{mann_whitney::mann_whitney, ranks::differences, spearman::spearman};

const ALPHA: f64 = 0.05;
const SUBJECTS: usize = 54;
const STUDIES: usize = 4000;
/// Three standard errors either side of 5%.
const NOMINAL: RangeInclusive<f64> = 0.039..=0.061;
const TIME_SIGMA: f64 = 0.3;

struct Source(ChaCha8Rng);

impl Source {
    /// Log-normal, like response times.
    fn times(&mut self, n: usize) -> Vec<f64> {
        (0..n).map(|_| (TIME_SIGMA * self.0.sample::<f64, _>(StandardNormal)).exp()).collect()
    }

    /// Shares of correct trials: near the ceiling, with many ties.
    fn accuracies(&mut self, trials: u8, chance: f64) -> Vec<f64> {
        let mut correct = || (0..trials).filter(|_| self.0.random_bool(chance)).count();
        (0..SUBJECTS).map(|_| correct() as f64 / f64::from(trials)).collect()
    }

    fn three_levels(&mut self) -> Vec<Vec<f64>> {
        (0..3).map(|_| self.times(SUBJECTS)).collect()
    }

    fn time_differences(&mut self, n: usize) -> Vec<f64> {
        differences(&self.times(n), &self.times(n))
    }
}

fn check(name: &str, hits: usize, allowed: RangeInclusive<f64>) {
    let rate = hits as f64 / STUDIES as f64;
    println!("{name}: {:.1}%", 100.0 * rate);
    assert!(allowed.contains(&rate), "{name}: {rate}");
}

fn check_rejections(name: &str, allowed: RangeInclusive<f64>, p: impl Fn(&mut Source) -> f64) {
    let mut source = Source(ChaCha8Rng::seed_from_u64(1));
    check(name, (0..STUDIES).filter(|_| p(&mut source) < ALPHA).count(), allowed);
}

#[test]
fn tests_reject_a_true_null_hypothesis_one_time_in_twenty() {
    for n in [20, SUBJECTS] {
        check_rejections(&format!("Wilcoxon, times, n = {n}"), NOMINAL, |source| {
            wilcoxon(&source.time_differences(n), ZeroMethod::Zsplit).unwrap().p
        });
    }
    for method in [ZeroMethod::Zsplit, ZeroMethod::Pratt, ZeroMethod::Wilcox] {
        // Split zeros add to the variance but not to the statistic, which is conservative.
        let allowed = if method == ZeroMethod::Zsplit { 0.025..=*NOMINAL.end() } else { NOMINAL };
        check_rejections(&format!("Wilcoxon, accuracies, {method:?}"), allowed, |source| {
            wilcoxon(&differences(&source.accuracies(9, 0.96), &source.accuracies(9, 0.96)), method).unwrap().p
        });
    }
    check_rejections("Friedman", NOMINAL, |s| friedman(&s.three_levels()).unwrap().p);
    check_rejections("Kruskal-Wallis", NOMINAL, |s| kruskal_wallis(&s.three_levels()).unwrap().p);
    check_rejections("Mann-Whitney", NOMINAL, |s| mann_whitney(&s.times(SUBJECTS), &s.times(SUBJECTS)).unwrap().p);
    check_rejections("Spearman", NOMINAL, |s| spearman(&s.times(SUBJECTS), &s.times(SUBJECTS)).unwrap().p);
    check_rejections("Holm, any of three pairs", 0.03..=*NOMINAL.end(), |source| {
        let levels = source.three_levels();
        let p = |(a, b): (usize, usize)| Ok(wilcoxon(&differences(&levels[a], &levels[b]), ZeroMethod::Zsplit)?.p);
        holm(&index_pairs(3).map(p).collect::<Vec<_>>()).into_iter().flatten().fold(1.0, f64::min)
    });
    check_rejections("Equivalence, true difference at the margin", NOMINAL, |source| {
        let differences = differences(&source.accuracies(36, 0.97), &source.accuracies(36, 0.92));
        equivalence(&differences, 0.05, ALPHA).unwrap().p
    });
}

fn check_coverage(name: &str, truth: f64, sample: impl Fn(&mut Source) -> Vec<f64>) {
    for interval in [IntervalMethod::Percentile, IntervalMethod::Bca] {
        let mut source = Source(ChaCha8Rng::seed_from_u64(2));
        let mut estimates: Vec<_> = (0..STUDIES).map(|_| Estimate::of(sample(&mut source))).collect();
        for (batch, seed) in estimates.chunks_mut(80).zip(1..) {
            Bootstrap { seed, draws: 2000, interval }.add_intervals(batch);
        }
        let covered = estimates.iter().filter_map(|e| e.ci).filter(|ci| (ci[0]..=ci[1]).contains(&truth));
        check(&format!("Coverage, {name}, {interval:?}"), covered.count(), 0.93..=0.965);
    }
}

#[test]
fn intervals_cover_the_truth_nineteen_times_in_twenty() {
    check_coverage("mean time", (TIME_SIGMA * TIME_SIGMA / 2.0).exp(), |s| s.times(SUBJECTS));
    check_coverage("difference of times", 0.0, |s| s.time_differences(SUBJECTS));
    check_coverage("difference of accuracies", 0.01, |s| differences(&s.accuracies(36, 0.97), &s.accuracies(36, 0.96)));
}
