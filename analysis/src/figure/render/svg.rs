//! A canvas as SVG, drawn with plotters.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::error::{Error, Result};
use crate::figure::canvas::{Canvas, Point, Stroke};
use crate::figure::font::Font;

/// Plotters rounds to whole units, which makes curves ragged. So a pixel is this many units.
const UNITS: f64 = 10.0;
/// Plotters divides a font's size by this when it writes SVG.
const FONT_FACTOR: f64 = 1.24;
const FAMILY: &str = "Helvetica, Arial, sans-serif";

pub fn render(canvas: &Canvas, height: f64) -> Result<String> {
    let size = ((canvas.width * UNITS) as u32, (height * UNITS) as u32);
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        area.fill(&WHITE).map_err(Error::render)?;
        let path = |points: &[Point]| points.iter().copied().map(units).collect::<Vec<_>>();
        for stroke in &canvas.strokes {
            match stroke {
                Stroke::Line { points, colour, width } => {
                    area.draw(&PathElement::new(path(points), colour.stroke_width((width * UNITS) as u32)))
                }
                Stroke::Polygon { points, colour } => area.draw(&Polygon::new(path(points), colour.filled())),
                Stroke::Rectangle { corners, colour } => {
                    area.draw(&Rectangle::new(corners.map(units), colour.filled()))
                }
                Stroke::Disk { centre, radius, colour } => {
                    area.draw(&Circle::new(units(*centre), radius * UNITS, colour.filled()))
                }
                Stroke::Text { text, at, font } => area.draw_text(text, &style(font), units(*at)),
            }
            .map_err(Error::render)?;
        }
        area.present().map_err(Error::render)?;
    }
    let in_units = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    Ok(svg.replacen(&in_units, &format!("width=\"{}\" height=\"{height}\"", canvas.width), 1))
}

fn units((x, y): Point) -> (i32, i32) {
    ((x * UNITS).round() as i32, (y * UNITS).round() as i32)
}

fn style(font: &Font) -> TextStyle<'static> {
    let weight = if font.bold { FontStyle::Bold } else { FontStyle::Normal };
    let turn = if font.upright { FontTransform::Rotate270 } else { FontTransform::None };
    let anchor = [HPos::Left, HPos::Center, HPos::Right][(2.0 * font.anchor) as usize];
    let face = FontDesc::new(FontFamily::Name(FAMILY), font.size * UNITS * FONT_FACTOR, weight).transform(turn);
    face.color(&font.colour).pos(Pos::new(anchor, VPos::Center))
}
