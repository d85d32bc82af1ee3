//! The input of a labeling: a disk and the features in it.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::{Error, Labels};

/// Features in a disk around the origin, with y pointing up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// The radius of the boundary, on which the ports lie.
    pub radius: f64,
    /// The features, each strictly inside the boundary.
    pub features: Vec<Feature>,
}

/// A point with a label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    /// The label's text.
    #[serde(default)]
    pub name: String,
    /// Distance to the right of the centre.
    pub x: f64,
    /// Distance above the centre.
    pub y: f64,
    /// The label's length relative to the others.
    #[serde(default = "unit_size")]
    pub size: f64,
}

fn unit_size() -> f64 {
    1.0
}

/// Keeps the narrowest label far wider than the rounding error of a port's angle.
const MAX_SIZE_RATIO: f64 = 1e6;

impl Instance {
    /// The most features that an instance may have.
    pub const MAX_FEATURES: usize = 2000;

    /// Checks that the instance can be solved.
    ///
    /// # Errors
    /// Names the first feature, counted from 1, that is not a finite point inside the circle with
    /// a positive size; or says that the radius or the number of features is out of range.
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_with(|index| match self.features[index].name.as_str() {
            "" => format!("feature {}", index + 1),
            name => {
                format!("feature {} ({})", index + 1, crate::draw::text::excerpt(name))
            }
        })
    }

    pub(crate) fn validate_with(&self, place: impl Fn(usize) -> String) -> Result<(), Error> {
        if !(1e-100..=1e100).contains(&self.radius) {
            let cause = format!("{:?} is not a positive number from 1e-100 to 1e100", self.radius);
            return Err(Error::input("radius", cause));
        }
        check_count(self.features.len())?;
        let finite_sizes = self.features.iter().map(|f| f.size).filter(|size| size.is_finite());
        let largest = finite_sizes.fold(0.0, f64::max);
        for (index, &Feature { x, y, size, .. }) in self.features.iter().enumerate() {
            let cause = if !(x.is_finite() && y.is_finite()) {
                format!("the position ({x}, {y}) is not a pair of finite numbers")
            } else if libm::hypot(x, y) >= self.radius {
                format!("({x:?}, {y:?}) is on or outside the circle of radius {}", self.radius)
            } else if !(size.is_finite() && size > 0.0) {
                format!("the size must be a number above zero, not {size}")
            } else if size < largest / MAX_SIZE_RATIO {
                format!("the size {size:?} is less than a millionth of the largest, {largest:?}")
            } else {
                continue;
            };
            return Err(Error::input(place(index), cause));
        }
        Ok(())
    }

    /// The instance with all sizes set to 1 for uniform labels, and as it is otherwise.
    #[must_use]
    pub fn with_labels(mut self, labels: Labels) -> Self {
        if labels == Labels::Uniform {
            self.features.iter_mut().for_each(|feature| feature.size = 1.0);
        }
        self
    }

    /// The mirror image in the x-axis.
    #[must_use]
    pub fn mirrored(mut self) -> Self {
        self.features.iter_mut().for_each(|feature| feature.y = 0.0 - feature.y);
        self
    }

    /// The angle that each label spans, in radians.
    pub(crate) fn widths(&self) -> Vec<f64> {
        self.widths_beside(0.0)
    }

    /// The angle that each label spans if `gap` radians of the ring stay free.
    pub(crate) fn widths_beside(&self, gap: f64) -> Vec<f64> {
        // Dividing by the largest size first keeps the sum from overflowing.
        let largest = self.features.iter().map(|f| f.size).fold(0.0, f64::max);
        let total: f64 = self.features.iter().map(|f| f.size / largest).sum();
        self.features.iter().map(|f| f.size / largest / total * (TAU - gap)).collect()
    }
}

pub(crate) fn check_count(count: usize) -> Result<(), Error> {
    let limit = Instance::MAX_FEATURES;
    match count {
        0 => Err(Error::input("features", "there are none; give at least one")),
        _ if count > limit => Err(Error::input("features", format!("there are {count}, and the limit is {limit}"))),
        _ => Ok(()),
    }
}
