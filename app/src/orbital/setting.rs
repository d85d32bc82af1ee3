//! The levels of the factors that change how an instance is shown, but not its labeling.

use super::design::Design;
use super::maps::Backdrop;
use crate::item::Levels;
use orbital_stimuli::Orientation;
use orbital_stimuli::study::Highlight;

/// A level of some of those factors.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Setting<'a> {
    pub background: Option<&'a Backdrop>,
    pub orientation: Option<Orientation>,
    pub diameter_mm: Option<f64>,
    pub highlight: Option<Highlight>,
}

impl<'a> Setting<'a> {
    /// Every combination of the factors that vary between participants, or of the others.
    pub fn all(design: &'a Design, between: bool) -> Vec<Self> {
        let mut settings = vec![Self::default()];
        let mut cross = |factor: &str, levels: Vec<Self>| {
            if design.is_between(factor) == between && !levels.is_empty() {
                settings = settings.iter().flat_map(|known| levels.iter().map(|level| known.with(*level))).collect();
            }
        };
        let none = Self::default();
        cross("background", design.backgrounds.iter().map(|level| Self { background: Some(level), ..none }).collect());
        cross(
            "orientation",
            design.orientations.iter().map(|&level| Self { orientation: Some(level), ..none }).collect(),
        );
        cross(
            "diameter_mm",
            design.diameters_mm.iter().map(|&level| Self { diameter_mm: Some(level), ..none }).collect(),
        );
        cross("highlight", design.highlights.iter().map(|&level| Self { highlight: Some(level), ..none }).collect());
        settings
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            background: self.background.or(other.background),
            orientation: self.orientation.or(other.orientation),
            diameter_mm: self.diameter_mm.or(other.diameter_mm),
            highlight: self.highlight.or(other.highlight),
        }
    }

    pub fn levels(self) -> Levels {
        let levels = [
            ("background", self.background.map(|backdrop| backdrop.name.clone())),
            ("orientation", self.orientation.map(|level| level.to_string())),
            ("diameter_mm", self.diameter_mm.map(|level| level.to_string())),
            ("highlight", self.highlight.map(|level| level.to_string())),
        ];
        levels.into_iter().filter_map(|(factor, level)| Some((factor.to_owned(), level?))).collect()
    }

    /// For a name: a hyphen and the level, for each factor that has several.
    pub fn suffix(self, design: &Design) -> String {
        let parts = [
            (design.backgrounds.len(), self.background.map(|backdrop| format!("-{}", backdrop.name))),
            (design.orientations.len(), self.orientation.map(|level| format!("-{level}"))),
            (design.diameters_mm.len(), self.diameter_mm.map(|level| format!("-{level}mm").replace('.', "_"))),
            (design.highlights.len(), self.highlight.map(|level| format!("-{level}"))),
        ];
        parts.into_iter().filter(|(levels, _)| *levels > 1).filter_map(|(_, part)| part).collect()
    }
}
