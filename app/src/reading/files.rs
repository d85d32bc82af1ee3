//! The files of a definition, and their decoding to text.

use super::problem::{Problem, line_at};
use crate::picture::Picture;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};

pub const MAIN_FILE: &str = "study.toml";
/// The most that the texts, tables and maps of one definition may hold together.
pub const MAX_BYTES: usize = 8 << 20;
pub const MAX_FILES: usize = 128;
pub const MAX_PICTURES: usize = 10_000;
pub const MAX_PICTURES_BYTES: usize = 1 << 30;

/// By path, relative to `study.toml` and with `/` between folders.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Files {
    /// Everything but pictures, with its content.
    pub sources: BTreeMap<String, Vec<u8>>,
    /// What is known of each picture. They are too large to hold in memory.
    pub pictures: BTreeMap<String, Picture>,
    /// Files that exist but cannot be used, with the cause.
    pub faults: BTreeMap<String, String>,
    /// Files that exist but were not read, since nothing names them rightly.
    pub nearby: BTreeSet<String>,
}

impl FromIterator<(String, Vec<u8>)> for Files {
    fn from_iter<I: IntoIterator<Item = (String, Vec<u8>)>>(sources: I) -> Self {
        Self { sources: sources.into_iter().collect(), ..Self::default() }
    }
}

impl Files {
    /// The limit that the files exceed, as a sentence.
    pub fn excess(&self) -> Option<String> {
        let sources: usize = self.sources.values().map(Vec::len).sum();
        let pictures: usize = self.pictures.values().map(|picture| picture.bytes).sum();
        if sources > MAX_BYTES || self.sources.len() > MAX_FILES {
            Some(format!("Keep texts, tables and maps to {MAX_FILES} files and {} MB in all.", MAX_BYTES >> 20))
        } else if pictures > MAX_PICTURES_BYTES || self.pictures.len() > MAX_PICTURES {
            Some(format!("Keep the pictures to {MAX_PICTURES} files and {} MB in all.", MAX_PICTURES_BYTES >> 20))
        } else {
            None
        }
    }

    /// The held path that `path` means. Letter case counts only where it tells two files apart.
    pub fn spelling(&self, path: &str) -> Option<&str> {
        let exact = self.sources.get_key_value(path).map(|(held, _)| held);
        let exact = exact.or_else(|| self.pictures.get_key_value(path).map(|(held, _)| held));
        let held = exact.or_else(|| {
            let mut alike =
                self.sources.keys().chain(self.pictures.keys()).filter(|held| held.eq_ignore_ascii_case(path));
            alike.next().filter(|_| alike.next().is_none())
        });
        held.map(String::as_str)
    }

    /// A file of the same name in another folder.
    pub(crate) fn namesake(&self, path: &str) -> Option<&String> {
        let name = file_name(path);
        let mut all = self.sources.keys().chain(self.pictures.keys()).chain(&self.nearby);
        all.find(|other| *other != path && file_name(other).eq_ignore_ascii_case(name))
    }

    /// The picture whose path is one slip of the hand away, if there is just one.
    pub(crate) fn look_alike(&self, path: &str) -> Option<&String> {
        let is_near = |other: &&String| other.len().abs_diff(path.len()) <= 2 && strsim::osa_distance(other, path) == 1;
        let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
        // Another number is another picture, not a slip.
        let mut near = self.pictures.keys().filter(|other| digits(other) == digits(path)).filter(is_near);
        near.next().filter(|_| file_name(path).find('.') > Some(2) && near.next().is_none())
    }

    /// A file as text with `\n` line ends.
    pub fn text(&self, path: &str) -> Result<String, Problem> {
        let missing = || Problem::new(path, 1, "this file is missing", "Add it to the definition.");
        decode(path, self.sources.get(path).ok_or_else(missing)?)
    }

    /// SHA-256 over paths and contents. Encoding and line ends of texts do not change it.
    pub fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        for (path, bytes) in &self.sources {
            let content = decode(path, bytes).map_or_else(|_| bytes.clone(), String::into_bytes);
            hasher.update(format!("{path}\0{}\0", content.len()));
            hasher.update(content);
        }
        for (path, picture) in &self.pictures {
            hasher.update(format!("{path}\0{}\0", picture.hash));
        }
        format!("{:x}", hasher.finalize())
    }
}

pub fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// Whether a path stays below the definition's folder, and can be written on every system.
pub fn is_safe_path(path: &str) -> bool {
    let plain = |c: char| !c.is_control() && !"\"*:<>?\\|".contains(c);
    let safe = |part: &str| !part.is_empty() && !part.starts_with('.') && part.chars().all(plain);
    path.len() <= 200 && path.split('/').all(safe)
}

/// What is written in a file in `folder`, as a safe path from the definition's folder.
pub(crate) fn relative_path(folder: &str, written: &str) -> Option<String> {
    let mut parts: Vec<&str> = folder.split('/').filter(|part| !part.is_empty()).collect();
    for part in written.split(['/', '\\']) {
        match part {
            "." => {}
            ".." => drop(parts.pop()?),
            part => parts.push(part),
        }
    }
    Some(parts.join("/")).filter(|path| is_safe_path(path))
}

/// Reads UTF-8 and UTF-16. A legacy code page cannot be told from another with
/// certainty, and a consent text must be exact, so those are refused.
fn decode(path: &str, bytes: &[u8]) -> Result<String, Problem> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark..];
    let text = encoding.decode_without_bom_handling_and_without_replacement(body).ok_or_else(|| {
        let line = line_at(body, Encoding::utf8_valid_up_to(body));
        Problem::new(path, line, "this line is not UTF-8 text", "Save the file with the encoding UTF-8.")
    })?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
