//! Checks a definition's files: syntax first, then every setting.

use super::files::{DEFAULT_TEXTS, Files, MAIN_FILE, MAX_BYTES, MAX_FILES};
use super::problem::{Problem, line_at};
use super::strings::{self, fill, placeholders};
use super::table::{Reading, Table, flag, number, text, text_like, text_or_empty, whole, word};
use super::{Definition, Screening, Texts, Tutorial, design, questions, recruitment, rules};
use crate::device::Pointer;
use orbital_stimuli::study::{Appearance, MAX_FEATURES};
use toml::de::DeTable;

const FORMAT: u32 = 1;

/// A definition without errors.
#[derive(Debug)]
pub struct Checked {
    pub definition: Definition,
    /// Only the files that the definition uses.
    pub files: Files,
    pub warnings: Vec<Problem>,
}

/// Reads a definition, or gives all its errors in the order of their lines.
pub fn check(files: &Files) -> Result<Checked, Vec<Problem>> {
    examine(files).0
}

/// The paths that `study.toml` names, so that a caller can fetch them before [`check`].
pub fn referenced_files(files: &Files) -> Vec<String> {
    examine(files).1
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
        files.0.insert(MAIN_FILE.to_owned(), source.into_bytes());
    }
    files
}

fn examine(files: &Files) -> (Result<Checked, Vec<Problem>>, Vec<String>) {
    if files.size() > MAX_BYTES || files.0.len() > MAX_FILES {
        let remedy = format!("Keep it to {MAX_FILES} files and {} kB in all.", MAX_BYTES / 1024);
        return (Err(vec![Problem::new(MAIN_FILE, 1, "the definition is too large", remedy)]), Vec::new());
    }
    let source = match files.text(MAIN_FILE) {
        Ok(source) => source,
        Err(problem) => return (Err(vec![problem]), Vec::new()),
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
    };
    let definition = Table::read(&reading, Some(root.get_ref()), 0, read_root);
    // What the parser recovered from a broken line is a guess, not worth a second message.
    let broken: Vec<usize> = errors.iter().map(|problem| problem.line).collect();
    errors.extend(reading.errors.take().into_iter().filter(|p| p.file != MAIN_FILE || !broken.contains(&p.line)));
    errors.sort();
    let paths = reading.paths.take();
    if !errors.is_empty() {
        return (Err(errors), paths);
    }
    let mut files = files.clone();
    files.0.retain(|path, _| path == MAIN_FILE || paths.contains(path));
    (Ok(Checked { definition, files, warnings: reading.warnings.take() }), paths)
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

fn read_root(root: &Table) -> Definition {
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
    let design = design::read(root);
    let mut definition = Definition {
        slug: root.value("slug", slug).unwrap_or_default().to_ascii_lowercase(),
        title: root.value("title", text).unwrap_or_default(),
        // The upper limit is the largest integer that every JSON reader keeps exact.
        seed: root.value("seed", whole(0..=(1 << 53) - 1)).unwrap_or(1),
        contact: root.section("contact", contact),
        texts: Texts::default(),
        screening: root.section("screening", screening),
        appearance: root.section("appearance", appearance),
        tutorial: root.section("tutorial", |table| Tutorial {
            enabled: table.value("enabled", flag).unwrap_or(true),
            size: table.value("size", whole(design::MIN_FEATURES..=MAX_FEATURES)).unwrap_or(8),
            example: design::points(table, "example"),
        }),
        questions: questions::read(root),
        analysis: root.section("analysis", rules::analysis),
        exclusion: root.section("exclusion", rules::exclusion),
        recruitment: root.section("recruitment", |table| recruitment::read(table, &design)),
        strings: root.section("strings", |table| strings::read(table, &language)),
        language,
        design,
    };
    definition.texts = root.section("texts", |table| texts(table, &definition));
    definition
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

fn screening(table: &Table) -> Screening {
    let agreement = || vec!["I am 18 or older, have read the information above and agree to take part.".to_owned()];
    Screening {
        confirm: table.list("confirm", 1..=20, text).unwrap_or_else(agreement),
        min_width: table.value("min_width", whole(480..=4_000)).unwrap_or(600),
        min_height: table.value("min_height", whole(480..=4_000)).unwrap_or(560),
        pointers: table.list("pointers", 1..=3, word(Pointer::ALL)).unwrap_or(vec![Pointer::Mouse, Pointer::Pen]),
        fullscreen: table.value("fullscreen", flag).unwrap_or(true),
    }
}

fn appearance(table: &Table) -> Appearance {
    let is_colour = |c: &str| c.len() == 7 && c.starts_with('#') && c[1..].chars().all(|c| c.is_ascii_hexdigit());
    let mut look = Appearance::default();
    for (key, colour) in [
        ("background", &mut look.background),
        ("label_fill", &mut look.label_fill),
        ("ink", &mut look.ink),
        ("highlight", &mut look.highlight),
    ] {
        if let Some(own) = table.value(key, text_like(is_colour, "Write a colour like \"#336699\".")) {
            *colour = own.to_ascii_lowercase();
        }
    }
    for (key, size, range) in [
        ("font_pt", &mut look.font_pt, 6.0..=13.0),
        ("feature_px", &mut look.feature_px, 2.0..=14.0),
        ("leader_px", &mut look.leader_px, 0.5..=4.0),
        ("hit_radius_px", &mut look.hit_radius_px, 4.0..=60.0),
    ] {
        *size = table.value(key, number(range)).unwrap_or(*size);
    }
    for (key, colour) in [("ink", &look.ink), ("background", &look.background), ("label_fill", &look.label_fill)] {
        if *colour == look.highlight {
            table.reject(
                "highlight",
                format!("`highlight` equals `{key}`, so no target would show"),
                "Choose another colour.",
            );
        }
    }
    look
}

fn texts(table: &Table, definition: &Definition) -> Texts {
    let contact = crate::markdown::escape(&definition.contact_line());
    let (minutes, trials) = (definition.estimated_minutes(), definition.design.trial_count());
    let values: [(&str, &dyn std::fmt::Display); 3] =
        [("minutes", &minutes), ("trials", &trials), ("contact", &contact)];
    let note = |problem| table.reading.errors.borrow_mut().push(problem);
    let [consent, introduction, tutorial, instructions, debrief] = DEFAULT_TEXTS.map(|(key, default)| {
        let Some(path) = table.path(key) else {
            return fill(default, &values);
        };
        let Ok(text) = table.reading.files.text(&path).map_err(note) else {
            return String::new();
        };
        if key == "consent" && text.trim().is_empty() {
            note(Problem::new(&path, 1, "the consent text is empty", "Say what participants agree to."));
        }
        let named =
            text.lines().enumerate().flat_map(|(index, line)| placeholders(line).map(move |name| (index + 1, name)));
        for (line, name) in named.filter(|(_, name)| values.iter().all(|(known, _)| known != name)).take(20) {
            note(Problem::new(
                &path,
                line,
                format!("{{{name}}} is not a placeholder"),
                "Use {contact}, {minutes} or {trials}.",
            ));
        }
        fill(&text, &values)
    });
    Texts { consent, introduction, tutorial, instructions, debrief }
}
