//! The values of one measure, whichever table they come from, and participants' means of them.

use std::collections::BTreeMap;

use super::class::Class;
use super::measure::{Measure, Score};
use super::sample::{Sample, Subject};
use crate::export::Export;
use crate::export::plan::Plan;
use crate::export::records::{Answer, Value, numbered};
use crate::export::set::Set;
use crate::stats::describe::mean_of;
use crate::stats::repeated::Column;

#[derive(Clone, Copy)]
pub struct Datum {
    pub condition: u32,
    pub item: Option<u32>,
    pub value: f64,
}

pub struct Data<'a> {
    pub export: &'a Export,
    pub measure: Measure<'a>,
    /// The values of each subject of the sample.
    rows: Vec<Vec<Datum>>,
    /// Whether single answers of yes or no get tests of their own.
    binary: bool,
}

impl<'a> Data<'a> {
    /// `sets` limits the values that belong to a set.
    pub fn of(sample: &Sample<'a>, measure: Measure<'a>, sets: &[&Set]) -> Self {
        let export = sample.export;
        let in_sets = |index: Option<usize>| index.is_none_or(|index| sets.iter().any(|set| set.index == index));
        let wanted: Vec<bool> = export.conditions.values.iter().map(|condition| in_sets(condition.set)).collect();
        let own = |subject| {
            let mut row = values(sample, subject, measure);
            row.retain(|datum| wanted[datum.condition as usize]);
            row
        };
        let binary = measure.is_share() && !sets.iter().any(|set| set.protocol.ranks_only);
        Self { export, measure, rows: sample.subjects.iter().map(own).collect(), binary }
    }

    pub fn plan(&self) -> &'a Plan {
        &self.export.study.analysis
    }

    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    fn mask(&self, class: &Class) -> Vec<bool> {
        self.export.conditions.values.iter().map(|condition| class.holds(condition)).collect()
    }

    /// Each subject's mean in the class.
    pub fn means(&self, class: &Class) -> Column {
        let mask = self.mask(class);
        let mean = |row: &Vec<Datum>| mean_of(row.iter().filter(|d| mask[d.condition as usize]).map(|d| d.value));
        self.rows.iter().map(mean).collect()
    }

    /// The values in the class, each with the index of its subject.
    pub fn within(&self, class: &Class) -> impl Iterator<Item = (usize, Datum)> + use<'_, 'a> {
        let mask = self.mask(class);
        let all =
            self.rows.iter().enumerate().flat_map(|(subject, row)| row.iter().map(move |&datum| (subject, datum)));
        all.filter(move |(_, datum)| mask[datum.condition as usize])
    }

    /// Whether each subject has at most one yes or no in each of the classes.
    pub fn is_binary(&self, classes: &[Class]) -> bool {
        let once = |class| {
            let mut last = None;
            self.within(class).all(|(subject, _)| last.replace(subject) != Some(subject))
        };
        self.binary && classes.iter().all(once)
    }
}

fn values<'a>(sample: &Sample<'a>, subject: &Subject<'a>, measure: Measure<'a>) -> Vec<Datum> {
    match measure {
        Measure::Threshold => (subject.participant.thresholds.iter())
            .filter_map(|threshold| Some(Datum { condition: threshold.condition, item: None, value: threshold.value? }))
            .collect(),
        Measure::Question(question) => subject.answers(question.index).filter_map(|a| datum(subject, a)).collect(),
        Measure::Score(score) => scores(sample, subject, score),
        _ => (subject.trials.iter())
            .filter_map(|trial| {
                let value = measure.of_trial(trial, subject, sample.plan())?;
                Some(Datum { condition: trial.condition, item: trial.item, value })
            })
            .collect(),
    }
}

fn datum(subject: &Subject, answer: &Answer) -> Option<Datum> {
    let Value::Number(value) = answer.value else { return None };
    let item = answer.trial.and_then(|number| numbered(&subject.trials, number)?.item);
    Some(Datum { condition: answer.condition, item, value })
}

/// A score for each occasion on which all its items were answered.
fn scores<'a>(sample: &Sample<'a>, subject: &Subject, score: Score<'a>) -> Vec<Datum> {
    let items = score.items(sample.study());
    let mut occasions = BTreeMap::new();
    for item in &items {
        for (answer, datum) in subject.answers(item.index).filter_map(|a| Some((a, datum(subject, a)?))) {
            let occasion = (answer.trial, sample.export.condition(answer.condition));
            let (count, sum) = occasions.entry(occasion).or_insert((0, Datum { value: 0.0, ..datum }));
            *count += 1;
            sum.value += score.oriented(item, datum.value);
        }
    }
    let complete = occasions.into_values().filter(|(count, _)| *count == items.len());
    complete.map(|(_, sum)| Datum { value: score.of_sum(&items, sum.value), ..sum }).collect()
}
