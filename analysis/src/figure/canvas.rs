//! A plotters drawing area with fractional coordinates and the parts that all figures share.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{INK, Look, MUTED, Shape, WIDTH, text};
use crate::error::{Error, Result};
use crate::levels::Kind;

/// Plotters rounds to whole units, which makes curves ragged. So a pixel is this many units.
const UNITS: f64 = 10.0;
/// Plotters divides a font's size by this when it writes SVG.
const FONT_FACTOR: f64 = 1.24;
const FONT: &str = "Helvetica, Arial, sans-serif";
const MARK_COLOUR: RGBColor = RGBColor(0x8a, 0x3b, 0x00);
/// The height of the strip that holds the title and the mark of simulated or pilot data.
pub const TITLE_HEIGHT: f64 = 30.0;

pub type Point = (f64, f64);

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    colour: RGBColor,
    bold: bool,
    anchor: HPos,
    upright: bool,
}

impl Font {
    pub const LABEL: Self = Self { size: 12.0, colour: INK, bold: false, anchor: HPos::Center, upright: false };
    pub const TICK: Self = Self { size: 11.0, colour: MUTED, ..Self::LABEL };
    pub const HEADING: Self = Self { bold: true, ..Self::LABEL };

    pub fn starting(self) -> Self {
        Self { anchor: HPos::Left, ..self }
    }

    pub fn ending(self) -> Self {
        Self { anchor: HPos::Right, ..self }
    }

    /// Reading from the bottom up.
    pub fn upright(self) -> Self {
        Self { upright: true, ..self }
    }

    pub fn coloured(self, colour: RGBColor) -> Self {
        Self { colour, ..self }
    }
}

pub struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// Draws a figure of the standard width and returns its SVG.
pub fn draw(title: &str, kind: Kind, height: f64, paint: impl FnOnce(&Canvas) -> Result<()>) -> Result<String> {
    let size = ((WIDTH * UNITS) as u32, (height * UNITS) as u32);
    let mut svg = String::new();
    {
        let canvas = Canvas(SVGBackend::with_string(&mut svg, size).into_drawing_area());
        canvas.0.fill(&WHITE).map_err(Error::render)?;
        let font = Font { size: 14.0, ..Font::HEADING };
        canvas.fitted_text(title, (2.0, 12.0), font.starting(), WIDTH - 200.0)?;
        if let Some(mark) = kind.mark() {
            canvas.text(&mark.to_uppercase(), (WIDTH - 2.0, 12.0), Font::HEADING.ending().coloured(MARK_COLOUR))?;
        }
        paint(&canvas)?;
        canvas.0.present().map_err(Error::render)?;
    }
    let in_units = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    Ok(svg.replacen(&in_units, &format!("width=\"{WIDTH}\" height=\"{height}\""), 1))
}

fn units((x, y): Point) -> (i32, i32) {
    ((x * UNITS).round() as i32, (y * UNITS).round() as i32)
}

fn all_units(points: &[Point]) -> Vec<(i32, i32)> {
    points.iter().copied().map(units).collect()
}

impl Canvas<'_> {
    pub fn line(&self, points: &[Point], colour: impl Color, width: f64) -> Result<()> {
        self.0
            .draw(&PathElement::new(all_units(points), colour.stroke_width((width * UNITS) as u32)))
            .map_err(Error::render)
    }

    pub fn polygon(&self, points: &[Point], colour: impl Color) -> Result<()> {
        self.0.draw(&Polygon::new(all_units(points), colour.filled())).map_err(Error::render)
    }

    pub fn rectangle(&self, from: Point, to: Point, colour: impl Color) -> Result<()> {
        self.0.draw(&Rectangle::new([units(from), units(to)], colour.filled())).map_err(Error::render)
    }

    pub fn disk(&self, centre: Point, radius: f64, colour: impl Color) -> Result<()> {
        self.0.draw(&Circle::new(units(centre), radius * UNITS, colour.filled())).map_err(Error::render)
    }

    pub fn marker(&self, (x, y): Point, radius: f64, look: Look) -> Result<()> {
        let (side, tip) = (0.9 * radius, 1.3 * radius);
        match look.shape {
            Shape::Disk => self.disk((x, y), radius, look.colour),
            Shape::Square => self.rectangle((x - side, y - side), (x + side, y + side), look.colour),
            Shape::Diamond => self.polygon(&[(x - tip, y), (x, y - tip), (x + tip, y), (x, y + tip)], look.colour),
        }
    }

    pub fn text(&self, text: &str, at: Point, font: Font) -> Result<()> {
        self.fitted_text(text, at, font, WIDTH)
    }

    /// Writes `text`, cut short if it is wider than `room`.
    pub fn fitted_text(&self, text: &str, at: Point, font: Font, room: f64) -> Result<()> {
        let weight = if font.bold { FontStyle::Bold } else { FontStyle::Normal };
        let turn = if font.upright { FontTransform::Rotate270 } else { FontTransform::None };
        let face = FontDesc::new(FontFamily::Name(FONT), font.size * UNITS * FONT_FACTOR, weight).transform(turn);
        let style = face.color(&font.colour).pos(Pos::new(font.anchor, VPos::Center));
        self.0.draw_text(&text::fitted(text, font.size, room), &style, units(at)).map_err(Error::render)
    }

    /// A row of named markers that starts at the given point.
    pub fn legend(&self, (mut x, y): Point, entries: &[(String, Look)]) -> Result<()> {
        for (name, look) in entries {
            self.marker((x + 5.0, y), 4.5, *look)?;
            self.text(name, (x + 15.0, y), Font::LABEL.starting())?;
            x += text::width(name, Font::LABEL.size) + 34.0;
        }
        Ok(())
    }
}
