//! Values with ranges against a whole number, in panels side by side.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::Canvas;
use super::font::Font;
use super::render::draw;
use super::{Look, Mark};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

const NARROWEST_PANEL: f64 = 200.0;

pub struct Lines<'a> {
    pub title: &'a str,
    pub x_title: &'a str,
    pub logarithmic: bool,
    /// Whether all panels have the same vertical axis.
    pub shared: bool,
    pub legend: Vec<(String, Look)>,
    pub panels: Vec<Panel<'a>>,
}

pub struct Panel<'a> {
    pub name: String,
    pub y_title: &'a str,
    /// Values that the vertical axis shows whatever the data.
    pub anchors: &'a [f64],
    pub series: Vec<Series>,
}

pub struct Series {
    pub look: Look,
    pub marks: Vec<(f64, Mark)>,
    /// Single observations, drawn faintly behind the marks.
    pub dots: Vec<(f64, f64)>,
}

impl Panel<'_> {
    fn x_axis(&self) -> Axis {
        let mut xs: Vec<f64> = self.series.iter().flat_map(|series| series.marks.iter().map(|mark| mark.0)).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        let axis = Axis::linear(xs.iter().flat_map(|x| [x - 0.3, x + 0.3]), 9);
        if xs.len() <= 10 { axis.with_ticks(xs) } else { axis }
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        (self.series.iter())
            .flat_map(|s| s.marks.iter().flat_map(|(_, mark)| mark.ends()).chain(s.dots.iter().map(|dot| dot.1)))
            .chain(self.anchors.iter().copied())
    }
}

impl Lines<'_> {
    pub fn draw(&self, kind: Kind) -> Result<Drawing> {
        let y_axis = |panel: &Panel| {
            let values: Vec<_> = if self.shared {
                self.panels.iter().flat_map(Panel::values).collect()
            } else {
                panel.values().collect()
            };
            if self.logarithmic { Axis::logarithmic(values) } else { Axis::linear(values, 7) }
        };
        let panels: Vec<_> = self.panels.iter().map(|panel| (panel, y_axis(panel))).collect();
        draw(self.title, kind, |canvas, top| self.paint(canvas, &panels, top))
    }

    fn paint(&self, canvas: &mut Canvas, panels: &[(&Panel, Axis)], top: f64) -> f64 {
        let height = if canvas.is_narrow() { 120.0 } else { 220.0 };
        let margins = panels.iter().map(|(panel, axis)| axis.placed([height, 0.0]).margin(panel.y_title));
        let margin = margins.fold(0.0, f64::max);
        let abreast = ((canvas.width / NARROWEST_PANEL) as usize).clamp(1, panels.len().max(1));
        let pitch = canvas.width / abreast as f64;
        let mut bottom = canvas.legend((margin, top), &self.legend) - 6.0;
        for row in panels.chunks(abreast) {
            let ends = |place: usize| [pitch * place as f64 + margin, pitch * (place + 1) as f64 - 12.0];
            let mut top = bottom + 6.0;
            for (place, (panel, _)) in row.iter().enumerate() {
                let (at, room) = ((ends(place)[0], bottom + 6.0), pitch - margin);
                top = top.max(canvas.text_below(&panel.name, at, Font::HEADING.starting(), room));
            }
            top += 7.0;
            for (place, (panel, y_axis)) in row.iter().enumerate() {
                let (x_axis, y_axis) = (panel.x_axis().placed(ends(place)), y_axis.placed([top + height, top]));
                y_axis.draw_vertical(canvas, ends(place), panel.y_title);
                let below = x_axis.draw_horizontal(canvas, [top, top + height]);
                bottom = canvas.text_below(self.x_title, (x_axis.middle(), below), Font::LABEL, pitch - 12.0);
                draw_series(canvas, &panel.series, &x_axis, &y_axis);
            }
        }
        bottom
    }
}

fn draw_series(canvas: &mut Canvas, all: &[Series], x_axis: &Axis, y_axis: &Axis) {
    // Series step aside so that their bars do not hide each other.
    let x_of = |place: usize, x: f64| x_axis.at(x) + 3.0 * (place as f64 - (all.len() - 1) as f64 / 2.0);
    for (place, series) in all.iter().enumerate() {
        for &(x, y) in &series.dots {
            canvas.disk((x_of(place, x), y_axis.at(y)), 1.6, series.look.colour.mix(0.35));
        }
    }
    for (place, Series { look, marks, .. }) in all.iter().enumerate() {
        let path: Vec<_> = marks.iter().map(|(x, mark)| (x_of(place, *x), y_axis.at(mark.value))).collect();
        let crowded = path.windows(2).any(|pair| pair[1].0 - pair[0].0 < 16.0);
        canvas.line(&path, look.colour, 1.4);
        for (&(x, y), (_, mark)) in path.iter().zip(marks) {
            let [low, _, high] = mark.ends().map(|value| y_axis.at(value));
            canvas.line(&[(x, low), (x, high)], look.colour, 1.2);
            canvas.marker((x, y), if crowded { 2.0 } else { 3.2 }, *look);
        }
    }
}
