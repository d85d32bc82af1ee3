//! A few estimates with their intervals, in strips that each have an axis of their own.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::Canvas;
use super::font::Font;
use super::render::draw;
use super::text::Paragraph;
use super::{Look, MUTED, Mark};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

const ROW_HEIGHT: f64 = 22.0;

pub struct Estimates<'a> {
    pub title: &'a str,
    pub strips: Vec<Strip>,
}

pub struct Strip {
    pub axis_title: String,
    /// The value that means no effect.
    pub neutral: Option<f64>,
    /// Shades the values within this distance of zero.
    pub band: Option<f64>,
    pub rows: Vec<(String, Mark, Look)>,
}

impl Strip {
    fn paint(&self, canvas: &mut Canvas, names: &[Paragraph], (left, top): (f64, f64)) -> f64 {
        let row_height = names.iter().map(|name| name.height() + 4.0).fold(ROW_HEIGHT, f64::max);
        let bottom = top + row_height * self.rows.len() as f64;
        let edges = self.band.into_iter().flat_map(|band| [-1.15 * band, 1.15 * band]);
        let values = self.rows.iter().flat_map(|(_, mark, _)| mark.ends()).chain(self.neutral).chain(edges);
        let axis = Axis::linear(values, 8).placed([left, canvas.width - 12.0]);
        if let Some(band) = self.band {
            canvas.rectangle((axis.at(-band), top), (axis.at(band), bottom), Look::SKY.colour.mix(0.18));
        }
        let below = axis.draw_horizontal(canvas, [top, bottom]);
        if let Some(x) = self.neutral.map(|neutral| axis.at(neutral)) {
            canvas.line(&[(x, top), (x, bottom)], MUTED, 1.2);
        }
        for (row, (name, (_, mark, look))) in names.iter().zip(&self.rows).enumerate() {
            let y = top + row_height * (row as f64 + 0.5);
            canvas.paragraph(name, (left - 10.0, y));
            let [low, value, high] = mark.ends().map(|value| axis.at(value));
            canvas.line(&[(low, y), (high, y)], look.colour, 1.8);
            canvas.marker((value, y), 3.6, *look);
        }
        canvas.text_below(&self.axis_title, (axis.middle(), below), Font::LABEL, canvas.width)
    }
}

impl Estimates<'_> {
    pub fn draw(&self, kind: Kind) -> Result<Drawing> {
        draw(self.title, kind, |canvas, top| {
            let names = self.strips.iter().flat_map(|strip| &strip.rows).map(|(name, ..)| name);
            let (mut names, left) = canvas.row_names(names, if canvas.is_narrow() { 0.42 } else { 0.3 });
            self.strips.iter().fold(top - 10.0, |above, strip| {
                let own: Vec<_> = names.drain(..strip.rows.len()).collect();
                strip.paint(canvas, &own, (left, above + 10.0))
            })
        })
    }
}
