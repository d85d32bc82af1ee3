//! Finds the table in a CSV file, whatever its separator and whatever stands above its header.

use super::{
    ReadOptions, Row, Table,
    columns::{Columns, Position},
};
use crate::{Error, Instance};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header is looked for in this many rows.
const PREAMBLE: usize = 100;
/// Reading stops here, well past the limit on features, so that the count can still be told.
const MAX_ROWS: usize = 20 * Instance::MAX_FEATURES;

/// The header is the first row in which columns of coordinates are found. Two such columns count
/// for more than a joined one, which a title may look like; then more cells count for more.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<(Table, Columns), Error> {
    let (mut best, mut best_rank) = (None, (false, 0));
    // If there is no header, the complaint is about the row with the most cells.
    let mut complaint = (0, Error::input("", "the file has no rows"));
    for separator in SEPARATORS {
        for (index, row) in rows(text, separator).take(PREAMBLE).enumerate() {
            let filled = row.cells.iter().filter(|cell| !cell.trim().is_empty()).count();
            match Columns::find(&row.cells, options) {
                Ok(columns) => {
                    let rank = (!matches!(columns.position, Position::Joined(_)), filled);
                    if rank > best_rank {
                        (best, best_rank) = (Some((separator, index, row.cells, columns)), rank);
                    }
                    if rank.0 {
                        break;
                    }
                }
                Err(cause) if filled > complaint.0 => complaint = (filled, Error::input(row.place, cause)),
                Err(_) => {}
            }
        }
    }
    let (separator, index, header, columns) = best.ok_or(complaint.1)?;
    Ok((body(header, rows(text, separator).skip(index + 1), separator)?, columns))
}

/// The rows that are not blank, numbered by the line on which they start.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Flexible reading of valid UTF-8 from memory has no way to fail.
    let records = reader.into_records().map_while(Result::ok);
    records.filter(|record| record.iter().any(|cell| !cell.trim().is_empty())).map(move |record| {
        // A record's position is that of the empty lines before it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let empty_lines = text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        Row { place: format!("row {}", line + empty_lines), cells: record.iter().map(unquoted).collect() }
    })
}

/// A space after the separator hides a cell's quotes from the parser.
fn unquoted(cell: &str) -> String {
    let inside = cell.strip_prefix(" \"").and_then(|rest| rest.trim_end().strip_suffix('"'));
    inside.map_or_else(|| cell.to_owned(), |inside| inside.replace("\"\"", "\""))
}

fn body(header: Vec<String>, rows: impl Iterator<Item = Row>, separator: u8) -> Result<Table, Error> {
    let mut table = Table { header, rows: Vec::new(), separator: Some(separator) };
    for row in rows {
        if row.cells == table.header {
            continue;
        }
        let width = table.header.len();
        if table.rows.len() == MAX_ROWS {
            let limit = Instance::MAX_FEATURES;
            return Err(Error::input(row.place, format!("there are too many rows; the limit is {limit} features")));
        }
        if !table.is_comment(&row) && (width..row.cells.len()).any(|extra| !row.cell(extra).is_empty()) {
            let cause = format!(
                "it has {} cells, but the header has {width}; put quotes around cells that contain {:?}",
                row.cells.len(),
                char::from(separator)
            );
            return Err(Error::input(row.place, cause));
        }
        table.rows.push(row);
    }
    Ok(table)
}
