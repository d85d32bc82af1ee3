//! Diverging stacked bars of ratings, centred on the middle of the scale.

use plotters::style::{RGBColor, WHITE};

use super::canvas::{Canvas, Font, TITLE_HEIGHT, draw};
use super::{GRID, INK, MUTED, WIDTH, text};
use crate::error::Result;
use crate::levels::Kind;

const LEFT: f64 = 116.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = TITLE_HEIGHT + 30.0;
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
    pub fn draw(&self, kind: Kind) -> Result<String> {
        let spans: Vec<_> = self.rows.iter().map(|(_, counts)| edges(counts)).collect();
        let farthest = spans.iter().flatten().fold(0.5, |most, edge| edge.abs().max(most));
        let quarters = (farthest * 4.0 - 1e-9).ceil() as i32;
        let x = |share: f64| f64::midpoint(LEFT, RIGHT) + share * 2.0 / f64::from(quarters) * (RIGHT - LEFT);
        let bottom = TOP + ROW_HEIGHT * self.rows.len() as f64;
        draw(self.title, kind, bottom + 42.0, |canvas| {
            self.draw_key(canvas)?;
            for quarter in -quarters..=quarters {
                let at = x(f64::from(quarter) / 4.0);
                canvas.line(&[(at, TOP - 2.0), (at, bottom + 2.0)], if quarter == 0 { MUTED } else { GRID }, 1.0)?;
                canvas.text(&(25 * quarter.abs()).to_string(), (at, bottom + 13.0), Font::TICK)?;
            }
            canvas.text(
                "Share of answers below and above the middle of the scale (%)",
                (x(0.0), bottom + 31.0),
                Font::LABEL,
            )?;
            for (row, ((name, counts), edges)) in self.rows.iter().zip(&spans).enumerate() {
                let y = TOP + ROW_HEIGHT * (row as f64 + 0.5);
                canvas.fitted_text(name, (LEFT - 10.0, y), Font::LABEL.ending(), LEFT - 10.0)?;
                for (point, (count, span)) in
                    counts.iter().zip(edges.windows(2)).enumerate().filter(|(_, (count, _))| **count > 0)
                {
                    self.draw_box(canvas, point, [x(span[0]), x(span[1])], (y, 10.0), &count.to_string())?;
                }
            }
            Ok(())
        })
    }

    fn draw_key(&self, canvas: &Canvas) -> Result<()> {
        let (y, middle) = (TITLE_HEIGHT + 10.0, f64::midpoint(LEFT, RIGHT));
        let step = (300.0 / self.points as f64).min(30.0);
        let half = step * self.points as f64 / 2.0;
        for point in 0..self.points {
            let left = middle - half + step * point as f64;
            self.draw_box(canvas, point, [left, left + step], (y, 8.0), &(point + 1).to_string())?;
        }
        let room = WIDTH - middle - half - 10.0;
        canvas.fitted_text(self.ends[0], (middle - half - 8.0, y), Font::LABEL.ending(), room)?;
        canvas.fitted_text(self.ends[1], (middle + half + 8.0, y), Font::LABEL.starting(), room)
    }

    /// A box in the colour of `point`, with the label if it fits.
    fn draw_box(
        &self,
        canvas: &Canvas,
        point: usize,
        [left, right]: [f64; 2],
        (y, reach): (f64, f64),
        label: &str,
    ) -> Result<()> {
        let position = point as f64 / (self.points - 1) as f64 * 4.0;
        let below = (position as usize).min(3);
        let mix = |channel: usize| {
            (RAMP[below][channel] + (RAMP[below + 1][channel] - RAMP[below][channel]) * (position - below as f64)) as u8
        };
        canvas.rectangle((left, y - reach), (right, y + reach), RGBColor(mix(0), mix(1), mix(2)))?;
        if text::width(label, Font::TICK.size) + 2.0 < right - left {
            let colour = if (position - 2.0).abs() > 1.6 { WHITE } else { INK };
            canvas.text(label, (f64::midpoint(left, right), y), Font::TICK.coloured(colour))?;
        }
        Ok(())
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
