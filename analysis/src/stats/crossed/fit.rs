//! Splits the trials of one level into effects of subjects, effects of items and residuals.
//!
//! Subjects that are linked by common items form a list, and effects are known only within a list.
//! An item that only one subject saw adds to the variance over subjects, and is left there.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::observation::Observation;
use super::table::{Link, Table};
use crate::stats::Gap;

pub struct Fit {
    /// The mean of the subjects' means.
    pub mean: f64,
    pub mean_square: f64,
    /// In the order of their numbers.
    pub subjects: Vec<Subject>,
    pub items: BTreeMap<usize, Item>,
    /// How far the residual of each subject and item pulls the mean, in their order.
    pub residuals: Vec<([usize; 2], f64)>,
    pub residual_df: f64,
}

pub struct Subject {
    pub list: usize,
    /// Without the effects of the items that they happened to get.
    pub mean: f64,
}

#[derive(Clone, Copy)]
pub struct Item {
    /// Its share in the level's mean.
    pub weight: f64,
    /// How far its effect pulls that mean.
    pub pull: f64,
    /// The part of a degree of freedom that is left after centring its list.
    pub freedom: f64,
}

impl Item {
    pub fn minus(&self, other: &Self) -> Self {
        Self {
            weight: self.weight.midpoint(other.weight),
            pull: self.pull - other.pull,
            freedom: self.freedom.min(other.freedom),
        }
    }
}

/// The mean of one subject's trials with one item. `row` and `column` are its place in the fit.
struct Cell {
    trials: Observation,
    row: usize,
    column: Option<usize>,
}

impl Fit {
    pub fn of(trials: Vec<Observation>) -> Result<Self, Gap> {
        let classes = classes(&trials);
        let (mut cells, ids) = cells(trials);
        let subjects = cells.chunk_by(same_subject).count();
        Gap::unless_at_least(2, subjects)?;
        // With a single item a subject has no effect apart from it. All such share the last row.
        for (own, row) in cells.chunk_by_mut(same_subject).zip(0..) {
            let total: f64 = own.iter().map(|cell| cell.trials.weight).sum();
            let row = if own.iter().filter(|cell| cell.column.is_some()).count() > 1 { row } else { subjects };
            for cell in own {
                (cell.row, cell.trials.weight) = (row, cell.trials.weight / total / subjects as f64);
            }
        }
        let link = |&Cell { trials: Observation { value, weight, .. }, row, column }: &Cell| {
            Some(Link { row: row as u32, column: column? as u32, value, weight })
        };
        let links: Vec<_> = cells.iter().filter_map(link).collect();
        let table = Table::fit(&links, subjects + 1, ids.len());
        let by_class = classes.and_then(|classes| {
            Some(table.deviations(|column| classes[&ids[column]])).filter(|all| all.iter().all(|&(_, n)| n > 1.0))
        });
        let deviations = by_class.unwrap_or_else(|| table.deviations(|_| 0));
        if !ids.is_empty() && deviations.iter().all(|&(_, count)| count < 2.0) {
            return Err(Gap::FewItems);
        }
        let item = |(column, id): (usize, &usize)| {
            let (weight, (deviation, count)) = (table.item_weights[column], deviations[column]);
            let freedom = 1.0 - count.recip();
            (freedom > 0.0).then(|| (*id, Item { weight, pull: weight * deviation / freedom.sqrt(), freedom }))
        };
        let subject = |own: &[Cell]| {
            let effect = |cell: &Cell| cell.column.map_or(0.0, |column| table.items[column]);
            let sum: f64 = own.iter().map(|cell| cell.trials.weight * (cell.trials.value - effect(cell))).sum();
            Subject { list: table.lists[own[0].row], mean: sum * subjects as f64 }
        };
        let residual_df = (links.len() - table.parameters()) as f64;
        let scale = if residual_df > 0.0 { (links.len() as f64 / residual_df).sqrt() } else { 0.0 };
        let residual = |&Cell { trials, row, column }: &Cell| {
            let miss = trials.value - table.rows[row] - table.items[column?];
            Some(([trials.subject, trials.item], scale * trials.weight * miss))
        };
        Ok(Self {
            mean: cells.iter().map(|cell| cell.trials.weight * cell.trials.value).sum(),
            mean_square: cells.iter().map(|cell| cell.trials.weight * cell.trials.value.powi(2)).sum(),
            subjects: cells.chunk_by(same_subject).map(subject).collect(),
            items: ids.iter().enumerate().filter_map(item).collect(),
            residuals: cells.iter().filter_map(residual).collect(),
            residual_df,
        })
    }
}

/// The class of each item, if there are several and no item is in two.
fn classes(trials: &[Observation]) -> Option<FxHashMap<usize, usize>> {
    let mut classes = FxHashMap::default();
    let several = trials.iter().any(|trial| trial.class != trials[0].class);
    let mut fits = |trial: &Observation| *classes.entry(trial.item).or_insert(trial.class) == trial.class;
    (several && trials.iter().all(&mut fits)).then_some(classes)
}

fn same_subject(a: &Cell, b: &Cell) -> bool {
    a.trials.subject == b.trials.subject
}

/// The cells in the order of their subjects, and the items that several subjects saw.
fn cells(mut trials: Vec<Observation>) -> (Vec<Cell>, Vec<usize>) {
    // In two steps, because trials mostly come subject by subject, and those of one fit in the cache.
    trials.sort_by_key(|trial| trial.subject);
    trials.chunk_by_mut(|a, b| a.subject == b.subject).for_each(|own| own.sort_by_key(|trial| trial.item));
    let mut viewers: FxHashMap<usize, usize> = FxHashMap::default();
    let merge = |same: &[Observation]| {
        *viewers.entry(same[0].item).or_default() += 1;
        let weight: f64 = same.iter().map(|trial| trial.weight).sum();
        let value = same.iter().map(|trial| trial.weight * trial.value).sum::<f64>() / weight;
        Cell { trials: Observation { value, weight, ..same[0] }, row: 0, column: None }
    };
    let mut cells = Vec::with_capacity(trials.len());
    cells.extend(trials.chunk_by(|a, b| (a.subject, a.item) == (b.subject, b.item)).map(merge));
    let mut shared: Vec<usize> = viewers.into_iter().filter_map(|(item, count)| (count > 1).then_some(item)).collect();
    shared.sort_unstable();
    let columns: FxHashMap<usize, usize> = shared.iter().copied().zip(0..).collect();
    cells.iter_mut().for_each(|cell| cell.column = columns.get(&cell.trials.item).copied());
    (cells, shared)
}
