//! The conditions under which an instance is shown.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Background, Error, Orientation, Route, kinds::words};

words! {
    /// How the target, and a candidate under the pointer, stand out.
    #[non_exhaustive]
    #[derive(Default)]
    Highlight, "highlight" {
        /// By colour alone, as in the paper.
        #[default]
        Colour = "colour",
        /// By colour, and by a ring around a feature or a frame around a label.
        Outline = "outline",
    }
}

/// One way to show an instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    /// The shape of the leaders.
    pub route: Route,
    /// Whether the features and the map are mirrored in the x-axis.
    pub mirrored: bool,
    /// How the names lie.
    #[serde(default)]
    pub orientation: Orientation,
    /// How the target stands out.
    #[serde(default)]
    pub highlight: Highlight,
    /// The width at which the whole picture will be shown, from 20 to 400 millimetres. In a small
    /// picture, text, features and leaders are drawn larger in proportion.
    #[serde(default)]
    pub diameter_mm: Option<f64>,
    /// Whether hit areas are made large enough for a finger.
    #[serde(default)]
    pub touch: bool,
    /// A map behind the features, before mirroring. It is large, and so is not serialised.
    #[serde(skip)]
    pub background: Option<Arc<Background>>,
}

impl View {
    /// As in the paper.
    pub fn new(route: impl Into<Route>, mirrored: bool) -> Self {
        let (orientation, highlight) = Default::default();
        Self {
            route: route.into(),
            mirrored,
            orientation,
            highlight,
            diameter_mm: None,
            touch: false,
            background: None,
        }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        match self.diameter_mm {
            Some(mm) if !(20.0..=400.0).contains(&mm) => {
                Err(Error::input("diameter_mm", format!("{mm} is not from 20 to 400")))
            }
            _ => Ok(()),
        }
    }
}
