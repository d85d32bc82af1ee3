//! A forest plot: effects with their intervals, a row for each class and a panel for each
//! label kind.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::Canvas;
use super::font::Font;
use super::render::draw;
use super::text::Paragraph;
use super::{GRID, Look, MUTED, Mark};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

const NARROWEST_PANEL: f64 = 105.0;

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

/// Where the rows of a panel lie.
#[derive(Clone, Copy)]
struct Rows {
    top: f64,
    height: f64,
    series_pitch: f64,
}

impl Rows {
    fn at(self, row: f64) -> f64 {
        self.top + self.height * row
    }
}

impl Forest<'_> {
    pub fn draw(&self, kind: Kind) -> Result<Drawing> {
        let marks = self.panels.iter().flat_map(|panel| &panel.marks).flatten().flatten();
        let band = self.band.unwrap_or(0.0);
        let axis = Axis::linear(marks.flat_map(|mark| mark.ends()).chain([-1.15 * band, 1.15 * band]), 8);
        draw(self.title, kind, |canvas, top| self.paint(canvas, &axis, top))
    }

    fn paint(&self, canvas: &mut Canvas, axis: &Axis, top: f64) -> f64 {
        let (names, left) = canvas.row_names(self.rows.iter(), 0.32);
        let (gutter, series_pitch) = if canvas.is_narrow() { (14.0, 8.0) } else { (28.0, 10.0) };
        let room = canvas.width - left - 6.0 + gutter;
        let abreast = ((room / (NARROWEST_PANEL + gutter)) as usize).clamp(1, self.panels.len().max(1));
        let pitch = room / abreast as f64;
        let least = series_pitch * (self.series.len() as f64 + 1.2);
        let height = names.iter().map(|name| name.height() + 4.0).fold(least, f64::max);
        let mut bottom = canvas.legend((left, top), &self.series);
        for panels in self.panels.chunks(abreast) {
            let heading = |panel: &Panel| Paragraph::new(&panel.name, Font::HEADING.starting(), pitch - gutter, 3);
            let headings: Vec<_> = panels.iter().map(heading).collect();
            let top = bottom + headings.iter().map(Paragraph::height).fold(0.0, f64::max) + 4.0;
            let rows = Rows { top, height, series_pitch };
            for (name, row) in names.iter().zip(0..) {
                canvas.paragraph(name, (left - 10.0, rows.at(f64::from(row) + 0.5)));
            }
            for ((panel, heading), place) in panels.iter().zip(&headings).zip(0..) {
                let start = left + pitch * f64::from(place);
                canvas.paragraph(heading, (start, top - 4.0 - heading.height() / 2.0));
                bottom = self.paint_panel(canvas, panel, axis, [start, start + pitch - gutter], rows);
            }
        }
        canvas.text_below(self.axis_title, (left + (room - gutter) / 2.0, bottom), Font::LABEL, canvas.width)
    }

    fn paint_panel(&self, canvas: &mut Canvas, panel: &Panel, axis: &Axis, ends: [f64; 2], rows: Rows) -> f64 {
        let (axis, top, bottom) = (axis.placed(ends), rows.top, rows.at(self.rows.len() as f64));
        if let Some(band) = self.band {
            canvas.rectangle((axis.at(-band), top), (axis.at(band), bottom), Look::SKY.colour.mix(0.18));
        }
        let below = axis.draw_horizontal(canvas, [top, bottom]);
        for y in (0..=self.rows.len()).map(|row| rows.at(row as f64)) {
            canvas.line(&[(ends[0], y), (ends[1], y)], GRID, 1.0);
        }
        canvas.line(&[(axis.at(0.0), top), (axis.at(0.0), bottom)], MUTED, 1.2);
        for (row, marks) in panel.marks.iter().enumerate() {
            for (place, (mark, (_, look))) in marks.iter().zip(&self.series).enumerate() {
                let Some(mark) = mark else { continue };
                let aside = rows.series_pitch * (place as f64 - (self.series.len() - 1) as f64 / 2.0);
                let y = rows.at(row as f64 + 0.5) + aside;
                let [low, value, high] = mark.ends().map(|value| axis.at(value));
                canvas.line(&[(low, y), (high, y)], look.colour, 1.8);
                canvas.marker((value, y), 0.36 * rows.series_pitch, *look);
            }
        }
        below
    }
}
