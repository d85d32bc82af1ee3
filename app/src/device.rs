//! What a participant's browser reports about their device, and whether that device will do.

use crate::reading::table::{Table, flag, text, whole, word};
use serde::{Deserialize, Serialize};

/// What CSS takes a millimetre to be.
pub const NOMINAL_PX_PER_MM: f64 = 96.0 / 25.4;
/// From a projector to a phone.
pub(crate) const PX_PER_MM: (f64, f64) = (1.5, 7.5);

crate::words!(
    /// A browser reports a trackpad as a mouse.
    Pointer { Mouse = "mouse", Pen = "pen", Touch = "touch" }
);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Screening {
    pub confirm: Vec<String>,
    pub min_width: u32,
    pub min_height: u32,
    pub pointers: Vec<Pointer>,
    pub fullscreen: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Device {
    pub screen_width: u32,
    pub screen_height: u32,
    pub pixel_ratio: f64,
    pub refresh_hz: Option<f64>,
    /// `None` if the participant went on by keyboard.
    pub pointer_type: Option<Pointer>,
    pub timer_resolution_ms: Option<f64>,
    #[serde(default)]
    pub user_agent: String,
    /// CSS pixels in a millimetre, if the participant has measured them with a card.
    #[serde(default)]
    pub px_per_mm: Option<f64>,
}

impl Screening {
    pub(crate) fn read(table: &Table) -> Self {
        let agreement = || vec!["I am 18 or older, have read the information above and agree to take part.".to_owned()];
        Self {
            confirm: table.list("confirm", 1..=20, text).unwrap_or_else(agreement),
            min_width: table.value("min_width", whole(480..=4_000)).unwrap_or(600),
            min_height: table.value("min_height", whole(480..=4_000)).unwrap_or(560),
            pointers: table.list("pointers", 1..=3, word(&Pointer::ALL)).unwrap_or(vec![Pointer::Mouse, Pointer::Pen]),
            fullscreen: table.value("fullscreen", flag).unwrap_or(true),
        }
    }
}

impl Device {
    /// The key of the string that says why this device will not do. `extent_mm` is the width and
    /// height that pictures of a physical size need, if there are any.
    pub fn objection(&self, screening: &Screening, extent_mm: Option<(f64, f64)>) -> Option<&'static str> {
        if self.screen_width < screening.min_width || self.screen_height < screening.min_height {
            return Some("small_screen");
        }
        if self.pointer_type.is_some_and(|pointer| !screening.pointers.contains(&pointer)) {
            return Some("setup_pointer");
        }
        let extent_mm = extent_mm?;
        let Some(scale) = self.px_per_mm.filter(|scale| (PX_PER_MM.0..=PX_PER_MM.1).contains(scale)) else {
            return Some("calibrate_missing");
        };
        let (width, height) = screen_for(extent_mm, scale);
        (self.screen_width < width || self.screen_height < height).then_some("calibrate_small")
    }
}

/// The least screen in CSS pixels that holds a picture of this size, the header and the prompt.
pub fn screen_for((width, height): (f64, f64), px_per_mm: f64) -> (u32, u32) {
    ((width * px_per_mm) as u32 + 32, (height * px_per_mm) as u32 + 80)
}
