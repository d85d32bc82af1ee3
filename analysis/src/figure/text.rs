//! Measures text and breaks it into lines.

use super::font::{Font, Typeface};
use crate::input::composed;

/// A browser shows the SVG in Helvetica or Arial, which can be this much wider than our font.
const SLACK: f64 = 1.05;

fn advance(letter: char, font: Font) -> f64 {
    let estimate = || match letter {
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' => 0.0,
        ..'\u{2190}' => 0.62,
        _ => 1.0,
    };
    Typeface::get(font.bold).glyph(letter).map_or_else(estimate, |(_, ems)| ems) * font.size * SLACK
}

pub fn width(text: &str, font: Font) -> f64 {
    text.chars().map(|letter| advance(letter, font)).sum()
}

/// Text in lines that each fit their room.
pub struct Paragraph {
    pub lines: Vec<String>,
    pub font: Font,
}

impl Paragraph {
    /// Breaks between words where it can. What does not fit into `most_lines` loses its middle, since
    /// the names of levels often differ only at one end.
    pub fn new(text: &str, font: Font, room: f64, most_lines: usize) -> Self {
        let is_space = |c: char| c == ' ' || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let text = composed(text).split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        let (mut rest, mut lines) = (text.as_str(), Vec::new());
        while !rest.is_empty() {
            let fitting = start_within(rest, font, room);
            if fitting == rest.len() || lines.len() + 1 >= most_lines {
                lines.push(if fitting == rest.len() { rest.to_owned() } else { abridged(rest, font, room) });
                break;
            }
            let at_word = rest[..fitting].rfind([' ', '-', '_', '/', ':']).map(|at| at + 1);
            let end = if rest[fitting..].starts_with(' ') { fitting } else { at_word.unwrap_or(fitting) };
            // A unit stays together.
            let end = rest[..end].rfind(" (").filter(|&at| !rest[at..end].contains(')')).unwrap_or(end);
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        Self { lines, font }
    }

    pub fn width(&self) -> f64 {
        self.lines.iter().map(|line| width(line, self.font)).fold(0.0, f64::max)
    }

    pub fn height(&self) -> f64 {
        self.font.leading() * self.lines.len() as f64
    }
}

/// The length in bytes of as much as fits, and of one letter at least.
fn start_within(text: &str, font: Font, room: f64) -> usize {
    let mut used = 0.0;
    let overflows = |&(at, letter): &(usize, char)| {
        used += advance(letter, font);
        used > room + 1e-6 && at > 0
    };
    text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at)
}

fn abridged(text: &str, font: Font, room: f64) -> String {
    let half = (room - width("…", font)) / 2.0;
    let backwards: String = text.chars().rev().take(200).collect();
    let end = &text[text.len() - start_within(&backwards, font, half)..];
    format!("{}…{}", text[..start_within(text, font, half)].trim_end(), end.trim_start())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_and_names_that_differ_at_their_ends_stay_apart() {
        let lines = |text: &str, most| Paragraph::new(text, Font::LABEL, 60.0, most).lines;
        assert_eq!(lines("stacked bar\nchart", 3), ["stacked", "bar chart"]);
        let [a, b] = ["A", "B"].map(|end| lines(&format!("Wahrscheinlichkeitsdarstellung {end}"), 2));
        assert!(a != b && a[1].contains('…') && a.iter().all(|line| width(line, Font::LABEL) <= 60.0), "{a:?}");
    }
}
