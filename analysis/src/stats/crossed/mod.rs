//! The difference between two levels, with an error that holds for new subjects and new items.
//!
//! Its variance is that over subjects plus that over items, less the residual noise that both
//! contain. Where everyone sees every item at both levels, this is the quasi-F ratio of Clark (1973).
//! Other layouts take the same path, because each level is fitted by itself, and items are matched
//! across the levels only where they occur in both.

#[cfg(test)]
mod calibration;
mod fit;
mod observation;
mod table;

use std::collections::BTreeMap;

use super::Gap;
use super::student::{Student, Uncertain, Variance};
use fit::{Fit, Item};
pub use observation::{Observation, Pairing};

/// A variance below this share of the values' mean square is rounding noise.
const NOISE: f64 = 1e-24;

/// The mean over subjects of their means in `a`, minus that in `b`.
pub fn over_items(a: &[Observation], b: &[Observation], pairing: Pairing) -> Result<Student, Gap> {
    Sources::of(a, b, pairing)?.difference().map(Student::from)
}

/// What the variance of a difference is made of.
#[derive(Clone, Copy, Debug)]
pub struct Sources {
    pub estimate: f64,
    /// Over subjects, for these items. It contains `residual`.
    pub subjects: Variance,
    /// Over items, for these subjects. It contains `residual`.
    pub items: Variance,
    pub residual: Variance,
}

impl Sources {
    pub fn of(a: &[Observation], b: &[Observation], pairing: Pairing) -> Result<Self, Gap> {
        let kept = |own: &[Observation], other: &[Observation]| -> Vec<Observation> {
            if pairing == Pairing::Between {
                return own.to_vec();
            }
            let mut paired: Vec<usize> =
                other.chunk_by(|a, b| a.subject == b.subject).map(|run| run[0].subject).collect();
            paired.sort_unstable();
            let runs = own.chunk_by(|a, b| a.subject == b.subject);
            runs.filter(|run| paired.binary_search(&run[0].subject).is_ok()).collect::<Vec<_>>().concat()
        };
        let (a, b) = (Fit::of(kept(a, b))?, Fit::of(kept(b, a))?);
        let noise = NOISE * (a.mean_square + b.mean_square);
        let clean = |variance: Variance| if variance.value > noise { variance } else { Variance::default() };
        let subjects = match pairing {
            Pairing::Within => {
                over_subjects(a.subjects.iter().zip(&b.subjects).map(|(a, b)| ([a.list, b.list], a.mean - b.mean)))?
            }
            Pairing::Between => {
                let of = |fit: &Fit| over_subjects(fit.subjects.iter().map(|own| (own.list, own.mean)));
                Variance::sum(&[of(&a)?, of(&b)?])
            }
        };
        Ok(Self {
            estimate: super::bootstrap::without_noise(a.mean - b.mean, &[a.mean, b.mean]),
            subjects: clean(subjects),
            items: clean(between_items(&a.items, &b.items)),
            residual: clean(residual(&a, &b, pairing)),
        })
    }

    pub fn difference(&self) -> Result<Uncertain, Gap> {
        // By chance either may fall below the noise that it contains. The truth cannot.
        let noise = self.residual.value.min(self.subjects.value.max(self.items.value));
        let at_least_noise = |variance: Variance| Variance { value: variance.value.max(noise), ..variance };
        let (subjects, items) = (at_least_noise(self.subjects), at_least_noise(self.items));
        let parts = [subjects, items, Variance { value: noise, ..self.residual }];
        let Variance { value, df } = Variance::made_of(subjects.value + items.value - noise, &parts);
        let fewest = [subjects.df, items.df].into_iter().filter(|&df| df > 0.0).fold(f64::INFINITY, f64::min);
        Uncertain::new(self.estimate, Variance { value, df: df.max(fewest) })
    }
}

/// The variance of the mean score. Lists differ by their items, which count elsewhere, so subjects
/// are compared only with others of their list.
fn over_subjects<K: Ord>(scores: impl Iterator<Item = (K, f64)>) -> Result<Variance, Gap> {
    let mut lists: BTreeMap<K, Vec<f64>> = BTreeMap::new();
    scores.for_each(|(list, score)| lists.entry(list).or_default().push(score));
    let subjects: usize = lists.values().map(Vec::len).sum();
    Gap::unless_at_least(lists.len() + 1, subjects)?;
    let squares = lists.values().map(|scores| {
        let mean = scores.iter().sum::<f64>() / scores.len() as f64;
        scores.iter().map(|score| (score - mean).powi(2)).sum::<f64>()
    });
    let df = (subjects - lists.len()) as f64;
    Ok(Variance { value: squares.sum::<f64>() / df / subjects as f64, df })
}

/// Items of both levels, of the first only and of the second only may each vary differently.
fn between_items(a: &BTreeMap<usize, Item>, b: &BTreeMap<usize, Item>) -> Variance {
    let both = a.iter().filter_map(|(id, a)| Some(a.minus(b.get(id)?))).collect();
    let only = |own: &BTreeMap<usize, Item>, other: &BTreeMap<usize, Item>| -> Vec<Item> {
        own.iter().filter(|(id, _)| !other.contains_key(id)).map(|(_, item)| *item).collect()
    };
    Variance::sum(&[both, only(a, b), only(b, a)].map(|items| {
        let sum = |part: fn(&Item) -> f64| items.iter().map(part).sum::<f64>();
        // Items that are seen unequally often are worth fewer.
        let worth = sum(|item| item.weight.powi(2)).powi(2) / sum(|item| item.weight.powi(4));
        let df = worth * sum(|item| item.freedom) / items.len() as f64;
        Variance { value: sum(|item| item.pull.powi(2)), df: df.max(1.0) }
    }))
}

fn residual(a: &Fit, b: &Fit, pairing: Pairing) -> Variance {
    let squares: f64 = a.residuals.iter().chain(&b.residuals).map(|(_, pull)| pull * pull).sum();
    // What a subject makes of an item at both levels cancels in the difference.
    let mut second = b.residuals.iter().filter(|_| pairing == Pairing::Within).peekable();
    let product = |(cell, pull): &([usize; 2], f64)| {
        while second.next_if(|(other, _)| other < cell).is_some() {}
        Some(pull * second.next_if(|(other, _)| other == cell)?.1)
    };
    let products: Vec<f64> = a.residuals.iter().filter_map(product).collect();
    let distinct = 1.0 - products.len() as f64 / (a.residuals.len() + b.residuals.len()).max(1) as f64;
    let df = (a.residual_df + b.residual_df) * distinct;
    Variance { value: squares - 2.0 * products.iter().sum::<f64>(), df: df.max(1.0) }
}
