//! The short texts of the participant's pages, each replaceable in `[strings]`.

use crate::reading::table::{Table, text};
use crate::reading::template::{fill, placeholders};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::LazyLock;

type Texts = BTreeMap<String, String>;

const PAPER_SOURCE: &str = include_str!("../default/strings.toml");
const FURTHER_SOURCE: &str = include_str!("../default/own/strings.toml");

/// Those of the paper's study. A test holds that the embedded files parse.
static PAPER: LazyLock<Texts> = LazyLock::new(|| toml::from_str(PAPER_SOURCE).unwrap_or_default());
/// Those that only other studies need, and neutral wordings of some of the paper's.
static FURTHER: LazyLock<Texts> = LazyLock::new(|| toml::from_str(FURTHER_SOURCE).unwrap_or_default());

/// The default has no entries of its own, and so speaks English.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Strings(Texts);

impl Strings {
    /// Falls back to English for a key that is newer than the stored version.
    pub fn get(&self, key: &str) -> String {
        let found = self.0.get(key).or_else(|| PAPER.get(key)).or_else(|| FURTHER.get(key));
        debug_assert!(found.is_some(), "no string `{key}`");
        found.map_or(key, String::as_str).to_owned()
    }

    pub fn fill(&self, key: &str, values: &[(&str, &dyn std::fmt::Display)]) -> String {
        fill(&self.get(key), values)
    }
}

/// All strings as comments, for the end of a new `study.toml`.
pub(crate) fn commented(neutral: bool) -> String {
    let key_of = |line: &str| line.split_once(" = ").map(|(key, _)| key.to_owned());
    let wanted =
        |line: &&str| key_of(line).is_none_or(|key| !neutral || !FURTHER.contains_key(&key) && !is_orbital(&key));
    let lines = PAPER_SOURCE
        .lines()
        .filter(wanted)
        .chain(["", FURTHER_SOURCE].into_iter().filter(|_| neutral).flat_map(|text| text.split('\n')));
    let comment =
        |line: &str| if line.is_empty() || line.starts_with('#') { format!("{line}\n") } else { format!("# {line}\n") };
    format!(
        "\n# Every other word that a participant sees. Keep the {{placeholders}}.\n[strings]\n{}",
        lines.map(comment).collect::<String>()
    )
}

fn is_orbital(key: &str) -> bool {
    ["leader_", "labels_", "variant", "picture", "task_feature", "task_label"]
        .iter()
        .any(|start| key.starts_with(start))
}

/// Which strings a study shows.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub orbital: bool,
    /// Whether it has anything that the paper's study lacks.
    pub further: bool,
}

/// The strings, and the keys that were left in English.
pub(crate) fn read(table: &Table, orbital: bool) -> (Strings, Vec<String>) {
    let layers = if orbital { [&*FURTHER, &*PAPER] } else { [&*PAPER, &*FURTHER] };
    let mut strings: Texts = layers.into_iter().flatten().map(|(key, text)| (key.clone(), text.clone())).collect();
    let mut untranslated = Vec::new();
    for (key, english) in &mut strings {
        let Some(own) = table.value(key, text) else {
            untranslated.push(key.clone());
            continue;
        };
        let needed: Vec<&str> = placeholders(english).collect();
        let remedy = format!("Follow the English: \"{english}\".");
        for name in placeholders(&own).filter(|name| !needed.contains(name)) {
            table.reject(key, format!("`{key}` has no placeholder {{{name}}}"), &remedy);
        }
        for name in needed.iter().filter(|name| !placeholders(&own).any(|used| used == **name)) {
            table.reject(key, format!("`{key}` lacks {{{name}}}"), &remedy);
        }
        *english = own;
    }
    (Strings(strings), untranslated)
}

pub(crate) fn warn_of_english(root: &Table, language: &str, mut untranslated: Vec<String>, needs: Needs) {
    untranslated.retain(|key| if is_orbital(key) { needs.orbital } else { needs.further || PAPER.contains_key(key) });
    let english = language.split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case("en"));
    if !english && !untranslated.is_empty() {
        let cause = format!("{} strings will be shown in English", untranslated.len());
        root.warn("strings", cause, format!("Translate them under [strings]: {}.", untranslated.join(", ")));
    }
}
