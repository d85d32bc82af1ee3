//! Values with ranges against a whole number, in panels side by side.

use plotters::style::Color;

use super::axis::Axis;
use super::canvas::{Canvas, Font, TITLE_HEIGHT, draw};
use super::{Look, Mark, WIDTH};
use crate::error::Result;
use crate::levels::Kind;

const AXIS_ROOM: f64 = 72.0;
const TOP: f64 = TITLE_HEIGHT + 26.0;
const BOTTOM: f64 = TOP + 220.0;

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
    pub fn draw(&self, kind: Kind) -> Result<String> {
        let pitch = WIDTH / self.panels.len() as f64;
        let legend_height = if self.legend.is_empty() { 0.0 } else { 24.0 };
        draw(self.title, kind, BOTTOM + 42.0 + legend_height, |canvas| {
            canvas.legend((AXIS_ROOM, BOTTOM + 54.0), &self.legend)?;
            for (panel, place) in self.panels.iter().zip(0..) {
                let ends = [pitch * f64::from(place) + AXIS_ROOM, pitch * f64::from(place + 1) - 12.0];
                let values: Vec<_> = if self.shared {
                    self.panels.iter().flat_map(Panel::values).collect()
                } else {
                    panel.values().collect()
                };
                let y_axis = if self.logarithmic { Axis::logarithmic(values) } else { Axis::linear(values, 7) };
                let (x_axis, y_axis) = (panel.x_axis().placed(ends), y_axis.placed([BOTTOM, TOP]));
                canvas.text(&panel.name, (ends[0], TOP - 16.0), Font::HEADING.starting())?;
                y_axis.draw_vertical(canvas, ends, panel.y_title)?;
                x_axis.draw_horizontal(canvas, [TOP, BOTTOM], self.x_title)?;
                draw_series(canvas, &panel.series, &x_axis, &y_axis)?;
            }
            Ok(())
        })
    }
}

fn draw_series(canvas: &Canvas, all: &[Series], x_axis: &Axis, y_axis: &Axis) -> Result<()> {
    // Series step aside so that their bars do not hide each other.
    let x_of = |place: usize, x: f64| x_axis.at(x) + 3.0 * (place as f64 - (all.len() - 1) as f64 / 2.0);
    for (place, series) in all.iter().enumerate() {
        for &(x, y) in &series.dots {
            canvas.disk((x_of(place, x), y_axis.at(y)), 1.6, series.look.colour.mix(0.35))?;
        }
    }
    for (place, Series { look, marks, .. }) in all.iter().enumerate() {
        let path: Vec<_> = marks.iter().map(|(x, mark)| (x_of(place, *x), y_axis.at(mark.value))).collect();
        let crowded = path.windows(2).any(|pair| pair[1].0 - pair[0].0 < 16.0);
        canvas.line(&path, look.colour, 1.4)?;
        for (&(x, y), (_, mark)) in path.iter().zip(marks) {
            let [low, _, high] = mark.ends().map(|value| y_axis.at(value));
            canvas.line(&[(x, low), (x, high)], look.colour, 1.2)?;
            canvas.marker((x, y), if crowded { 2.0 } else { 3.2 }, *look)?;
        }
    }
    Ok(())
}
