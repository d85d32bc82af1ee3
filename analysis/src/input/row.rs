//! Typed access to a row's cells, with errors that name file, line and column.

use std::fmt::Display;

use super::number::{DecimalMark, is_missing, truth, unambiguous};
use super::{Field, listed};
use crate::error::{Error, Result};
use crate::levels::Level;

pub struct Row<'a>(pub(super) &'a orbital_reader::Row<'a>);

impl Row<'_> {
    pub fn line(&self) -> u64 {
        self.0.number()
    }

    pub fn error(&self, field: Field, cause: impl Display) -> Error {
        self.0.error(field.0, cause).into()
    }

    pub fn unexpected(&self, field: Field, expected: impl Display) -> Error {
        self.0.unexpected(field.0, expected).into()
    }

    pub fn text(&self, field: Field) -> &str {
        self.0.text(field.0)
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
        Ok(self.0.value(field.0, mark)?)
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
