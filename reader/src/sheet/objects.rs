//! JSON as a table: a row for each object in a list, and a column for each key.

use std::collections::HashMap;

use csv::StringRecord;
use serde_json::value::RawValue;

use super::body::Grid;
use crate::Source;
use crate::error::{Error, Result};
use crate::json::{self, Value};
use crate::source::too_large;
use crate::text::{listed, quoted};

const MOST_DEPTH: usize = 4;

struct Rows<'a> {
    source: &'a Source,
    keys: StringRecord,
    columns: HashMap<String, usize>,
    grid: Grid,
    /// Bytes of cells that may still be made.
    room: u64,
}

/// Reads lists of objects, as jsPsych saves them: one, several in a row or in a list, or one inside
/// an object. Objects may also follow each other without a list.
pub(super) fn read(source: &Source, notes: &mut Vec<String>) -> Result<Grid> {
    let text = json::standardised(source.whole_text()?);
    let values = serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>();
    let values = values.collect::<serde_json::Result<Vec<_>>>().map_err(|error| json::invalid(source, &error))?;
    let grid = vec![(0, StringRecord::new())];
    let mut rows = Rows { source, keys: StringRecord::new(), columns: HashMap::new(), grid, room: source.held_limit() };
    for value in values {
        rows.add(value, 0, notes)?;
    }
    if rows.keys.is_empty() {
        return Err(source.error("this JSON has no list of objects, such as [{\"subject\": 1, \"rt\": 530}]"));
    }
    rows.grid[0].1 = rows.keys;
    Ok(rows.grid)
}

impl Rows<'_> {
    fn add(&mut self, raw: &RawValue, depth: usize, notes: &mut Vec<String>) -> Result<()> {
        let source = self.source;
        let number = self.grid.len();
        let refuse = |cause: &dyn std::fmt::Display| Error::new(source, format!("record {number}"), cause);
        // Lists are taken apart first, so that only one record at a time becomes a tree.
        if raw.get().starts_with('[') && depth < MOST_DEPTH {
            let items: Vec<&RawValue> = serde_json::from_str(raw.get()).map_err(|error| refuse(&error))?;
            return items.into_iter().try_for_each(|item| self.add(item, depth + 1, notes));
        }
        let value: Value = serde_json::from_str(raw.get()).map_err(|error| refuse(&error))?;
        if !matches!(value, Value::Object(_)) {
            return Err(refuse(&"expected an object such as {\"subject\": 1, \"rt\": 530}; or save the table as CSV"));
        }
        let is_table = |value: &Value| {
            value.list().is_some_and(|items| !items.is_empty() && items.iter().all(|item| !item.members().is_empty()))
        };
        let tables: Vec<_> = value.members().iter().filter(|(_, value)| is_table(value)).collect();
        let named = tables.iter().find(|(key, _)| ["trials", "data", "records", "rows"].contains(&key.as_str()));
        let is_whole_file = depth == 0 && self.grid.len() == 1;
        let Some((key, list)) = named.or(tables.first().filter(|_| is_whole_file && value.members().len() == 1)) else {
            return self.push(value.cells());
        };
        let note = format!("The rows are those of the list {}", quoted(key));
        if tables.len() > 1 && !notes.iter().any(|known| known.starts_with(&note)) {
            let others = listed(tables.iter().map(|(other, _)| other).filter(|other| *other != key));
            notes.push(format!("{note}. To read {others} instead, save that list as a file of its own."));
        }
        // What stands beside the list, such as a participant's id, holds for each of its rows.
        let beside = value.members().iter().filter(|(_, value)| value.list().is_none());
        let beside = Value::Object(beside.cloned().collect());
        let shared = beside.cells();
        list.list().unwrap_or_default().iter().try_for_each(|item| self.push([shared.clone(), item.cells()].concat()))
    }

    fn push(&mut self, cells: Vec<(impl AsRef<str>, impl AsRef<str>)>) -> Result<()> {
        let mut row = vec![""; self.keys.len()];
        let mut size = 0;
        for (key, cell) in &cells {
            let (key, cell) = (key.as_ref(), cell.as_ref());
            size += cell.len();
            match self.columns.get(key) {
                Some(&column) => row[column] = cell,
                None => {
                    self.columns.insert(key.to_owned(), row.len());
                    self.keys.push_field(key);
                    row.push(cell);
                }
            }
        }
        let full = || self.source.error(too_large(self.source.held_limit(), true));
        self.room = self.room.checked_sub((size + 2 * row.len()) as u64).ok_or_else(full)?;
        let mut record = StringRecord::with_capacity(size, row.len());
        record.extend(row);
        self.grid.push((self.grid.len() as u64, record));
        Ok(())
    }
}
