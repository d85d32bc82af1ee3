//! The embedded font and the widths of text set in it. The scripts in `font/` make the files.

use std::sync::LazyLock;

use base64::{Engine, engine::general_purpose::STANDARD};
use rustc_hash::FxHashMap;
use unicode_normalization::char::canonical_combining_class;
use unicode_segmentation::UnicodeSegmentation;

/// The family name under which pictures ask for [`FONT_WOFF2`].
pub const FONT_FAMILY: &str = "Orbital Labels";

/// Roboto Regular (Apache License 2.0), cut down to Latin, Greek and Cyrillic.
pub const FONT_WOFF2: &[u8] = include_bytes!("../../font/labels.woff2");

const UNITS_PER_EM: f64 = 2048.0;

static ADVANCES: LazyLock<FxHashMap<char, f64>> = LazyLock::new(|| {
    let entry = |line: &str| {
        let (code, units) = line.split_once(' ')?;
        let letter = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
        Some((letter, units.parse::<f64>().ok()? / UNITS_PER_EM))
    };
    include_str!("../../font/advances.txt").lines().filter_map(entry).collect()
});

/// A letter that our font lacks, as Noto Sans has it. Widths are in ems.
#[derive(Clone, Copy)]
struct Fallback {
    script: &'static str,
    at_end: f64,
    /// Before another letter.
    within: f64,
}

static FALLBACK: LazyLock<FxHashMap<char, Fallback>> = LazyLock::new(|| {
    let mut script = "";
    let entry = |line: &'static str| {
        if !line.contains(' ') {
            script = line;
        }
        let mut fields = line.split(' ');
        let letter = char::from_u32(u32::from_str_radix(fields.next()?, 16).ok()?)?;
        let mut width = || Some(fields.next()?.parse::<f64>().ok()? / 1000.0);
        Some((letter, Fallback { script, at_end: width()?, within: width()? }))
    };
    include_str!("../../font/fallback.txt").lines().filter_map(entry).collect()
});

/// The width of a text in ems. The viewer's own fonts show what ours lacks: that is taken to be
/// as wide as in Noto Sans, or one em for East Asian letters and symbols.
pub(crate) fn width(text: &str) -> f64 {
    let cluster_width = |(at, cluster): (usize, &str)| {
        let Some(letter) = cluster.chars().next() else { return 0.0 };
        match (ADVANCES.get(&letter), letter) {
            (Some(&advance), _) => advance,
            _ if FALLBACK.contains_key(&letter) => {
                shaped_width(cluster, text[at + cluster.len()..].starts_with(char::is_alphabetic))
            }
            // Marks that only steer direction and joining.
            (None, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}') => 0.0,
            (None, '\u{ff61}'..='\u{ffdc}') => 0.5,
            (None, '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}') => 0.6,
            (None, '\u{1f000}'..='\u{1faff}' | '\u{2600}'..='\u{27bf}') => 1.25,
            (None, '\u{1100}'..='\u{11ff}' | '\u{2190}'..) => 1.0,
            (None, _) => 0.6,
        }
    };
    text.grapheme_indices(true).map(cluster_width).sum()
}

/// A letter with its vowel signs, some of which take room beside it. A consonant that a virama
/// joins to another overlaps it, or stands below it.
fn shaped_width(cluster: &str, within_word: bool) -> f64 {
    let before = [' '].into_iter().chain(cluster.chars());
    let advance = |(before, letter): (char, char)| {
        let Some(letter) = FALLBACK.get(&letter) else { return 0.0 };
        let share = match letter.script {
            _ if !is_virama(before) => 1.0,
            "Khmer" | "Myanmar" => 0.0,
            "Telugu" | "Kannada" | "Bengali" => 0.2,
            _ => 0.5,
        };
        share * if within_word { letter.within } else { letter.at_end }
    };
    before.zip(cluster.chars()).map(advance).sum()
}

/// Whether this sign ties a consonant to the next.
pub(super) fn is_virama(letter: char) -> bool {
    canonical_combining_class(letter) == 9
}

/// The families to ask for if the text needs a font of the viewer. Left to itself, Chromium picks
/// one by the first letter, and may pick one that lacks the next.
pub(super) fn fallback_families(text: &str) -> Option<String> {
    let script = text.chars().find_map(|letter| FALLBACK.get(&letter))?.script;
    Some(format!("'{FONT_FAMILY}','Noto Sans {script}',sans-serif"))
}

/// The CSS rule that embeds the font.
pub(crate) fn face() -> String {
    format!(
        "@font-face{{font-family:\"{FONT_FAMILY}\";src:url(data:font/woff2;base64,{})}}",
        STANDARD.encode(FONT_WOFF2)
    )
}

/// Turns a picture made for inlining into an SVG file that carries its font.
pub fn standalone(svg: &str) -> String {
    let (opening, rest) = svg.split_at(svg.find('>').map_or(0, |end| end + 1));
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{opening}<style>{}</style>{rest}\n", face())
}
