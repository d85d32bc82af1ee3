//! Breaks a name into lines.

use unicode_segmentation::UnicodeSegmentation;

use super::{font, text::shorten};

/// Japanese and Chinese lines may break between any two letters, but not before or after these.
const NO_BREAK_BEFORE: &str = "）」』】、。，・ー々ァィゥェォャュョッヶぁぃぅぇぉゃゅょっ)";
const NO_BREAK_AFTER: &str = "（「『【(";

/// A name in lines, and whether part of it had to go.
pub(crate) struct Wrapped {
    pub lines: Vec<String>,
    pub shortened: bool,
}

/// Sets a name in as few even lines as will do. `room` gives the ems that a line may take if there
/// are so many. What does not fit `max_lines` is cut, with an ellipsis.
pub(crate) fn wrap(name: &str, max_lines: usize, room: impl Fn(usize) -> f64) -> Wrapped {
    let words = words(name);
    for count in 1..=max_lines {
        let fitting = |room: f64| {
            Some(fill(&words, room, count)).filter(|lines| lines.iter().all(|line| font::width(line) <= room))
        };
        if let Some(lines) = fitting(room(count)) {
            let narrower = (1..12).map_while(|step| fitting(room(count) * (1.0 - f64::from(step) / 20.0)));
            return Wrapped { lines: narrower.last().unwrap_or(lines), shortened: false };
        }
    }
    let lines = fill(&words, room(max_lines), max_lines);
    Wrapped { lines: lines.iter().map(|line| shorten(line, room(max_lines))).collect(), shortened: true }
}

/// About the least width, in ems, in which a name can be set in `max_lines`.
pub(crate) fn narrowest(name: &str, max_lines: usize) -> f64 {
    let (words, whole) = (words(name), font::width(name));
    let widest_line = |step: u32| {
        let lines = fill(&words, whole * f64::from(step) / 20.0, max_lines);
        lines.iter().map(|line| font::width(line)).fold(0.0, f64::max)
    };
    if max_lines == 1 { whole } else { (6..20).map(widest_line).fold(whole, f64::min) }
}

/// Fills each line in turn; the last takes all that is left.
fn fill(words: &[&str], room: f64, max_lines: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut used) = (String::new(), 0.0);
    for word in words {
        if !line.is_empty() && lines.len() + 1 < max_lines && used + font::width(word.trim_end()) > room {
            lines.push(line.trim_end().to_owned());
            (line, used) = (String::new(), 0.0);
        }
        line += word;
        used += font::width(word);
    }
    lines.push(line);
    lines
}

/// The parts between which a line may break, each with the space that follows it.
fn words(name: &str) -> Vec<&str> {
    let ideographic =
        |cluster: &str| cluster.starts_with(|c| matches!(c, '\u{3000}'..='\u{9fff}' | '\u{ff00}'..='\u{ffef}'));
    let (mut words, mut start, mut before) = (Vec::new(), 0, "");
    for (at, cluster) in name.grapheme_indices(true) {
        let may_break = matches!(before, " " | "-" | "–" | "/") || ideographic(before) || ideographic(cluster);
        let must_not = cluster == " " || NO_BREAK_BEFORE.contains(cluster) || NO_BREAK_AFTER.contains(before);
        if at > 0 && may_break && !must_not {
            words.push(&name[start..at]);
            start = at;
        }
        before = cluster;
    }
    words.push(&name[start..]);
    words
}
