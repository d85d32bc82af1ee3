//! What the test over items is given.

/// One trial. Subjects and items may be numbered in any way.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub subject: usize,
    pub item: usize,
    pub value: f64,
    /// How much it counts in its subject's mean.
    pub weight: f64,
    /// The trial's levels of other factors. If these sort the items into classes, new items would
    /// be drawn class by class.
    pub class: usize,
}

impl Observation {
    pub fn new(subject: usize, item: usize, value: f64) -> Self {
        Self { subject, item, value, weight: 1.0, class: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Pairing {
    /// Subjects have both levels. Those that lack one are left out.
    Within,
    /// Each level has subjects of its own.
    Between,
}
