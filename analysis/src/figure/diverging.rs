//! Diverging stacked bars of ratings, centred on the middle of the scale.

use plotters::style::{RGBColor, WHITE};

use super::canvas::Canvas;
use super::font::Font;
use super::render::draw;
use super::text::{self, Paragraph};
use super::{GRID, INK, MUTED};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

const ROW_HEIGHT: f64 = 28.0;
/// Brown through grey to teal, whose ends differ in every kind of colour blindness.
const RAMP: [[f64; 3]; 5] =
    [[140.0, 81.0, 10.0], [223.0, 194.0, 125.0], [226.0, 226.0, 226.0], [128.0, 205.0, 193.0], [1.0, 102.0, 94.0]];

pub struct Bars<'a> {
    pub title: &'a str,
    /// What the lowest and the highest point mean.
    pub ends: [&'a str; 2],
    pub points: usize,
    /// A name, and a count for each point.
    pub rows: Vec<(String, Vec<usize>)>,
}

impl Bars<'_> {
    pub fn draw(&self, kind: Kind) -> Result<Drawing> {
        draw(self.title, kind, |canvas, top| self.paint(canvas, top))
    }

    fn axis_title(&self) -> String {
        let (half, middle) = (self.points / 2, self.points.div_ceil(2));
        if half == middle {
            format!("Share of answers (%): ratings up to {half} to the left of 0, higher ones to the right")
        } else {
            format!(
                "Share of answers (%): ratings below {middle} to the left of 0, above {middle} to the right, and half of the {middle}s on each side"
            )
        }
    }

    fn paint(&self, canvas: &mut Canvas, top: f64) -> f64 {
        let (names, left) = canvas.row_names(self.rows.iter().map(|(name, _)| name), 0.3);
        let right = canvas.width - 10.0;
        let spans: Vec<_> = self.rows.iter().map(|(_, counts)| edges(counts)).collect();
        let farthest = spans.iter().flatten().fold(0.5, |most, edge| edge.abs().max(most));
        let quarters = (farthest * 4.0 - 1e-9).ceil() as i32;
        let x = |share: f64| f64::midpoint(left, right) + share * 2.0 / f64::from(quarters) * (right - left);
        let top = self.paint_key(canvas, (if canvas.is_narrow() { canvas.width / 2.0 } else { x(0.0) }, top)) + 10.0;
        let row_height = names.iter().map(|name| name.height() + 4.0).fold(ROW_HEIGHT, f64::max);
        let bottom = top + row_height * self.rows.len() as f64;
        for quarter in -quarters..=quarters {
            let at = x(f64::from(quarter) / 4.0);
            canvas.line(&[(at, top - 2.0), (at, bottom + 2.0)], if quarter == 0 { MUTED } else { GRID }, 1.0);
            canvas.text(&(25 * quarter.abs()).to_string(), (at, bottom + 12.0), Font::TICK);
        }
        for (row, (name, ((_, counts), edges))) in names.iter().zip(self.rows.iter().zip(&spans)).enumerate() {
            let y = top + row_height * (row as f64 + 0.5);
            canvas.paragraph(name, (left - 10.0, y));
            for (point, (count, span)) in counts.iter().zip(edges.windows(2)).enumerate().filter(|(_, (n, _))| **n > 0)
            {
                self.paint_box(canvas, point, [x(span[0]), x(span[1])], (y, 10.0), &count.to_string());
            }
        }
        canvas.text_below(&self.axis_title(), (x(0.0), bottom + 22.0), Font::LABEL, canvas.width)
    }

    /// The scale's points between the meanings of its ends. Returns where it ends.
    fn paint_key(&self, canvas: &mut Canvas, (middle, top): (f64, f64)) -> f64 {
        let (widest, box_width) = if canvas.is_narrow() { (180.0, 20.0) } else { (300.0, 30.0) };
        let step = (widest / self.points as f64).min(box_width);
        let half = step * self.points as f64 / 2.0;
        let room = middle.min(canvas.width - middle) - half - 6.0;
        let low = Paragraph::new(self.ends[0], Font::LABEL.ending(), room, 3);
        let high = Paragraph::new(self.ends[1], Font::LABEL.starting(), room, 3);
        let reach = low.height().max(high.height()).max(16.0) / 2.0;
        for point in 0..self.points {
            let left = middle - half + step * point as f64;
            self.paint_box(canvas, point, [left, left + step], (top + reach, 8.0), &(point + 1).to_string());
        }
        canvas.paragraph(&low, (middle - half - 6.0, top + reach));
        canvas.paragraph(&high, (middle + half + 6.0, top + reach));
        top + 2.0 * reach
    }

    /// A box in the colour of `point`, with the label if it fits.
    fn paint_box(
        &self,
        canvas: &mut Canvas,
        point: usize,
        [left, right]: [f64; 2],
        (y, reach): (f64, f64),
        label: &str,
    ) {
        let position = point as f64 / (self.points - 1) as f64 * 4.0;
        let below = (position as usize).min(3);
        let mix = |channel: usize| {
            (RAMP[below][channel] + (RAMP[below + 1][channel] - RAMP[below][channel]) * (position - below as f64)) as u8
        };
        canvas.rectangle((left, y - reach), (right, y + reach), RGBColor(mix(0), mix(1), mix(2)));
        if text::width(label, Font::TICK) + 1.0 < right - left {
            let colour = if (position - 2.0).abs() > 1.6 { WHITE } else { INK };
            canvas.text(label, (f64::midpoint(left, right), y), Font::TICK.coloured(colour));
        }
    }
}

/// The edges of the stacked boxes as shares of all answers, with zero at the middle of the scale.
fn edges(counts: &[usize]) -> Vec<f64> {
    let total = counts.iter().sum::<usize>().max(1) as f64;
    let running: Vec<f64> = (0..=counts.len()).map(|end| counts[..end].iter().sum::<usize>() as f64 / total).collect();
    let middle = f64::midpoint(running[counts.len() / 2], running[counts.len().div_ceil(2)]);
    running.iter().map(|edge| edge - middle).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_neutral_point_straddles_zero() {
        assert_eq!(edges(&[1, 2, 1]), [-0.5, -0.25, 0.25, 0.5]);
        assert_eq!(edges(&[1, 0, 1, 2]), [-0.25, 0.0, 0.0, 0.25, 0.75]);
    }
}
