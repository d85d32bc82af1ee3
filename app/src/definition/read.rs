//! Checks a definition's files: syntax first, then every setting.

use super::hypotheses::{self, Subjects};
use super::model::{Definition, Texts};
use super::{recruitment, rules, scales, texts};
use crate::device::Screening;
use crate::item::Item;
use crate::question::{self, QuestionKind};
use crate::reading::files::{Files, MAIN_FILE};
use crate::reading::problem::{Problem, line_at, suggest};
use crate::reading::table::{Reading, Table, text, text_like, text_or_empty, whole};
use crate::set::SetTexts;
use crate::{orbital, sheet, strings};
use std::collections::BTreeSet;
use toml::de::DeTable;

const FORMAT: u32 = 2;
/// For one participant.
const MAX_TRIALS: usize = 2_000;

/// A definition without errors.
#[derive(Debug)]
pub struct Checked {
    pub definition: Definition,
    /// The rows of its tables.
    pub items: Vec<Item>,
    /// Only the files that the definition uses.
    pub files: Files,
    pub warnings: Vec<Problem>,
}

/// What can be told of a definition, with or without errors.
pub struct Survey {
    pub outcome: Result<Checked, Vec<Problem>>,
    /// Every path that it names.
    pub paths: BTreeSet<String>,
    /// As far as it could be read despite its errors.
    unfinished: Option<Definition>,
}

impl Survey {
    fn unreadable(problem: Problem) -> Self {
        Self { outcome: Err(vec![problem]), paths: BTreeSet::new(), unfinished: None }
    }

    /// With errors, parts of it are missing or stand-ins.
    pub fn definition(&self) -> Option<&Definition> {
        self.outcome.as_ref().ok().map(|checked| &checked.definition).or(self.unfinished.as_ref())
    }
}

/// Reads a definition, or gives all its errors in the order of their lines.
pub fn check(files: &Files) -> Result<Checked, Vec<Problem>> {
    survey(files).outcome
}

/// The paths that the files at hand name, so that a caller can fetch them before [`check`]. Those may name more.
pub fn referenced_files(files: &Files) -> BTreeSet<String> {
    survey(files).paths
}

pub fn is_slug(slug: &str) -> bool {
    let plain = slug.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
    plain && slug.len() <= 40 && slug.starts_with(|c: char| c != '-')
}

/// The same files under another slug. They come back unchanged if they name none.
pub fn with_slug(mut files: Files, slug: &str) -> Files {
    let Ok(mut source) = files.text(MAIN_FILE) else {
        return files;
    };
    let (root, _) = DeTable::parse_recoverable(&source);
    let found = root.get_ref().iter().find(|(key, _)| key.get_ref().eq_ignore_ascii_case("slug"));
    if let Some(span) = found.map(|(_, value)| value.span()) {
        source.replace_range(span, &format!("\"{slug}\""));
        files.sources.insert(MAIN_FILE.to_owned(), source.into_bytes());
    }
    files
}

pub fn survey(files: &Files) -> Survey {
    if let Some(remedy) = files.excess() {
        return Survey::unreadable(Problem::new(MAIN_FILE, 1, "the definition is too large", remedy));
    }
    let source = match files.text(MAIN_FILE) {
        Ok(source) => source,
        Err(problem) => return Survey::unreadable(problem),
    };
    let (root, syntax) = DeTable::parse_recoverable(&source);
    let mut errors: Vec<Problem> = syntax.iter().take(200).map(|error| syntax_problem(&source, error)).collect();
    errors.sort_by_key(|problem| problem.line);
    errors.dedup_by_key(|problem| problem.line);
    let reading = Reading {
        source: &source,
        files,
        errors: Default::default(),
        warnings: Default::default(),
        paths: Default::default(),
        places: Default::default(),
    };
    let (definition, items) = Table::read_root(&reading, root.get_ref(), read_root);
    // What the parser recovered from a broken line is a guess, not worth a second message.
    let broken: Vec<usize> = errors.iter().map(|problem| problem.line).collect();
    errors.extend(reading.errors.take().into_iter().filter(|p| p.file != MAIN_FILE || !broken.contains(&p.line)));
    errors.sort();
    let paths = reading.paths.take();
    if !errors.is_empty() {
        return Survey { outcome: Err(errors), paths, unfinished: Some(definition) };
    }
    let mut files = files.clone();
    files.sources.retain(|path, _| path == MAIN_FILE || paths.contains(path));
    files.pictures.retain(|path, _| paths.contains(path));
    files.faults.clear();
    files.nearby.clear();
    Survey {
        outcome: Ok(Checked { definition, items, files, warnings: reading.warnings.take() }),
        paths,
        unfinished: None,
    }
}

fn syntax_problem(source: &str, error: &toml::de::Error) -> Problem {
    let line = line_at(source.as_bytes(), error.span().map_or(0, |span| span.start));
    let written = source.lines().nth(line - 1).unwrap_or_default();
    let remedy = if error.message().contains("duplicate") {
        "Keep only one of the two."
    } else if written.contains(['“', '”', '„', '‘', '’']) && !written.contains('"') {
        "Use straight quotes (\") around a text, not curly ones."
    } else if written.contains('\u{a0}') {
        "Replace the no-break space on this line with an ordinary one."
    } else if written.contains('\\') {
        "Write / in paths, and \\\\ for a backslash in a text."
    } else {
        "Write key = value: texts in \"quotes\", numbers like 0.5, lists in [brackets], comments after #."
    };
    Problem::new(MAIN_FILE, line, error.message().trim_end_matches('.'), remedy)
}

fn read_root(root: &Table) -> (Definition, Vec<Item>) {
    if root.value("format", whole(1..=u32::MAX)).is_some_and(|format| format > FORMAT) {
        root.reject("format", "this definition is for a newer Orbital Study", "Upgrade the program.");
    }
    root.require("slug", "\"my-study\"");
    root.require("title", "\"Reading round maps\"");
    let is_tag = |tag: &str| {
        tag.len() <= 20
            && tag.split('-').all(|p| (2..=8).contains(&p.len()) && p.chars().all(|c| c.is_ascii_alphanumeric()))
    };
    let language = root
        .value("language", text_like(is_tag, "Write a language tag such as \"en\" or \"de-AT\"."))
        .unwrap_or("en".into());
    let slug = text_like(|slug| is_slug(&slug.to_ascii_lowercase()), "Use up to 40 letters (a-z), digits and hyphens.");
    let is_orbital = root.has("design") || root.has("point_sets") || !root.has("trial_sets");
    for key in ["appearance", "tutorial"].into_iter().filter(|key| root.has(key) && !is_orbital) {
        root.reject(
            key,
            format!("[{key}] is for orbital trials, and this study has none"),
            "Remove it, or add [design].",
        );
    }
    let design = is_orbital.then(|| orbital::read::design(root));
    let tutorial = root.section("tutorial", orbital::look::tutorial);
    let sheets = sheet::read(root, is_orbital);
    let sets: Vec<_> = design
        .iter()
        .map(|design| orbital::set::set(design, &tutorial, SetTexts::default()))
        .chain(sheets.sets)
        .collect();
    let factors: Vec<_> = design.iter().flat_map(orbital::set::factors).chain(sheets.factors).collect();
    let questions =
        question::read::read(root, &sets.iter().flat_map(|set| &set.follow_up).collect::<Vec<_>>(), is_orbital);
    let ids: Vec<&String> = questions.iter().map(|question| &question.id).collect();
    for (set, (_, line)) in sets.iter().skip(usize::from(is_orbital)).zip(&sheets.origins) {
        for id in set.follow_up.iter().filter(|id| !ids.contains(id)) {
            root.reading.note(Problem::new(
                MAIN_FILE,
                *line,
                format!("this set's `follow_up` names `{id}`, which no question has as its id"),
                suggest(id, &ids),
            ));
        }
    }
    let scales = scales::read(root, &questions);
    let whole_so_far = root.reading.errors.borrow().is_empty();
    let subjects = Subjects {
        factors: &factors,
        sets: &sets,
        items: &sheets.items,
        questions: &questions,
        scales: &scales,
        whole: whole_so_far,
    };
    let (strings, mut untranslated) = root.section("strings", |table| strings::read(table, is_orbital));
    untranslated.retain(|key| design.as_ref().is_none_or(|design| design.may_show(key)));
    let further = root.has("trial_sets")
        || design.as_ref().is_some_and(|design| !design.diameters_mm.is_empty())
        || questions.iter().any(|question| matches!(question.kind, QuestionKind::Multi | QuestionKind::Ranking));
    strings::warn_of_english(root, &language, untranslated, strings::Needs { orbital: is_orbital, further });
    let mut definition = Definition {
        slug: root.value("slug", slug).unwrap_or_default().to_ascii_lowercase(),
        title: root.value("title", text).unwrap_or_default(),
        // The upper limit is the largest integer that every JSON reader keeps exact.
        seed: root.value("seed", whole(0..=(1 << 53) - 1)).unwrap_or(1),
        contact: root.section("contact", contact),
        texts: Texts::default(),
        screening: root.section("screening", Screening::read),
        appearance: root.section("appearance", orbital::look::appearance),
        hypotheses: hypotheses::read(root, &subjects),
        analysis: root.section("analysis", rules::analysis),
        exclusion: root.section("exclusion", rules::exclusion),
        recruitment: root.section("recruitment", recruitment::read),
        lists: orbital::read::lists(root, design.as_ref(), sheets.lists, &factors),
        strings,
        language,
        design,
        tutorial,
        factors,
        sets,
        questions,
        scales,
    };
    if let Some(design) = &definition.design {
        orbital::read::make_room(&mut definition.screening, design);
    }
    if whole_so_far {
        examine_size(root, &definition);
    }
    let instructions = sheets.origins.into_iter().map(|(path, _)| path).collect();
    root.section("texts", |table| texts::read(table, &mut definition, instructions));
    (definition, sheets.items)
}

fn examine_size(root: &Table, definition: &Definition) {
    if definition.trial_count() > MAX_TRIALS {
        let remedy = format!("Use fewer rows or repetitions, lists, or `draw`: the limit is {MAX_TRIALS}.");
        root.reject("trial_sets", format!("a participant would get {} trials", definition.trial_count()), remedy);
    }
    let (groups, orders) = (definition.groups().len(), definition.orders().max(1));
    let Some(quota) = definition.recruitment.quota.map(|quota| quota as usize) else { return };
    let over = match (groups, orders) {
        (1, _) => format!("{orders} block orders"),
        (_, 1) => format!("{groups} groups"),
        _ => format!("{groups} groups in {orders} block orders"),
    };
    // Too few for every combination can still be even over the groups, and over the orders.
    if quota % (groups * orders) != 0 && (quota > groups * orders || quota % groups != 0 || quota % orders != 0) {
        let line = root.line_in("recruitment", "quota");
        let remedy = format!("Use a multiple of {}.", groups * orders);
        root.reading.advise(Problem::new(MAIN_FILE, line, format!("this quota cannot be even over {over}"), remedy));
    }
}

fn contact(table: &Table) -> Option<String> {
    let parts = ["name", "institution", "email"].map(|key| table.value(key, text_or_empty).unwrap_or_default());
    if parts[2].is_empty() {
        table.warn("email", "participants have no way to reach you", "Fill in [contact] before you recruit.");
    } else if !parts[2].contains('@') {
        table.reject("email", format!("`{}` is not an email address", parts[2]), "Write it like name@example.org.");
    }
    let given: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    (!given.is_empty()).then(|| given.join(", "))
}
