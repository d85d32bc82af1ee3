//! Chooses how a figure's names are set: how large, in which direction, in how wide a ring.

use std::f64::consts::TAU;

use super::{
    caption::Caption,
    font,
    options::Orientation,
    scene::{BOUNDARY, Ring, Slot, label_length},
    setting::{Direction, LEADING, MARGIN, Setting},
    wrap::{Fit, Name},
};

/// 10 pt and down to where a figure one column wide is just legible.
const FONT_SIZES: [f64; 9] = [40.0 / 3.0, 12.0, 11.0, 10.0, 9.5, 9.0, 8.5, 8.0, 7.5];
/// The thicknesses that are tried for text that does not follow the ring, in pixels.
const THICKNESSES: [f64; 13] = [30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 95.0, 110.0, 125.0, 140.0, 165.0, 190.0, 220.0];
/// With more labels than this, hardly a word fits along the ring.
const MAX_ALONG: usize = 80;

/// Lengths of labels, in pixels, in which these names can all be set at the same size: on one line
/// if the ring has room for that, and otherwise with the longer ones wrapped.
pub(crate) fn label_lengths(names: &[&str]) -> Vec<f64> {
    const FONT_PX: f64 = 10.0;
    let ring = TAU * (BOUNDARY + FONT_PX);
    let names: Vec<Name> = names.iter().map(|&name| Name::new(name.to_owned())).collect();
    let lengths = |line_limit: f64| -> Vec<f64> {
        let length = |name: &Name| {
            let lines = name.narrowest(((font::width(&name.text) / line_limit).ceil() as usize).clamp(1, 3));
            label_length(FONT_PX * lines.max(1.0))
        };
        names.iter().map(length).collect()
    };
    let wrapped = [f64::INFINITY, 12.0, 9.0, 7.0].into_iter().map(lengths);
    let mut fitting = wrapped.filter(|lengths| lengths.iter().sum::<f64>() <= ring);
    fitting.next().unwrap_or_else(|| lengths(5.0))
}

/// Names as they are set.
pub(super) struct Lettering {
    pub setting: Setting,
    /// By feature.
    pub captions: Vec<Caption>,
}

impl Lettering {
    /// The best way to set `names` in their slots: in the given ring, or in one as wide as they need.
    pub fn choose(names: &[Name], slots: &[Slot], orientation: Orientation, ring: Option<Ring>) -> Self {
        let directions: &[Direction] = match orientation {
            Orientation::Upright => &[Direction::Upright],
            Orientation::Along if names.len() > MAX_ALONG => &[Direction::Across],
            Orientation::Along => &[Direction::Along, Direction::Across],
        };
        let mut best = (f64::INFINITY, Setting { ring: Ring::of(20.0), font_px: 10.0, direction: directions[0] });
        for setting in directions.iter().flat_map(|&direction| candidates(direction, slots, ring)) {
            if let Some(flaws) = flaws(setting, names, slots, best.0) {
                best = (flaws, setting);
            }
        }
        let mut setting = best.1;
        let captions = setting.captions(names, slots);
        if setting.direction == Direction::Across && ring.is_none() {
            setting.ring = setting.trimmed(&captions, slots);
        }
        Self { setting, captions }
    }
}

fn candidates(direction: Direction, slots: &[Slot], ring: Option<Ring>) -> Vec<Setting> {
    let mut sizes = FONT_SIZES.to_vec();
    if direction == Direction::Across {
        // Text of one size looks best, so it is no larger than most labels can take.
        let mut widths: Vec<f64> = slots.iter().map(|slot| slot.width).collect();
        widths.sort_by(f64::total_cmp);
        let [narrowest, usual] = [0, widths.len() / 2].map(|k| (widths[k] * BOUNDARY / 1.3).min(11.0));
        let largest = narrowest.max(usual.min(9.0));
        sizes.retain(|&size| size < largest);
        sizes.insert(0, largest);
    }
    let rings = |font_px: f64| -> Vec<Ring> {
        match (ring, direction) {
            (Some(ring), _) => vec![ring],
            (None, Direction::Along) => {
                (1..=4).map(|lines| Ring::of((f64::from(lines) * LEADING * font_px + MARGIN).round())).collect()
            }
            (None, _) => THICKNESSES.map(Ring::of).into(),
        }
    };
    let with_rings = |font_px| rings(font_px).into_iter().map(move |ring| Setting { ring, font_px, direction });
    let has_a_line = |setting: &Setting| setting.font_px < setting.ring.thickness();
    sizes.into_iter().flat_map(with_rings).filter(has_a_line).collect()
}

/// The flaws of a setting, if they are less than `limit`: in pixels of font size that it would be
/// worth giving up to be rid of them.
fn flaws(setting: Setting, names: &[Name], slots: &[Slot], limit: f64) -> Option<f64> {
    let thickness = setting.ring.thickness();
    let mut flaws = -setting.font_px
        + match setting.direction {
            Direction::Along => 1.5 * ((thickness - MARGIN) / (LEADING * setting.font_px)).round(),
            Direction::Across => 9.0 + thickness / 25.0,
            Direction::Upright => thickness / 20.0,
        };
    for (name, &slot) in names.iter().zip(slots) {
        flaws += match name.fit(&setting.rooms(slot)) {
            Fit::Whole(_) => 0.0,
            Fit::Broken(_) => 2.5,
            // Of two settings that cut a name, the one that shows more of it is better.
            Fit::Cut => 20.0 + 10.0 / setting.rooms(slot)[0].max(1.0),
        };
        if flaws >= limit {
            return None;
        }
    }
    Some(flaws)
}
