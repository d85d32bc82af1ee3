//! `--where COL=VALUE`.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::input::number::{truth, unambiguous};
use crate::input::{Field, Row, Sheet, composed, listed, quoted};

/// Values of a column that are remembered for the message when a condition matches nothing.
const MOST_SEEN: usize = 40;

#[derive(Clone)]
pub struct Condition {
    pub column: String,
    value: String,
}

impl std::str::FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let (column, value) = text.split_once('=').ok_or("expected COL=VALUE, as in correct=1")?;
        Ok(Self { column: column.trim().to_owned(), value: value.trim().to_owned() })
    }
}

struct Test<'a> {
    condition: &'a Condition,
    field: Field,
    matched: bool,
    seen: BTreeSet<String>,
}

/// Keeps the rows that, in every named column, have one of the values given for it.
pub struct Filter<'a>(Vec<Test<'a>>);

impl<'a> Filter<'a> {
    pub fn new(sheet: &Sheet, conditions: &'a [Condition]) -> Result<Self> {
        let test = |condition: &'a Condition| {
            Ok(Test { condition, field: sheet.field(&condition.column)?, matched: false, seen: BTreeSet::new() })
        };
        conditions.iter().map(test).collect::<Result<_>>().map(Self)
    }

    pub fn keeps(&mut self, row: &Row) -> bool {
        let mut met = Vec::new();
        for test in &mut self.0 {
            let text = row.text(test.field);
            if same_value(text, &test.condition.value) {
                test.matched = true;
                met.push(test.field);
            } else if !test.matched && test.seen.len() < MOST_SEEN {
                test.seen.insert(text.to_owned());
            }
        }
        self.0.iter().all(|test| met.contains(&test.field))
    }

    /// A condition that no row meets is most likely misspelt.
    pub fn check(&self, sheet: &Sheet) -> Result<()> {
        let Some(Test { condition, seen, .. }) = self.0.iter().find(|test| !test.matched && !test.seen.is_empty())
        else {
            return Ok(());
        };
        let (value, column) = (quoted(&condition.value), quoted(&condition.column));
        Err(sheet.source.error(format!("no row has {value} in column {column}; its values include {}", listed(seen))))
    }
}

/// Spreadsheets rewrite 1 as 1.0 and true as TRUE, so values match by meaning.
fn same_value(a: &str, b: &str) -> bool {
    let meaning = |text| truth(text).map(f64::from).or_else(|| unambiguous(text));
    composed(a).to_lowercase() == composed(b).to_lowercase() || meaning(a).is_some_and(|a| Some(a) == meaning(b))
}
