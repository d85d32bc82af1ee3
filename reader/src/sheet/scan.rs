//! One pass over a table's records, which tells data from headers and descriptions.

use std::ops::ControlFlow;

use super::body::{Body, Raw, owned};
use super::joined::{self, Known};
use super::{Row, Sheet};
use crate::error::{Error, Result};
use crate::text::{clean, quoted};

/// A pass, and what it has met so far.
pub(super) struct Scan<'a> {
    sheet: &'a Sheet,
    known: Known,
    /// The header in force, and where it puts each of the sheet's columns.
    header: Vec<String>,
    order: Vec<Option<usize>>,
    /// Rows since that header, while they may still describe it.
    since_header: usize,
    described: Vec<u64>,
    changes: Vec<u64>,
    /// Wanted columns that a header lacks, with the first such header's number.
    lacking: Vec<(usize, u64)>,
    /// If asked for, the names of all headers.
    pub all_names: Option<Vec<String>>,
}

impl<'a> Scan<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            known: Known::new(&sheet.layout.header, !sheet.wordy),
            header: Vec::new(),
            order: Vec::new(),
            since_header: 0,
            described: Vec::new(),
            changes: Vec::new(),
            lacking: Vec::new(),
            all_names: None,
        }
    }

    pub fn run<E: From<Error>>(
        &mut self,
        mut visit: impl FnMut(&Row) -> std::result::Result<ControlFlow<()>, E>,
    ) -> std::result::Result<(), E> {
        let sheet = self.sheet;
        let mut titles = sheet.layout.titles;
        sheet.layout.body.scan(&sheet.source, |raw| {
            if titles > 0 {
                titles -= 1;
            } else if self.is_data(raw)? {
                return visit(&Row { sheet, raw, order: &self.order });
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    fn is_data(&mut self, raw: Raw) -> Result<bool> {
        if self.header.is_empty() {
            self.follow(raw);
            return Ok(false);
        }
        if matches!(self.sheet.layout.body, Body::Objects(_)) {
            return Ok(true);
        }
        if let Some(description) = self.sheet.layout.descriptions.get(self.since_header) {
            // Below a later header, a description is known by its likeness to the first.
            let alike = raw.cells().filter(|cell| !cell.is_empty() && description.iter().any(|own| own == cell));
            if 2 * alike.count() >= description.iter().filter(|cell| !cell.is_empty()).count() {
                self.since_header += 1;
                self.described.push(raw.number());
                return Ok(false);
            }
            self.since_header = usize::MAX;
        }
        if self.known.is_header(raw.cells()) {
            self.follow(raw);
            return Ok(false);
        }
        if raw.record.len() != self.width() {
            self.check_width(raw)?;
        }
        Ok(true)
    }

    fn follow(&mut self, raw: Raw) {
        self.since_header = 0;
        if raw.cells().eq(&self.header) {
            return;
        }
        if !self.header.is_empty() {
            self.changes.push(raw.number());
        }
        self.header = owned(raw.record);
        if let Some(names) = &mut self.all_names {
            joined::extend(names, &self.header);
        }
        let shift = usize::from(self.sheet.layout.row_names);
        let order = joined::order(&self.sheet.header, &self.header);
        self.order = order.into_iter().map(|place| Some(place? + shift)).collect();
        for &column in &self.sheet.wanted {
            if self.order[column].is_none() && self.lacking.iter().all(|(known, _)| *known != column) {
                self.lacking.push((column, raw.number()));
            }
        }
    }

    fn width(&self) -> usize {
        self.header.len() + usize::from(self.sheet.layout.row_names)
    }

    fn check_width(&self, raw: Raw) -> Result<()> {
        let (cells, columns) = (raw.record.len(), self.header.len());
        let separator = self.sheet.separator().map_or(',', char::from);
        let parted_otherwise = |other| self.known.is_header(raw.record[0].split(other).map(clean));
        let cause = if self.sheet.comments && raw.cells().any(|cell| cell.starts_with('#')) {
            return Ok(());
        } else if cells == 1 && [',', ';', '\t', '|'].into_iter().any(parted_otherwise) {
            format!("a header with another separator than {separator:?} starts here; save the joined files alike")
        } else if separator == ' ' || self.sheet.layout.row_names {
            format!("it has {cells} cells, but the rows above have {}; write NA for a missing value", self.width())
        } else if raw.cells().skip(columns).any(|cell| !cell.is_empty()) {
            format!(
                "{cells} cells under {columns} column names; put quotes around cells that contain \
                 {separator:?}, or give each column a heading"
            )
        } else {
            return Ok(());
        };
        Err(Error::new(&self.sheet.source, self.sheet.place(raw.number()), cause))
    }

    pub fn notes(&self) -> Vec<String> {
        let places = |numbers: &[u64]| {
            let shown: Vec<_> = numbers.iter().take(4).map(|&number| self.sheet.place(number)).collect();
            let more = numbers.len() - shown.len();
            shown.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
        };
        let mut notes = Vec::new();
        if !self.described.is_empty() {
            notes.push(format!("Skipped as describing the columns, not as data: {}.", places(&self.described)));
        }
        if !self.changes.is_empty() {
            let changes = places(&self.changes);
            notes.push(format!("The header changes in {changes}. Each row was read by the header above it."));
        }
        notes.extend(self.lacking.iter().map(|&(column, number)| {
            let (place, name) = (self.sheet.place(number), quoted(&self.sheet.header[column]));
            format!("The header in {place} has no column {name}, so the rows below it have no such value. If it has another name there, rename it.")
        }));
        notes
    }
}
