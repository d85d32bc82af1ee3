//! Many values with their intervals, side by side in order of size.

use plotters::style::Color;

use super::axis::Axis;
use super::font::Font;
use super::render::draw;
use super::{Look, MUTED, Mark};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

pub struct Ranked<'a> {
    pub title: &'a str,
    pub x_title: &'a str,
    pub y_title: &'a str,
    /// The value that means no effect.
    pub neutral: Option<f64>,
    /// Shades the values between these.
    pub band: Option<[f64; 2]>,
    pub legend: Vec<(String, Look)>,
    pub marks: Vec<(Mark, Look)>,
}

impl Ranked<'_> {
    pub fn draw(mut self, kind: Kind) -> Result<Drawing> {
        self.marks.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
        let values = self.marks.iter().flat_map(|(mark, _)| mark.ends());
        let axis = Axis::linear(values.chain(self.neutral).chain(self.band.into_iter().flatten()), 7);
        draw(self.title, kind, |canvas, top| {
            let height = if canvas.is_narrow() { 150.0 } else { 200.0 };
            let (left, right) = (axis.placed([height, 0.0]).margin(self.y_title), canvas.width - 2.0);
            let top = canvas.legend((left, top), &self.legend) + 7.0;
            let (axis, pitch) = (axis.placed([top + height, top]), (right - left) / self.marks.len().max(1) as f64);
            if let Some([low, high]) = self.band {
                canvas.rectangle((left, axis.at(high)), (right, axis.at(low)), Look::SKY.colour.mix(0.25));
            }
            axis.draw_vertical(canvas, [left, right], self.y_title);
            if let Some(y) = self.neutral.map(|neutral| axis.at(neutral)) {
                canvas.line(&[(left, y), (right, y)], MUTED, 1.2);
            }
            for (place, (mark, look)) in self.marks.iter().enumerate() {
                let x = left + pitch * (place as f64 + 0.5);
                let [low, value, high] = mark.ends().map(|value| axis.at(value));
                if mark.range.is_some() {
                    canvas.line(&[(x, low), (x, high)], look.colour.mix(0.6), (0.6 * pitch).clamp(0.4, 1.2));
                }
                canvas.marker((x, value), (0.4 * pitch).clamp(1.2, 3.2), *look);
            }
            canvas.text_below(self.x_title, (f64::midpoint(left, right), top + height + 8.0), Font::LABEL, canvas.width)
        })
    }
}
