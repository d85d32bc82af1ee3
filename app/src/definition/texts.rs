//! Reads the Markdown texts, fills in their placeholders, and refuses what could not be shown.

use super::model::{Definition, Texts};
use crate::markdown::{self, Finding};
use crate::reading::problem::{Fault, Problem, line_at};
use crate::reading::table::{Reading, Table};
use crate::reading::template::{fill, placeholders};
use crate::set::{SetTexts, Source};
use std::collections::BTreeMap;

pub(super) const PAPER_TEXTS: [(&str, &str); 5] = [
    ("consent", include_str!("../../default/texts/consent.md")),
    ("introduction", include_str!("../../default/texts/introduction.md")),
    ("tutorial", include_str!("../../default/texts/tutorial.md")),
    ("instructions", include_str!("../../default/texts/instructions.md")),
    ("debrief", include_str!("../../default/texts/debrief.md")),
];

pub(super) const OWN_TEXTS: [(&str, &str); 5] = [
    ("consent", include_str!("../../default/own/consent.md")),
    ("introduction", ""),
    ("tutorial", include_str!("../../default/own/tutorial.md")),
    ("instructions", include_str!("../../default/own/instructions.md")),
    ("debrief", include_str!("../../default/own/debrief.md")),
];

struct Reader<'a> {
    reading: &'a Reading<'a>,
    values: [(&'static str, String); 3],
    pictures: BTreeMap<String, String>,
}

/// Fills in the definition's texts and those of its sets. `instructions` has a path or none for each table's set.
pub(super) fn read(table: &Table, definition: &mut Definition, instructions: Vec<Option<String>>) {
    let values = [
        ("minutes", definition.estimated_minutes().to_string()),
        ("trials", definition.trial_count().to_string()),
        ("contact", markdown::escape(&definition.contact_line())),
    ];
    let mut reader = Reader { reading: table.reading, values, pictures: BTreeMap::new() };
    let orbital = definition.design.is_some();
    let [consent, introduction, tutorial, trials, debrief] =
        if orbital { PAPER_TEXTS } else { OWN_TEXTS }.map(|(key, default)| {
            let Some((path, _)) = table.source(key) else { return reader.filled(default) };
            let text = reader.file(&path);
            if key == "consent" && text.as_ref().is_some_and(|text| text.trim().is_empty()) {
                table.reading.note(Problem::new(
                    &path,
                    1,
                    "the consent text is empty",
                    "Say what participants agree to.",
                ));
            }
            text.unwrap_or_default()
        });
    let mut instructions = instructions.into_iter();
    for set in &mut definition.sets {
        let own = (set.source == Source::Table).then(|| instructions.next().flatten()).flatten();
        // Beside an orbital set, the study's texts are about that one.
        let neutral = orbital && set.source == Source::Table;
        set.texts = SetTexts {
            instructions: own.and_then(|path| reader.file(&path)).unwrap_or_default(),
            practice: if neutral { OWN_TEXTS[2].1.to_owned() } else { tutorial.clone() },
            trials: if neutral { OWN_TEXTS[3].1.to_owned() } else { trials.clone() },
        };
    }
    definition.texts =
        Texts { consent, introduction, tutorial, instructions: trials, debrief, pictures: reader.pictures };
}

impl Reader<'_> {
    fn filled(&self, text: &str) -> String {
        fill(text, &self.values.each_ref().map(|(name, value)| (*name, value as &dyn std::fmt::Display)))
    }

    fn file(&mut self, path: &str) -> Option<String> {
        let reading = self.reading;
        let text = reading.files.text(path).map_err(|problem| reading.note(problem)).ok()?;
        let named = text.lines().zip(1..).flat_map(|(line, number)| placeholders(line).map(move |name| (number, name)));
        for (line, name) in named.filter(|(_, name)| self.values.iter().all(|(known, _)| known != name)).take(20) {
            reading.note(Problem::new(
                path,
                line,
                format!("{{{name}}} is not a placeholder"),
                "Use {contact}, {minutes} or {trials}.",
            ));
        }
        for (offset, finding) in markdown::findings(&text).into_iter().take(200) {
            let problem =
                |fault: Fault| Problem::new(path, line_at(text.as_bytes(), offset), fault.cause, fault.remedy);
            match finding {
                Finding::Picture(written) => {
                    self.picture(path, written).unwrap_or_else(|fault| reading.note(problem(fault)))
                }
                Finding::Link(address) => {
                    reading.advise(problem(Fault::new(
                        format!("the link to `{address}` is shown as plain words"),
                        "Write a whole address that starts with https://.",
                    )));
                }
                Finding::Markup(tag) => {
                    reading.note(problem(Fault::new(
                        format!("the HTML `{tag}` cannot be shown"),
                        "Write it in Markdown. Of HTML, <br>, <b>, <i>, <u>, <sub> and <sup> work.",
                    )));
                }
                Finding::BrokenTable => {
                    let remedy =
                        "Put a line like |---|---| under its heading, and give every row as many cells as the heading.";
                    reading.note(problem(Fault::new("this table cannot be shown whole", remedy)));
                }
            }
        }
        Some(self.filled(&text))
    }

    /// A picture is looked for beside its text, as an editor's preview does, and then beside `study.toml`.
    fn picture(&mut self, text: &str, written: String) -> Result<(), Fault> {
        if written.contains("://") || written.starts_with("data:") {
            return Err(Fault::new(
                "a picture from elsewhere cannot be shown",
                "Save it beside study.toml, and name that file.",
            ));
        }
        let (folder, name) = (text.rsplit_once('/').map_or("", |(folder, _)| folder), written.replace("%20", " "));
        let (_, picture) =
            self.reading.picture(folder, &name).or_else(|fault| self.reading.picture("", &name).map_err(|_| fault))?;
        match self.pictures.insert(written, picture.hash.clone()) {
            Some(other) if other != picture.hash => {
                Err(Fault::new(format!("another text means another picture by `{name}`"), "Rename one."))
            }
            _ => Ok(()),
        }
    }
}
