//! Reads typed values from a TOML table, noting every problem instead of stopping at the first.

use super::files::{Files, MAIN_FILE, relative_path};
use super::places::Places;
use super::problem::{Fault, Problem, line_at, suggest};
use crate::picture::{Picture, is_picture};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(crate) type Value<'a> = Spanned<DeValue<'a>>;

/// No one reads more problems than this, and finding their lines takes time.
const MAX_PROBLEMS: usize = 200;
const MAX_TEXT: usize = 2_000;

/// One reading of a definition.
pub(crate) struct Reading<'a> {
    pub source: &'a str,
    pub files: &'a Files,
    pub errors: RefCell<Vec<Problem>>,
    pub warnings: RefCell<Vec<Problem>>,
    /// Every path that the definition names, whether it exists or not.
    pub paths: RefCell<BTreeSet<String>>,
    pub places: RefCell<Places>,
}

impl<'a> Reading<'a> {
    /// Notes an error in any of the files.
    pub fn note(&self, problem: Problem) {
        let (problem, mut errors) = (self.places.borrow().with_key(problem), self.errors.borrow_mut());
        if errors.len() < MAX_PROBLEMS && !errors.contains(&problem) {
            errors.push(problem);
        }
    }

    pub fn advise(&self, problem: Problem) {
        let (problem, mut warnings) = (self.places.borrow().with_key(problem), self.warnings.borrow_mut());
        if warnings.len() < MAX_PROBLEMS && !warnings.contains(&problem) {
            warnings.push(problem);
        }
    }

    /// The path under which the definition holds a file that is named from `folder`.
    pub fn find(&self, folder: &str, written: &str) -> Result<String, Fault> {
        let path = relative_path(folder, written).ok_or_else(|| {
            let remedy = "Name a file in or below the folder of study.toml, without any of \"*:<>?| in its name.";
            Fault::new(format!("`{written}` is not a usable path"), remedy)
        })?;
        let held = self.files.spelling(&path);
        self.paths.borrow_mut().insert(held.unwrap_or(&path).to_owned());
        match (held, self.files.faults.get(&path)) {
            (Some(held), _) => Ok(held.to_owned()),
            (None, Some(fault)) => Err(Fault::new(format!("`{path}` cannot be used: {fault}"), "Replace the file.")),
            (None, None) => {
                let files = Some(self.files).filter(|_| self.errors.borrow().len() < MAX_PROBLEMS);
                let elsewhere = files.and_then(|files| files.namesake(&path));
                let remedy = match (elsewhere, files.and_then(|files| files.look_alike(&path))) {
                    (Some(other), _) => format!("Did you mean `{other}`? A path starts at the folder of study.toml."),
                    (None, Some(other)) => format!("Did you mean `{other}`? If not, add the file."),
                    (None, None) => "Add the file, or correct the path.".to_owned(),
                };
                Err(Fault::new(format!("there is no file `{path}`"), remedy))
            }
        }
    }

    pub fn picture(&self, folder: &str, written: &str) -> Result<(String, &'a Picture), Fault> {
        let other = || {
            Fault::new(
                format!("`{written}` is not named like a picture"),
                "Use a PNG, JPEG, WebP or SVG file, with its ending.",
            )
        };
        if !is_picture(written) {
            return Err(other());
        }
        let path = self.find(folder, written)?;
        let picture = self.files.pictures.get(&path).ok_or_else(other)?;
        if !picture.removed.is_empty() {
            let cause = format!("participants get it without {}", picture.removed.join(", "));
            self.advise(Problem::new(&path, 1, cause, "Look at it in a preview."));
        }
        Ok((path, picture))
    }
}

/// A getter gives `None` for a key that is absent or wrong, so that the caller goes on with a default.
pub(crate) struct Table<'a> {
    pub reading: &'a Reading<'a>,
    entries: Option<&'a DeTable<'a>>,
    offset: usize,
    /// Such as `questions.2`. The root has none.
    path: String,
    known: RefCell<Vec<String>>,
}

impl<'a> Table<'a> {
    pub fn read_root<T>(reading: &'a Reading<'a>, entries: &'a DeTable<'a>, read: impl FnOnce(&Table<'a>) -> T) -> T {
        let root = Self { reading, entries: Some(entries), offset: 0, path: String::new(), known: RefCell::default() };
        let result = root.read(read);
        reading.places.borrow().send_strays_home(&mut reading.errors.borrow_mut());
        result
    }

    /// Runs `read` on the table, then reports the keys that it did not ask for.
    fn read<T>(self, read: impl FnOnce(&Table<'a>) -> T) -> T {
        let result = read(&self);
        let (known, mut strays) = (self.known.take(), Vec::new());
        for (key, _) in self.entries.into_iter().flatten().take(MAX_PROBLEMS + known.len()) {
            let name: &str = key.get_ref();
            if !known.iter().any(|each| each.eq_ignore_ascii_case(name)) {
                self.error(name, key.span().start, format!("`{name}` is not known here"), suggest(name, &known));
                strays.push(name.to_ascii_lowercase());
            }
        }
        self.reading.places.borrow_mut().learn(&self.path, known, strays);
        result
    }

    fn path_of(&self, key: &str) -> String {
        format!("{}.{}", self.path, key.to_ascii_lowercase()).trim_start_matches('.').to_owned()
    }

    /// The table that is this one's `key`, which may be absent.
    fn child(&self, key: &str, value: Option<&'a Value<'a>>) -> Self {
        Self {
            reading: self.reading,
            entries: value.and_then(|value| value.get_ref().as_table()),
            offset: value.map_or(self.offset, |value| value.span().start),
            path: self.path_of(key),
            known: RefCell::default(),
        }
    }

    fn problem(&self, key: &str, offset: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Problem {
        let line = line_at(self.reading.source.as_bytes(), offset);
        Problem { key: Some(self.path_of(key)), ..Problem::new(MAIN_FILE, line, cause, remedy) }
    }

    fn error(&self, key: &str, offset: usize, cause: impl Into<String>, remedy: impl Into<String>) {
        if self.reading.errors.borrow().len() < MAX_PROBLEMS {
            self.reading.note(self.problem(key, offset, cause, remedy));
        }
    }

    fn matching(&self, key: &str) -> impl Iterator<Item = &'a Value<'a>> {
        let entries = self.entries.into_iter().flatten();
        entries.filter(move |(name, _)| name.get_ref().eq_ignore_ascii_case(key)).map(|(_, v)| v)
    }

    /// For a table whose keys are the researcher's own.
    pub fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.entries.into_iter().flatten().map(|(key, _)| key.get_ref().as_ref())
    }

    pub fn has(&self, key: &str) -> bool {
        self.matching(key).next().is_some()
    }

    pub fn get(&self, key: &str) -> Option<&'a Value<'a>> {
        self.known.borrow_mut().push(key.to_owned());
        if let Some(second) = self.matching(key).nth(1) {
            self.error(key, second.span().start, format!("`{key}` is set twice"), "Remove one.");
        }
        self.matching(key).next()
    }

    fn offset_of(&self, key: &str) -> usize {
        self.matching(key).next().map_or(self.offset, |value| value.span().start)
    }

    /// The key's line, or the table's if the key is absent.
    pub fn line(&self, key: &str) -> usize {
        let line = line_at(self.reading.source.as_bytes(), self.offset_of(key));
        self.reading.places.borrow_mut().lines.insert(line, self.path_of(key));
        line
    }

    /// The line of a key in one of this table's sections.
    pub fn line_in(&self, section: &str, key: &str) -> usize {
        self.child(section, self.matching(section).next()).line(key)
    }

    /// Notes an error at the key's line, or at the table's if the key is absent.
    pub fn reject(&self, key: &str, cause: impl Into<String>, remedy: impl Into<String>) {
        self.error(key, self.offset_of(key), cause, remedy);
    }

    pub fn warn(&self, key: &str, cause: impl Into<String>, remedy: impl Into<String>) {
        self.reading.advise(self.problem(key, self.offset_of(key), cause, remedy));
    }

    pub fn require(&self, key: &str, example: &str) {
        if !self.has(key) {
            self.reject(key, format!("`{key}` is missing"), format!("Add a line like {key} = {example}."));
        }
    }

    fn convert<T>(&self, key: &str, value: &Value, shape: &impl Shape<T>) -> Option<T> {
        let report = |remedy: String| {
            let written = self.reading.source.get(value.span()).unwrap_or_default();
            let shown: String = written.lines().next().unwrap_or_default().chars().take(60).collect();
            self.error(key, value.span().start, format!("`{key}` cannot be {shown}"), remedy);
        };
        shape(value.get_ref()).map_err(report).ok()
    }

    pub fn value<T>(&self, key: &str, shape: impl Shape<T>) -> Option<T> {
        self.convert(key, self.get(key)?, &shape)
    }

    /// A list without repeats. A single value counts as a list of one.
    pub fn list<T: PartialEq>(&self, key: &str, count: RangeInclusive<usize>, shape: impl Shape<T>) -> Option<Vec<T>> {
        let value = self.get(key)?;
        let values = value.get_ref().as_array().map_or(std::slice::from_ref(value), |list| &list[..]);
        if !count.contains(&values.len()) {
            let remedy = format!("List from {} to {}.", count.start(), count.end());
            self.reject(key, format!("`{key}` has {} entries", values.len()), remedy);
            return None;
        }
        let mut items = Vec::new();
        for value in values {
            match self.convert(key, value, &shape) {
                Some(item) if items.contains(&item) => {
                    self.error(key, value.span().start, format!("`{key}` lists an entry twice"), "Remove one.");
                }
                item => items.extend(item),
            }
        }
        (items.len() == values.len()).then_some(items)
    }

    pub fn section<T>(&self, key: &str, read: impl FnOnce(&Table<'a>) -> T) -> T {
        let section = self.child(key, self.get(key));
        if section.entries.is_none() && self.has(key) {
            self.reject(key, format!("`{key}` must be a section"), format!("Write [{key}] on a line of its own."));
        }
        section.read(read)
    }

    pub fn sections<T>(&self, key: &str, most: usize, mut read: impl FnMut(&Table<'a>) -> Option<T>) -> Vec<T> {
        let Some(value) = self.get(key) else {
            return Vec::new();
        };
        let list = value.get_ref().as_array().filter(|list| list.iter().all(|each| each.get_ref().is_table()));
        let Some(list) = list else {
            self.reject(key, format!("`{key}` must be a list of sections"), format!("Start each with [[{key}]]."));
            return Vec::new();
        };
        if list.len() > most {
            self.reject(key, format!("there are {} [[{key}]]", list.len()), format!("Keep at most {most}."));
            return Vec::new();
        }
        let each =
            |(index, value): (usize, &'a Value<'a>)| self.child(&format!("{key}.{index}"), Some(value)).read(&mut read);
        list.iter().enumerate().filter_map(each).collect()
    }

    /// The path of a file that exists in the definition.
    fn path(&self, key: &str) -> Option<String> {
        self.reading.find("", &self.value(key, text)?).map_err(|fault| self.reject(key, fault.cause, fault.remedy)).ok()
    }

    /// The path and the content of a file that is no picture.
    pub fn source(&self, key: &str) -> Option<(String, &'a [u8])> {
        let path = self.path(key)?;
        let content = self.reading.files.sources.get(&path);
        if content.is_none() {
            self.reject(key, format!("`{path}` is a picture"), "Name the file that holds the text or table.");
        }
        Some((path, content?))
    }
}

/// Turns a TOML value into a `T`, or says what to write instead.
pub(crate) trait Shape<T>: Fn(&DeValue) -> Result<T, String> {}
impl<T, F: Fn(&DeValue) -> Result<T, String>> Shape<T> for F {}

pub(crate) fn text_or_empty(value: &DeValue) -> Result<String, String> {
    match value.as_str().map(str::trim) {
        Some(text) if text.chars().count() <= MAX_TEXT => Ok(text.to_owned()),
        Some(_) => Err(format!("Use at most {MAX_TEXT} characters.")),
        None => Err("Write a text in double quotes.".to_owned()),
    }
}

pub(crate) fn text(value: &DeValue) -> Result<String, String> {
    Some(text_or_empty(value)?).filter(|text| !text.is_empty()).ok_or("Write some text.".to_owned())
}

pub(crate) fn text_like(accept: fn(&str) -> bool, remedy: &'static str) -> impl Shape<String> {
    move |value: &DeValue| Some(text(value)?).filter(|text| accept(text)).ok_or(remedy.to_owned())
}

/// A name that is safe in file names, form fields and columns.
pub(crate) fn name(value: &DeValue) -> Result<String, String> {
    let plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let name = text(value)?.to_ascii_lowercase();
    let fine = name.len() <= 40 && name.chars().all(plain) && name.starts_with(char::is_alphabetic);
    fine.then_some(name).ok_or("Use up to 40 letters (a-z), digits, _ and -, starting with a letter.".to_owned())
}

pub(crate) fn flag(value: &DeValue) -> Result<bool, String> {
    value.as_bool().ok_or("Write true or false, without quotes.".to_owned())
}

pub(crate) fn as_number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(n) => i64::from_str_radix(n.as_str(), n.radix()).ok().map(|n| n as f64),
        DeValue::Float(n) => n.as_str().parse().ok(),
        _ => None,
    }
}

/// A text, or a number as it is written in one.
pub(crate) fn text_or_number(value: &DeValue) -> Result<String, String> {
    as_number(value).map_or_else(|| text(value), |n| Ok(n.to_string()))
}

pub(crate) fn number(range: RangeInclusive<f64>) -> impl Shape<f64> {
    move |value: &DeValue| {
        let remedy = || format!("Write a number from {} to {}, without quotes.", range.start(), range.end());
        as_number(value).filter(|n| range.contains(n)).ok_or_else(remedy)
    }
}

pub(crate) fn whole<T: TryFrom<i64> + PartialOrd + Display>(range: RangeInclusive<T>) -> impl Shape<T> {
    move |value: &DeValue| {
        let remedy = || format!("Write a whole number from {} to {}, without quotes.", range.start(), range.end());
        let integer = value.as_integer().and_then(|n| i64::from_str_radix(n.as_str(), n.radix()).ok());
        integer.and_then(|n| T::try_from(n).ok()).filter(|n| range.contains(n)).ok_or_else(remedy)
    }
}

/// One of `all`, in any letter case.
pub(crate) fn word<T: Copy + Display>(all: &[T]) -> impl Shape<T> {
    move |value: &DeValue| {
        let written = text(value)?;
        let words: Vec<String> = all.iter().map(T::to_string).collect();
        let found = words.iter().position(|word| word.eq_ignore_ascii_case(&written));
        found.map(|index| all[index]).ok_or_else(|| suggest(&written, &words))
    }
}
