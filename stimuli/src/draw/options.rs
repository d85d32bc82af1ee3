//! What a figure can show beyond its labeling.

use super::theme::Theme;
use crate::{Background, kinds::words};

words! {
    /// How the text lies in its label.
    #[non_exhaustive]
    #[derive(Default)]
    Orientation, "orientation" {
        /// Along the ring. In a figure with many labels, across it.
        #[default]
        Along = "along",
        /// Horizontal, in a ring that is wide enough for it.
        Upright = "upright",
    }
}

/// How to draw a figure. The default is a plain SVG file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FigureOptions {
    /// How the names lie.
    pub orientation: Orientation,
    /// A map behind the features.
    pub background: Option<Background>,
    /// A value for each feature, to colour its label by.
    pub theme: Option<Theme>,
    /// Positions without a label, such as the features of other pages. They are drawn faintly.
    pub others: Vec<(f64, f64)>,
    /// Which page this is. It is shown in the labeling's gap, between two arrows.
    pub page: Option<PageNumber>,
    /// For a web page that brings the font and what lies behind the figure: leaves both out.
    pub inlay: bool,
}

/// One of several pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageNumber {
    /// Counted from 1.
    pub number: usize,
    /// The number of pages.
    pub count: usize,
}

impl PageNumber {
    /// Page `number` of `count`, counted from 1.
    pub const fn new(number: usize, count: usize) -> Self {
        Self { number, count }
    }
}
