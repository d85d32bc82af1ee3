//! The stimuli as a sample: a contrast over participants and items together, and item by item.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::class::Class;
use super::data::{Data, Datum};
use super::measure::Measure;
use crate::export::factor::{Factor, Pick};
use crate::export::records::{Condition, Register};
use crate::export::study::Study;
use crate::stats::Gap;
use crate::stats::crossed::{Observation, Pairing, over_items};
use crate::stats::describe::{mean, mean_of};
use crate::stats::student::Student;

/// With more items than this, single intervals could not be told apart in a figure.
const MOST_INTERVALS: usize = 120;

/// `a` against `b` for new participants and new items.
#[derive(Clone, Copy, Serialize)]
pub struct OverItems {
    pub scale: Comparing,
    pub estimate: f64,
    pub ci: [f64; 2],
    pub statistic: f64,
    pub df: f64,
    pub p: f64,
    pub items: usize,
    #[serde(skip)]
    pub student: Student,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Comparing {
    Difference,
    /// Of geometric means. One long pause would drown a difference of times.
    Ratio,
}

impl Comparing {
    fn of(data: &Data) -> Self {
        if data.measure == Measure::LogTime { Self::Ratio } else { Self::Difference }
    }

    fn shown(self, value: f64) -> f64 {
        if self == Self::Ratio { value.min(700.0).exp() } else { value }
    }
}

/// The values at one level that belong to an item. Their class is made by the other factors within participants.
pub fn observations(data: &Data, level: Pick) -> Vec<Observation> {
    let (export, mut classes) = (data.export, Register::default());
    let numbers: Vec<_> =
        export.conditions.values.iter().map(|c| classes.number(&other_levels(&export.study, c, level))).collect();
    let (_, in_order) = classes.sorted();
    let observation = |(subject, datum): (usize, Datum)| {
        let class = in_order[numbers[datum.condition as usize] as usize] as usize;
        Some(Observation { class, ..Observation::new(subject, datum.item? as usize, datum.value) })
    };
    data.within(&Class::of([level])).filter_map(observation).collect()
}

fn other_levels(study: &Study, condition: &Condition, level: Pick) -> Condition {
    let is_other = |factor: &Factor| !factor.between && factor.index != level.factor.index;
    let levels = study.factors.iter().zip(&condition.levels).map(|(factor, own)| own.filter(|_| is_other(factor)));
    Condition { set: condition.set, levels: levels.collect() }
}

pub fn pairing(level: Pick) -> Pairing {
    if level.factor.between { Pairing::Between } else { Pairing::Within }
}

impl OverItems {
    pub fn of(data: &Data, levels: [Pick; 2]) -> Result<Self, Gap> {
        let [a, b] = levels.map(|level| observations(data, level));
        let student = over_items(&a, &b, pairing(levels[0]))?;
        let mut shown = vec![false; data.export.items.len()];
        a.iter().chain(&b).for_each(|observation| shown[observation.item] = true);
        let scale = Comparing::of(data);
        Ok(Self {
            scale,
            estimate: scale.shown(student.estimate),
            ci: student.ci.map(|end| scale.shown(end)),
            statistic: student.statistic,
            df: student.df,
            p: student.p,
            items: shown.iter().filter(|&&shown| shown).count(),
            student,
        })
    }

    /// With the two levels exchanged.
    pub fn reversed(self) -> Self {
        let turned = |value: f64| if self.scale == Comparing::Ratio { value.max(1e-300).recip() } else { -value };
        let ci = [turned(self.ci[1]), turned(self.ci[0])];
        Self { estimate: turned(self.estimate), ci, statistic: -self.statistic, ..self }
    }
}

/// One item's means, of times the geometric ones.
#[derive(Serialize)]
pub struct ItemEffect<'a> {
    pub item: &'a str,
    pub mean_a: Option<f64>,
    pub mean_b: Option<f64>,
    /// `a` minus `b`, or for times `a` over `b`, if the item was shown at both levels.
    pub effect: Option<f64>,
    /// A 95% t interval over the participants.
    pub ci: Option<[f64; 2]>,
}

/// In the order of the items' names.
pub fn effects<'a>(data: &Data<'a>, levels: [Pick; 2]) -> Vec<ItemEffect<'a>> {
    let [a, b] = levels.map(|level| subject_means(&observations(data, level)));
    let items: BTreeSet<usize> = a.keys().chain(b.keys()).copied().collect();
    let (scale, none) = (Comparing::of(data), Vec::new());
    let effect = |&item: &usize| {
        let sides = [&a, &b].map(|side| side.get(&item).unwrap_or(&none));
        let values = sides.map(|side| side.iter().map(|&(_, value)| value).collect::<Vec<_>>());
        let other = |subject| sides[1].binary_search_by_key(&subject, |&(s, _)| s).ok().map(|at| sides[1][at].1);
        let paired: Vec<f64> = sides[0].iter().filter_map(|&(subject, value)| Some(value - other(subject)?)).collect();
        let crossed = 2 * paired.len() > sides[0].len().max(sides[1].len());
        let means = values.each_ref().map(|values| mean(values));
        let effect = if crossed { mean(&paired) } else { means[0].zip(means[1]).map(|(a, b)| a - b) };
        let student = || if crossed { Student::of_mean(&paired) } else { Student::welch(&values[0], &values[1]) };
        let [mean_a, mean_b, effect] = [means[0], means[1], effect].map(|value| value.map(|value| scale.shown(value)));
        let ci = (items.len() <= MOST_INTERVALS).then(student).and_then(Result::ok);
        let ci = ci.map(|student| student.ci.map(|end| scale.shown(end)));
        ItemEffect { item: &data.export.items[item], mean_a, mean_b, effect, ci }
    };
    items.iter().map(effect).collect()
}

/// For each item, its subjects in order with their means.
fn subject_means(observations: &[Observation]) -> BTreeMap<usize, Vec<(usize, f64)>> {
    let mut items: BTreeMap<usize, Vec<(usize, f64)>> = BTreeMap::new();
    for observation in observations {
        items.entry(observation.item).or_default().push((observation.subject, observation.value));
    }
    for values in items.values_mut() {
        let own = values.chunk_by(|a, b| a.0 == b.0);
        *values = own.filter_map(|own| Some((own[0].0, mean_of(own.iter().map(|&(_, value)| value))?))).collect();
    }
    items
}
