//! CSV that Excel, R and pandas all read alike.

use crate::error::Result;
use std::borrow::Cow;
use std::io::Write;

/// A column's name, meaning and value stand together, so that none goes undescribed.
pub struct Column<Row> {
    pub name: Cow<'static, str>,
    pub meaning: &'static str,
    pub source: Source<Row>,
}

pub enum Source<Row> {
    Cell(fn(&Row) -> String),
    /// 0 or 1, by one bit of a number.
    Bit(fn(&Row) -> u32, u32),
}

pub const fn column<Row>(name: &'static str, meaning: &'static str, cell: fn(&Row) -> String) -> Column<Row> {
    Column { name: Cow::Borrowed(name), meaning, source: Source::Cell(cell) }
}

impl<Row> Column<Row> {
    pub fn value(&self, row: &Row) -> String {
        match self.source {
            Source::Cell(cell) => cell(row),
            Source::Bit(bits, mask) => bit(bits(row) & mask != 0),
        }
    }
}

/// Excel takes a file for UTF-8 only if it has a byte-order mark.
pub fn start<'a, W: Write>(mut out: W, header: impl IntoIterator<Item = &'a str>) -> Result<csv::Writer<W>> {
    out.write_all("\u{feff}".as_bytes())?;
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
    const MISSING: [&str; 8] = ["na", "n/a", "nan", "null", "none", "#n/a", "#na", "<na>"];
    let only = |others: &str| value.chars().all(|c| c.is_ascii_digit() || others.contains(c));
    let number = only("-.") && value.parse::<f64>().is_ok();
    let formula = value.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '\'']);
    let date = !value.is_empty() && only("-/:.");
    let missing = MISSING.iter().any(|word| word.eq_ignore_ascii_case(value));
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
        for plain in ["", "Grüße", "-3.5", "4", "a=b", "18–24"] {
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
