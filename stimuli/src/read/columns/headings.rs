//! A table's headings, as words.

use orbital_reader::text::{listed, quoted};
use unicode_normalization::UnicodeNormalization;

use crate::draw::text::tidy;

/// Headings beyond this many are not looked at, unless they are named.
const MAX_GUESSED: usize = 1000;

pub(in crate::read) struct Headings<'a> {
    pub header: &'a [String],
    /// The lower-case words of each heading: `WGS84_LAT` and `decimalLatitude` have two.
    pub words: Vec<Vec<String>>,
    /// The words of each heading, run together.
    pub joined: Vec<String>,
}

fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for letter in heading.nfkc().take(200) {
        if after_lower_case && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower_case = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a list of words, with spaces between them, has this one.
pub(super) fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

impl<'a> Headings<'a> {
    pub fn new(header: &'a [String]) -> Self {
        let words: Vec<_> = header.iter().take(MAX_GUESSED).map(|heading| words(heading)).collect();
        Self { header, joined: words.iter().map(|words| words.concat()).collect(), words }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.words.len()
    }

    pub fn has_word(&self, column: usize, list: &str) -> bool {
        self.words.get(column).is_some_and(|words| words.iter().any(|word| among(list, word)))
    }

    /// The headings that are one of the words, of which an earlier one is preferred.
    pub fn exactly(&self, list: &str) -> Vec<usize> {
        list.split_whitespace().flat_map(|known| self.columns().filter(move |&c| self.joined[c] == known)).collect()
    }

    /// Those, and then the short headings that contain one.
    pub fn like(&self, list: &str) -> Vec<usize> {
        let mut found = self.exactly(list);
        for known in list.split_whitespace() {
            let contains = |&c: &usize| self.words[c].len() <= 3 && self.words[c].iter().any(|word| word == known);
            found.extend(self.columns().filter(contains).filter(|c| !found.contains(c)).collect::<Vec<_>>());
        }
        found
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let key = words(name).concat();
        let as_written = self.header.iter().position(|heading| heading == name || tidy(heading) == name);
        as_written.or_else(|| self.joined.iter().position(|own| *own == key && !key.is_empty()))
    }

    /// The error is a cause that lists the headings.
    pub fn named(&self, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| format!("there is no column {} among {}", quoted(name), listed(self.header)))
    }
}
