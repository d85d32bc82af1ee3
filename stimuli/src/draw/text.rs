//! Fits text to a label and sets it along the ring.
//!
//! Each letter is its own rotated `<text>`. Unlike `<textPath>` that needs no ids, and viewers
//! such as librsvg show it too.

use std::f64::consts::PI;

use unicode_segmentation::UnicodeSegmentation;

use super::{
    font,
    markup::{Short, escape},
};

/// The baseline lies this many ems below the middle of a line.
pub(crate) const BASELINE: f64 = 0.34;

/// The text on one line, with single spaces between its words.
pub(crate) fn tidy(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The text if it fits into `room` ems; otherwise as much as fits with an ellipsis.
pub(crate) fn shorten(text: &str, room: f64) -> String {
    if font::width(text) <= room {
        return text.to_owned();
    }
    let mut used = font::width("…");
    let fits = |cluster: &&str| {
        used += font::width(cluster);
        used <= room
    };
    let kept: String = text.graphemes(true).take_while(fits).collect();
    format!("{}…", kept.trim_end())
}

/// Whether a label at this angle is read with its top away from the centre.
pub(crate) fn in_upper_half(angle: f64) -> bool {
    angle <= PI
}

/// A line of text whose middle is at `radius` and `angle`, upright in both halves of the ring.
pub(crate) fn along_ring(text: &str, font_px: f64, radius: f64, angle: f64) -> String {
    let (side, base) = if in_upper_half(angle) { (1.0, PI / 2.0) } else { (-1.0, 1.5 * PI) };
    let y = Short(((BASELINE * font_px - side * radius) * 10.0).round() / 10.0);
    let mut pen = -font::width(text) / 2.0;
    let mut letters = String::new();
    for piece in pieces(text) {
        let width = font::width(piece);
        let turn = base - angle + side * (pen + width / 2.0) * font_px / radius;
        let (degrees, piece) = (Short(turn.to_degrees()), escape(piece));
        letters += &format!(r#"<text y="{y}" transform="rotate({degrees})">{piece}</text>"#);
        pen += width;
    }
    letters
}

/// What is placed as a unit, from left to right: letters, or words in scripts whose letters join
/// or run from right to left.
fn pieces(text: &str) -> Vec<&str> {
    let right_to_left = |c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}');
    let joined = |c| matches!(c, '\u{900}'..='\u{dff}');
    if text.contains(right_to_left) {
        text.split_word_bounds().rev().collect()
    } else if text.contains(joined) {
        text.split_word_bounds().collect()
    } else {
        text.graphemes(true).collect()
    }
}

/// Tells the user of a name that [`shorten`] has cut.
pub(crate) fn shortened_warning(name: &str, shown: &str) -> String {
    format!("\"{name}\" does not fit its label and is shown as \"{shown}\".")
}

/// The start of a text, on one line, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start = tidy(&text.chars().take(60).collect::<String>());
    if text.chars().nth(60).is_some() { start + "…" } else { start }
}

/// The first few items, and how many more there are.
pub(crate) fn list(items: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = items.iter().take(8).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
