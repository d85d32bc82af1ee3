//! Violin plots of participants' means, each with a dot for the mean and a bar for its interval.

use plotters::style::{Color, WHITE};

use super::axis::Axis;
use super::canvas::Canvas;
use super::font::Font;
use super::render::draw;
use super::spread::{are_steps, density, tally};
use super::text::{self, Paragraph};
use super::{INK, Look, MUTED, Mark};
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::quantile;

const MOST_SLOTS_PER_ROW: usize = 9;

pub struct Violins<'a> {
    pub title: &'a str,
    pub axis_title: &'a str,
    /// Multiplies all values.
    pub scale: f64,
    /// Values that the axis shows whatever the data.
    pub anchors: &'a [f64],
    /// Whether a few huge values may lie above the axis, where they would flatten all violins.
    pub cuts_outliers: bool,
    pub series: Vec<(String, Look)>,
    pub panels: Vec<(String, Vec<Slot<'a>>)>,
}

/// A class, with an estimate for each series.
pub struct Slot<'a> {
    pub name: String,
    /// A line parts neighbours of different groups.
    pub group: &'a str,
    pub estimates: Vec<&'a Estimate>,
}

impl Violins<'_> {
    fn estimates(&self) -> impl Iterator<Item = &Estimate> {
        self.panels.iter().flat_map(|(_, slots)| slots).flat_map(|slot| &slot.estimates).copied()
    }

    /// Values above this are counted, not drawn.
    fn cut(&self) -> f64 {
        let mut values: Vec<f64> = self.estimates().flat_map(|estimate| &estimate.values).copied().collect();
        let cut = quantile(&mut values, 0.95).map(|usual| 2.0 * usual);
        cut.filter(|&cut| self.cuts_outliers && cut > 0.0).unwrap_or(f64::INFINITY)
    }

    fn has_steps(&self) -> bool {
        are_steps(self.estimates().map(|estimate| estimate.values.as_slice()))
    }

    /// What the caption must add if values are left out, or are drawn one by one.
    pub fn cut_note(&self) -> Option<String> {
        let cut = self.cut();
        let left_out = self.estimates().flat_map(|estimate| &estimate.values).any(|&value| value > cut).then(|| {
            let cut = cut * self.scale;
            format!("Values above {cut:.1} are counted over their violin (↑) and not drawn. The mean includes them.")
        });
        let steps = "Here only a few values occur, so each is a line whose length shows how many people have it.";
        [self.has_steps().then(|| steps.to_owned()), left_out].into_iter().flatten().reduce(|a, b| format!("{a} {b}"))
    }

    pub fn draw(&self, kind: Kind) -> Result<Drawing> {
        let (cut, has_steps) = (self.cut(), self.has_steps());
        let values = self.estimates().flat_map(|estimate| estimate.values.iter().map(|&value| value.min(cut)));
        let marks = self.estimates().filter_map(|estimate| Mark::of(estimate, 1.0)).flat_map(Mark::ends);
        let shown = values.chain(marks).map(|value| value * self.scale);
        let axis = Axis::linear(shown.chain(self.anchors.iter().copied()), 7);
        draw(self.title, kind, |canvas, top| Painter { violins: self, canvas, cut, has_steps }.all(&axis, top))
    }
}

struct Painter<'a> {
    violins: &'a Violins<'a>,
    canvas: &'a mut Canvas,
    cut: f64,
    has_steps: bool,
}

impl Painter<'_> {
    fn all(&mut self, axis: &Axis, top: f64) -> f64 {
        let Violins { series, panels, axis_title, .. } = self.violins;
        let slots = || panels.iter().flat_map(|(_, slots)| slots);
        let height = match (self.canvas.is_narrow(), slots().count()) {
            (false, _) => 220.0,
            (true, ..=5) => 150.0,
            (true, _) => 105.0,
        };
        let left = axis.placed([height, 0.0]).margin(axis_title);
        // A slot holds its violins and, if it can, the longest word of any name.
        let words =
            slots().flat_map(|slot| slot.name.split([' ', '-', '_'])).map(|word| text::width(word, Font::LABEL));
        let least = (words.fold(0.0, f64::max).min(90.0) + 6.0).max(22.0 * series.len() as f64);
        let most = (((self.canvas.width - left) / least) as usize).clamp(1, MOST_SLOTS_PER_ROW);
        // One series needs no key.
        let mut bottom = self.canvas.legend((left, top), if series.len() > 1 { series } else { &[] });
        for (name, slots) in panels {
            bottom = self.canvas.text_below(name, (left, bottom), Font::HEADING.starting(), self.canvas.width - left);
            for row in slots.chunks(slots.len().div_ceil(slots.len().div_ceil(most).max(1)).max(1)) {
                let top = bottom + 9.0;
                bottom = self.row(row, &axis.placed([top + height, top]), left, [top, top + height])
                    + if self.canvas.is_narrow() { 4.0 } else { 12.0 };
            }
        }
        bottom
    }

    fn row(&mut self, slots: &[Slot], axis: &Axis, left: f64, [top, bottom]: [f64; 2]) -> f64 {
        let (series, right) = (&self.violins.series, self.canvas.width);
        axis.draw_vertical(self.canvas, [left, right], self.violins.axis_title);
        let slot_width = (right - left) / slots.len() as f64;
        let pitch = (0.88 * slot_width / series.len() as f64).min(80.0);
        let mut lowest = bottom + 8.0;
        for (index, slot) in slots.iter().enumerate() {
            let start = left + slot_width * index as f64;
            if index > 0 && slots[index - 1].group != slot.group {
                self.canvas.line(&[(start, top), (start, bottom + 18.0)], MUTED.mix(0.4), 1.0);
            }
            let (centre, name) =
                (start + slot_width / 2.0, Paragraph::new(&slot.name, Font::LABEL, slot_width - 4.0, 3));
            self.canvas.paragraph(&name, (centre, bottom + 4.0 + name.height() / 2.0));
            lowest = lowest.max(bottom + 4.0 + name.height());
            for (place, (estimate, &(_, look))) in slot.estimates.iter().zip(series).enumerate() {
                let x = centre + pitch * (place as f64 - (series.len() - 1) as f64 / 2.0);
                self.violin(estimate, look, (x, 0.46 * pitch), axis);
            }
        }
        lowest
    }

    fn violin(&mut self, estimate: &Estimate, look: Look, (x, reach): (f64, f64), axis: &Axis) {
        let (canvas, scale) = (&mut *self.canvas, self.violins.scale);
        let Some(mark) = Mark::of(estimate, scale) else { return };
        let y = |value: f64| axis.at(value * scale);
        let values: Vec<f64> = estimate.values.iter().copied().filter(|&value| value <= self.cut).collect();
        if values.len() < estimate.n {
            canvas.text(&format!("↑{}", estimate.n - values.len()), (x, y(f64::MAX) - 1.0), Font::TICK);
        }
        if let Some(density) = density(&values).filter(|_| !self.has_steps) {
            let side = |sign: f64| density.iter().map(move |&(value, share)| (x + sign * reach * share, y(value)));
            let outline: Vec<_> = side(1.0).chain(side(-1.0).rev()).chain(side(1.0).take(1)).collect();
            canvas.polygon(&outline, look.colour.mix(0.4));
            canvas.line(&outline, look.colour, 1.0);
        } else {
            let tally = tally(&values);
            let thickness = if tally.len() > 12 || !self.has_steps { 1.6 } else { 3.0 };
            for (value, share) in tally {
                let half = (reach * share).max(1.2);
                canvas.line(&[(x - half, y(value)), (x + half, y(value))], look.colour.mix(0.75), thickness);
            }
        }
        let [low, mean, high] = mark.ends().map(|value| axis.at(value));
        canvas.line(&[(x, low), (x, high)], INK, 1.4);
        for end in [low, high].into_iter().filter(|_| mark.range.is_some()) {
            canvas.line(&[(x - 0.4 * reach.min(12.0), end), (x + 0.4 * reach.min(12.0), end)], INK, 1.2);
        }
        canvas.disk((x, mean), 2.8, INK);
        canvas.disk((x, mean), 1.6, WHITE);
    }
}
