//! A table's header, and its rows as a stream.
//!
//! `open` chooses how the records (`body`) are read, from text, a `workbook` or JSON `objects`, and
//! finds the `head`. A `scan` passes over them and follows the headers of `joined` files.

mod body;
mod head;
mod joined;
mod objects;
mod open;
mod scan;
mod workbook;

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::Source;
use crate::error::{Error, Result};
use crate::number::{DecimalMark, is_percentage};
use crate::text::{clean, find_column, listed, quoted};
use body::Raw;
pub use head::Wanted;
use open::Layout;
use scan::Scan;

const PLAIN: u8 = 1;
const PERCENT: u8 = 2;

pub struct Sheet {
    source: Source,
    layout: Layout,
    header: Vec<String>,
    wanted: Vec<usize>,
    wordy: bool,
    comments: bool,
    opening_notes: Vec<String>,
    scan_notes: OnceLock<Vec<String>>,
    /// For each column, whether plain numbers or percentages have been read from it.
    units: Vec<AtomicU8>,
}

impl Sheet {
    pub fn open(source: Source, wanted: &Wanted) -> Result<Self> {
        let mut opening_notes = Vec::new();
        let layout = Layout::find(&source, wanted, &mut opening_notes)?;
        let mut sheet = Self {
            source,
            header: layout.header.clone(),
            layout,
            wanted: Vec::new(),
            wordy: wanted.wordy,
            comments: wanted.comments,
            opening_notes,
            scan_notes: OnceLock::new(),
            units: Vec::new(),
        };
        if wanted.names.is_empty() || wanted.names.iter().any(|name| sheet.column(name) == Ok(None)) {
            sheet.add_later_columns();
        }
        sheet.wanted = wanted.names.iter().filter_map(|name| sheet.column(name).ok().flatten()).collect();
        sheet.units.resize_with(sheet.header.len(), AtomicU8::default);
        Ok(sheet)
    }

    /// Adds the columns that only later ones of joined files have.
    fn add_later_columns(&mut self) {
        const MOST_COLUMNS: usize = 20_000;
        let mut scan = Scan::new(self);
        scan.all_names = Some(self.header.clone());
        // A fault is met again when the rows are read, after those of the header.
        let _: Result<()> = scan.run(|_| Ok(ControlFlow::Continue(())));
        let mut names = scan.all_names.unwrap_or_default();
        names.truncate(MOST_COLUMNS.max(self.header.len()));
        self.header = names;
    }

    pub fn header(&self) -> &[String] {
        &self.header
    }

    pub(crate) fn header_number(&self) -> u64 {
        let (mut titles, mut number) = (0..self.layout.titles, 0);
        let _: Result<()> = self.layout.body.scan(&self.source, |raw| {
            number = raw.number();
            Ok(titles.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(())))
        });
        number
    }

    /// `None` for a workbook or JSON.
    pub fn separator(&self) -> Option<u8> {
        self.layout.body.separator()
    }

    /// What a row's number counts: lines, rows or records.
    pub fn unit(&self) -> &'static str {
        self.layout.body.unit()
    }

    fn place(&self, number: u64) -> String {
        format!("{} {number}", self.unit())
    }

    /// The column of that name. Letter case matters only where it tells two columns apart.
    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        find_column(&self.header, name).map_err(|cause| self.source.error(cause))
    }

    pub fn required_column(&self, name: &str) -> Result<usize> {
        self.column(name)?.ok_or_else(|| {
            let names = listed(self.header.iter().filter(|name| !name.is_empty()));
            self.source.error(format!("there is no column {}; the columns are {names}", quoted(name)))
        })
    }

    /// Visits the rows of data.
    pub fn for_each<E: From<Error>>(
        &self,
        mut visit: impl FnMut(&Row) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut scan = Scan::new(self);
        scan.run(|row| visit(row).map(ControlFlow::Continue))?;
        self.scan_notes.get_or_init(|| scan.notes());
        Ok(())
    }

    /// The mark shown by the first number in the column that can be read only one way.
    /// `remedy` ends the message if there is none and it matters.
    pub fn decimal_mark(&self, column: usize, remedy: &str) -> Result<DecimalMark> {
        let (mut shown, mut doubt) = (None, None);
        Scan::new(self).run::<Error>(|row| {
            let text = row.text(column);
            if text.contains(['.', ',']) {
                shown = DecimalMark::shown_by(text);
                if doubt.is_none() && DecimalMark::is_needed_for(text, self.separator()) {
                    doubt = Some(row.error(column, mark_in_doubt(text, remedy)));
                }
            }
            Ok(if shown.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        match (shown, doubt) {
            (None, Some(error)) => Err(error),
            _ => Ok(shown.unwrap_or(DecimalMark::Point)),
        }
    }

    /// What was guessed or skipped, other than the encoding. Complete once all rows have been visited.
    pub fn notes(&self) -> Vec<String> {
        let percentages = self.header.iter().zip(&self.units).filter(|(_, unit)| unit.load(Relaxed) == PERCENT);
        let percentages =
            percentages.map(|(name, _)| format!("Column {} has percentages: 75% counts as 75.", quoted(name)));
        self.opening_notes
            .iter()
            .chain(self.scan_notes.get().into_iter().flatten())
            .cloned()
            .chain(percentages)
            .collect()
    }
}

pub(crate) fn mark_in_doubt(text: &str, remedy: &str) -> String {
    format!("{} may have a decimal mark or a thousands separator; {remedy}", quoted(text))
}

pub struct Row<'a> {
    sheet: &'a Sheet,
    raw: Raw<'a>,
    order: &'a [Option<usize>],
}

impl<'a> Row<'a> {
    /// The line on which it starts, or its number in a workbook or in JSON.
    pub fn number(&self) -> u64 {
        self.raw.number()
    }

    #[inline]
    pub fn text(&self, column: usize) -> &'a str {
        self.order.get(column).and_then(|&place| self.raw.record.get(place?)).map_or("", clean)
    }

    pub fn error(&self, column: usize, cause: impl Display) -> Error {
        let place = format!("{}, column {}", self.sheet.place(self.number()), quoted(&self.sheet.header[column]));
        Error::new(&self.sheet.source, place, cause)
    }

    pub fn unexpected(&self, column: usize, expected: impl Display) -> Error {
        match self.text(column) {
            "" => self.error(column, format!("expected {expected}, but the cell is empty")),
            text => self.error(column, format!("expected {expected}, not {}", quoted(text))),
        }
    }

    /// The cell's number. A column may not mix percentages with plain numbers, which may be fractions.
    #[inline]
    pub fn value(&self, column: usize, mark: DecimalMark) -> Result<f64> {
        let text = self.text(column);
        let value = mark.read(text).ok_or_else(|| self.no_number(column, mark))?;
        let (seen, unit) = (&self.sheet.units[column], if is_percentage(text) { PERCENT } else { PLAIN });
        if value != 0.0 && seen.load(Relaxed) != unit && seen.fetch_or(unit, Relaxed) != 0 {
            let kind = if unit == PLAIN { "a percentage" } else { "a number without %" };
            return Err(self.unexpected(column, format!("{kind} like those above")));
        }
        Ok(value)
    }

    fn no_number(&self, column: usize, mark: DecimalMark) -> Error {
        let text = self.text(column);
        if mark.other().read(text).is_some() {
            self.unexpected(column, format!("a number with a decimal {} like the others", mark.name()))
        } else if text.starts_with('[') && text.contains(',') {
            self.error(column, format!("{} lists several values; keep the one that counts", quoted(text)))
        } else {
            self.unexpected(column, "a number")
        }
    }
}
