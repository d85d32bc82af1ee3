//! Typed access to a row's cells, with errors that name file, line and column.

use std::fmt::Display;

use csv::StringRecord;

use super::number::{DecimalMark, is_missing, truth, unambiguous};
use super::sheet::clean;
use super::{Field, Sheet, listed, quoted};
use crate::error::{Error, Result};
use crate::levels::Level;

pub struct Row<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) record: &'a StringRecord,
    /// The line after the row's last.
    pub(super) next_line: u64,
}

impl Row<'_> {
    pub fn line(&self) -> u64 {
        self.next_line.saturating_sub(1 + self.record.as_slice().matches('\n').count() as u64)
    }

    pub(super) fn place(&self) -> String {
        format!("{}, line {}", self.sheet.source, self.line())
    }

    pub fn error(&self, field: Field, cause: impl Display) -> Error {
        Error::input(format!("{}, column {}", self.place(), quoted(&self.sheet.header[field.0])), cause)
    }

    pub fn unexpected(&self, field: Field, expected: impl Display) -> Error {
        match self.text(field) {
            "" => self.error(field, format!("expected {expected}, but the cell is empty")),
            text => self.error(field, format!("expected {expected}, not {}", quoted(text))),
        }
    }

    pub fn text(&self, field: Field) -> &str {
        self.record.get(field.0).map_or("", clean)
    }

    /// The text without the apostrophe that keeps a spreadsheet from interpreting it.
    pub fn unguarded(&self, field: Field) -> &str {
        let text = self.text(field);
        text.strip_prefix('\'').unwrap_or(text)
    }

    /// Reads the cell with `read`, unless the column or the value is missing.
    pub fn optional<T>(
        &self,
        field: impl Into<Option<Field>>,
        read: impl FnOnce(&Self, Field) -> Result<T>,
    ) -> Result<Option<T>> {
        field.into().filter(|&field| !is_missing(self.text(field))).map(|field| read(self, field)).transpose()
    }

    pub fn number(&self, field: Field, mark: DecimalMark) -> Result<f64> {
        let text = self.text(field);
        mark.read(text).ok_or_else(|| match mark.other().read(text) {
            Some(_) => self.unexpected(field, format!("a number with a decimal {} like the others", mark.name())),
            None => self.unexpected(field, "a number"),
        })
    }

    pub fn whole(&self, field: Field) -> Result<u32> {
        let text = self.text(field);
        let spelt = || unambiguous(text).filter(|&value| f64::from(value as u32) == value).map(|value| value as u32);
        text.parse().ok().or_else(spelt).ok_or_else(|| self.unexpected(field, "a whole number"))
    }

    pub fn yes_no(&self, field: Field) -> Result<bool> {
        let text = self.text(field);
        let spelt = || unambiguous(text).filter(|value| [0.0, 1.0].contains(value)).map(|value| value == 1.0);
        truth(text).or_else(spelt).ok_or_else(|| self.unexpected(field, "0 or 1"))
    }

    pub fn level<L: Level>(&self, field: Field) -> Result<L> {
        let text = self.text(field);
        let level = L::ALL.iter().find(|level| level.key().eq_ignore_ascii_case(text));
        level
            .copied()
            .ok_or_else(|| self.unexpected(field, format!("one of {}", listed(L::ALL.iter().map(|l| l.key())))))
    }
}
