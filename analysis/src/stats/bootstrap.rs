//! Seeded 95% bootstrap intervals of means, by percentile or BCa.
//!
//! Samples of one size share their resamples, so each drawn index serves many samples at once, in
//! vector registers. An interval still depends only on its own values, the seed and the settings.

use rand::SeedableRng;
use rand::distr::{Distribution, Uniform};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};
use wide::f64x4;

use super::Gap;
use super::describe::{mean, quantile};
use super::ranks::varies;

const TAILS: [f64; 2] = [0.025, 0.975];
/// Samples summed side by side: half of the vector registers of any 64-bit processor.
const LANES: usize = 16;
/// Resampled means held at once. This bounds memory whatever the number of samples.
const MOST_MEANS: usize = 1 << 20;
/// Resamples and subjects summed before moving on, so that their values stay in the cache.
const DRAWS_PER_PASS: usize = 16;
const SUBJECTS_PER_PASS: usize = 128;

pub const DEFAULT_DRAWS: usize = 10_000;
pub const DRAW_LIMITS: std::ops::RangeInclusive<usize> = 100..=1_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum IntervalMethod {
    /// Quantiles of the resampled means
    #[default]
    Percentile,
    /// Bias-corrected and accelerated
    Bca,
}

/// A mean. It has an interval once [`Bootstrap::add_intervals`] has seen it.
#[derive(Clone, Debug, Serialize)]
pub struct Estimate {
    pub n: usize,
    pub mean: Option<f64>,
    pub ci: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
    #[serde(skip)]
    pub values: Vec<f64>,
}

impl Estimate {
    pub fn of(values: Vec<f64>) -> Self {
        let not_computed = Gap::unless_at_least(2, values.len()).err().or((!varies(&values)).then_some(Gap::Constant));
        Self {
            n: values.len(),
            mean: mean(&values).map(|mean| without_noise(mean, &values)),
            ci: None,
            not_computed,
            values,
        }
    }

    /// The mean of the values that are there.
    pub fn of_present(values: &[Option<f64>]) -> Self {
        Self::of(values.iter().flatten().copied().collect())
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Bootstrap {
    pub seed: u64,
    pub draws: usize,
    pub interval: IntervalMethod,
}

impl Bootstrap {
    pub fn new(seed: u64) -> Self {
        Self { seed, draws: DEFAULT_DRAWS, interval: IntervalMethod::default() }
    }

    /// Gives an interval to each estimate that can have one. Many at once cost little
    /// more than one.
    pub fn add_intervals<'a>(&self, estimates: impl IntoIterator<Item = &'a mut Estimate>) {
        let mut open: Vec<_> = estimates.into_iter().filter(|estimate| estimate.not_computed.is_none()).collect();
        let bits = |estimate: &Estimate| estimate.values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
        open.sort_by_cached_key(|estimate| (estimate.n, bits(estimate)));
        // A report has many a sample in several places.
        let mut alike: Vec<_> = open.chunk_by_mut(|a, b| a.values == b.values && a.mean == b.mean).collect();
        self.draw(alike.iter_mut().map(|same| &mut *same[0]).collect());
        for same in alike {
            let ci = same[0].ci;
            same.iter_mut().for_each(|estimate| estimate.ci = ci);
        }
    }

    /// `open` is in order of size.
    fn draw(&self, mut open: Vec<&mut Estimate>) {
        let batch_size = (MOST_MEANS / self.draws / LANES).max(1) * LANES;
        let mut means = Vec::new();
        for batch in open.chunk_by_mut(|a, b| a.n == b.n).flat_map(|same| same.chunks_mut(batch_size)) {
            means.resize(batch.len() * self.draws, 0.0);
            self.resample(batch, &mut means);
            for (estimate, means) in batch.iter_mut().zip(means.chunks_mut(self.draws)) {
                let centre = estimate.mean.unwrap_or_default();
                let influence = estimate.values.iter().map(|value| value - centre);
                estimate.ci = self.ends(centre, influence, means, &estimate.values);
            }
        }
    }

    /// The interval of the mean of `a` minus the mean of `b`, each resampled by itself.
    pub(super) fn of_difference(&self, a: &[f64], b: &[f64]) -> Option<[f64; 2]> {
        let means_of = |values: &[f64], seed| {
            let mut means = vec![0.0; self.draws];
            Self { seed, ..*self }.resample(&[&mut Estimate::of(values.to_vec())], &mut means);
            means
        };
        // With one seed, equally large groups would draw the same places.
        let mut means = means_of(a, self.seed);
        means.iter_mut().zip(means_of(b, !self.seed)).for_each(|(a, b)| *a -= b);
        let (mean_a, mean_b) = (mean(a)?, mean(b)?);
        let influence: Vec<f64> = (a.iter().map(|value| (value - mean_a) / a.len() as f64))
            .chain(b.iter().map(|value| (mean_b - value) / b.len() as f64))
            .collect();
        self.ends(mean_a - mean_b, influence.iter().copied(), &mut means, &[a, b].concat())
    }

    /// The interval around `centre`. `influence` is how far each of the `values` pulls the centre.
    fn ends(
        &self,
        centre: f64,
        influence: impl Iterator<Item = f64> + Clone,
        means: &mut [f64],
        values: &[f64],
    ) -> Option<[f64; 2]> {
        let [low, high] = match self.interval {
            IntervalMethod::Percentile => TAILS,
            IntervalMethod::Bca => bca_tails(centre, influence, means),
        };
        let mut end = |tail| quantile(means, tail).map(|end| without_noise(end, values));
        end(low).zip(end(high)).map(Into::into)
    }

    /// Writes the resampled means of equally large samples, one sample after another.
    fn resample(&self, batch: &[&mut Estimate], means: &mut [f64]) {
        let n = batch.first().map_or(0, |estimate| estimate.n);
        let Ok(subjects) = Uniform::new(0, n as u32) else {
            return;
        };
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let side_by_side = |samples: &[&mut Estimate]| -> Vec<Lanes> {
            let value = |subject: usize, lane: usize| samples.get(lane).map_or(0.0, |sample| sample.values[subject]);
            (0..n).map(|subject| Lanes::from_fn(|lane| value(subject, lane))).collect()
        };
        let panels: Vec<_> = batch.chunks(LANES).map(side_by_side).collect();
        let (mut counts, passes) = (vec![0; n], n.div_ceil(SUBJECTS_PER_PASS));
        let mut drawn = vec![Drawn::NONE; passes * DRAWS_PER_PASS];
        for first in (0..self.draws).step_by(DRAWS_PER_PASS) {
            let drawn = &mut drawn[..passes * DRAWS_PER_PASS.min(self.draws - first)];
            for resample in drawn.chunks_mut(passes) {
                counts.fill(0);
                for _ in 0..n {
                    counts[subjects.sample(&mut random) as usize] += 1;
                }
                resample.iter_mut().zip(counts.chunks(SUBJECTS_PER_PASS)).for_each(|(own, counts)| own.set(counts));
            }
            for (panel, means) in panels.iter().zip(means.chunks_mut(LANES * self.draws)) {
                for (draw, sums) in (first..).zip(sum_resamples(panel, drawn)) {
                    for lane in 0..means.len() / self.draws {
                        means[lane * self.draws + draw] = sums.get(lane) / n as f64;
                    }
                }
            }
        }
    }
}

/// One subject's values in several samples, aligned to fill two cache lines and not touch three.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([f64x4; LANES / 4]);

impl Lanes {
    fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|part| f64x4::new(std::array::from_fn(|lane| value(4 * part + lane)))))
    }

    fn get(&self, lane: usize) -> f64 {
        self.0[lane / 4].as_array_ref()[lane % 4]
    }
}

/// The subjects of one pass that a resample drew, each with how often. Over a third are never drawn.
#[derive(Clone)]
struct Drawn {
    subjects: [(usize, f64); SUBJECTS_PER_PASS],
    len: usize,
}

impl Drawn {
    const NONE: Self = Self { subjects: [(0, 0.0); SUBJECTS_PER_PASS], len: 0 };

    fn set(&mut self, counts: &[u32]) {
        let mut len = 0;
        // Without a branch, which no processor could predict.
        for (subject, &count) in counts.iter().enumerate() {
            self.subjects[len] = (subject, count.into());
            len += usize::from(count > 0);
        }
        self.len = len;
    }
}

/// The sums of each resample. Reading subjects in order, and not as drawn, keeps the cost of
/// each the same in samples that outgrow the cache.
fn sum_resamples(panel: &[Lanes], drawn: &[Drawn]) -> Vec<Lanes> {
    let passes = panel.len().div_ceil(SUBJECTS_PER_PASS);
    let mut sums = vec![Lanes::default(); drawn.len() / passes];
    for (pass, rows) in panel.chunks(SUBJECTS_PER_PASS).enumerate() {
        for (sums, resample) in sums.iter_mut().zip(drawn.chunks(passes)) {
            *sums = add_rows(*sums, rows, &resample[pass]);
        }
    }
    sums
}

/// Written out, also in place of `splat`: a build for size keeps short loops, and then these values in memory.
fn add_rows(Lanes([mut a, mut b, mut c, mut d]): Lanes, rows: &[Lanes], drawn: &Drawn) -> Lanes {
    for &(subject, count) in &drawn.subjects[..drawn.len] {
        let (Lanes(row), count) = (&rows[subject], f64x4::new([count, count, count, count]));
        (a, b, c, d) = (a + count * row[0], b + count * row[1], c + count * row[2], d + count * row[3]);
    }
    Lanes([a, b, c, d])
}

/// Zero for a mean that is only the rounding error of `values`, so that it has no false sign.
pub(super) fn without_noise(mean: f64, values: &[f64]) -> f64 {
    if values.iter().any(|value| mean.abs() < 1e-9 * value.abs()) { 0.0 } else { mean }
}

/// The tail shares after Efron's correction for bias and skew.
fn bca_tails(centre: f64, influence: impl Iterator<Item = f64> + Clone, means: &[f64]) -> [f64; 2] {
    let moment = |power| influence.clone().map(|pull| pull.powi(power)).sum::<f64>();
    let spread = moment(2).sqrt();
    // The jackknife estimate of the acceleration has this closed form for a mean.
    let acceleration = moment(3) / (6.0 * spread.powi(3));
    // Discrete data often resample to the observed mean itself. Those draws count half.
    let noise = spread * 1e-11;
    let below = |limit: f64| means.iter().filter(|&&mean| mean < limit).count() as f64;
    let draws = means.len() as f64;
    let share = (below(centre - noise) + below(centre + noise)).clamp(1.0, 2.0 * draws - 1.0) / (2.0 * draws);
    let normal = Normal::standard();
    let bias = normal.inverse_cdf(share);
    TAILS.map(|tail| {
        let z = bias + normal.inverse_cdf(tail);
        normal.cdf(bias + z / (1.0 - acceleration * z))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn skewed() -> Estimate {
        Estimate::of((1..=20).map(|i| (f64::from(i) / 4.0).exp()).collect())
    }

    fn interval(bootstrap: Bootstrap, mut estimate: Estimate) -> [f64; 2] {
        bootstrap.add_intervals([&mut estimate]);
        estimate.ci.unwrap()
    }

    #[test]
    fn a_share_gets_the_binomial_quantiles() {
        let coin = Estimate::of((0..20).map(|i| f64::from(i % 2)).collect());
        assert_eq!(interval(Bootstrap { draws: 100_000, ..Bootstrap::new(1) }, coin), [0.3, 0.7]);
    }

    #[test]
    fn resampled_means_are_those_of_drawing_one_value_at_a_time() {
        let bootstrap = Bootstrap { draws: 2 * DRAWS_PER_PASS + 3, ..Bootstrap::new(5) };
        for n in [2, SUBJECTS_PER_PASS, 2 * SUBJECTS_PER_PASS + 7] {
            let sample = |k: usize| Estimate::of((0..n).map(|i| ((i * i + k) as f64).sin()).collect());
            let mut samples: Vec<_> = (0..LANES + 1).map(sample).collect();
            let mut means = vec![0.0; samples.len() * bootstrap.draws];
            bootstrap.resample(&samples.iter_mut().collect::<Vec<_>>(), &mut means);
            let subjects = Uniform::new(0, n as u32).unwrap();
            for (sample, means) in samples.iter().zip(means.chunks(bootstrap.draws)) {
                let mut random = ChaCha8Rng::seed_from_u64(bootstrap.seed);
                for found in means {
                    let sum: f64 = (0..n).map(|_| sample.values[subjects.sample(&mut random) as usize]).sum();
                    assert!((found - sum / n as f64).abs() < 1e-12, "{n} subjects");
                }
            }
        }
    }

    #[test]
    fn differences_that_cancel_have_a_mean_of_exactly_zero() {
        let thirds = super::super::ranks::differences(&[1.0; 3], &[2.0 / 3.0, 2.0 / 3.0, 5.0 / 3.0]);
        assert_ne!(mean(&thirds), Some(0.0));
        assert_eq!(Estimate::of(thirds).mean, Some(0.0));
    }

    #[test]
    fn skewed_data_get_the_intervals_of_scipy() {
        // scipy.stats.bootstrap with 2,000,000 resamples.
        for (method, expected) in [(IntervalMethod::Percentile, [16.93, 52.73]), (IntervalMethod::Bca, [18.98, 56.79])]
        {
            let found = interval(Bootstrap { seed: 1, draws: 200_000, interval: method }, skewed());
            for (found, expected) in found.into_iter().zip::<[f64; 2]>(expected) {
                assert!((found - expected).abs() < 0.25, "{method:?}: {found} against {expected}");
            }
        }
    }

    #[test]
    fn an_interval_depends_on_the_seed_but_not_on_its_company() {
        let mut many: Vec<_> = (0..150).map(|i| Estimate::of((0..19 + i % 2).map(f64::from).collect())).collect();
        many.push(skewed());
        Bootstrap::new(7).add_intervals(&mut many);
        assert_eq!(many[150].ci, Some(interval(Bootstrap::new(7), skewed())));
        assert_ne!(many[150].ci, Some(interval(Bootstrap::new(8), skewed())));
    }
}
