//! Compares texts from files, and puts them into messages.

use unicode_normalization::UnicodeNormalization;

/// An accented letter may be saved as one character or as two, which look the same.
pub fn composed(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

/// Strips spaces, and the invisible marks that copying and joining files leave behind.
#[inline]
pub fn clean(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')),
    }
}

/// What is left of a column's name without letter case, spaces, hyphens and underscores.
pub fn name_key(name: &str) -> String {
    composed(name).to_lowercase().replace([' ', '\u{a0}', '_', '-'], "")
}

/// The column of that name. Spelling matters only where it tells two columns apart.
pub(crate) fn find_column(header: &[String], name: &str) -> Result<Option<usize>, String> {
    let key = name_key(name);
    let alike: Vec<usize> = (0..header.len()).filter(|&column| name_key(&header[column]) == key).collect();
    let exact: Vec<usize> = alike.iter().copied().filter(|&column| header[column] == name).collect();
    match (&exact[..], &alike[..]) {
        (&[column], _) | (_, &[column]) => Ok(Some(column)),
        (_, []) => Ok(None),
        _ => Err(format!("more than one column is called {}", quoted(name))),
    }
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
