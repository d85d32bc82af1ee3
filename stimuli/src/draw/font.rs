//! The embedded font and the widths of text set in it. `font/subset.py` makes both files.

use std::{collections::HashMap, sync::LazyLock};

use base64::{Engine, engine::general_purpose::STANDARD};
use unicode_segmentation::UnicodeSegmentation;

/// The family name under which pictures ask for [`FONT_WOFF2`].
pub const FONT_FAMILY: &str = "Orbital Labels";

/// Roboto Regular (Apache License 2.0), cut down to Latin, Greek and Cyrillic.
pub const FONT_WOFF2: &[u8] = include_bytes!("../../font/labels.woff2");

const UNITS_PER_EM: f64 = 2048.0;

static ADVANCES: LazyLock<HashMap<char, f64>> = LazyLock::new(|| {
    let entry = |line: &str| {
        let (code, units) = line.split_once(' ')?;
        let letter = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
        Some((letter, units.parse::<f64>().ok()? / UNITS_PER_EM))
    };
    include_str!("../../font/advances.txt").lines().filter_map(entry).collect()
});

/// The width of a text in ems. The viewer's own fonts show what ours lacks: that is taken to be
/// one em for East Asian letters and symbols, and a generous average for other scripts.
pub(crate) fn width(text: &str) -> f64 {
    let advance = |letter: char| match (ADVANCES.get(&letter), letter) {
        (Some(&advance), _) => advance,
        (None, '\u{ff61}'..='\u{ffdc}') => 0.5,
        (None, '\u{1f000}'..='\u{1faff}' | '\u{2600}'..='\u{27bf}') => 1.25,
        (None, '\u{1100}'..='\u{11ff}' | '\u{2190}'..) => 1.0,
        (None, '\u{900}'..='\u{dff}') => 0.85,
        (None, _) => 0.6,
    };
    text.graphemes(true).filter_map(|cluster| cluster.chars().next()).map(advance).sum()
}

/// Turns a picture made for inlining into an SVG file that carries its font.
pub fn standalone(svg: &str) -> String {
    let (opening, rest) = svg.split_at(svg.find('>').map_or(0, |end| end + 1));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{opening}<style>@font-face{{font-family:\"{FONT_FAMILY}\";\
         src:url(data:font/woff2;base64,{})}}</style>{rest}\n",
        STANDARD.encode(FONT_WOFF2)
    )
}
