//! Splits the trials of one level into effects of subjects, effects of items and residuals.
//!
//! Subjects that are linked by common items form a list, and effects are known only within a list.
//! An item that only one subject saw adds to the variance over subjects, and is left there.

use std::collections::BTreeMap;

use super::Observation;
use crate::stats::Gap;

/// Complete lists need two rounds. Stopping early only draws the items' effects together.
const MOST_ROUNDS: usize = 200;
const TOLERANCE: f64 = 1e-20;

pub struct Fit {
    /// The mean of the subjects' means.
    pub mean: f64,
    pub mean_square: f64,
    /// In the order of their numbers.
    pub subjects: Vec<Subject>,
    pub items: BTreeMap<usize, Item>,
    /// How far the residual of each subject and item pulls the mean.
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
        let links: Vec<_> = cells.iter().filter_map(|cell| Some((cell.row, cell.column?, cell.trials))).collect();
        let table = Table::fit(&links, subjects + 1, ids.len());
        if !ids.is_empty() && (0..ids.len()).all(|column| table.items_beside(column) < 2.0) {
            return Err(Gap::FewItems);
        }
        let item = |(column, id): (usize, &usize)| {
            let (weight, freedom) = (table.item_weights[column], 1.0 - table.items_beside(column).recip());
            (freedom > 0.0)
                .then(|| (*id, Item { weight, pull: weight * table.items[column] / freedom.sqrt(), freedom }))
        };
        let subject = |own: &[Cell]| {
            let effect = |cell: &Cell| cell.column.map_or(0.0, |column| table.items[column]);
            let sum: f64 = own.iter().map(|cell| cell.trials.weight * (cell.trials.value - effect(cell))).sum();
            Subject { list: table.lists[own[0].row], mean: sum * subjects as f64 }
        };
        let residual_df = (links.len() - table.parameters()) as f64;
        let scale = if residual_df > 0.0 { (links.len() as f64 / residual_df).sqrt() } else { 0.0 };
        let residual = |&(row, column, trials): &Link| {
            let miss = trials.value - table.rows[row] - table.items[column];
            ([trials.subject, trials.item], scale * trials.weight * miss)
        };
        Ok(Self {
            mean: cells.iter().map(|cell| cell.trials.weight * cell.trials.value).sum(),
            mean_square: cells.iter().map(|cell| cell.trials.weight * cell.trials.value.powi(2)).sum(),
            subjects: cells.chunk_by(same_subject).map(subject).collect(),
            items: ids.iter().enumerate().filter_map(item).collect(),
            residuals: links.iter().map(residual).collect(),
            residual_df,
        })
    }
}

fn same_subject(a: &Cell, b: &Cell) -> bool {
    a.trials.subject == b.trials.subject
}

/// The cells in the order of their subjects, and the items that several subjects saw.
fn cells(mut trials: Vec<Observation>) -> (Vec<Cell>, Vec<usize>) {
    trials.sort_by_key(|trial| (trial.subject, trial.item));
    let merge = |same: &[Observation]| {
        let weight: f64 = same.iter().map(|trial| trial.weight).sum();
        let value = same.iter().map(|trial| trial.weight * trial.value).sum::<f64>() / weight;
        Observation { value, weight, ..same[0] }
    };
    let merged: Vec<_> = trials.chunk_by(|a, b| (a.subject, a.item) == (b.subject, b.item)).map(merge).collect();
    let mut seen: Vec<usize> = merged.iter().map(|trials| trials.item).collect();
    seen.sort_unstable();
    let shared: Vec<usize> = seen.chunk_by(|a, b| a == b).filter_map(|same| same.get(1).copied()).collect();
    let cell = |trials: Observation| Cell { trials, row: 0, column: shared.binary_search(&trials.item).ok() };
    (merged.into_iter().map(cell).collect(), shared)
}

/// A row, a column, and the value and weight where they meet.
type Link = (usize, usize, Observation);

/// Row effects plus item effects, by weighted least squares. Item effects sum to zero in each list.
struct Table {
    rows: Vec<f64>,
    items: Vec<f64>,
    row_weights: Vec<f64>,
    item_weights: Vec<f64>,
    /// The list of each row, then of each item.
    lists: Vec<usize>,
    list_sizes: Vec<f64>,
}

impl Table {
    fn fit(links: &[Link], rows: usize, items: usize) -> Self {
        let mut table = Self {
            rows: vec![0.0; rows],
            items: vec![0.0; items],
            row_weights: vec![0.0; rows],
            item_weights: vec![0.0; items],
            lists: connect(rows + items, links.iter().map(|&(row, column, _)| (row, rows + column))),
            list_sizes: vec![0.0; rows + items],
        };
        for &(row, column, trials) in links {
            table.row_weights[row] += trials.weight;
            table.item_weights[column] += trials.weight;
        }
        table.alternate(links);
        let mut sums = vec![0.0; rows + items];
        for (effect, &list) in table.items.iter().zip(&table.lists[rows..]) {
            table.list_sizes[list] += 1.0;
            sums[list] += effect;
        }
        let centre = |list: usize| sums[list] / table.list_sizes[list].max(1.0);
        table.rows.iter_mut().zip(&table.lists).for_each(|(effect, &list)| *effect += centre(list));
        table.items.iter_mut().zip(&table.lists[rows..]).for_each(|(effect, &list)| *effect -= centre(list));
        table
    }

    fn alternate(&mut self, links: &[Link]) {
        for _ in 0..MOST_ROUNDS {
            self.rows.fill(0.0);
            for &(row, column, trials) in links {
                self.rows[row] += trials.weight * (trials.value - self.items[column]) / self.row_weights[row];
            }
            let mut items = vec![0.0; self.items.len()];
            for &(row, column, trials) in links {
                items[column] += trials.weight * (trials.value - self.rows[row]) / self.item_weights[column];
            }
            let change: f64 = items.iter().zip(&self.items).map(|(new, old)| (new - old).powi(2)).sum();
            self.items = items;
            if change <= TOLERANCE * self.items.iter().map(|effect| effect * effect).sum::<f64>() {
                break;
            }
        }
    }

    /// The number of items in this one's list.
    fn items_beside(&self, column: usize) -> f64 {
        self.list_sizes[self.lists[self.rows.len() + column]]
    }

    fn parameters(&self) -> usize {
        let used = |sizes: &[f64]| sizes.iter().filter(|&&size| size > 0.0).count();
        used(&self.row_weights) + self.items.len() - used(&self.list_sizes)
    }
}

/// Gives each node the least of the nodes that it is connected with.
fn connect(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<usize> = (0..nodes).collect();
    for (a, b) in edges {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a.max(b)] = a.min(b);
    }
    (0..nodes).map(|node| root(&mut parents, node)).collect()
}
