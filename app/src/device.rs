//! What a participant's browser reports about their device, and whether that device will do.

use crate::definition::Screening;
use serde::{Deserialize, Serialize};

crate::words!(
    /// A browser reports a trackpad as a mouse.
    Pointer { Mouse = "mouse", Pen = "pen", Touch = "touch" }
);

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
}

impl Device {
    /// The key of the string that says why this device will not do.
    pub fn objection(&self, screening: &Screening) -> Option<&'static str> {
        if self.screen_width < screening.min_width || self.screen_height < screening.min_height {
            Some("small_screen")
        } else if self.pointer_type.is_some_and(|pointer| !screening.pointers.contains(&pointer)) {
            Some("setup_pointer")
        } else {
            None
        }
    }
}
