//! How large the parts of a stimulus are drawn, in the pixels of its SVG.
//!
//! The boundary is always 440 across. A picture that is shown small is scaled as a whole, so what
//! would become too fine to see or to touch is drawn larger, as far as there is room.

use super::{Appearance, View};
use crate::{
    Orientation,
    draw::{
        scene::{BOUNDARY, Ring, text_room},
        setting::{Direction, Setting},
    },
};

/// The height of the paper's labels.
pub(super) const RING_PX: f64 = 20.0;
/// A CSS pixel is a 96th of an inch.
const CSS_PX_PER_MM: f64 = 96.0 / 25.4;
/// The em of the smallest text that watches commonly show.
pub(super) const LEGIBLE_MM: f64 = 1.7;
/// About what a fingertip can aim at.
const FINGER_MM: f64 = 9.0;
/// The width of the shortest city names of which there are plenty, in ems.
const SHORT_NAME: f64 = 1.9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    /// With the text as large as is wanted.
    pub setting: Setting,
    /// The text is never made smaller than this to fit.
    pub least_font_px: f64,
    pub feature_px: f64,
    pub leader_px: f64,
    pub hit_radius_px: f64,
    /// How far from the picture's rim a label can be picked.
    pub label_depth_px: f64,
    pub px_per_mm: f64,
}

impl Sizes {
    pub fn of(view: &View, appearance: &Appearance) -> Self {
        let (given, upright) = (appearance.font_px(), view.orientation == Orientation::Upright);
        let ring = |font_px: f64| match (upright, font_px > given) {
            (true, _) => Ring::of((4.5 * font_px).clamp(40.0, 90.0).round()),
            (false, true) => Ring::of((1.5 * font_px).max(RING_PX).round()),
            (false, false) => Ring::of(RING_PX),
        };
        let scale = |font_px: f64| view.diameter_mm.map(|mm| 2.0 * ring(font_px).outer / mm);
        // Larger text needs a wider ring, which makes the picture's pixels smaller again.
        let font_px = (0..8).fold(given, |font_px, _| {
            scale(font_px).map_or(given, |px_per_mm| (LEGIBLE_MM * px_per_mm * 2.0).ceil() / 2.0).min(28.0).max(given)
        });
        let at_least = |px: f64, mm: f64, most: f64| scale(font_px).map_or(px, |scale| (mm * scale).min(most).max(px));
        let (ring, px_per_mm) = (ring(font_px), scale(font_px).unwrap_or(CSS_PX_PER_MM));
        let finger = if view.touch { FINGER_MM * px_per_mm } else { 0.0 };
        Self {
            setting: Setting { ring, font_px, direction: if upright { Direction::Upright } else { Direction::Along } },
            least_font_px: if upright { 0.6 * given } else { given },
            feature_px: at_least(appearance.feature_px, 0.7, 8.0),
            leader_px: at_least(appearance.leader_px, 0.15, 2.0),
            hit_radius_px: appearance.hit_radius_px.max((finger / 2.0).min(BOUNDARY / 2.0)),
            label_depth_px: ring.thickness().max(finger),
            px_per_mm,
        }
    }

    /// The size at which a label of `width` radians takes a short name, wherever it lies.
    pub fn font_for(&self, width: f64) -> f64 {
        let room = text_room(self.setting.ring.middle(), width);
        // Upright text has least room on a diagonal, where its height counts as much as its width.
        let ems = if self.setting.direction == Direction::Upright { (SHORT_NAME + 1.0) * 0.71 } else { SHORT_NAME };
        ((room / ems * 2.0).floor() / 2.0).clamp(self.least_font_px, self.setting.font_px)
    }
}
