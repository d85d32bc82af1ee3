//! Breaks a name into lines.

use std::ops::Range;

use super::{font, script, text::shorten};

/// What it takes to get a name into its label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// So many lines.
    Whole(usize),
    /// So many lines, with a break inside a word.
    Broken(usize),
    /// Part of it has to go.
    Cut,
}

/// A stretch of a name after which a line may end.
struct Part {
    bytes: Range<usize>,
    /// In ems, with the space that follows it.
    width: f64,
    /// In ems, at the end of a line.
    last_width: f64,
    hyphen: bool,
}

/// A name that is measured once, to be tried in many settings.
pub(crate) struct Name {
    pub text: String,
    pub right_to_left: bool,
    /// Each word, whole and in fragments.
    words: Vec<(Part, Vec<Part>)>,
}

impl Name {
    pub fn new(text: String) -> Self {
        let part = |start: usize, text: &str, hyphen: bool| Part {
            bytes: start..start + text.len(),
            width: font::width(text),
            last_width: font::width(text.trim_end()) + if hyphen { font::width("-") } else { 0.0 },
            hyphen,
        };
        let (mut words, mut at) = (Vec::new(), 0);
        for word in script::words(&text) {
            let (whole, (fragments, hyphen)) = (part(at, word, false), script::fragments(word));
            let fragment = |text: &str| {
                at += text.len();
                part(at - text.len(), text, hyphen && at < whole.bytes.end)
            };
            let fragments = fragments.into_iter().map(fragment).collect();
            words.push((whole, fragments));
        }
        Self { right_to_left: script::is_right_to_left(&text), text, words }
    }

    /// `rooms[k]` has the ems that a line may take if there are `k + 1` lines.
    pub fn fit(&self, rooms: &[f64]) -> Fit {
        let fewest = |broken: bool| {
            (1..=rooms.len()).find(|&count| {
                let room = rooms[count - 1];
                self.fill(room, if broken { room } else { f64::INFINITY }, |_| ()).is_some_and(|lines| lines <= count)
            })
        };
        fewest(false).map(Fit::Whole).or_else(|| fewest(true).map(Fit::Broken)).unwrap_or(Fit::Cut)
    }

    /// As few even lines as will do. What does not fit is cut, with an ellipsis.
    pub fn lines(&self, rooms: &[f64]) -> Vec<String> {
        let (Fit::Whole(count) | Fit::Broken(count)) = self.fit(rooms) else {
            return self.cut(rooms);
        };
        let room = rooms[count - 1];
        let narrower = (0..12).map(|step| room * (1.0 - f64::from(step) / 20.0));
        let fits = |&narrower: &f64| self.fill(narrower, room, |_| ()).is_some_and(|lines| lines <= count);
        let mut lines = Vec::new();
        self.fill(narrower.take_while(fits).last().unwrap_or(room), room, |line| lines.push(self.line(line)));
        lines
    }

    /// The longest start that fits, in the number of lines that hold most.
    fn cut(&self, rooms: &[f64]) -> Vec<String> {
        let holds = |count: &usize| *count as f64 * (rooms[count - 1] - 1.0);
        let count = (1..=rooms.len()).max_by(|a, b| holds(a).total_cmp(&holds(b))).unwrap_or(1);
        let room = rooms.get(count - 1).copied().unwrap_or_default();
        let mut lines = Vec::new();
        self.fill(room, room, |line| lines.push(line));
        // The last line takes all that is left, as does one that is too long.
        let overlong = lines.iter().position(|line| font::width(&self.line(line.clone())) > room);
        let last = overlong.unwrap_or(lines.len() - 1).min(count - 1);
        let rest = shorten(&self.text[lines[last].0.start..], room);
        lines.into_iter().take(last).map(|line| self.line(line)).chain([rest]).collect()
    }

    fn line(&self, (bytes, hyphen): (Range<usize>, bool)) -> String {
        format!("{}{}", self.text[bytes].trim_end(), if hyphen { "-" } else { "" })
    }

    /// Fills lines of `room` ems in turn, breaking words that are wider than `whole_up_to`. Gives
    /// their number, unless one is too long.
    fn fill(&self, room: f64, whole_up_to: f64, mut emit: impl FnMut((Range<usize>, bool))) -> Option<usize> {
        let parts = self.words.iter().flat_map(|(word, fragments)| {
            if word.last_width > whole_up_to { fragments.as_slice() } else { std::slice::from_ref(word) }
        });
        let (mut count, mut fits, mut start, mut used, mut hyphen) = (1, true, 0, 0.0, false);
        for part in parts {
            if part.bytes.start > start && used + part.last_width > room {
                emit((start..part.bytes.start, hyphen));
                (count, start, used) = (count + 1, part.bytes.start, 0.0);
            }
            fits &= part.last_width <= room;
            (used, hyphen) = (used + part.width, part.hyphen);
        }
        emit((start..self.text.len(), false));
        fits.then_some(count)
    }

    /// About the least width, in ems, in which the whole words can be set in `max_lines`.
    pub fn narrowest(&self, max_lines: usize) -> f64 {
        let whole = font::width(&self.text);
        let widest_line = |step: u32| {
            let mut lines = Vec::new();
            self.fill(whole * f64::from(step) / 20.0, f64::INFINITY, |(bytes, _)| lines.push(bytes));
            lines.truncate(max_lines);
            if let Some(last) = lines.last_mut() {
                last.end = self.text.len();
            }
            lines.into_iter().map(|bytes| font::width(self.text[bytes].trim_end())).fold(0.0, f64::max)
        };
        if max_lines == 1 { whole } else { (6..20).map(widest_line).fold(whole, f64::min) }
    }
}
