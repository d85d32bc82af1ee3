//! Finds a table's separator, header row and decimal mark, and streams its rows.

use std::io::Read;
use std::ops::ControlFlow;

use csv::StringRecord;

use super::number::DecimalMark;
use super::{Row, Source, composed, listed, quoted};
use crate::error::{Error, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header is looked for in this many rows and bytes.
const HEAD_ROWS: usize = 50;
const HEAD_BYTES: u64 = 1 << 18;

/// A column's place in its sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field(pub(super) usize);

pub struct Sheet {
    pub source: Source,
    separator: u8,
    /// Records up to and including the header.
    head_length: usize,
    pub(super) header: Vec<String>,
}

impl Sheet {
    /// The header is the first row that has the most of the `expected` names, or failing
    /// that, the most cells.
    pub fn open(source: Source, expected: &[&str]) -> Result<Self> {
        let mut head = Vec::new();
        source
            .text()
            .and_then(|text| text.take(HEAD_BYTES).read_to_end(&mut head))
            .map_err(|cause| source.error(cause))?;
        let mut best = ((0, 0), b',', 0, Vec::new());
        for separator in SEPARATORS {
            let records = reader(head.as_slice(), separator).into_records().map_while(|record| record.ok());
            for (record, length) in records.take(HEAD_ROWS).zip(1..) {
                let names: Vec<String> = record.iter().map(|name| clean(name).to_owned()).collect();
                let found = expected.iter().filter(|wanted| names.iter().any(|name| same_name(name, wanted)));
                let score = (found.count(), names.iter().filter(|name| !name.is_empty()).count());
                if score > best.0 {
                    best = (score, separator, length, names);
                }
            }
        }
        let (_, separator, head_length, header) = best;
        if header.is_empty() {
            return Err(source.error("the file is empty"));
        }
        Ok(Self { source, separator, head_length, header })
    }

    /// The column of that name. Letter case matters only where it tells two columns apart.
    pub fn optional_field(&self, name: &str) -> Result<Option<Field>> {
        let places = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..self.header.len()).filter(|&index| same(&self.header[index])).collect()
        };
        match (&places(&|own| own == name)[..], &places(&|own| same_name(own, name))[..]) {
            (&[index], _) | (_, &[index]) => Ok(Some(Field(index))),
            (_, []) => Ok(None),
            _ => Err(self.source.error(format!("more than one column is called {}", quoted(name)))),
        }
    }

    pub fn field(&self, name: &str) -> Result<Field> {
        self.optional_field(name)?.ok_or_else(|| {
            let names = listed(self.header.iter().filter(|name| !name.is_empty()));
            self.source.error(format!("there is no column {}; the columns are {names}", quoted(name)))
        })
    }

    pub fn fields<const N: usize>(&self, names: [&str; N]) -> Result<[Field; N]> {
        let mut fields = [Field(0); N];
        for (field, name) in fields.iter_mut().zip(names) {
            *field = self.field(name)?;
        }
        Ok(fields)
    }

    /// The mark shown by the first number in the column that can be read only one way.
    /// `remedy` ends the message if there is none and it matters.
    pub fn decimal_mark(&self, field: Field, remedy: &str) -> Result<DecimalMark> {
        let (mut shown, mut doubt) = (None, None);
        self.scan(|row| {
            let text = row.text(field);
            if text.contains(['.', ',']) {
                shown = DecimalMark::shown_by(text);
                // Semicolons are the sign of a country where 1.234 may be a whole number.
                let doubtful = text.contains(',') || self.separator == b';';
                if doubt.is_none() && doubtful && DecimalMark::Point.read(text).is_some() {
                    let cause = format!("{} may have a decimal mark or a thousands separator; {remedy}", quoted(text));
                    doubt = Some(row.error(field, cause));
                }
            }
            Ok(if shown.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        match (shown, doubt) {
            (None, Some(error)) => Err(error),
            _ => Ok(shown.unwrap_or(DecimalMark::Point)),
        }
    }

    /// Visits the rows below the header, except empty ones and repeats of the header.
    pub fn for_each(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        self.scan(|row| visit(row).map(ControlFlow::Continue))
    }

    fn scan(&self, mut visit: impl FnMut(&Row) -> Result<ControlFlow<()>>) -> Result<()> {
        let text = self.source.text().map_err(|cause| self.source.error(cause))?;
        let mut reader = reader(text, self.separator);
        let mut record = StringRecord::new();
        let mut count = 0;
        while reader.read_record(&mut record).map_err(|cause| self.source.error(cause))? {
            count += 1;
            let cells = || record.iter().map(clean);
            if count <= self.head_length || cells().all(str::is_empty) || cells().eq(&self.header) {
                continue;
            }
            let row = Row { sheet: self, record: &record, next_line: reader.position().line() };
            // The text ends with a line end, so only an open quotation mark lets a row
            // reach its end.
            if reader.get_ref().ended {
                let place = format!("{}, line {}", self.source, row.line() + 1);
                return Err(Error::input(place, "a quotation mark is opened and never closed"));
            }
            self.check_width(&row)?;
            if visit(&row)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn check_width(&self, row: &Row) -> Result<()> {
        let (cells, columns) = (row.record.len(), self.header.len());
        if cells <= columns || row.record.iter().skip(columns).all(|cell| clean(cell).is_empty()) {
            return Ok(());
        }
        let cause = format!(
            "{cells} cells under {columns} column names; put quotes around a value that holds \
             the separator"
        );
        Err(Error::input(row.place(), cause))
    }
}

fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

/// Strips spaces, and the invisible marks that copying and joining files leave behind.
pub(super) fn clean(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

/// Names match regardless of letter case, of how accents are saved, and of spaces, hyphens and underscores.
fn same_name(a: &str, b: &str) -> bool {
    let key = |name: &str| composed(name).to_lowercase().replace([' ', '\u{a0}', '_', '-'], "");
    key(a) == key(b)
}
