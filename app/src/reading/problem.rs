//! What is wrong in a definition, where, and how to mend it.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    pub file: String,
    /// In a table, the row.
    pub line: usize,
    pub column: Option<String>,
    pub cause: String,
    pub remedy: String,
    /// The setting at fault, such as `questions.2.prompt`.
    pub key: Option<String>,
}

impl Problem {
    pub fn new(file: &str, line: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line, column: None, cause: cause.into(), remedy: remedy.into(), key: None }
    }

    pub fn place(&self) -> String {
        match &self.column {
            Some(column) => format!("{}, row {}, column `{column}`", self.file, self.line),
            None => format!("{}, line {}", self.file, self.line),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}. {}", self.place(), self.cause, self.remedy)
    }
}

/// The line, from 1, that holds the byte at `offset`.
pub(crate) fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|byte| **byte == b'\n').count()
}

/// A remedy for an unknown word: the nearest known one, or else the list.
pub(crate) fn suggest(word: &str, known: &[impl AsRef<str>]) -> String {
    const LONGEST_LIST: usize = 16;
    let word: String = word.to_lowercase().chars().take(80).collect();
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let likeness = |each: &str| strsim::jaro_winkler(&word, &each.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(best) if likeness(best) > 0.8 || known.len() > LONGEST_LIST => {
            format!("Did you mean `{best}`?")
        }
        Some(_) => format!("Use one of: {}.", known.join(", ")),
        None => "Remove it.".to_owned(),
    }
}

/// A problem whose place the caller knows.
#[derive(Debug)]
pub struct Fault {
    pub cause: String,
    pub remedy: String,
}

impl Fault {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into() }
    }
}
