//! Reads `[appearance]` and `[tutorial]`.

use super::maps::{MIN_FEATURES, points};
use crate::reading::table::{Table, flag, number, text_like, whole};
use orbital_stimuli::Instance;
use orbital_stimuli::study::{Appearance, MAX_FEATURES};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tutorial {
    pub enabled: bool,
    pub size: usize,
    pub example: Option<Instance>,
}

pub(crate) fn tutorial(table: &Table) -> Tutorial {
    Tutorial {
        enabled: table.value("enabled", flag).unwrap_or(true),
        size: table.value("size", whole(MIN_FEATURES..=MAX_FEATURES)).unwrap_or(8),
        example: points(table, "example").map(|map| map.points.instance),
    }
}

pub(crate) fn appearance(table: &Table) -> Appearance {
    let is_colour = |c: &str| c.len() == 7 && c.starts_with('#') && c[1..].chars().all(|c| c.is_ascii_hexdigit());
    let mut look = Appearance::default();
    for (key, colour) in [
        ("background", &mut look.background),
        ("label_fill", &mut look.label_fill),
        ("ink", &mut look.ink),
        ("highlight", &mut look.highlight),
    ] {
        if let Some(own) = table.value(key, text_like(is_colour, "Write a colour like \"#336699\".")) {
            *colour = own.to_ascii_lowercase();
        }
    }
    for (key, size, range) in [
        ("font_pt", &mut look.font_pt, 6.0..=13.0),
        ("feature_px", &mut look.feature_px, 2.0..=14.0),
        ("leader_px", &mut look.leader_px, 0.5..=4.0),
        ("hit_radius_px", &mut look.hit_radius_px, 4.0..=60.0),
    ] {
        *size = table.value(key, number(range)).unwrap_or(*size);
    }
    for (key, colour) in [("ink", &look.ink), ("background", &look.background), ("label_fill", &look.label_fill)] {
        if *colour == look.highlight {
            table.reject(
                "highlight",
                format!("`highlight` equals `{key}`, so no target would show"),
                "Choose another colour.",
            );
        }
    }
    look
}
