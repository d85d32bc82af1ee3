//! An item: what is shown, what is asked and what is right. Every source of trials makes these.

use crate::picture::{Format, Picture};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// A level by the name of its factor. A list counts as a level of [`LIST`].
pub type Levels = BTreeMap<String, String>;

pub const LIST: &str = "list";

/// Such as `chart = pie, list = 2`.
pub fn describe(levels: &Levels) -> String {
    levels.iter().map(|(factor, level)| format!("{factor} = {level}")).collect::<Vec<_>>().join(", ")
}

crate::words!(Purpose {
    Trial = "trial",
    /// A trial that tests attention and is no part of the design.
    Catch = "catch",
    Practice = "practice",
    /// Shown in the introduction.
    Example = "example",
    /// A variant as the questionnaire shows it.
    Picture = "picture",
});

/// Stored as JSON, so a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Item {
    pub purpose: Purpose,
    /// An index into the definition's sets.
    pub set: usize,
    /// Unique in a version, and safe in a file name.
    pub name: String,
    /// What stays the same across conditions.
    pub item: String,
    pub levels: Levels,
    pub shown: Shown,
    pub prompt: String,
    /// Names a picture that is only looked at, or a group of practice trials.
    pub caption: String,
    /// What there is to choose from, if the way to respond has such a thing.
    pub options: Vec<Choice>,
    /// What is right, if anything is, written as a response is.
    pub answer: Option<String>,
    /// These three replace the set's.
    pub exposure_ms: Option<f64>,
    pub time_limit_s: Option<f64>,
    pub width_mm: Option<f64>,
    /// Where it stands on a staircase.
    pub step: Option<f64>,
    /// Further columns of the export.
    pub columns: BTreeMap<String, String>,
    /// What its source has to say about it: a JSON object that is only passed on.
    pub record: Option<Box<RawValue>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shown {
    /// A small SVG made by this program, with its options marked, for inlining in a page.
    Drawing {
        svg: String,
        width: f64,
        height: f64,
    },
    File(File),
    Words {
        text: String,
        colour: Option<String>,
    },
}

/// A researcher's picture, which the store holds under its hash.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub path: String,
    pub hash: String,
    pub bytes: usize,
    pub format: Format,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Choice {
    pub value: String,
    /// Its position among the elements of an SVG file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<usize>,
    /// A point in it, from the picture's top left corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spot: Option<(f64, f64)>,
}

impl Choice {
    pub fn new(value: impl Into<String>) -> Self {
        Self { value: value.into(), place: None, spot: None }
    }
}

impl File {
    pub(crate) fn new(path: String, picture: &Picture) -> Self {
        Self {
            path,
            hash: picture.hash.clone(),
            bytes: picture.bytes,
            format: picture.format,
            width: picture.width,
            height: picture.height,
        }
    }
}

impl Shown {
    /// In CSS pixels, before any scaling.
    pub fn size(&self) -> Option<(f64, f64)> {
        match self {
            Self::Drawing { width, height, .. } | Self::File(File { width, height, .. }) => Some((*width, *height)),
            Self::Words { .. } => None,
        }
    }
}

impl Item {
    /// Whether it has each of these levels, or else no level of that factor.
    pub fn suits(&self, levels: &Levels) -> bool {
        levels.iter().all(|(factor, level)| self.levels.get(factor).is_none_or(|own| own == level))
    }

    /// Its levels of these factors.
    pub fn levels_of(&self, factors: &[String]) -> Levels {
        factors.iter().filter_map(|factor| Some((factor.clone(), self.levels.get(factor)?.clone()))).collect()
    }

    /// The picture's path in the export's materials, or the words.
    pub fn stimulus(&self) -> String {
        match &self.shown {
            Shown::Drawing { .. } => format!("stimuli/{}.svg", self.name),
            Shown::File(file) => file.path.clone(),
            Shown::Words { text, .. } => text.clone(),
        }
    }

    /// A JSON object with the fields of the source's record added.
    pub fn with_record(&self, mut object: serde_json::Value) -> serde_json::Value {
        let record =
            self.record.as_ref().and_then(|record| serde_json::from_str::<serde_json::Map<_, _>>(record.get()).ok());
        for (key, value) in record.into_iter().flatten() {
            object[key] = value;
        }
        object
    }

    pub fn option(&self, index: usize) -> Result<&Choice, String> {
        self.options.get(index).ok_or(format!("there is no candidate {index}"))
    }
}
