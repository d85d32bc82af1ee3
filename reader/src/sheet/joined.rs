//! Follows the headers of files that were joined into one.

use std::collections::{HashMap, HashSet};

use crate::number::looks_numeric;
use crate::text::name_key;

/// The names of a table's columns, by which a further header is recognised.
pub(super) struct Known {
    keys: HashSet<String>,
    numeric: bool,
    /// Whether a header may both lack known names and bring new ones.
    loose: bool,
}

impl Known {
    pub fn new(header: &[String], loose: bool) -> Self {
        let keys: HashSet<_> = header.iter().filter(|name| !name.is_empty()).map(|name| name_key(name)).collect();
        Self { keys, numeric: header.iter().any(|name| looks_numeric(name)), loose }
    }

    /// Whether a record is made of column names rather than values.
    #[inline]
    pub fn is_header<'a>(&self, cells: impl Iterator<Item = &'a str> + Clone) -> bool {
        let is_value = |cell| looks_numeric(cell) && !(self.numeric && self.keys.contains(cell));
        !cells.clone().any(is_value) && self.has_names(cells.filter(|cell| !cell.is_empty()).collect())
    }

    fn has_names(&self, cells: Vec<&str>) -> bool {
        let keys: HashSet<String> = cells.iter().map(|cell| name_key(cell)).collect();
        let shared = keys.intersection(&self.keys);
        let (words, shared) = (shared.clone().filter(|key| !looks_numeric(key)).count(), shared.count());
        let fewest = cells.len().min(self.keys.len());
        let starts_alike = cells.first().is_some_and(|cell| self.keys.contains(&name_key(cell)));
        let is_half = 2 * shared + usize::from(starts_alike) > fewest;
        let is_alike = shared == fewest || self.loose && (is_half || shared > 3);
        is_alike && (words >= 2 || words == 1 && shared == self.keys.len() && shared > 1)
    }
}

/// For each column of `header`, its place under `later`, if it is there.
pub(super) fn order(header: &[String], later: &[String]) -> Vec<Option<usize>> {
    let mut order = vec![None; header.len()];
    let mut taken = vec![false; later.len()];
    // Equal spellings are paired first, so that RT and rt stay apart.
    for key in [str::to_owned, name_key] {
        let mut free: HashMap<String, Vec<usize>> = HashMap::new();
        for (place, name) in later.iter().enumerate().rev().filter(|(place, _)| !taken[*place]) {
            free.entry(key(name)).or_default().push(place);
        }
        for (name, place) in header.iter().zip(&mut order).filter(|(_, place)| place.is_none()) {
            *place = free.get_mut(&key(name)).and_then(Vec::pop);
            place.iter().for_each(|&place| taken[place] = true);
        }
    }
    order
}

/// Adds to `header` the names that only `later` has.
pub(super) fn extend(header: &mut Vec<String>, later: &[String]) {
    let placed: HashSet<usize> = order(header, later).into_iter().flatten().collect();
    let new = later.iter().enumerate().filter(|(place, name)| !placed.contains(place) && !name.is_empty());
    header.extend(new.map(|(_, name)| name.clone()));
}
