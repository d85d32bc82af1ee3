//! The shapes that a leader can have.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Error, Leader};

/// The way from a feature to its port: one of the paper's two [`Leader`]s, or a further shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Route {
    /// A straight line.
    Sl,
    /// Orbital-radial: the shorter arc around the centre, then straight outwards.
    Or,
    /// Radial-orbital-radial: inwards or outwards to a track of its own, and from there as `Or`.
    Ror,
}

impl Route {
    /// Every value, in ascending order.
    pub const ALL: &'static [Self] = &[Self::Sl, Self::Or, Self::Ror];

    /// The word that stands for this value in files.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Sl => "sl",
            Self::Or => "or",
            Self::Ror => "ror",
        }
    }

    /// The leader whose shortest labeling gives the order and the ports.
    pub const fn leader(self) -> Leader {
        match self {
            Self::Sl => Leader::Sl,
            Self::Or | Self::Ror => Leader::Or,
        }
    }
}

impl From<Leader> for Route {
    fn from(leader: Leader) -> Self {
        match leader {
            Leader::Sl => Self::Sl,
            Leader::Or => Self::Or,
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Route {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().copied().find(|route| route.as_str().eq_ignore_ascii_case(text.trim()));
        found.ok_or_else(|| Error::input("leader", format!("{text:?} is not one of sl, or, ror")))
    }
}
