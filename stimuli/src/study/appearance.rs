//! The colours and sizes of a stimulus.

use serde::{Deserialize, Serialize};

use crate::Error;

/// How a stimulus looks. Colours are written `#rrggbb`; the default follows the paper.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Appearance {
    /// The colour behind everything.
    pub background: String,
    /// The colour of the labels.
    pub label_fill: String,
    /// The colour of text, features and leaders.
    pub ink: String,
    /// The colour of the target and of a candidate under the pointer.
    pub highlight: String,
    /// The size of the text, from 4 to 14 points.
    pub font_pt: f64,
    /// The diameter of a feature, from 1 to 20 pixels.
    pub feature_px: f64,
    /// The width of a leader, from 0.25 to 5 pixels.
    pub leader_px: f64,
    /// How far from a feature a click still picks it, from 2 to 100 pixels.
    pub hit_radius_px: f64,
}

impl Default for Appearance {
    fn default() -> Self {
        Self {
            background: "#ffffff".into(),
            label_fill: "#cfe6f5".into(),
            ink: "#333333".into(),
            highlight: "#e00000".into(),
            font_pt: 10.0,
            feature_px: 5.0,
            leader_px: 1.0,
            hit_radius_px: 12.0,
        }
    }
}

impl Appearance {
    /// Checks colours and sizes.
    ///
    /// # Errors
    /// Names the first field that is not a colour or is out of its range.
    pub fn validate(&self) -> Result<(), Error> {
        for (field, colour) in [
            ("background", &self.background),
            ("label_fill", &self.label_fill),
            ("ink", &self.ink),
            ("highlight", &self.highlight),
        ] {
            let digits = colour.strip_prefix('#').unwrap_or_default();
            if digits.len() != 6 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
                return Err(Error::input(field, format!("{colour:?} is not a colour like #1a2b3c")));
            }
        }
        for (field, value, least, most) in [
            ("font_pt", self.font_pt, 4.0, 14.0),
            ("feature_px", self.feature_px, 1.0, 20.0),
            ("leader_px", self.leader_px, 0.25, 5.0),
            ("hit_radius_px", self.hit_radius_px, 2.0, 100.0),
        ] {
            if !(least..=most).contains(&value) {
                return Err(Error::input(field, format!("{value} is not from {least} to {most}")));
            }
        }
        Ok(())
    }

    pub(super) fn font_px(&self) -> f64 {
        self.font_pt * 4.0 / 3.0
    }
}
