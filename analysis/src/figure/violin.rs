//! Violin plots of participants' means, each with a dot for the mean and a bar for its interval.

use plotters::style::{Color, WHITE};

use super::axis::Axis;
use super::canvas::{Canvas, Font, TITLE_HEIGHT, draw};
use super::{INK, Look, MUTED, Mark, WIDTH, text};
use crate::error::Result;
use crate::levels::Kind;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::{extent, quantile, standard_deviation};
use crate::stats::ranks::varies;

const LEFT: f64 = 64.0;
const PLOT_HEIGHT: f64 = 220.0;
const PANEL_HEIGHT: f64 = PLOT_HEIGHT + 58.0;
const SLOTS_PER_ROW: usize = 9;
const STEPS: usize = 48;
/// With fewer values a density would be fiction, and the values are drawn instead.
const FEWEST_FOR_DENSITY: usize = 8;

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

    /// What the caption must add if values are left out.
    pub fn cut_note(&self) -> Option<String> {
        let cut = self.cut();
        self.estimates().flat_map(|estimate| &estimate.values).any(|&value| value > cut).then(|| {
            format!(
                "Values above {:.1} are counted over their violin (↑) and not drawn. The \
                     mean includes them.",
                cut * self.scale
            )
        })
    }

    pub fn draw(&self, kind: Kind) -> Result<String> {
        let rows: Vec<(&String, &[Slot])> = (self.panels.iter())
            .flat_map(|(name, slots)| {
                let per_row = slots.len().div_ceil(slots.len().div_ceil(SLOTS_PER_ROW).max(1));
                slots.chunks(per_row.max(1)).map(move |row| (name, row))
            })
            .collect();
        let cut = self.cut();
        let values = self.estimates().flat_map(|estimate| estimate.values.iter().map(|&value| value.min(cut)));
        let marks = self.estimates().filter_map(|estimate| Mark::of(estimate, 1.0)).flat_map(Mark::ends);
        let shown = values.chain(marks).map(|value| value * self.scale);
        let axis = Axis::linear(shown.chain(self.anchors.iter().copied()), 7);
        draw(self.title, kind, TITLE_HEIGHT + PANEL_HEIGHT * rows.len() as f64, |canvas| {
            let room: f64 = self.series.iter().map(|(name, _)| text::width(name, Font::LABEL.size) + 34.0).sum();
            canvas.legend(((WIDTH - room).max(0.0), TITLE_HEIGHT + 10.0), &self.series)?;
            for ((name, slots), row) in rows.iter().zip(0..) {
                let top = TITLE_HEIGHT + PANEL_HEIGHT * f64::from(row) + 26.0;
                canvas.text(name, (LEFT, top - 16.0), Font::HEADING.starting())?;
                self.draw_row(canvas, slots, &axis.placed([top + PLOT_HEIGHT, top]), top, cut)?;
            }
            Ok(())
        })
    }

    fn draw_row(&self, canvas: &Canvas, slots: &[Slot], axis: &Axis, top: f64, cut: f64) -> Result<()> {
        let bottom = top + PLOT_HEIGHT;
        axis.draw_vertical(canvas, [LEFT, WIDTH], self.axis_title)?;
        let slot_width = (WIDTH - LEFT) / slots.len() as f64;
        let pitch = (0.88 * slot_width / self.series.len() as f64).min(80.0);
        for (index, slot) in slots.iter().enumerate() {
            let left = LEFT + slot_width * index as f64;
            if index > 0 && slots[index - 1].group != slot.group {
                canvas.line(&[(left, top), (left, bottom + 20.0)], MUTED.mix(0.4), 1.0)?;
            }
            let centre = left + slot_width / 2.0;
            canvas.fitted_text(&slot.name, (centre, bottom + 13.0), Font::LABEL, slot_width)?;
            for (place, (estimate, &(_, look))) in slot.estimates.iter().zip(&self.series).enumerate() {
                let x = centre + pitch * (place as f64 - (self.series.len() - 1) as f64 / 2.0);
                self.draw_violin(canvas, estimate, look, (x, 0.46 * pitch), axis, cut)?;
            }
        }
        Ok(())
    }

    fn draw_violin(
        &self,
        canvas: &Canvas,
        estimate: &Estimate,
        look: Look,
        (x, reach): (f64, f64),
        axis: &Axis,
        cut: f64,
    ) -> Result<()> {
        let Some(mark) = Mark::of(estimate, self.scale) else {
            return Ok(());
        };
        let y = |value: f64| axis.at(value * self.scale);
        let values: Vec<f64> = estimate.values.iter().copied().filter(|&value| value <= cut).collect();
        if values.len() < estimate.n {
            canvas.text(&format!("↑{}", estimate.n - values.len()), (x, y(f64::MAX) - 1.0), Font::TICK)?;
        }
        if let Some(density) = density(&values) {
            let side = |sign: f64| density.iter().map(move |&(value, share)| (x + sign * reach * share, y(value)));
            let outline: Vec<_> = side(1.0).chain(side(-1.0).rev()).chain(side(1.0).take(1)).collect();
            canvas.polygon(&outline, look.colour.mix(0.4))?;
            canvas.line(&outline, look.colour, 1.0)?;
        } else {
            for &value in values.iter().take(FEWEST_FOR_DENSITY) {
                canvas.line(&[(x - 0.7 * reach, y(value)), (x + 0.7 * reach, y(value))], look.colour, 2.0)?;
            }
        }
        let [low, mean, high] = mark.ends().map(|value| axis.at(value));
        canvas.line(&[(x, low), (x, high)], INK, 1.4)?;
        if mark.range.is_some() {
            for end in [low, high] {
                canvas.line(&[(x - 5.0, end), (x + 5.0, end)], INK, 1.2)?;
            }
        }
        canvas.disk((x, mean), 2.8, INK)?;
        canvas.disk((x, mean), 1.6, WHITE)
    }
}

/// A Gaussian kernel density with Scott's bandwidth, cut at the data's ends and scaled to
/// peak at 1.
fn density(values: &[f64]) -> Option<Vec<(f64, f64)>> {
    if values.len() < FEWEST_FOR_DENSITY || !varies(values) {
        return None;
    }
    let [low, high] = extent(values.iter().copied())?;
    let step = (high - low) / STEPS as f64;
    let bandwidth = (standard_deviation(values)? * (values.len() as f64).powf(-0.2)).max(step);
    // Sharing each value between its two nearest steps makes the cost independent of their number.
    let mut weights = [0.0; STEPS + 2];
    for position in values.iter().map(|value| (value - low) / step) {
        weights[position as usize] += 1.0 - position.fract();
        weights[position as usize + 1] += position.fract();
    }
    let kernel: Vec<f64> =
        (0..weights.len()).map(|distance| (-0.5 * (distance as f64 * step / bandwidth).powi(2)).exp()).collect();
    let heights: Vec<f64> = (0..=STEPS)
        .map(|at| weights.iter().enumerate().map(|(from, weight)| weight * kernel[at.abs_diff(from)]).sum())
        .collect();
    let peak = heights.iter().copied().fold(0.0, f64::max);
    Some(heights.iter().zip(0..).map(|(height, at)| (low + step * f64::from(at), height / peak)).collect())
}
