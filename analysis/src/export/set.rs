//! A set of trials: what it shows, how it is answered, and how it is to be analysed.

use serde::{Deserialize, Serialize};

use super::json::null_as_default;

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Set {
    pub name: String,
    pub source: String,
    pub response: Response,
    pub factors: Vec<String>,
    #[serde(deserialize_with = "null_as_default")]
    pub block_by: Vec<String>,
    pub trials: Option<u32>,
    pub repetitions: Option<u32>,
    pub draw: Option<u32>,
    pub shuffle: Option<bool>,
    #[serde(deserialize_with = "null_as_default")]
    pub keys: Vec<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub fixation_ms: Option<[f64; 2]>,
    pub exposure_ms: Option<[f64; 2]>,
    pub mask_ms: Option<[f64; 2]>,
    pub gap_ms: Option<[f64; 2]>,
    pub time_limit_s: Option<f64>,
    pub width_mm: Option<f64>,
    #[serde(deserialize_with = "null_as_default")]
    pub follow_up: Vec<String>,
    pub staircase: Option<Staircase>,
    /// The path in the export of one stimulus.
    #[serde(skip_serializing)]
    pub example: Option<String>,
    #[serde(skip)]
    pub protocol: Protocol,
    /// The place among the study's sets.
    #[serde(skip)]
    pub index: usize,
    /// Whether only an older version has it.
    #[serde(skip)]
    pub retired: bool,
}

/// What a published protocol prescribes for a set, beyond the analysis that every set gets.
#[derive(Debug, Default)]
pub struct Protocol {
    /// Times are divided by the participant's median, unless groups of participants are compared.
    pub normalises_time: bool,
    /// Rank tests also where one answer for each level would call for McNemar's test.
    pub ranks_only: bool,
    /// The factor at each of whose levels the classes are formed anew.
    pub panels: Option<String>,
    /// A factor and two of its levels, to be compared whatever the hypotheses.
    pub contrasts: Vec<[String; 3]>,
    /// Whether another seed gives other stimuli under the same names.
    pub seeded_items: bool,
    /// Paths in the export of stimuli to show in place of the example, each with what it shows.
    pub examples: Vec<(String, String)>,
    /// Sentences on what participants saw and did.
    pub description: Vec<String>,
    /// Explains the terms that the findings use.
    pub glossary: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Response {
    #[default]
    Click,
    Choice,
    Multi,
    Number,
    Slider,
}

impl Response {
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Slider)
    }
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Staircase {
    pub column: String,
    pub down: u32,
    pub up: u32,
    pub reversals: u32,
    pub max_trials: u32,
}
