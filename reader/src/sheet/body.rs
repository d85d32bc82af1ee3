//! The records of a file, before any of them is known to be the header.

use std::io::Read;
use std::ops::ControlFlow;

use csv::StringRecord;

use crate::Source;
use crate::error::{Error, Result};
use crate::text::clean;

/// Records that are held in memory, each with its number.
pub(super) type Grid = Vec<(u64, StringRecord)>;

pub(super) enum Body {
    /// Streamed anew for each scan, with this separator.
    Delimited(u8),
    /// A workbook's sheet.
    Cells(Grid),
    /// JSON, after a first record with the keys.
    Objects(Grid),
}

/// A record and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Raw<'a> {
    pub record: &'a StringRecord,
    /// Its number or, if it may span lines, that of its last line.
    last: u64,
    spans_lines: bool,
}

impl<'a> Raw<'a> {
    pub fn number(self) -> u64 {
        let inner = if self.spans_lines { self.record.as_slice().matches('\n').count() } else { 0 };
        self.last.saturating_sub(inner as u64)
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        self.record.iter().map(clean)
    }
}

impl Body {
    /// What a record's number counts.
    pub fn unit(&self) -> &'static str {
        match self {
            Self::Delimited(_) => "line",
            Self::Cells(_) => "row",
            Self::Objects(_) => "record",
        }
    }

    pub fn separator(&self) -> Option<u8> {
        if let Self::Delimited(separator) = self { Some(*separator) } else { None }
    }

    /// Visits the records that are not blank.
    pub fn scan<E: From<Error>>(
        &self,
        source: &Source,
        mut visit: impl FnMut(Raw) -> std::result::Result<ControlFlow<()>, E>,
    ) -> std::result::Result<(), E> {
        let separator = match self {
            Self::Delimited(separator) => *separator,
            Self::Cells(grid) | Self::Objects(grid) => {
                for (number, record) in grid {
                    if visit(Raw { record, last: *number, spans_lines: false })?.is_break() {
                        break;
                    }
                }
                return Ok(());
            }
        };
        let mut reader = reader(source.text().map_err(|cause| source.failure(&cause))?, separator);
        let mut record = StringRecord::new();
        while next(&mut reader, &mut record, separator).map_err(|cause| failure(source, &cause))? {
            let raw = Raw { record: &record, last: reader.position().line() - 1, spans_lines: true };
            // The text ends with a line end, so only an open quotation mark lets a record reach its end.
            if reader.get_ref().ended {
                let place = format!("line {}", raw.number() + 1);
                return Err(Error::new(source, place, "a quotation mark is opened and never closed").into());
            }
            if visit(raw)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// The start of a delimited text.
pub(super) fn head(source: &Source) -> Result<Vec<u8>> {
    const HEAD_BYTES: u64 = 1 << 20;
    let mut head = Vec::new();
    source.text().and_then(|text| text.take(HEAD_BYTES).read_to_end(&mut head)).map_err(|e| source.failure(&e))?;
    Ok(head)
}

/// The first records that are not blank, if `separator` parts the cells.
pub(super) fn sample(head: &[u8], separator: u8, count: usize) -> Vec<Vec<String>> {
    let (mut reader, mut record) = (reader(head, separator), StringRecord::new());
    let cells = || next(&mut reader, &mut record, separator).ok()?.then(|| owned(&record));
    std::iter::from_fn(cells).take(count).collect()
}

pub(super) fn owned(record: &StringRecord) -> Vec<String> {
    record.iter().map(|cell| clean(cell).to_owned()).collect()
}

pub(super) fn is_blank(record: &StringRecord) -> bool {
    record.iter().all(|cell| clean(cell).is_empty())
}

fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

fn next<R: Read>(reader: &mut csv::Reader<R>, record: &mut StringRecord, separator: u8) -> csv::Result<bool> {
    while reader.read_record(record)? {
        if separator == b' ' {
            *record = record.iter().filter(|cell| !cell.is_empty()).collect();
        } else if record.len() > 1 && record.iter().skip(1).all(|cell| cell.starts_with(' ')) {
            *record = record.iter().map(unquoted).collect();
        }
        if !is_blank(record) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A space after the separator hides a cell's quotes from the parser.
fn unquoted(cell: &str) -> String {
    let inside = cell.strip_prefix(" \"").and_then(|rest| rest.trim_end().strip_suffix('"'));
    inside.map_or_else(|| cell.to_owned(), |inside| inside.replace("\"\"", "\""))
}

fn failure(source: &Source, error: &csv::Error) -> Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => source.failure(cause),
        _ => source.error(error),
    }
}
