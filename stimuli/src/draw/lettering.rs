//! Chooses how a figure's names are set: how large, in how many lines, along or across the ring.

use std::f64::consts::{PI, TAU};

use super::{
    font,
    markup::{Short, escape},
    scene::{Ring, label_length, text_room},
    text,
    wrap::{Wrapped, narrowest, wrap},
};

const BOUNDARY: f64 = 220.0;
/// 10 pt and down to where a figure one column wide is just legible.
const FONT_SIZES: [f64; 9] = [40.0 / 3.0, 12.0, 11.0, 10.0, 9.5, 9.0, 8.5, 8.0, 7.5];
const MAX_LINES: usize = 4;
/// From one line to the next, in ems.
const LEADING: f64 = 1.15;
/// Around the text, across the ring, in pixels.
const MARGIN: f64 = 5.0;
/// The longest text across the ring, in ems.
const MAX_ACROSS: f64 = 12.0;

/// Lengths of labels, in pixels, in which these names can all be set at the same size: on one line
/// if the ring has room for that, and otherwise with the longer ones wrapped.
pub(crate) fn label_lengths(names: &[&str]) -> Vec<f64> {
    const FONT_PX: f64 = 10.0;
    let ring = TAU * (BOUNDARY + FONT_PX);
    let lengths = |line_limit: f64| -> Vec<f64> {
        let length = |name: &&str| {
            let lines = narrowest(name, ((font::width(name) / line_limit).ceil() as usize).clamp(1, 3));
            label_length(FONT_PX * lines.max(1.0))
        };
        names.iter().map(length).collect()
    };
    let wrapped = [f64::INFINITY, 12.0, 9.0, 7.0].into_iter().map(lengths);
    let mut fitting = wrapped.filter(|lengths| lengths.iter().sum::<f64>() <= ring);
    fitting.next().unwrap_or_else(|| lengths(5.0))
}

/// Names as they are set in a ring of the thickness that they need.
pub(crate) struct Lettering {
    pub ring: Ring,
    pub font_px: f64,
    /// By feature.
    pub names: Vec<Wrapped>,
    lines: usize,
    across: bool,
}

impl Lettering {
    /// The best way to set `names` in labels of `widths` radians.
    pub fn choose(names: &[String], widths: &[f64]) -> Self {
        let across = Self::across(names, widths);
        // With labels this narrow on average, hardly a word fits along the ring.
        let sizes = if names.len() > 80 { &[][..] } else { &FONT_SIZES };
        let along =
            (1..=MAX_LINES).flat_map(|lines| sizes.iter().map(move |&size| Self::along(names, widths, size, lines)));
        along.fold(across, |best, other| if other.flaws() < best.flaws() { other } else { best })
    }

    /// In pixels of font size that it would be worth giving up to be rid of them.
    fn flaws(&self) -> f64 {
        let shortened = self.names.iter().filter(|name| name.shortened).count() as f64;

        6.0 * shortened + 1.5 * self.lines as f64 - self.font_px + if self.across { 20.0 } else { 0.0 }
    }

    fn along(names: &[String], widths: &[f64], font_px: f64, max_lines: usize) -> Self {
        let outer = BOUNDARY + (max_lines as f64 * LEADING * font_px + MARGIN).round();
        let ring = Ring { inner: BOUNDARY, outer };
        let set = |(name, &width): (&String, _)| {
            let innermost = |lines: usize| ring.middle() - (lines - 1) as f64 / 2.0 * LEADING * font_px;
            wrap(name, max_lines, |lines| text_room(innermost(lines), width) / font_px)
        };
        Self { ring, font_px, names: names.iter().zip(widths).map(set).collect(), lines: max_lines, across: false }
    }

    fn across(names: &[String], widths: &[f64]) -> Self {
        let narrowest = widths.iter().copied().fold(PI, f64::min) * BOUNDARY;
        let font_px = (narrowest / 1.3).clamp(0.5, 11.0);
        let longest = names.iter().map(|name| font::width(name)).fold(1.0, f64::max).min(MAX_ACROSS);
        let ring = Ring { inner: BOUNDARY, outer: BOUNDARY + (longest * font_px + 2.0 * MARGIN).ceil() };
        Self {
            ring,
            font_px,
            names: names.iter().map(|name| wrap(name, 1, |_| MAX_ACROSS)).collect(),
            lines: 1,
            across: true,
        }
    }

    /// The `<text>` elements of a feature whose port is at `port`.
    pub fn markup(&self, feature: usize, port: f64) -> String {
        let (lines, middle) = (&self.names[feature].lines, self.ring.middle());
        if self.across {
            let (x, turn) = if libm::cos(port) >= 0.0 { (middle, -port) } else { (-middle, PI - port) };
            let (x, y, degrees) = (Short(x), Short(text::BASELINE * self.font_px), Short(turn.to_degrees()));
            return format!(
                r#"<text x="{x}" y="{y}" transform="rotate({degrees})">{}</text>"#,
                escape(&lines.concat())
            );
        }
        let downwards = if text::in_upper_half(port) { -LEADING } else { LEADING } * self.font_px;
        let radius = |line: usize| middle + (line as f64 - (lines.len() - 1) as f64 / 2.0) * downwards;
        lines.iter().enumerate().map(|(k, line)| text::along_ring(line, self.font_px, radius(k), port)).collect()
    }
}
