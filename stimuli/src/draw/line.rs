//! One line of text as SVG, straight or along the ring.
//!
//! Along the ring each letter is its own rotated `<text>`. Unlike `<textPath>` that needs no ids,
//! and viewers such as librsvg show it too.

use std::f64::consts::PI;

use super::{
    font,
    markup::{Point, Short, escape},
    script::{self, Piece},
};

/// The baseline lies this many ems below the middle of a line.
const BASELINE: f64 = 0.34;

/// A line of a name.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    /// The direction of the whole name.
    pub right_to_left: bool,
    pub font_px: f64,
}

/// Whether a label at this angle is read with its top away from the centre.
pub(super) fn in_upper_half(angle: f64) -> bool {
    angle <= PI
}

impl Line<'_> {
    /// With its middle at `radius` and `angle`, upright in both halves of the ring.
    pub fn along_ring(self, radius: f64, angle: f64) -> String {
        let (side, base) = if in_upper_half(angle) { (1.0, PI / 2.0) } else { (-1.0, 1.5 * PI) };
        let pieces = script::pieces(self.text, self.right_to_left);
        let widths: Vec<f64> = pieces.iter().map(|piece| font::width(piece.text) * self.font_px).collect();
        let mut pen = -widths.iter().sum::<f64>() / 2.0;
        let mut letters = String::new();
        for (piece, width) in pieces.iter().zip(widths) {
            // A whole word is straight: it goes halfway between the tangent and the chord.
            let sag = if width > 2.0 * self.font_px { width * width / (16.0 * radius) } else { 0.0 };
            let y = Short(((BASELINE * self.font_px - side * (radius - sag)) * 10.0).round() / 10.0);
            let degrees = Short((base - angle + side * (pen + width / 2.0) / radius).to_degrees());
            letters += &self.element(&format!(r#"y="{y}" transform="rotate({degrees})""#), piece);
            pen += width;
        }
        letters
    }

    /// With its middle at `at`, in a frame that is turned clockwise by `turn`.
    pub fn straight(self, at: Point, turn: f64) -> String {
        let mut place = format!(r#"x="{}" y="{}""#, Short(at.x), Short(at.y + BASELINE * self.font_px));
        if turn != 0.0 {
            place += &format!(r#" transform="rotate({})""#, Short(turn.to_degrees()));
        }
        self.element(&place, &Piece { text: self.text, right_to_left: self.right_to_left })
    }

    /// Text in a font of the viewer is held to the width that was planned, so it cannot overprint.
    fn element(self, place: &str, piece: &Piece) -> String {
        let mut element = format!("<text {place}");
        if piece.right_to_left {
            element += r#" direction="rtl""#;
        }
        if let Some(families) = font::fallback_families(piece.text) {
            let length = Short(font::width(piece.text) * self.font_px);
            element += &format!(r#" font-family="{families}" textLength="{length}" lengthAdjust="spacingAndGlyphs""#);
        }
        format!("{element}>{}</text>", escape(piece.text))
    }
}
