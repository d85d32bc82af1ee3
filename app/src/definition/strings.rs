//! The short texts of the participant's pages, each replaceable in `[strings]`.

use super::table::{Table, text};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::LazyLock;

const SOURCE: &str = include_str!("../../default/strings.toml");

/// A test holds that the embedded file parses.
static ENGLISH: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| toml::from_str(SOURCE).unwrap_or_default());

/// The default has no entries of its own, and so speaks English.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Strings(BTreeMap<String, String>);

impl Strings {
    /// Falls back to English for a key that is newer than the stored version.
    pub fn get(&self, key: &str) -> String {
        let found = self.0.get(key).or_else(|| ENGLISH.get(key));
        debug_assert!(found.is_some(), "no string `{key}`");
        found.map_or(key, String::as_str).to_owned()
    }

    pub fn fill(&self, key: &str, values: &[(&str, &dyn std::fmt::Display)]) -> String {
        fill(&self.get(key), values)
    }
}

pub(super) fn fill(template: &str, values: &[(&str, &dyn std::fmt::Display)]) -> String {
    let replace = |text: String, (name, value): &(&str, &dyn std::fmt::Display)| {
        text.replace(&format!("{{{name}}}"), &value.to_string())
    };
    values.iter().fold(template.to_owned(), replace)
}

/// The names written as `{name}` in a text.
pub(super) fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    names.filter(|name| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_'))
}

/// All strings as comments, for the end of a new `study.toml`.
pub(super) fn commented() -> String {
    let comment = |line: &str| {
        if line.is_empty() || line.starts_with('#') { format!("{line}\n") } else { format!("# {line}\n") }
    };
    let lines: String = SOURCE.lines().map(comment).collect();
    format!("\n# Every other word that a participant sees. Keep the {{placeholders}}.\n[strings]\n{lines}")
}

pub(super) fn read(table: &Table, language: &str) -> Strings {
    let mut strings = ENGLISH.clone();
    let mut untranslated = Vec::new();
    for (key, english) in ENGLISH.iter() {
        let Some(own) = table.value(key, text) else {
            untranslated.push(key.as_str());
            continue;
        };
        let needed: Vec<&str> = placeholders(english).collect();
        for name in placeholders(&own).filter(|name| !needed.contains(name)) {
            table.reject(
                key,
                format!("`{key}` has no placeholder {{{name}}}"),
                format!("Follow the English: \"{english}\"."),
            );
        }
        for name in needed.iter().filter(|name| !placeholders(&own).any(|used| used == **name)) {
            table.reject(key, format!("`{key}` lacks {{{name}}}"), format!("Follow the English: \"{english}\"."));
        }
        strings.insert(key.clone(), own);
    }
    let english = language.split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case("en"));
    if !english && !untranslated.is_empty() {
        let cause = format!("{} strings will be shown in English", untranslated.len());
        table.warn("", cause, format!("Translate them under [strings]: {}.", untranslated.join(", ")));
    }
    Strings(strings)
}
