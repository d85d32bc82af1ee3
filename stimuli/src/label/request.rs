//! What can be asked of a labeling, and which wishes go together.

use std::{collections::HashMap, f64::consts::PI};

use unicode_normalization::UnicodeNormalization;

use super::route::Route;
use crate::{Error, Instance, Method, Options, Solution, solve::checked_anchor};

/// A pixel as a share of the boundary's radius: figures and stimuli draw the boundary 440 across.
pub(crate) const PX: f64 = 1.0 / 220.0;

/// The most features in a ring with ROR leaders, a clearance, a free anchor or a previous labeling.
const MAX_FEATURES: usize = 250;

/// How to label. Pixels are those of a figure, whose boundary is 440 across.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabelRequest {
    /// The shape of the leaders.
    pub route: Route,
    /// The method, the anchor, and limits that hold for all searches together.
    pub options: Options,
    /// Whether to try other anchors too, and keep the best.
    pub best_anchor: bool,
    /// How far leaders stay from other features where some order can, from 0 to 100.
    pub clearance_px: f64,
    /// The radians, from 0 to π, that stay free between the last label and the anchor.
    pub gap: f64,
    /// A labeling to stay near.
    pub previous: Option<Previous>,
}

impl LabelRequest {
    /// Asks for the shortest labeling and nothing else.
    pub fn new(route: impl Into<Route>) -> Self {
        let (route, options) = (route.into(), Options::default());
        Self { route, options, best_anchor: false, clearance_px: 0.0, gap: 0.0, previous: None }
    }

    /// Checks the request for a ring of `count` features.
    pub(crate) fn validate(&self, count: usize) -> Result<(), Error> {
        checked_anchor(self.options.anchor)?;
        self.previous
            .iter()
            .filter_map(|previous| previous.anchor)
            .try_for_each(|anchor| checked_anchor(anchor).map(drop))?;
        let slack = self.previous.as_ref().map_or(0.0, |previous| previous.slack_percent);
        for (place, value, most, range) in [
            ("clearance", self.clearance_px, 100.0, "0 to 100 pixels"),
            ("gap", self.gap, PI, "0 to π radians"),
            ("slack", slack, 100.0, "0 to 100 percent"),
        ] {
            if !(0.0..=most).contains(&value) {
                return Err(Error::input(place, format!("{value} is not from {range}")));
            }
        }
        let weighs_more = self.clearance_px > 0.0 || self.previous.is_some();
        if weighs_more && self.options.method == Method::Paper {
            let cause = "the paper's heuristic knows neither a clearance nor a previous labeling; choose another";
            return Err(Error::input("method", cause));
        }
        if self.best_anchor && self.gap > 0.0 {
            return Err(Error::input("anchor", "a free anchor would move the gap in the ring; choose one of the two"));
        }
        if count > MAX_FEATURES && (weighs_more || self.best_anchor || self.route == Route::Ror) {
            let cause = format!(
                "there are {count} in one ring, and the limit is {MAX_FEATURES} with ROR leaders, a clearance, \
                 a free anchor or a previous labeling; split them into pages"
            );
            return Err(Error::input("features", cause));
        }
        Ok(())
    }
}

/// Where labels were before the map was panned or zoomed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Previous {
    /// Each label's name and port, in radians counter-clockwise from the x-axis.
    pub ports: Vec<(String, f64)>,
    /// How much longer than without this labeling the new one may be, from 0 to 100. At first 5.
    pub slack_percent: f64,
    /// The earlier anchor. With it the ring may turn to any anchor, unless it has a gap; without it
    /// the ring stays at the request's anchor, and labels move more.
    pub anchor: Option<f64>,
}

impl Previous {
    pub(crate) const SLACK_PERCENT: f64 = 5.0;

    /// The labels of an earlier solution.
    ///
    /// # Errors
    /// If the solution holds no labeling of the instance.
    pub fn new(instance: &Instance, solution: &Solution) -> Result<Self, Error> {
        if solution.ports.len() != instance.features.len() || !solution.ports.iter().all(|port| port.is_finite()) {
            return Err(Error::input("ports", "there is not one for each feature, so this is no labeling"));
        }
        let anchor = Some(solution.anchor);
        let names = instance.features.iter().map(|feature| feature.name.clone());
        Ok(Self {
            ports: names.zip(solution.ports.iter().copied()).collect(),
            slack_percent: Self::SLACK_PERCENT,
            anchor,
        })
    }

    /// The earlier port of each feature that had one. Features of one name are paired in their order.
    pub(super) fn homes(&self, instance: &Instance) -> Vec<Option<f64>> {
        let key = |name: &str| name.trim().nfc().collect::<String>();
        let mut by_name: HashMap<String, Vec<f64>> = HashMap::new();
        for (name, port) in self.ports.iter().rev().filter(|(_, port)| port.is_finite()) {
            by_name.entry(key(name)).or_default().push(*port);
        }
        instance.features.iter().map(|feature| by_name.get_mut(&key(&feature.name))?.pop()).collect()
    }
}
