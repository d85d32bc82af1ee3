//! What decides an instance of a study, and what comes of it.

use super::{Appearance, Showing, View};
use crate::{Distribution, Error, Instance, Labels};

/// The most features in a stimulus. Beyond it, names no longer fit the narrowest labels.
pub const MAX_FEATURES: usize = 30;

/// Where the features come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// Random features that are named after cities.
    Generated {
        /// The number of features, from 2 to [`MAX_FEATURES`].
        n: usize,
        /// How they are spread.
        distribution: Distribution,
    },
    /// Given features, which keep their names.
    Points(Instance),
}

/// One instance, and the views in which it is shown with a common target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recipe {
    /// The features.
    pub source: Source,
    /// With uniform labels, given sizes are ignored.
    pub labels: Labels,
    /// Decides generated features, their names and the target.
    pub seed: u64,
    /// At least one.
    pub views: Vec<View>,
    /// A feature index to use in place of the rule's target. The instance stays the same.
    pub target: Option<usize>,
    /// Recipes with the same key get targets whose OR leaders bend alike.
    pub matched: Option<String>,
}

/// The pictures of one recipe.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Made {
    /// One for each view, in their order.
    pub showings: Vec<Showing>,
    /// What a researcher should know, in whole sentences.
    pub warnings: Vec<String>,
}

impl Recipe {
    /// With a target by the rule, matched to no other.
    pub const fn new(source: Source, labels: Labels, seed: u64, views: Vec<View>) -> Self {
        Self { source, labels, seed, views, target: None, matched: None }
    }

    /// The number of features.
    pub(super) const fn count(&self) -> usize {
        match &self.source {
            Source::Generated { n, .. } => *n,
            Source::Points(instance) => instance.features.len(),
        }
    }

    pub(super) fn validate(&self, appearance: &Appearance) -> Result<(), Error> {
        appearance.validate()?;
        let n = self.count();
        if !(2..=MAX_FEATURES).contains(&n) {
            let cause = format!("a stimulus needs from 2 to {MAX_FEATURES} features, not {n}");
            return Err(Error::input("features", cause));
        }
        if let Some(target) = self.target.filter(|&target| target >= n) {
            let cause = format!("there is no feature {target}; choose one from 0 to {}", n - 1);
            return Err(Error::input("target", cause));
        }
        if self.views.is_empty() {
            return Err(Error::input("views", "there are none; give at least one"));
        }
        self.views.iter().try_for_each(View::validate)
    }
}
