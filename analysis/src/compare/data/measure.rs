//! Turns a row's cells into the value that is analysed.

use super::columns::{Columns, ErrorKind};
use super::filter::{given_number, same_text};
use crate::error::{Error, Result};
use crate::input::number::{DecimalMark, is_missing, truth};
use crate::input::{Field, Row, Sheet};
use crate::stats::describe::mean_of;

/// The columns of one file that hold numbers.
pub struct Measure<'a> {
    columns: &'a Columns,
    values: Vec<(Field, DecimalMark)>,
    expected: Option<(Field, DecimalMark)>,
    codes: Vec<f64>,
    /// The cells of [`Columns::values`] in the last row that was read.
    pub cells: Vec<Option<f64>>,
}

impl<'a> Measure<'a> {
    pub fn new(sheet: &Sheet, columns: &'a Columns) -> Result<Self> {
        let column = |name: &String| {
            let field = sheet.field(name)?;
            Ok((field, columns.decimal_mark(sheet, field)?))
        };
        // "yes" and "no" are words here, and do not make 1 and 0 missing.
        let codes = columns.missing.iter().filter(|code| !is_word(code));
        Ok(Self {
            columns,
            values: columns.values().map(column).collect::<Result<_>>()?,
            expected: columns.expected.as_ref().map(column).transpose()?,
            codes: codes.filter_map(|code| given_number(code, columns.decimal)).collect(),
            cells: Vec::new(),
        })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.values.iter().chain(&self.expected).map(|&(field, _)| field)
    }

    pub fn read(&mut self, row: &Row) -> Result<()> {
        self.cells.clear();
        for &column in &self.values {
            self.cells.push(self.number(row, column)?.filter(|number| !self.codes.contains(number)));
        }
        Ok(())
    }

    fn number(&self, row: &Row, (field, mark): (Field, DecimalMark)) -> Result<Option<f64>> {
        let text = row.text(field);
        if is_missing(text) || self.columns.missing.iter().any(|code| same_text(code, text)) {
            return Ok(None);
        }
        let number = truth(text).map_or_else(|| row.number(field, mark), |yes| Ok(f64::from(yes)));
        number.map(Some).map_err(|error| match is_word(text) {
            true => Error::Input(format!("{error}; if it stands for no value, give it as --missing")),
            false => error,
        })
    }

    /// The answers to a scale's questions, all pointing the same way, if none is missing.
    pub fn answers(&self, row: &Row) -> Result<Option<Vec<f64>>> {
        let Some(mut answers) = self.cells.iter().copied().collect::<Option<Vec<f64>>>() else {
            return Ok(None);
        };
        if let &[low, high] = self.columns.ends.as_slice() {
            for (answer, &(field, _)) in answers.iter_mut().zip(&self.values).skip(self.columns.scale.len()) {
                if !(low.min(high)..=high.max(low)).contains(answer) {
                    return Err(row.unexpected(field, format!("an answer from {low} to {high} or a --missing code")));
                }
                *answer = low + high - *answer;
            }
        }
        Ok(Some(answers))
    }

    /// What becomes of the `value` of a column: its error, its logarithm, or itself.
    pub fn derive(&self, row: &Row, column: usize, value: f64) -> Result<Option<f64>> {
        let value = match self.expected.map(|expected| self.number(row, expected)).transpose()? {
            None => value,
            Some(None) => return Ok(None),
            Some(Some(expected)) => match self.columns.error.unwrap_or_default() {
                ErrorKind::Signed => value - expected,
                ErrorKind::Absolute => (value - expected).abs(),
                ErrorKind::Log => ((value - expected).abs() + 0.125).log2(),
            },
        };
        if self.columns.log && value <= 0.0 {
            let remedy = match self.expected {
                Some(_) => "for the logarithm of an error, use --error log".to_owned(),
                None => format!("if it stands for no value, add --missing {value}"),
            };
            return Err(row.error(self.values[column].0, format!("{value} has no logarithm; {remedy}")));
        }
        Ok(Some(if self.columns.log { value.ln() } else { value }))
    }
}

pub fn is_word(text: &str) -> bool {
    !text.contains(|c: char| c.is_ascii_digit())
}

/// The mean of a staircase's last `count` turning points, if it has any.
pub fn threshold(values: impl Iterator<Item = f64>, count: usize) -> Option<f64> {
    let mut steps: Vec<f64> = values.collect();
    steps.dedup();
    let turns = steps.windows(3).filter(|three| (three[0] < three[1]) != (three[1] < three[2]));
    mean_of(turns.rev().take(count).map(|three| three[1]))
}
