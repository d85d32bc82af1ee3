//! Every pair of a factor's levels, as `a` minus `b`.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::data::{Cell, Data};
use super::options::Settings;
use crate::stats::binary::{McNemar, is_binary, mcnemar};
use crate::stats::bootstrap::Estimate;
use crate::stats::crossed::over_items;
use crate::stats::equivalence::Equivalence;
use crate::stats::independent::Difference;
use crate::stats::mann_whitney::mann_whitney;
use crate::stats::ranks::differences;
use crate::stats::student::Student;
use crate::stats::wilcoxon::wilcoxon;
use crate::stats::{Gap, Outcome, adjust, index_pairs};

pub const ALPHA: f64 = 0.05;

#[derive(Clone, Serialize)]
pub struct Pair {
    pub a: String,
    pub b: String,
    #[serde(flatten, serialize_with = "as_difference")]
    pub difference: Estimate,
    pub statistic: Option<f64>,
    pub rank_biserial: Option<f64>,
    pub p: Option<f64>,
    pub p_adjusted: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
    /// The difference of the subjects' medians, where a cell has three trials or more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub of_medians: Option<Estimate>,
    /// The ratio of geometric means, where all values are positive. It is held as its logarithm.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_ratio")]
    pub ratio: Option<Estimate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mcnemar: Option<Adjusted<McNemar>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over_items: Option<Adjusted<Student>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equivalence: Option<Outcome<Equivalence>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equivalence_over_items: Option<Outcome<Equivalence>>,
}

/// A test with its p after Holm's correction for the factor's pairs.
#[derive(Clone, Serialize)]
pub struct Adjusted<T> {
    #[serde(flatten)]
    pub test: Outcome<T>,
    pub p_adjusted: Option<f64>,
}

fn adjusted<T>(tests: impl Iterator<Item = Result<T, Gap>>, p: fn(&T) -> f64) -> impl Iterator<Item = Adjusted<T>> {
    let tests: Vec<Outcome<T>> = tests.map(Outcome::from).collect();
    let corrected = adjust::holm(&tests.iter().map(|test| test.map(p)).collect::<Vec<_>>());
    tests.into_iter().zip(corrected).map(|(test, p_adjusted)| Adjusted { test, p_adjusted })
}

/// `values` are the factor's margins. Pairs within subjects still lack their bootstrap intervals.
pub fn of(data: &Data, factor: usize, values: &[Vec<f64>], settings: &Settings) -> Vec<Pair> {
    let own = &data.factors[factor];
    let pairs = || index_pairs(values.len());
    let difference = |values: &[Vec<f64>], a: usize, b: usize| {
        if !own.between {
            return Estimate::of(differences(&values[a], &values[b]));
        }
        let Difference { n, mean, ci, not_computed } = Difference::of(&values[a], &values[b], &settings.bootstrap);
        Estimate { n: n[0] + n[1], mean, ci, not_computed, values: Vec::new() }
    };
    let rank_test = |(a, b): (usize, usize)| match own.between {
        true => mann_whitney(&values[a], &values[b]).map(|t| [t.statistic, t.rank_biserial, t.p]),
        false => wilcoxon(&differences(&values[a], &values[b]), settings.zero_method)
            .map(|t| [t.statistic, t.rank_biserial, t.p]),
    };
    let student = |a: usize, b: usize| match own.between {
        true => Student::welch(&values[a], &values[b]),
        false => Student::of_mean(&differences(&values[a], &values[b])),
    };

    let all = || data.cells().flat_map(Cell::values);
    let has_medians = data.cells().any(|cell| cell.trials.len() > 2) && all().any(|v| v != 0.0 && v != 1.0);
    let medians = has_medians.then(|| data.margins(factor, Cell::median));
    let logarithms =
        (!settings.log && all().all(|value| value > 0.0)).then(|| data.margins(factor, Cell::mean_logarithm));
    let mut changes = (!own.between && is_binary(values))
        .then(|| adjusted(pairs().map(|(a, b)| mcnemar(&values[a], &values[b])), |test| test.p));
    let mut crossed = (!data.items.is_empty()).then(|| {
        let trials: Vec<_> = (0..values.len()).map(|level| data.observations(factor, level)).collect();
        let tests: Vec<_> = pairs().map(|(a, b)| over_items(&trials[a], &trials[b], own.pairing())).collect();
        adjusted(tests.into_iter(), |test| test.p)
    });

    let pair = |((a, b), ranks): ((usize, usize), Adjusted<[f64; 3]>)| {
        let [statistic, rank_biserial, p] = ranks.test.map(|numbers| numbers.map(Some)).unwrap_or_default();
        let (means, over_items) = (difference(values, a, b), crossed.as_mut().and_then(Iterator::next));
        let within_margin = |test: Result<Student, Gap>, margin| test.and_then(|t| t.equivalence(margin, ALPHA)).into();
        Pair {
            a: own.levels[a].clone(),
            b: own.levels[b].clone(),
            statistic,
            rank_biserial,
            p,
            p_adjusted: ranks.p_adjusted,
            not_computed: ranks.test.get().err().or(means.not_computed),
            of_medians: medians.as_ref().map(|medians| difference(medians, a, b)),
            ratio: logarithms
                .as_ref()
                .map(|logs| difference(logs, a, b))
                .or_else(|| settings.log.then(|| means.clone())),
            mcnemar: changes.as_mut().and_then(Iterator::next),
            equivalence: settings.margin.map(|margin| within_margin(student(a, b), margin)),
            equivalence_over_items: (over_items.as_ref().zip(settings.margin))
                .map(|(crossed, margin)| within_margin(crossed.test.get().copied(), margin)),
            over_items,
            difference: means,
        }
    };
    pairs().zip(adjusted(pairs().map(rank_test), |numbers| numbers[2])).map(pair).collect()
}

impl Pair {
    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        [&mut self.difference].into_iter().chain(&mut self.of_medians).chain(&mut self.ratio)
    }
}

/// The ratio that a difference of logarithms stands for.
pub fn exponential(estimate: &Estimate) -> Estimate {
    let (mean, ci) = (estimate.mean.map(f64::exp), estimate.ci.map(|ci| ci.map(f64::exp)));
    Estimate { mean, ci, values: Vec::new(), ..*estimate }
}

fn as_ratio<S: Serializer>(logarithm: &Option<Estimate>, serializer: S) -> Result<S::Ok, S::Error> {
    logarithm.as_ref().map(exponential).serialize(serializer)
}

fn as_difference<S: Serializer>(difference: &Estimate, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("mean_difference", &difference.mean)?;
    map.serialize_entry("ci", &difference.ci)?;
    map.end()
}
