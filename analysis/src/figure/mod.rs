//! Figures. Each kind paints on a `canvas` of any width, which `render` turns into SVG and PDF.
//!
//! Colours are Okabe and Ito's, which stay apart under colour blindness. Series also differ in
//! shape or position, so that they survive a grey print.

mod axis;
mod canvas;
pub mod diverging;
pub mod estimates;
mod font;
pub mod forest;
pub mod lines;
pub mod ranked;
mod render;
mod spread;
mod text;
pub mod violin;

use plotters::style::RGBColor;

const INK: RGBColor = RGBColor(0x1c, 0x24, 0x30);
const MUTED: RGBColor = RGBColor(0x56, 0x60, 0x6e);
const GRID: RGBColor = RGBColor(0xe2, 0xe5, 0xe9);

/// How a series looks.
#[derive(Clone, Copy)]
pub struct Look {
    colour: RGBColor,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    Disk,
    Square,
    Diamond,
}

impl Look {
    pub const BLUE: Self = Self { colour: RGBColor(0x00, 0x72, 0xb2), shape: Shape::Disk };
    pub const ORANGE: Self = Self { colour: RGBColor(0xe6, 0x9f, 0x00), shape: Shape::Square };
    pub const BLACK: Self = Self { colour: INK, shape: Shape::Disk };
    pub const SKY: Self = Self { colour: RGBColor(0x56, 0xb4, 0xe9), shape: Shape::Square };
    pub const RED: Self = Self { colour: RGBColor(0xd5, 0x5e, 0x00), shape: Shape::Diamond };
    const GREEN: Self = Self { colour: RGBColor(0x00, 0x9e, 0x73), shape: Shape::Diamond };
    const PURPLE: Self = Self { colour: RGBColor(0xcc, 0x79, 0xa7), shape: Shape::Disk };

    /// The look of a factor's level. Looks repeat after seven.
    pub fn nth(level: usize) -> Self {
        let looks = [Self::BLUE, Self::ORANGE, Self::GREEN, Self::PURPLE, Self::SKY, Self::RED, Self::BLACK];
        looks[level % looks.len()]
    }
}

/// A value with its interval.
#[derive(Clone, Copy)]
pub struct Mark {
    pub value: f64,
    pub range: Option<[f64; 2]>,
}

impl Mark {
    /// The estimate multiplied by `scale`, if it has a mean.
    pub fn of(estimate: &crate::stats::bootstrap::Estimate, scale: f64) -> Option<Self> {
        Some(Self { value: estimate.mean? * scale, range: estimate.ci.map(|ci| ci.map(|end| end * scale)) })
    }

    fn ends(self) -> [f64; 3] {
        let [low, high] = self.range.unwrap_or([self.value; 2]);
        [low, self.value, high]
    }
}
