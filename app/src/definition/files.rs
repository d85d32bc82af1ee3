//! The files of a definition, held in memory, and their decoding to text.

use super::problem::{Problem, line_at};
use super::strings;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

pub const MAIN_FILE: &str = "study.toml";
/// The most that all files of one definition may hold together.
pub const MAX_BYTES: usize = 1 << 20;
pub const MAX_FILES: usize = 64;

/// Contents by path, relative to `study.toml` and with `/` between folders.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files(pub BTreeMap<String, Vec<u8>>);

pub(super) const DEFAULT_TEXTS: [(&str, &str); 5] = [
    ("consent", include_str!("../../default/texts/consent.md")),
    ("introduction", include_str!("../../default/texts/introduction.md")),
    ("tutorial", include_str!("../../default/texts/tutorial.md")),
    ("instructions", include_str!("../../default/texts/instructions.md")),
    ("debrief", include_str!("../../default/texts/debrief.md")),
];

impl Files {
    /// The paper's study.
    pub fn default_study() -> Self {
        let main = include_str!("../../default/study.toml").to_owned() + &strings::commented();
        let texts = DEFAULT_TEXTS.map(|(name, text)| (format!("texts/{name}.md"), text.into()));
        Self(texts.into_iter().chain([(MAIN_FILE.to_owned(), main.into_bytes())]).collect())
    }

    pub fn size(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    /// A file as text with `\n` line ends.
    pub fn text(&self, path: &str) -> Result<String, Problem> {
        let missing = || Problem::new(path, 1, "this file is missing", "Add it to the definition.");
        decode(path, self.0.get(path).ok_or_else(missing)?)
    }

    /// SHA-256 over paths and contents. Encoding and line ends do not change it.
    pub fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        for (path, bytes) in &self.0 {
            let content = decode(path, bytes).map_or_else(|_| bytes.clone(), String::into_bytes);
            hasher.update(format!("{path}\0{}\0", content.len()));
            hasher.update(content);
        }
        format!("{:x}", hasher.finalize())
    }
}

/// Whether a path stays below the definition's folder, and can be written on every system.
pub fn is_safe_path(path: &str) -> bool {
    let plain = |c: char| c.is_alphanumeric() || " ._-()".contains(c);
    let safe = |part: &str| !part.is_empty() && !part.starts_with('.') && part.chars().all(plain);
    path.len() <= 120 && path.split('/').all(safe)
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
