//! Reads delimited text as people and spreadsheets save it. All tables enter through here.

pub mod number;
mod row;
mod sheet;
mod text;

use unicode_normalization::UnicodeNormalization;

pub use row::Row;
pub use sheet::{Field, Sheet};
pub use text::Source;

/// An accented letter may be saved as one character or as two, which look the same.
pub fn composed(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

/// Puts a value into a message: in quotes, on one line, and cut short if long.
pub fn quoted(text: &str) -> String {
    const MOST_CHARS: usize = 60;
    let shown: String = text.chars().take(MOST_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let rest = if text.chars().nth(MOST_CHARS).is_some() { "…" } else { "" };
    format!("\"{shown}{rest}\"")
}

/// Puts a list of values into a message.
pub fn listed(values: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST_VALUES: usize = 40;
    let mut values = values.into_iter();
    let shown: Vec<_> = values.by_ref().take(MOST_VALUES).map(|value| quoted(value.as_ref())).collect();
    match values.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
