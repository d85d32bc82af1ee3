//! Columns, and CSV that R and pandas read alike.

use crate::error::Result;
use std::io::Write;

pub enum Cell {
    /// Empty, or digits as Rust prints them.
    Number(String),
    /// A name or word of this program's, which no reader mistakes.
    Word(String),
    /// What a person wrote.
    Text(String),
}

/// A column's name, meaning and value stand together, so that none goes undescribed.
pub struct Column<Row> {
    pub name: String,
    pub meaning: String,
    pub cell: Box<dyn Fn(&Row) -> Cell + Send + Sync>,
}

impl<Row> Column<Row> {
    pub fn new(name: &str, meaning: &str, cell: impl Fn(&Row) -> Cell + Send + Sync + 'static) -> Self {
        Self { name: name.to_owned(), meaning: meaning.to_owned(), cell: Box::new(cell) }
    }

    pub fn number(name: &str, meaning: &str, value: impl Fn(&Row) -> String + Send + Sync + 'static) -> Self {
        Self::new(name, meaning, move |row| Cell::Number(value(row)))
    }

    pub fn word(name: &str, meaning: &str, value: impl Fn(&Row) -> String + Send + Sync + 'static) -> Self {
        Self::new(name, meaning, move |row| Cell::Word(value(row)))
    }

    pub fn text(name: &str, meaning: &str, value: impl Fn(&Row) -> String + Send + Sync + 'static) -> Self {
        Self::new(name, meaning, move |row| Cell::Text(value(row)))
    }
}

impl Cell {
    /// A number if it is written as one that a spreadsheet keeps whole, and else text.
    pub fn number_or_text(value: String) -> Self {
        let exact = value.len() <= 15 && value.parse::<f64>().is_ok_and(|n| n.is_finite() && n.to_string() == value);
        if exact { Self::Number(value) } else { Self::Text(value) }
    }

    pub fn into_csv(self) -> String {
        match self {
            Self::Number(value) | Self::Word(value) => value,
            Self::Text(value) => text(&value),
        }
    }
}

/// Without a byte-order mark, which the Psych-DS validator would take for part of the first name.
pub fn start<'a, W: Write>(out: W, header: impl IntoIterator<Item = &'a str>) -> Result<csv::Writer<W>> {
    let mut table = csv::WriterBuilder::new().buffer_capacity(64 << 10).from_writer(out);
    table.write_record(header)?;
    Ok(table)
}

pub fn bit(set: bool) -> String {
    u8::from(set).to_string()
}

pub fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Someone's free text. One apostrophe goes before what would be read as a formula, a
/// date or a missing value, and before an apostrophe; removing it gives the original.
pub fn text(value: &str) -> String {
    const MISSING: [&str; 7] = ["na", "n/a", "nan", "null", "#n/a", "#na", "<na>"];
    let only = |others: &str| value.chars().all(|c| c.is_ascii_digit() || others.contains(c));
    let number = only("-.") && value.parse::<f64>().is_ok();
    let formula = value.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '\'']);
    let date = !value.is_empty() && only("-/:.");
    // Only in this spelling does pandas take it so, and `none` is a common level.
    let missing = value == "None" || MISSING.iter().any(|word| word.eq_ignore_ascii_case(value));
    if !number && (formula || date || missing) { format!("'{value}") } else { value.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn only_what_would_be_misread_is_marked() {
        for misread in ["=1+1", "+49 30", "-x", "@a", "'q", "NA", "None", "1-2", " =A1"] {
            assert_eq!(text(misread), format!("'{misread}"));
        }
        for plain in ["", "none", "Grüße", "-3.5", "4", "a=b", "18–24"] {
            assert_eq!(text(plain), plain);
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn the_original_can_be_recovered(original in "[-=+@' a-zA-Z0-9/.]{0,6}") {
            let cell = text(&original);
            prop_assert_eq!(cell.strip_prefix('\'').unwrap_or(&cell), original);
        }
    }
}
