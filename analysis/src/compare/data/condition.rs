//! The text of one `--where`, with `=`, `!=`, `<`, `<=`, `>` or `>=`.

use std::cmp::Ordering;

use crate::input::Sheet;

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Equal,
    Unequal,
    Order(&'static [Ordering]),
}

const OPERATORS: [(&str, Operator); 6] = [
    ("!=", Operator::Unequal),
    ("<=", Operator::Order(&[Ordering::Less, Ordering::Equal])),
    (">=", Operator::Order(&[Ordering::Greater, Ordering::Equal])),
    ("=", Operator::Equal),
    ("<", Operator::Order(&[Ordering::Less])),
    (">", Operator::Order(&[Ordering::Greater])),
];

#[derive(Clone)]
pub struct Reading {
    pub column: String,
    pub operator: Operator,
    pub value: String,
}

/// A column's name may itself hold a sign, so the header decides where the operator stands.
#[derive(Clone)]
pub struct Condition {
    pub text: String,
    /// From left to right.
    readings: Vec<Reading>,
}

impl std::str::FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let reading = |(at, _)| {
            let (column, rest) = text.split_at(at);
            let (value, operator) = OPERATORS.iter().find_map(|&(sign, own)| Some((rest.strip_prefix(sign)?, own)))?;
            Some(Reading { column: column.trim().to_owned(), operator, value: value.trim().to_owned() })
        };
        let readings: Vec<_> = text.char_indices().filter_map(reading).collect();
        if readings.is_empty() {
            return Err("expected COL=VALUE, as in correct=1; put quotes around one with < or >, as in \"rt>200\"");
        }
        Ok(Self { text: text.to_owned(), readings })
    }
}

impl Condition {
    pub fn column(&self) -> &str {
        &self.readings[0].column
    }

    pub fn in_sheet(&self, sheet: &Sheet) -> &Reading {
        let exists = |reading: &&Reading| matches!(sheet.optional_field(&reading.column), Ok(Some(_)));
        self.readings.iter().rev().find(exists).unwrap_or(&self.readings[0])
    }
}
