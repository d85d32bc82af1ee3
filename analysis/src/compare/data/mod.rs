//! Anyone's table, as the trials of each subject at each combination of levels.

mod checks;
mod codes;
mod columns;
mod condition;
mod design;
mod filter;
mod measure;
mod rows;
mod wide;

use std::collections::HashSet;
use std::path::PathBuf;

pub use columns::Columns;
pub use design::{Cell, Data, Factor};

use crate::error::{Error, Result};
use crate::input::number::unambiguous;
use crate::input::{listed, quoted};
use design::{Subject, Trial};
use rows::{Levels, Rows, Tally};

const MOST_CELLS: usize = 500;

impl Data {
    pub fn read(paths: &[PathBuf], columns: &Columns) -> Result<Self> {
        let mut rows = Rows::new(columns);
        let fault = |cause| match paths {
            [path] => Error::input(path.display(), cause),
            _ => Error::input(format!("the {} files", paths.len()), cause),
        };
        if rows.factors.is_empty() || columns.subject.is_empty() {
            return Err(fault(
                "name the table's columns with --subject, --value, and --factor or --between".to_owned(),
            ));
        }
        let (mut notes, mut seen, mut only) = (Vec::new(), HashSet::new(), None);
        for path in paths {
            if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                return Err(Error::input(path.display(), "the file is named twice"));
            }
            let sheet = rows::open(path, columns)?;
            rows.read(&sheet, paths.len() > 1).map_err(|error| wide::explain(error, &sheet, columns))?;
            notes.extend(sheet.source.warning().map(|warning| warning + " --encoding sets another."));
            notes.extend(sheet.notes());
            only = (paths.len() == 1).then_some(sheet);
        }
        for experience in &rows.experiences {
            notes.extend(experience.review().map_err(fault)?);
        }
        let mut data = Self::of(rows).map_err(|cause| match &only {
            Some(sheet) => wide::explain(fault(cause), sheet, columns),
            None => fault(cause),
        })?;
        data.warnings.append(&mut notes);
        Ok(data)
    }

    fn of(mut rows: Rows) -> std::result::Result<Self, String> {
        (0..rows.factors.len()).try_for_each(|factor| rows.check(factor))?;
        if rows.factors.iter().fold(1_usize, |cells, levels| cells.saturating_mul(levels.valued.len())) > MOST_CELLS {
            return Err(format!("the factors have more than {MOST_CELLS} combinations of levels; name fewer"));
        }
        let (mut warnings, within, columns) = (rows.suspicions(), rows.within(), rows.columns);
        let orders: Vec<_> = (rows.factors.iter().enumerate())
            .map(|(factor, levels)| order(levels, factor == 0 && !columns.wide.is_empty()))
            .collect();
        let factors: Vec<_> = (rows.factors.iter().zip(&orders).enumerate())
            .map(|(factor, (levels, order))| Factor {
                name: levels.factor.clone(),
                between: factor >= within,
                levels: order.iter().map(|&level| levels.names.names[level].clone()).collect(),
            })
            .collect();

        let mut tallies: Vec<_> = rows.ids.names.into_iter().zip(rows.tallies).collect();
        tallies.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let (all, mut rows_used, mut subjects) = (tallies.len(), 0, Vec::new());
        let size = orders[..within].iter().map(Vec::len).product();
        for (_, own) in tallies {
            let (mut subject, mut used) = (Subject { group: Vec::new(), cells: vec![Cell::default(); size] }, 0);
            for (levels, tally) in own.into_iter().filter(|(_, tally)| !tally.trials.is_empty()) {
                let place = |(level, order): (&usize, &Vec<usize>)| order.iter().position(|own| own == level);
                let mut levels: Vec<usize> = levels.iter().zip(&orders).filter_map(place).collect();
                subject.group = levels.split_off(within);
                used += tally.trials.len();
                let place = levels.iter().zip(&orders).fold(0, |place, (level, order)| place * order.len() + level);
                subject.cells[place] = Cell::of(tally, columns);
            }
            if subject.cells.iter().all(|cell| !cell.trials.is_empty()) {
                rows_used += used;
                subjects.push(subject);
            }
        }

        let needed =
            factors[..within].iter().map(|factor| format!("{}: {}", quoted(&factor.name), listed(&factor.levels)));
        let needed = needed.collect::<Vec<_>>().join(", in each combination with ");
        let value = if columns.reversals.is_some() { "a reversal" } else { "a value" };
        let needed = if within == 0 { value.to_owned() } else { format!("{value} at every level of {needed}") };
        let subjects_dropped = all - subjects.len();
        if subjects.is_empty() {
            return Err(format!("no subject has {needed}; select levels with --where"));
        } else if subjects_dropped > subjects.len() {
            warnings.push(format!("Most subjects ({subjects_dropped} of {all}) were dropped for lack of {needed}."));
        }
        for (place, factor) in factors[within..].iter().enumerate() {
            let is_empty = |level: &usize| subjects.iter().all(|subject| subject.group[place] != *level);
            if let Some(level) = (0..factor.levels.len()).find(is_empty) {
                let group = format!("{} of {}", quoted(&factor.levels[level]), quoted(&factor.name));
                return Err(format!("no subject in the group {group} has {needed}; leave it out with --where and !="));
            }
        }
        let (items, rows_missing, rows_filtered) = (rows.items.names, rows.missing, rows.filtered);
        Ok(Self { factors, subjects, items, rows_used, rows_missing, rows_filtered, subjects_dropped, warnings })
    }
}

impl Cell {
    fn of(Tally { mut trials, mut answers, .. }: Tally, columns: &Columns) -> Self {
        answers.iter_mut().for_each(|sum| *sum /= trials.len() as f64);
        if let Some(count) = columns.reversals {
            let threshold = measure::threshold(trials.iter().map(|trial| trial.value), count.get());
            trials = threshold.map(|value| Trial { item: 0, value }).into_iter().collect();
        }
        Self { trials, answers }
    }
}

/// The levels that have a value: numbers in their order, then words in theirs.
fn order(levels: &Levels, as_given: bool) -> Vec<usize> {
    let mut order: Vec<usize> = levels.valued.keys().copied().collect();
    if !as_given {
        let name = |level: &usize| &levels.names.names[*level];
        let number = |level: &usize| unambiguous(name(level)).unwrap_or(f64::MAX);
        order.sort_by(|a, b| number(a).total_cmp(&number(b)).then_with(|| name(a).cmp(name(b))));
    }
    order
}
