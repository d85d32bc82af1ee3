//! Many values with their intervals, side by side in order of size.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::{Font, TITLE_HEIGHT, draw};
use super::{Look, MUTED, Mark, WIDTH};
use crate::error::Result;
use crate::levels::Kind;

const LEFT: f64 = 72.0;
const RIGHT: f64 = WIDTH - 12.0;
const TOP: f64 = TITLE_HEIGHT + 24.0;
const BOTTOM: f64 = TOP + 200.0;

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
    pub fn draw(mut self, kind: Kind) -> Result<String> {
        self.marks.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
        let values = self.marks.iter().flat_map(|(mark, _)| mark.ends());
        let axis = Axis::linear(values.chain(self.neutral).chain(self.band.into_iter().flatten()), 7);
        let axis = axis.placed([BOTTOM, TOP]);
        let pitch = (RIGHT - LEFT) / self.marks.len().max(1) as f64;
        draw(self.title, kind, BOTTOM + 28.0, |canvas| {
            canvas.legend((LEFT, TITLE_HEIGHT + 8.0), &self.legend)?;
            if let Some([low, high]) = self.band {
                canvas.rectangle((LEFT, axis.at(high)), (RIGHT, axis.at(low)), Look::SKY.colour.mix(0.25))?;
            }
            axis.draw_vertical(canvas, [LEFT, RIGHT], self.y_title)?;
            if let Some(y) = self.neutral.map(|neutral| axis.at(neutral)) {
                canvas.line(&[(LEFT, y), (RIGHT, y)], MUTED, 1.2)?;
            }
            for (place, (mark, look)) in self.marks.iter().enumerate() {
                let x = LEFT + pitch * (place as f64 + 0.5);
                let [low, value, high] = mark.ends().map(|value| axis.at(value));
                if mark.range.is_some() {
                    canvas.line(&[(x, low), (x, high)], look.colour.mix(0.6), 1.2)?;
                }
                canvas.marker((x, value), (0.4 * pitch).clamp(1.2, 3.2), *look)?;
            }
            canvas.text(self.x_title, (f64::midpoint(LEFT, RIGHT), BOTTOM + 15.0), Font::LABEL)
        })
    }
}
