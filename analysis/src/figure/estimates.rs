//! A few estimates with their intervals, in strips that each have an axis of their own.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::{Canvas, Font, TITLE_HEIGHT, draw};
use super::{Look, MUTED, Mark, WIDTH};
use crate::error::Result;
use crate::levels::Kind;

const LEFT: f64 = 0.3 * WIDTH;
const RIGHT: f64 = WIDTH - 16.0;
const ROW_HEIGHT: f64 = 22.0;
const AXIS_HEIGHT: f64 = 48.0;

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
    fn height(&self) -> f64 {
        ROW_HEIGHT * self.rows.len() as f64
    }

    fn draw(&self, canvas: &Canvas, top: f64) -> Result<()> {
        let bottom = top + self.height();
        let edges = self.band.into_iter().flat_map(|band| [-1.15 * band, 1.15 * band]);
        let values = self.rows.iter().flat_map(|(_, mark, _)| mark.ends()).chain(self.neutral).chain(edges);
        let axis = Axis::linear(values, 8).placed([LEFT, RIGHT]);
        if let Some(band) = self.band {
            canvas.rectangle((axis.at(-band), top), (axis.at(band), bottom), Look::SKY.colour.mix(0.18))?;
        }
        axis.draw_horizontal(canvas, [top, bottom], &self.axis_title)?;
        if let Some(x) = self.neutral.map(|neutral| axis.at(neutral)) {
            canvas.line(&[(x, top), (x, bottom)], MUTED, 1.2)?;
        }
        for (row, (name, mark, look)) in self.rows.iter().enumerate() {
            let y = top + ROW_HEIGHT * (row as f64 + 0.5);
            canvas.fitted_text(name, (LEFT - 10.0, y), Font::LABEL.ending(), LEFT - 10.0)?;
            let [low, value, high] = mark.ends().map(|value| axis.at(value));
            canvas.line(&[(low, y), (high, y)], look.colour, 1.8)?;
            canvas.marker((value, y), 3.6, *look)?;
        }
        Ok(())
    }
}

impl Estimates<'_> {
    pub fn draw(&self, kind: Kind) -> Result<String> {
        let height: f64 = self.strips.iter().map(|strip| strip.height() + AXIS_HEIGHT).sum();
        draw(self.title, kind, TITLE_HEIGHT + height, |canvas| {
            let mut top = TITLE_HEIGHT + 4.0;
            for strip in &self.strips {
                strip.draw(canvas, top)?;
                top += strip.height() + AXIS_HEIGHT;
            }
            Ok(())
        })
    }
}
