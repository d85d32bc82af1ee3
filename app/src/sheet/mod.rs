//! A researcher's tables as a source of items: `[[factors]]` and `[[trial_sets]]`.

mod balance;
mod cells;
mod factors;
mod rows;
mod settings;
#[cfg(test)]
mod tests;

pub use cells::{EXPORT_COLUMNS, ORBITAL_COLUMNS, column_key};

use crate::item::Item;
use crate::reading::table::Table;
use crate::set::{Factor, MAX_GROUPS, TrialSet, combinations, dividers};
use factors::Known;
use settings::Loaded;

const MAX_SETS: usize = 30;

pub(crate) struct Sheets {
    pub factors: Vec<Factor>,
    pub lists: Vec<String>,
    pub sets: Vec<TrialSet>,
    pub items: Vec<Item>,
    /// For each set, the path of its instructions and its line in `study.toml`.
    pub origins: Vec<(Option<String>, usize)>,
}

/// `orbital` is whether an orbital set comes first.
pub(crate) fn read(root: &Table, orbital: bool) -> Sheets {
    let mut known = Known::read(root, orbital);
    let mut names: Vec<String> = orbital.then(|| "orbital".to_owned()).into_iter().collect();
    let mut whole = true;
    let mut loaded: Vec<Loaded> = root.sections("trial_sets", MAX_SETS, |table| {
        let loaded = settings::read(table, &mut names, &mut known);
        whole &= loaded.is_some();
        loaded
    });
    // What follows would only repeat an earlier error in other words.
    whole &= root.reading.errors.borrow().iter().all(|problem| loaded.iter().all(|each| each.file != problem.file));
    known.settle(
        root.reading,
        &loaded.iter().map(|each| (each.file.as_str(), &each.set, &each.items[..])).collect::<Vec<_>>(),
        whole,
    );
    let (factors, lists) = known.into_parts();
    let dividers = dividers(&factors, &lists);
    let groups = dividers.iter().fold(1_usize, |count, factor| count.saturating_mul(factor.levels.len()));
    if groups > MAX_GROUPS {
        root.reject(
            "factors",
            format!("between factors and lists make {groups} groups"),
            format!("Keep to {MAX_GROUPS}."),
        );
    } else if whole {
        let groups = combinations(&dividers);
        for each in &mut loaded {
            balance::examine(root.reading, each, &factors, &groups);
        }
        balance::require_trials(root, &loaded, &groups, orbital);
    }
    let mut sheets = Sheets { factors, lists, sets: Vec::new(), items: Vec::new(), origins: Vec::new() };
    for (index, each) in loaded.into_iter().enumerate() {
        sheets.items.extend(each.items.into_iter().map(|item| Item { set: index + usize::from(orbital), ..item }));
        sheets.origins.push((each.instructions, each.line));
        sheets.sets.push(each.set);
    }
    sheets
}
