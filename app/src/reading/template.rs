//! Texts with `{placeholders}`.

use std::fmt::Display;

/// Each `{name}` for which `value` has something is replaced. What is put in is not searched again.
pub(crate) fn fill_with(template: &str, mut value: impl FnMut(&str) -> Option<String>) -> String {
    let mut parts = template.split('{');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once('}').and_then(|(name, rest)| Some((value(name)?, rest))) {
            Some((value, rest)) => text.extend([&value, rest]),
            None => text.extend(["{", part]),
        }
    }
    text
}

pub(crate) fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    fill_with(template, |wanted| values.iter().find(|(name, _)| *name == wanted).map(|(_, value)| value.to_string()))
}

/// The names written as `{name}` in a text.
pub(crate) fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    names.filter(|name| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_'))
}
