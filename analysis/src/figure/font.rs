//! The font that PDF figures embed and all text is measured with, and the styles of text.

use std::sync::LazyLock;

use plotters::style::RGBColor;
use rustybuzz::ttf_parser::Face;

use super::{INK, MUTED};

/// A subset of Roboto with Latin, Greek and Cyrillic letters.
pub struct Typeface {
    pub name: &'static str,
    pub bytes: &'static [u8],
    face: Option<Face<'static>>,
}

static TYPEFACES: LazyLock<[Typeface; 2]> = LazyLock::new(|| {
    let typeface = |name, bytes| Typeface { name, bytes, face: Face::parse(bytes, 0).ok() };
    [
        typeface("Roboto-Regular", include_bytes!("../../font/regular.ttf")),
        typeface("Roboto-Bold", include_bytes!("../../font/bold.ttf")),
    ]
});

impl Typeface {
    pub fn get(bold: bool) -> &'static Self {
        &TYPEFACES[usize::from(bold)]
    }

    /// A letter's glyph and its width in ems.
    pub fn glyph(&self, letter: char) -> Option<(u16, f64)> {
        let face = self.face.as_ref()?;
        let glyph = face.glyph_index(letter)?;
        Some((glyph.0, f64::from(face.glyph_hor_advance(glyph)?) / f64::from(face.units_per_em())))
    }
}

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: RGBColor,
    pub bold: bool,
    /// The share of the text that lies before its point.
    pub anchor: f64,
    /// Whether it reads from the bottom up.
    pub upright: bool,
}

impl Font {
    pub const LABEL: Self = Self { size: 12.0, colour: INK, bold: false, anchor: 0.5, upright: false };
    /// The smallest.
    pub const TICK: Self = Self { size: 11.0, colour: MUTED, ..Self::LABEL };
    pub const HEADING: Self = Self { bold: true, ..Self::LABEL };

    pub fn starting(self) -> Self {
        Self { anchor: 0.0, ..self }
    }

    pub fn ending(self) -> Self {
        Self { anchor: 1.0, ..self }
    }

    pub fn upright(self) -> Self {
        Self { upright: true, ..self }
    }

    pub fn coloured(self, colour: RGBColor) -> Self {
        Self { colour, ..self }
    }

    /// From one line to the next.
    pub fn leading(self) -> f64 {
        1.2 * self.size
    }
}
