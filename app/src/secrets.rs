//! Finds what lets someone claim pay or credit, and blanks it in files that are to be shared.
//!
//! The secrets are the completion code, the return URLs and the tokens in them, also in
//! lines that are commented out. They are blanked wherever they are repeated.

use crate::definition::{Files, MAIN_FILE, Outcome};
use serde_json::Value;
use std::collections::BTreeSet;
use std::ops::Range;
use toml::de::{DeTable, DeValue};

const BLANK: &str = "REDACTED";
const BLANK_URL: &str = "https://example.org/REDACTED";
/// Prolific's and SONA's. Their values are secret in any link, also one that no setting names.
const PARAMETERS: [&str; 2] = ["cc=", "credit_token="];
/// The codes in the comments of a new `study.toml`, which are no secrets until they are used.
const EXAMPLES: [&str; 7] = ["C1A2B3", "NOCONSENT", "DEVICE", "WITHDRAWN", "FULL", "REPEAT", "CLOSED"];

#[derive(Default)]
pub struct Secrets {
    urls: BTreeSet<String>,
    words: BTreeSet<String>,
}

/// A text in TOML, and what it becomes if it is a secret itself.
struct Literal {
    span: Range<usize>,
    text: String,
    blank: Option<&'static str>,
}

/// All texts of a TOML source, in order.
fn literals(source: &str) -> Vec<Literal> {
    fn walk(key: &str, value: &toml::Spanned<DeValue>, found: &mut Vec<Literal>) {
        match value.get_ref() {
            DeValue::Table(table) => table.iter().for_each(|(key, value)| walk(key.get_ref(), value, found)),
            DeValue::Array(values) => values.iter().for_each(|value| walk(key, value, found)),
            DeValue::String(text) => {
                let is_url = url::Url::parse(text.trim()).is_ok_and(|url| url.has_host());
                // Under [strings], `completion_code` is the sentence around the code.
                let blank = if key.eq_ignore_ascii_case("completion_code") && !text.contains("{code}") {
                    Some(BLANK)
                } else {
                    (is_url && key.parse::<Outcome>().is_ok()).then_some(BLANK_URL)
                };
                found.push(Literal { span: value.span(), text: text.trim().to_owned(), blank });
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    for (key, value) in DeTable::parse_recoverable(source).0.get_ref() {
        walk(key.get_ref(), value, &mut found);
    }
    found.sort_by_key(|literal| literal.span.start);
    found
}

fn decode(path: &str, content: &[u8]) -> Option<String> {
    Files::from_iter([(path.to_owned(), content.to_vec())]).text(path).ok()
}

fn is_example(secret: &str) -> bool {
    EXAMPLES.contains(&secret.strip_prefix("https://app.prolific.com/submissions/complete?cc=").unwrap_or(secret))
}

/// Letters and digits together: nothing that a text would hold by chance.
fn is_random(word: &str) -> bool {
    word.len() >= 6 && word.contains(|c: char| c.is_ascii_digit()) && word.contains(|c: char| c.is_ascii_alphabetic())
}

impl Secrets {
    /// Adds the secrets of one `study.toml`.
    pub fn learn(&mut self, main_file: &[u8]) {
        let source = decode(MAIN_FILE, main_file).unwrap_or_default();
        let comments = source.lines().flat_map(|line| line.split('#').skip(1)).filter(|comment| comment.contains('='));
        let disused = comments.flat_map(literals).filter(|literal| !is_example(&literal.text));
        for Literal { text, blank, .. } in literals(&source).into_iter().chain(disused) {
            match blank {
                Some(BLANK_URL) if text != BLANK_URL => self.learn_url(text),
                Some(BLANK) if text.len() >= 3 => drop(self.words.insert(text)),
                _ => {}
            }
        }
    }

    fn learn_url(&mut self, address: String) {
        if let Ok(url) = url::Url::parse(&address) {
            let values = url.query_pairs().map(|(_, value)| value.into_owned());
            let parts = url.path().split('/').chain(url.fragment()).chain(url.password()).map(str::to_owned);
            let is_token = |word: &String| {
                is_random(word)
                    || (word.len() >= 6 && word.bytes().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit()))
            };
            self.words.extend(values.chain(parts).filter(is_token));
        }
        self.urls.insert(address);
    }

    /// A file of a definition or an export. Without secrets, or if it is no text, it stays byte for byte.
    pub fn blank_file(&self, path: &str, content: Vec<u8>) -> Vec<u8> {
        let Some(text) = decode(path, &content) else {
            return content;
        };
        let blanked = match path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "toml" => self.blank_toml(&text),
            "csv" | "tsv" | "json" | "geojson" | "kml" | "svg" => self.blank(&text, false),
            _ => self.blank(&text, true),
        };
        if blanked == text { content } else { blanked.into_bytes() }
    }

    pub fn blank_json(&self, value: &mut Value) {
        match value {
            Value::String(text) => *text = self.blank_value(text),
            Value::Array(values) => values.iter_mut().for_each(|value| self.blank_json(value)),
            Value::Object(entries) => entries.values_mut().for_each(|value| self.blank_json(value)),
            _ => {}
        }
    }

    /// A setting or a cell, which is prose if it has several words.
    pub fn blank_value(&self, text: &str) -> String {
        self.blank(text, text.contains(' '))
    }

    fn blank_toml(&self, source: &str) -> String {
        let comments = |between: &str| -> String {
            let line = |line: &str| match line.split_once('#') {
                Some((code, comment)) => format!("{code}#{}", self.blank(comment, true)),
                None => line.to_owned(),
            };
            between.split_inclusive('\n').map(line).collect()
        };
        let (mut out, mut done) = (String::new(), 0);
        for Literal { span, blank, .. } in literals(source) {
            out += &comments(source.get(done..span.start).unwrap_or_default());
            done = span.end;
            out += &blank.map_or_else(|| self.blank_value(&source[span]), |blank| format!("\"{blank}\""));
        }
        out + &comments(&source[done..])
    }

    /// A code that is a plain word or number is blanked in `prose` only: elsewhere it is some other value.
    fn blank(&self, text: &str, prose: bool) -> String {
        // In reverse, so that an address goes before one that it starts with.
        let mut text = self.urls.iter().rev().fold(text.to_owned(), |text, url| text.replace(url, BLANK_URL));
        for word in &self.words {
            if prose || is_random(word) || word.contains(|c: char| c.is_ascii_uppercase()) {
                blank_word(&mut text, word);
            }
        }
        for parameter in PARAMETERS {
            blank_parameter(&mut text, parameter);
        }
        text
    }
}

fn blank_word(text: &mut String, word: &str) {
    let fold = |text: &str| if is_random(word) { text.to_ascii_lowercase() } else { text.to_owned() };
    let searched = fold(text);
    for (start, _) in searched.rmatch_indices(&fold(word)) {
        let (before, after) = (&searched.as_bytes()[..start], &searched.as_bytes()[start + word.len()..]);
        let after_escape = matches!(before, [.., b'%', _, _] | [.., b'\\', b'n' | b't']);
        let joined = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
        if (after_escape || !joined(before.last())) && !joined(after.first()) {
            text.replace_range(start..start + word.len(), BLANK);
        }
    }
}

fn blank_parameter(text: &mut String, parameter: &str) {
    let starts: Vec<usize> = text.rmatch_indices(parameter).map(|(start, _)| start).collect();
    for start in starts {
        let from = start + parameter.len();
        let length = text[from..].bytes().take_while(|b| b.is_ascii_alphanumeric() || b"-_".contains(b)).count();
        let value = &text[from..from + length];
        let is_mail = text[from + length..].starts_with(['@', '.']) && text[..start].contains("mailto:");
        if text[..start].ends_with(['?', '&', ';']) && !value.is_empty() && !is_example(value) && !is_mail {
            text.replace_range(from..from + length, BLANK);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blanked(source: &str, path: &str, content: &str) -> String {
        let mut secrets = Secrets::default();
        secrets.learn(source.as_bytes());
        String::from_utf8(secrets.blank_file(path, content.into())).unwrap()
    }

    #[test]
    fn a_study_without_secrets_stays_as_it_is() {
        let files = Files::default_study();
        let source = files.text(MAIN_FILE).unwrap();
        assert_eq!(blanked(&source, MAIN_FILE, &source), source);
    }

    #[test]
    fn a_code_that_is_a_plain_word_or_number_leaves_other_values_alone() {
        let source = "seed = 1234 # 1234\nsizes = ['1234']\nRecruitment = { Completion_Code = '1234' }\n";
        let expected = "seed = 1234 # REDACTED\nsizes = ['1234']\nRecruitment = { Completion_Code = \"REDACTED\" }\n";
        assert_eq!(blanked(source, MAIN_FILE, source), expected);
        assert_eq!(blanked(source, "a.csv", "x,1234"), "x,1234");
        assert_eq!(blanked(source, "a.md", "Enter *1234*, not 12345."), "Enter *REDACTED*, not 12345.");
    }

    #[test]
    fn a_token_is_found_however_a_link_is_written() {
        let source = "recruitment.return_urls.finished = 'https://p.example/done/tok3n99?k=ABCDEFG'";
        let text = "TOK3N99 ?to=x%2Ftok3n99 ?a=1&amp;credit_token=other 码ABCDEFG码 mailto:a@b.c?cc=me@b.c";
        let expected = "REDACTED ?to=x%2FREDACTED ?a=1&amp;credit_token=REDACTED 码REDACTED码 mailto:a@b.c?cc=me@b.c";
        assert_eq!(blanked(source, "a.md", text), expected);
    }
}
