//! What writing systems ask of a line of text: its direction, what stays together, where it breaks.

use unicode_bidi::{Direction, Level, ParagraphBidiInfo, get_base_direction};
use unicode_normalization::char::decompose_canonical;
use unicode_segmentation::UnicodeSegmentation;

use super::font::is_virama;

/// Japanese and Chinese lines may break between any two letters, but not before or after these.
const NO_BREAK_BEFORE: &str = "）」』】、。，・ー々ァィゥェォャュョッヶぁぃぅぇぉゃゅょっ)";
const NO_BREAK_AFTER: &str = "（「『【(";
const VOWELS: &str = "aeiouyæøıаеиоуыэюяієәөүαεηιουω";
/// A word is not broken with fewer letters on either side.
const STUB: usize = 3;

/// Whether a name as a whole runs from right to left: its first letter decides.
pub(super) fn is_right_to_left(name: &str) -> bool {
    get_base_direction(name) == Direction::Rtl
}

/// Part of a line that is placed as a unit.
pub(super) struct Piece<'a> {
    pub text: &'a str,
    pub right_to_left: bool,
}

/// The pieces of a line from left to right, by Unicode's bidirectional algorithm: syllables, or
/// words in scripts whose letters join or run from right to left.
pub(super) fn pieces(line: &str, right_to_left: bool) -> Vec<Piece<'_>> {
    if line.is_empty() || (line.is_ascii() && !right_to_left) {
        return (0..line.len()).map(|at| Piece { text: &line[at..=at], right_to_left: false }).collect();
    }
    let info = ParagraphBidiInfo::new(line, Some(if right_to_left { Level::rtl() } else { Level::ltr() }));
    let (levels, runs) = info.visual_runs(0..line.len());
    let mut pieces = Vec::new();
    for run in runs {
        let (right_to_left, words) = (levels[run.start].is_rtl(), line[run].split_word_bounds());
        let texts: Vec<&str> = if right_to_left {
            words.rev().collect()
        } else if line.contains(joins) {
            words.collect()
        } else {
            syllables(words.as_str())
        };
        pieces.extend(texts.into_iter().map(|text| Piece { text, right_to_left }));
    }
    pieces
}

/// The scripts of India but Tamil, whose letters stand apart.
fn joins(letter: char) -> bool {
    matches!(letter, '\u{900}'..='\u{b7f}' | '\u{c00}'..='\u{dff}')
}

/// Clusters of letters, with stacked consonants and the leading vowels of Thai and Lao kept in.
fn syllables(text: &str) -> Vec<&str> {
    let leads = |letter| matches!(letter, 'เ'..='ไ' | 'ເ'..='ໄ') || is_virama(letter);
    split(text, |before, cluster| !(before.ends_with(leads) && cluster.starts_with(char::is_alphabetic)))
}

/// The parts between which a line may break, each with the space that follows it.
pub(super) fn words(name: &str) -> Vec<&str> {
    let ideographic =
        |cluster: &str| cluster.starts_with(|c| matches!(c, '\u{3000}'..='\u{9fff}' | '\u{ff00}'..='\u{ffef}'));
    split(name, |before, cluster| {
        let may = matches!(before, " " | "-" | "–" | "/" | "\u{200b}") || ideographic(before) || ideographic(cluster);
        may && !(cluster == " " || NO_BREAK_BEFORE.contains(cluster) || NO_BREAK_AFTER.contains(before))
    })
}

/// The parts into which a word may be broken if it has to be, and whether a break takes a hyphen.
/// Without a dictionary, that is before a consonant that a vowel follows, or between two syllables.
pub(super) fn fragments(word: &str) -> (Vec<&str>, bool) {
    let cased = word.contains(|letter: char| letter.is_lowercase() || letter.is_uppercase());
    if is_right_to_left(word) {
        return (vec![word], false);
    }
    let units = syllables(word);
    let letters = units.iter().rposition(|unit| unit.starts_with(char::is_alphabetic)).map_or(0, |last| last + 1);
    let may_break = |k: usize| {
        if !cased {
            // These vowels end a Thai or Lao syllable, and a consonant after mai han akat does too.
            return (1..letters.saturating_sub(1)).contains(&k)
                && !units[k].starts_with(['ะ', 'า', 'ๆ', 'ະ', 'າ'])
                && !units[k - 1].contains(['\u{e31}', '\u{eb1}']);
        }
        let onset = |k: usize| k + 1 + usize::from(units.get(k + 1) == Some(&"h"));
        (STUB..=letters.saturating_sub(STUB)).contains(&k)
            && units[k].starts_with(char::is_alphabetic)
            && !is_vowel(units[k])
            && (units[k] != "h" || is_vowel(units[k - 1]))
            && is_vowel(units[onset(k)])
    };
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    for (k, unit) in units.iter().enumerate() {
        if may_break(k) {
            parts.push(&word[start..at]);
            start = at;
        }
        at += unit.len();
    }
    parts.push(&word[start..]);
    (parts, cased)
}

fn is_vowel(cluster: &str) -> bool {
    let mut vowel = false;
    for letter in cluster.chars().take(1).flat_map(char::to_lowercase) {
        decompose_canonical(letter, |part| vowel |= VOWELS.contains(part));
    }
    vowel
}

/// Splits between the clusters for which `apart` holds.
fn split(text: &str, apart: impl Fn(&str, &str) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut before) = (Vec::new(), 0, "");
    for (at, cluster) in text.grapheme_indices(true) {
        if at > 0 && apart(before, cluster) {
            parts.push(&text[start..at]);
            start = at;
        }
        before = cluster;
    }
    parts.push(&text[start..]);
    parts
}
