//! A table as CSV: unrounded, with the ends of an interval in columns of their own.

use super::{Cell, Table};
use crate::error::{Error, Result};
use crate::input::number::is_missing;
use crate::levels::{Kind, Level};

pub fn render(table: &Table, kind: Kind) -> Result<Vec<u8>> {
    let has_interval: Vec<bool> =
        (0..table.columns.len()).map(|c| table.column(c).any(|cell| matches!(cell, Cell::Mean { .. }))).collect();
    let (has_notes, marked) = (!table.notes().is_empty(), kind.mark().is_some());
    // The byte-order mark tells spreadsheets that this is UTF-8.
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());

    let mut header = Vec::new();
    for (name, &interval) in table.columns.iter().zip(&has_interval) {
        header.push(guarded(name));
        header.extend(["CI low", "CI high"].iter().filter(|_| interval).map(|end| guarded(&format!("{name}, {end}"))));
    }
    header.extend(has_notes.then(|| "Note".to_owned()));
    header.extend(marked.then(|| "Data".to_owned()));
    writer.write_record(header).map_err(Error::render)?;

    for row in &table.rows {
        let mut record = Vec::new();
        for (cell, &interval) in row.iter().zip(&has_interval) {
            record.extend(fields(cell).into_iter().take(if interval { 3 } else { 1 }));
        }
        let mut notes: Vec<_> = row.iter().filter_map(Cell::note).collect();
        notes.sort();
        notes.dedup();
        record.extend(has_notes.then(|| notes.join(" ")));
        record.extend(marked.then(|| kind.key().to_owned()));
        writer.write_record(record).map_err(Error::render)?;
    }
    writer.into_inner().map_err(Error::render)
}

fn fields(cell: &Cell) -> [String; 3] {
    let exact = |value: f64| format!("{value:?}");
    let value = match *cell {
        Cell::Blank | Cell::Missing(_) => String::new(),
        Cell::Text(ref text) => guarded(text),
        Cell::Count(count) => count.to_string(),
        Cell::Mean { value, ci: Ok([low, high]), .. } => return [value, low, high].map(exact),
        Cell::Number { value, .. } | Cell::Mean { value, .. } | Cell::P { p: value, .. } => exact(value),
    };
    [value, String::new(), String::new()]
}

/// Puts an apostrophe before text that a spreadsheet would run or a reader take for missing.
fn guarded(text: &str) -> String {
    let risky = text.trim_start().starts_with(['=', '+', '-', '@', '\''])
        || text.starts_with(['\t', '\r'])
        || text == "None"
        || (!text.is_empty() && is_missing(text));
    if risky { format!("'{text}") } else { text.to_owned() }
}
