//! Maps values to pixels, with round ticks whose labels have room.

use plotters::coord::ranged1d::{BoldPoints, Ranged};
use plotters::coord::types::RangedCoordf64;

use super::GRID;
use super::canvas::Canvas;
use super::font::Font;
use super::text::{self, Paragraph};
use crate::document::format;
use crate::stats::describe::extent;

const PADDING: f64 = 0.04;

#[derive(Clone)]
pub struct Axis {
    /// On a log axis, the logarithms.
    range: [f64; 2],
    /// Where the low and the high end of the range are drawn.
    pixels: [f64; 2],
    log: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// A linear axis that holds `values`, with at most `most_ticks` ticks.
    pub fn linear(values: impl IntoIterator<Item = f64>, most_ticks: usize) -> Self {
        let [low, high] = extent(values).unwrap_or([0.0, 1.0]);
        let flat = high - low <= 1e-6 * high.abs().max(1e-3);
        let pad = if flat { 0.1 * high.abs().max(0.1) } else { PADDING * (high - low) };
        let range = [low - pad, high + pad];
        // Plotters finds ticks reliably only for ranges of moderate size.
        let unit = 10_f64.powf((range[1] - range[0]).log10().floor());
        let ticks = RangedCoordf64::from(range[0] / unit..range[1] / unit).key_points(BoldPoints(most_ticks));
        let ticks: Vec<f64> = ticks.into_iter().map(|tick| tick * unit).collect();
        let step = if let [first, second, ..] = ticks[..] { second - first } else { unit };
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        // Around a single value, further ticks could be impossible ones, such as 105%.
        let (ticks, decimals) = if flat { (vec![high], format::decimals_for(high)) } else { (ticks, decimals) };
        let ticks = ticks.into_iter().map(|tick| (tick, format::number(tick, decimals))).collect();
        Self { range, pixels: [0.0, 1.0], log: false, ticks }
    }

    /// A logarithmic axis from one power of ten to another, around the positive `values`.
    pub fn logarithmic(values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values.into_iter().filter(|&value| value > 0.0).map(f64::log10)).unwrap_or([0.0, 1.0]);
        let range = [low.floor(), high.ceil().max(low.floor() + 1.0)];
        let powers = (range[0] as i32..=range[1] as i32).step_by(((range[1] - range[0]) / 10.0).ceil() as usize);
        let ticks =
            powers.map(|power| (10_f64.powi(power), format::number(10_f64.powi(power), (-power).max(0) as usize)));
        Self { range, pixels: [0.0, 1.0], log: true, ticks: ticks.collect() }
    }

    /// Puts the ticks at whole numbers of one's own choice.
    pub fn with_ticks(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { ticks: values.into_iter().map(|value| (value, format::number(value, 0))).collect(), ..self }
    }

    pub fn placed(&self, pixels: [f64; 2]) -> Self {
        Self { pixels, ..self.clone() }
    }

    pub fn at(&self, value: f64) -> f64 {
        let value = if self.log { value.max(f64::MIN_POSITIVE).log10() } else { value };
        let share = ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    fn tick_width(&self) -> f64 {
        self.ticks.iter().map(|(_, label)| text::width(label, Font::TICK)).fold(0.0, f64::max)
    }

    fn upright_title(&self, title: &str) -> Paragraph {
        Paragraph::new(title, Font::LABEL.upright(), (self.pixels[0] - self.pixels[1]).abs() + 14.0, 3)
    }

    /// The room that labels and title take to the left of a vertical axis.
    pub fn margin(&self, title: &str) -> f64 {
        self.upright_title(title).height() + self.tick_width() + 11.0
    }

    /// Draws this as a vertical axis: grid lines between `left` and `right`, labels and
    /// title before them.
    pub fn draw_vertical(&self, canvas: &mut Canvas, [left, right]: [f64; 2], title: &str) {
        for (tick, label) in self.ticks_with_room(|_| Font::TICK.size) {
            let y = self.at(*tick);
            canvas.line(&[(left, y), (right, y)], GRID, 1.0);
            canvas.text(label, (left - 5.0, y), Font::TICK.ending());
        }
        let title = self.upright_title(title);
        canvas.paragraph(&title, (left - self.tick_width() - 10.0 - title.height() / 2.0, self.middle()));
    }

    /// Draws this as a horizontal axis: grid lines between `top` and `bottom`, and labels below.
    /// Returns where they end.
    pub fn draw_horizontal(&self, canvas: &mut Canvas, [top, bottom]: [f64; 2]) -> f64 {
        for (tick, label) in self.ticks_with_room(|label| text::width(label, Font::TICK) + 5.0) {
            let x = self.at(*tick);
            canvas.line(&[(x, top), (x, bottom)], GRID, 1.0);
            canvas.text(label, (x, bottom + 10.0), Font::TICK);
        }
        bottom + 20.0
    }

    /// Every tick, or every second, third and so on, counted from zero if that is one of them.
    fn ticks_with_room(&self, size: impl Fn(&str) -> f64) -> Vec<&(f64, String)> {
        let zero = self.ticks.iter().position(|(value, _)| *value == 0.0).unwrap_or(0);
        let every = |step: usize| self.ticks.iter().skip(zero % step).step_by(step).collect::<Vec<_>>();
        let are_apart = |pair: &[&(f64, String)]| {
            (self.at(pair[0].0) - self.at(pair[1].0)).abs() >= f64::midpoint(size(&pair[0].1), size(&pair[1].1))
        };
        (1..=self.ticks.len()).map(every).find(|ticks| ticks.windows(2).all(are_apart)).unwrap_or_default()
    }

    pub fn middle(&self) -> f64 {
        f64::midpoint(self.pixels[0], self.pixels[1])
    }
}
