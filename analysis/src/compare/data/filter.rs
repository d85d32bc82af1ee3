//! Selects the rows that meet the conditions of `--where`.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::condition::{Condition, Operator, Reading};
use crate::error::{Error, Result};
use crate::input::number::{DecimalMark, is_missing, truth, unambiguous};
use crate::input::{Field, Row, Sheet, composed, listed, quoted};

/// Values of a column that are remembered, to save work and for the message if nothing matches.
const MOST_SEEN: usize = 40;

/// What a condition has met so far, in all files.
#[derive(Default)]
pub struct Experience {
    reading: Option<Reading>,
    matched: bool,
    seen: BTreeSet<String>,
}

struct Test<'a> {
    reading: &'a Reading,
    field: Field,
    number: Option<f64>,
    /// Looked for once a cell needs it.
    mark: OnceCell<std::result::Result<DecimalMark, String>>,
    known: FxHashMap<String, bool>,
    experience: &'a mut Experience,
    passed: bool,
}

/// Keeps the rows that meet all conditions, where those with `=` on one column count as one.
pub struct Filter<'a> {
    sheet: &'a Sheet,
    columns: &'a Columns,
    tests: Vec<Test<'a>>,
}

impl<'a> Filter<'a> {
    pub fn new(sheet: &'a Sheet, columns: &'a Columns, experiences: &'a mut [Experience]) -> Result<Self> {
        let test = |(condition, experience): (&'a Condition, &'a mut Experience)| {
            let reading = condition.in_sheet(sheet);
            let field = sheet.field(&reading.column)?;
            let number = given_number(&reading.value, columns.decimal);
            if number.is_none() && matches!(reading.operator, Operator::Order(_)) {
                let cause = format!("expected a number with a decimal point, not {}", quoted(&reading.value));
                return Err(Error::input(format!("--where {}", quoted(&condition.text)), cause));
            }
            experience.reading = Some(reading.clone());
            Ok(Test {
                reading,
                field,
                number,
                mark: OnceCell::new(),
                known: FxHashMap::default(),
                experience,
                passed: false,
            })
        };
        Ok(Self { sheet, columns, tests: columns.conditions.iter().zip(experiences).map(test).collect::<Result<_>>()? })
    }

    pub fn keeps(&mut self, row: &Row) -> Result<bool> {
        let mut fault = None;
        for test in &mut self.tests {
            test.passed =
                test.passes(row, self.sheet, self.columns).map_err(|error| fault = Some(error)).unwrap_or(true);
        }
        let either =
            |a: &Test, b: &Test| a.field == b.field && [a, b].iter().all(|t| t.reading.operator == Operator::Equal);
        let met = |test: &Test| test.passed || self.tests.iter().any(|other| other.passed && either(test, other));
        // A cell that is no number is a fault only in a row that the other conditions keep.
        match (self.tests.iter().all(met), fault) {
            (true, Some(error)) => Err(error),
            (kept, _) => Ok(kept),
        }
    }
}

impl Test<'_> {
    fn passes(&mut self, row: &Row, sheet: &Sheet, columns: &Columns) -> Result<bool> {
        let text = row.text(self.field);
        let mark = || self.mark.get_or_init(|| columns.decimal_mark(sheet, self.field).map_err(|e| e.to_string()));
        let matched = if let Operator::Order(orders) = self.reading.operator {
            if is_missing(text) || columns.missing.iter().any(|code| same_text(code, text)) {
                return Ok(false);
            }
            let number = match truth(text) {
                Some(yes) => f64::from(yes),
                None => row.number(self.field, mark().clone().map_err(Error::Input)?)?,
            };
            Some(number).partial_cmp(&self.number).is_some_and(|order| orders.contains(&order))
        } else if let Some(&known) = self.known.get(text) {
            known
        } else {
            // Spreadsheets rewrite 1 as 1.0 and true as TRUE, so values match by meaning.
            let meaning = || {
                let by_mark = || DecimalMark::Point.read(text).and_then(|_| mark().as_ref().ok()?.read(text));
                truth(text).map(f64::from).or_else(|| unambiguous(text)).or_else(by_mark)
            };
            let same = same_text(text, &self.reading.value) || self.number.is_some() && meaning() == self.number;
            if self.known.len() < MOST_SEEN {
                self.known.insert(text.to_owned(), same);
            }
            same
        };
        self.experience.matched |= matched;
        if !self.experience.matched && self.experience.seen.len() < MOST_SEEN {
            self.experience.seen.insert(text.to_owned());
        }
        Ok(matched != (self.reading.operator == Operator::Unequal))
    }
}

impl Experience {
    /// A value that no row has is most likely misspelt. That is an error if it leaves no row, and
    /// a warning if it leaves all.
    pub fn review(&self) -> std::result::Result<Option<String>, String> {
        let Some(reading) = self.reading.as_ref().filter(|_| !self.matched && !self.seen.is_empty()) else {
            return Ok(None);
        };
        let (value, column, seen) = (quoted(&reading.value), quoted(&reading.column), listed(&self.seen));
        match reading.operator {
            Operator::Equal => Err(format!("no row has {value} in column {column}; its values include {seen}")),
            Operator::Order(_) => {
                Err(format!("no row meets the limit {value} in column {column}; its values include {seen}"))
            }
            Operator::Unequal => Ok(Some(format!("No row has {value} in column {column}, so != left nothing out."))),
        }
    }
}

/// A number from the command line, where 0.500 and 1.250 have a decimal point unless `mark` says otherwise.
pub fn given_number(text: &str, mark: Option<DecimalMark>) -> Option<f64> {
    let by_mark = || mark.or((!text.contains(',')).then_some(DecimalMark::Point))?.read(text);
    truth(text).map(f64::from).or_else(|| unambiguous(text)).or_else(by_mark)
}

pub fn same_text(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        a.eq_ignore_ascii_case(b)
    } else {
        composed(a).to_lowercase() == composed(b).to_lowercase()
    }
}
