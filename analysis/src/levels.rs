//! The levels of the study's factors: their keys in files and their names in prose.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

pub trait Level: Copy + 'static {
    const ALL: &'static [Self];
    /// The spelling in CSV and JSON. [`Display`] gives the name for people.
    fn key(self) -> &'static str;
}

macro_rules! levels {
    ($(#[$doc:meta])* $name:ident { $($level:ident = $key:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
        pub enum $name {
            $(#[serde(rename = $key)] $level,)+
        }

        impl Level for $name {
            const ALL: &'static [Self] = &[$(Self::$level),+];

            fn key(self) -> &'static str {
                match self {
                    $(Self::$level => $key,)+
                }
            }
        }

        impl Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str(match self {
                    $(Self::$level => $label,)+
                })
            }
        }
    };
}

levels!(Leader {
    Sl = "sl", "SL";
    Or = "or", "OR";
});

levels!(Labels {
    Uniform = "uniform", "uniform";
    Nonuniform = "nonuniform", "non-uniform";
});

levels!(Task {
    Feature = "feature", "feature given";
    Label = "label", "label given";
});

levels!(Distribution {
    U = "u", "even (u)";
    Uo = "uo", "mixed (uo)";
    O = "o", "off-centre (o)";
    Custom = "custom", "own points";
});

levels!(
    /// Where data come from.
    Kind {
        Live = "live", "live";
        Pilot = "pilot", "pilot";
        Simulated = "simulated", "simulated";
    }
);

impl Kind {
    /// The words that every page, figure and table of such data carries.
    pub fn mark(self) -> Option<&'static str> {
        match self {
            Self::Live => None,
            Self::Pilot => Some("Pilot data"),
            Self::Simulated => Some("Simulated data"),
        }
    }
}

levels!(Status {
    Finished = "finished", "finished";
    Unfinished = "unfinished", "unfinished";
});

levels!(
    /// How a labeling was computed.
    Solver {
        Exact = "exact", "exact";
        Heuristic = "heuristic", "heuristic";
        Paper = "paper", "paper’s heuristic";
    }
);

levels!(
    /// What a solver found out.
    Proof {
        Optimal = "optimal", "optimal";
        Feasible = "feasible", "feasible";
        Infeasible = "infeasible", "infeasible";
        Unknown = "unknown", "unknown";
    }
);

/// One of the designs that participants rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Variant {
    pub labels: Labels,
    pub leader: Leader,
}

impl Display for Variant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}, {}", self.leader, self.labels)
    }
}

/// A part of the stimuli.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    All,
    Task(Task),
    Size(u32),
    Distribution(Distribution),
}

impl Class {
    pub fn factor(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Task(_) => "task",
            Self::Size(_) => "size",
            Self::Distribution(_) => "distribution",
        }
    }
}

impl Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::All => formatter.write_str("all trials"),
            Self::Task(task) => task.fmt(formatter),
            Self::Size(n) => write!(formatter, "n = {n}"),
            Self::Distribution(distribution) => distribution.fmt(formatter),
        }
    }
}

/// In JSON a class is its level in the trials table, or `all`.
impl Serialize for Class {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::All => serializer.serialize_str("all"),
            Self::Task(task) => task.serialize(serializer),
            Self::Size(n) => serializer.collect_str(n),
            Self::Distribution(distribution) => distribution.serialize(serializer),
        }
    }
}
