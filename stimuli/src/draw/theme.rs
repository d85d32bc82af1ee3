//! A value for each feature, shown by the length and the colour of its label.

use std::f64::consts::TAU;

use super::scene::BOUNDARY;
use crate::Error;

/// From light to dark, so that their order holds in grey and for every kind of colour vision.
const FILLS: [&str; 5] = ["#f5f2d0", "#cde6b8", "#93cfba", "#5fb0c4", "#22598a"];
/// A label is at least this long, in pixels, to hold a line of text across the ring.
const LEAST_PX: f64 = 12.0;

/// The values of a thematic ring.
///
/// Colours stand for up to five classes with about as many features each. Lengths are
/// proportional to the values, but for those too small to carry a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    pub(super) title: String,
    pub(super) values: Vec<f64>,
    /// The least and the greatest value of each class.
    pub(super) classes: Vec<(f64, f64)>,
}

impl Theme {
    /// A theme with a value for each feature, and a title for its legend.
    ///
    /// # Errors
    /// If there is no value, or one is not finite or beyond 1e100.
    pub fn new(title: &str, values: Vec<f64>) -> Result<Self, Error> {
        if let Some(index) = values.iter().position(|value| !(-1e100..=1e100).contains(value)) {
            let cause = format!("{:?} is not a number from -1e100 to 1e100", values[index]);
            return Err(Error::input(format!("{title}, feature {}", index + 1), cause));
        }
        if values.is_empty() {
            return Err(Error::input(title, "there are no values"));
        }
        let mut sorted = values.clone();
        sorted.sort_by(f64::total_cmp);
        let (mut classes, mut rest) = (Vec::new(), sorted.as_slice());
        while let Some(&least) = rest.first() {
            let open = FILLS.len() - classes.len();
            // A class leaves a value for each later one, and equal values stay together.
            let distinct: Vec<f64> = rest.chunk_by(|a, b| a == b).map(|equal| equal[0]).collect();
            let greatest = rest[rest.len().div_ceil(open) - 1].min(distinct[distinct.len().saturating_sub(open)]);
            classes.push((least, greatest));
            rest = &rest[rest.partition_point(|&value| value <= greatest)..];
        }
        Ok(Self { title: title.to_owned(), values, classes })
    }

    /// The theme of some of the features, such as those of a page. The classes stay the same.
    ///
    /// # Panics
    /// If an index is not that of a feature.
    #[must_use]
    pub fn select(&self, features: &[usize]) -> Self {
        let values = features.iter().map(|&feature| self.values[feature]).collect();
        Self { title: self.title.clone(), values, classes: self.classes.clone() }
    }

    /// The sizes to give the features before they are labeled.
    pub fn sizes(&self) -> Vec<f64> {
        let (zero, floor) = (self.zero(), self.floor());
        self.values.iter().map(|value| (value - zero).max(floor)).collect()
    }

    /// The value at which a label would have no length.
    pub(super) fn zero(&self) -> f64 {
        self.classes[0].0.min(0.0)
    }

    /// The least size.
    pub(super) fn floor(&self) -> f64 {
        let share = (LEAST_PX / (TAU * BOUNDARY)).min(0.6 / self.values.len() as f64);
        let total = |floor: f64| self.values.iter().map(|value| (value - self.zero()).max(floor)).sum::<f64>();
        let floor = (0..30).fold(0.0, |floor, _| share * total(floor));
        if floor > 0.0 { floor } else { 1.0 }
    }

    /// The colour of a class.
    pub(super) fn fill(&self, class: usize) -> &'static str {
        FILLS[(class * (FILLS.len() - 1)).checked_div(self.classes.len() - 1).unwrap_or(2)]
    }

    /// The colour of a feature's label, and that of its text if ink would be too dark on it.
    pub(super) fn colours(&self, feature: usize) -> (&'static str, Option<&'static str>) {
        let fill = self.fill(self.classes.partition_point(|&(_, greatest)| greatest < self.values[feature]));
        (fill, (fill == FILLS[FILLS.len() - 1]).then_some("#ffffff"))
    }
}
