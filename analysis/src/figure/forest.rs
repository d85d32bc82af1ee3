//! A forest plot: effects with their intervals, a row for each class and a panel for each
//! label kind.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::{Canvas, Font, TITLE_HEIGHT, draw};
use super::{GRID, Look, MUTED, Mark, WIDTH};
use crate::error::Result;
use crate::levels::Kind;

const LEFT: f64 = 100.0;
const GUTTER: f64 = 28.0;
const TOP: f64 = TITLE_HEIGHT + 48.0;
const SERIES_PITCH: f64 = 10.0;

pub struct Forest<'a> {
    pub title: &'a str,
    pub axis_title: &'a str,
    pub series: Vec<(String, Look)>,
    pub rows: Vec<String>,
    pub panels: Vec<Panel>,
    /// Shades the values within this distance of zero.
    pub band: Option<f64>,
}

pub struct Panel {
    pub name: String,
    /// For each row, a mark for each series.
    pub marks: Vec<Vec<Option<Mark>>>,
}

impl Forest<'_> {
    fn row_height(&self) -> f64 {
        14.0 + SERIES_PITCH * self.series.len() as f64
    }

    fn row_centre(&self, row: usize) -> f64 {
        TOP + self.row_height() * (row as f64 + 0.5)
    }

    pub fn draw(&self, kind: Kind) -> Result<String> {
        let marks = self.panels.iter().flat_map(|panel| &panel.marks).flatten().flatten();
        let band = self.band.unwrap_or(0.0);
        let axis = Axis::linear(marks.flat_map(|mark| mark.ends()).chain([-1.15 * band, 1.15 * band]), 8);
        let bottom = TOP + self.row_height() * self.rows.len() as f64;
        let pitch = (WIDTH - LEFT + GUTTER - 12.0) / self.panels.len() as f64;
        draw(self.title, kind, bottom + 42.0, |canvas| {
            canvas.legend((LEFT, TITLE_HEIGHT + 8.0), &self.series)?;
            for (row, name) in self.rows.iter().enumerate() {
                canvas.fitted_text(name, (LEFT - 10.0, self.row_centre(row)), Font::LABEL.ending(), LEFT - 10.0)?;
            }
            for (panel, place) in self.panels.iter().zip(0..) {
                let left = LEFT + pitch * f64::from(place);
                let ends = [left, left + pitch - GUTTER];
                self.draw_panel(canvas, panel, &axis.placed(ends), ends, bottom)?;
            }
            Ok(())
        })
    }

    fn draw_panel(
        &self,
        canvas: &Canvas,
        panel: &Panel,
        axis: &Axis,
        [left, right]: [f64; 2],
        bottom: f64,
    ) -> Result<()> {
        canvas.text(&panel.name, (left, TOP - 12.0), Font::HEADING.starting())?;
        if let Some(band) = self.band {
            canvas.rectangle((axis.at(-band), TOP), (axis.at(band), bottom), Look::SKY.colour.mix(0.18))?;
        }
        axis.draw_horizontal(canvas, [TOP, bottom], self.axis_title)?;
        canvas.line(&[(axis.at(0.0), TOP), (axis.at(0.0), bottom)], MUTED, 1.2)?;
        canvas.line(&[(left, bottom), (right, bottom)], GRID, 1.0)?;
        for (row, marks) in panel.marks.iter().enumerate() {
            let above = self.row_centre(row) - self.row_height() / 2.0;
            canvas.line(&[(left, above), (right, above)], GRID, 1.0)?;
            for (place, (mark, (_, look))) in marks.iter().zip(&self.series).enumerate() {
                let Some(mark) = mark else { continue };
                let y = self.row_centre(row) + SERIES_PITCH * (place as f64 - (self.series.len() - 1) as f64 / 2.0);
                let [low, value, high] = mark.ends().map(|value| axis.at(value));
                canvas.line(&[(low, y), (high, y)], look.colour, 1.8)?;
                canvas.marker((value, y), 3.6, *look)?;
            }
        }
        Ok(())
    }
}
