//! The subjects' trials by cell, and as one factor sees them. Over the other factors, each cell counts equally.

use crate::input::number::{DecimalMark, unambiguous};
use crate::stats::crossed::{Observation, Pairing};
use crate::stats::describe::{mean_of, median};

pub struct Data {
    /// Within subjects, then between.
    pub factors: Vec<Factor>,
    /// Those that have a value in every cell, in the order of their ids.
    pub subjects: Vec<Subject>,
    /// Empty unless a column names them.
    pub items: Vec<String>,
    pub rows_used: usize,
    /// Rows without a subject, level or value.
    pub rows_missing: usize,
    /// Rows that fail a condition.
    pub rows_filtered: usize,
    /// Subjects that lack a level.
    pub subjects_dropped: usize,
    pub warnings: Vec<String>,
}

pub struct Factor {
    pub name: String,
    pub between: bool,
    pub levels: Vec<String>,
}

pub struct Subject {
    /// The level of each between factor.
    pub group: Vec<usize>,
    /// For each combination of within levels. The last factor varies fastest.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub trials: Vec<Trial>,
    /// The mean answer to each question of a scale.
    pub answers: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Trial {
    pub item: usize,
    pub value: f64,
}

impl Cell {
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.trials.iter().map(|trial| trial.value)
    }

    pub fn mean(&self) -> f64 {
        mean_of(self.values()).unwrap_or_default()
    }

    pub fn median(&self) -> f64 {
        median(self.values()).unwrap_or_default()
    }

    pub fn mean_logarithm(&self) -> f64 {
        mean_of(self.values().map(f64::ln)).unwrap_or_default()
    }
}

impl Factor {
    pub fn pairing(&self) -> Pairing {
        if self.between { Pairing::Between } else { Pairing::Within }
    }

    /// The levels, if all are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        let mark = self.levels.iter().find_map(|level| DecimalMark::shown_by(level));
        self.levels.iter().map(|level| unambiguous(level).or_else(|| mark?.read(level))).collect()
    }
}

impl Data {
    pub fn within(&self) -> &[Factor] {
        &self.factors[..self.factors.partition_point(|factor| !factor.between)]
    }

    pub fn between(&self) -> &[Factor] {
        &self.factors[self.within().len()..]
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.subjects.iter().flat_map(|subject| &subject.cells)
    }

    /// The level of a factor in one of a subject's cells.
    pub fn level(&self, subject: &Subject, cell: usize, factor: usize) -> usize {
        match factor.checked_sub(self.within().len()) {
            Some(between) => subject.group[between],
            None => {
                let stride: usize = self.within()[factor + 1..].iter().map(|later| later.levels.len()).product();
                cell / stride % self.factors[factor].levels.len()
            }
        }
    }

    fn cells_at<'a>(
        &self,
        subject: &'a Subject,
        factor: usize,
        level: usize,
    ) -> impl Iterator<Item = (usize, &'a Cell)> {
        subject.cells.iter().enumerate().filter(move |&(place, _)| self.level(subject, place, factor) == level)
    }

    /// For each level, a value for each subject that has the level.
    pub fn margins(&self, factor: usize, summary: fn(&Cell) -> f64) -> Vec<Vec<f64>> {
        let of = |subject, level| mean_of(self.cells_at(subject, factor, level).map(|(_, cell)| summary(cell)));
        let levels = 0..self.factors[factor].levels.len();
        levels.map(|level| self.subjects.iter().filter_map(|subject| of(subject, level)).collect()).collect()
    }

    /// The trials at one level, weighted so that they give the subjects' means of [`Self::margins`].
    pub fn observations(&self, factor: usize, level: usize) -> Vec<Observation> {
        let mut observations = Vec::new();
        for (subject, own) in self.subjects.iter().enumerate() {
            for (class, cell) in self.cells_at(own, factor, level) {
                let weight = (cell.trials.len() as f64).recip();
                let trials = cell.trials.iter().map(|trial| Observation::new(subject, trial.item, trial.value));
                observations.extend(trials.map(|trial| Observation { weight, class, ..trial }));
            }
        }
        observations
    }
}
