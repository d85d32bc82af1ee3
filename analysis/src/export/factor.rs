//! Factors and their levels: their keys in files and their names in prose.

use serde::{Deserialize, Serialize, Serializer};

use crate::input::number::{DecimalMark, unambiguous};
use crate::input::{composed, listed};

pub const MOST_LEVELS: usize = 1000;
/// Levels that say nothing without their factor's name.
const VAGUE: [&str; 14] = [
    "yes", "no", "on", "off", "true", "false", "none", "with", "without", "low", "medium", "high", "present", "absent",
];

#[derive(Debug, Default, Deserialize)]
pub struct Factor {
    pub name: String,
    /// Every level that a row may have, also some that none has.
    pub levels: Vec<Level>,
    #[serde(default)]
    pub between: bool,
    #[serde(default)]
    pub numeric: bool,
    /// The name in prose.
    #[serde(skip)]
    pub title: String,
    /// The place among the study's factors.
    #[serde(skip)]
    pub index: usize,
    /// Whether only an older version has it.
    #[serde(skip)]
    pub retired: bool,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "String")]
pub struct Level {
    pub key: String,
    /// A name in place of the key, and one that can stand alone, such as "SL" and "SL leaders".
    pub names: Option<[String; 2]>,
    /// Whether the newest version lists it.
    pub planned: bool,
    /// Whether any row has it.
    pub seen: bool,
}

impl From<String> for Level {
    fn from(key: String) -> Self {
        Self { key, planned: true, ..Self::default() }
    }
}

/// A number as the export writes it, or as a spreadsheet saved it again. Neither groups thousands.
pub fn plain_number(text: &str) -> Option<f64> {
    unambiguous(text).or_else(|| DecimalMark::Point.read(&text.replace(',', ".")))
}

impl Factor {
    /// The levels that are planned or seen, in order.
    pub fn picks(&self) -> Vec<Pick<'_>> {
        let all = (0..self.levels.len()).map(|index| Pick { factor: self, index });
        let mut picks: Vec<_> = all.filter(|pick| pick.is_used()).collect();
        if self.numeric {
            picks.sort_by(|a, b| a.position().total_cmp(&b.position()));
        }
        picks
    }

    /// Letter case and the spelling of a number matter only where they tell two levels apart.
    pub fn pick(&self, text: &str) -> Option<Pick<'_>> {
        let find = |same: &dyn Fn(&str) -> bool| self.levels.iter().position(|level| same(&level.key));
        let folded = |text: &str| composed(text.trim()).to_lowercase();
        let index = find(&|key| key == text)
            .or_else(|| find(&|key| folded(key) == folded(text)))
            .or_else(|| plain_number(text).and_then(|number| find(&|key| plain_number(key) == Some(number))));
        index.map(|index| Pick { factor: self, index })
    }

    /// Makes `key` a level that a row may have, and gives its index.
    pub fn admit(&mut self, key: &str) -> usize {
        self.levels.iter().position(|level| level.key == key).unwrap_or_else(|| {
            self.levels.push(Level { key: key.to_owned(), ..Level::default() });
            self.levels.len() - 1
        })
    }

    /// The index of a row's level. A numeric factor takes any number. The error says what was expected.
    pub fn see(&mut self, text: &str) -> Result<usize, String> {
        let index = match self.pick(text).map(|pick| pick.index) {
            Some(index) => index,
            None if !self.numeric => return Err(format!("one of {}", listed(self.levels.iter().map(|l| &l.key)))),
            None if self.levels.len() >= MOST_LEVELS => return Err(format!("at most {MOST_LEVELS} different numbers")),
            None => self.admit(&plain_number(text).ok_or("a number")?.to_string()),
        };
        self.levels[index].seen = true;
        Ok(index)
    }
}

impl Serialize for Factor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { name, between, numeric, .. } = self;
        serde_json::json!({"name": name, "levels": self.picks(), "between": between, "numeric": numeric})
            .serialize(serializer)
    }
}

/// One level of one factor. In JSON it is the level's key.
#[derive(Clone, Copy, Debug)]
pub struct Pick<'a> {
    pub factor: &'a Factor,
    pub index: usize,
}

impl<'a> Pick<'a> {
    pub fn level(self) -> &'a Level {
        &self.factor.levels[self.index]
    }

    pub fn key(self) -> &'a str {
        &self.level().key
    }

    pub fn is_used(self) -> bool {
        self.level().planned || self.level().seen
    }

    /// The value of a numeric level, and the index of any other.
    pub fn position(self) -> f64 {
        plain_number(self.key()).filter(|_| self.factor.numeric).unwrap_or(self.index as f64)
    }

    /// One vague level gives them all their factor's name, so that they read alike.
    fn is_vague(self) -> bool {
        let is_vague = |key: &str| {
            key.chars().count() < 2
                || VAGUE.iter().any(|word| word.eq_ignore_ascii_case(key))
                || key.parse::<f64>().is_ok()
        };
        self.factor.numeric || self.factor.levels.iter().any(|level| level.names.is_none() && is_vague(&level.key))
    }

    pub fn name(self) -> String {
        match &self.level().names {
            Some([name, _]) => name.clone(),
            None if self.is_vague() => format!("{} = {}", self.factor.name, self.key()),
            None => self.key().to_owned(),
        }
    }

    /// "OR − SL", or "aid: grid − none".
    pub fn against(self, sign: char, other: Self) -> String {
        match self.level().names.is_none() && self.is_vague() {
            true => format!("{}: {} {sign} {}", self.factor.name, self.key(), other.key()),
            false => format!("{} {sign} {}", self.name(), other.name()),
        }
    }

    pub fn long_name(self) -> String {
        self.level().names.as_ref().map_or_else(|| self.name(), |[_, long]| long.clone())
    }

    /// "with SL leaders", or "in the pie condition".
    pub fn phrase(self) -> String {
        if self.level().names.is_some() || self.is_vague() {
            format!("with {}", self.long_name())
        } else {
            format!("in the {} {}", self.key(), if self.factor.between { "group" } else { "condition" })
        }
    }
}

impl PartialEq for Pick<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.factor.index, self.index) == (other.factor.index, other.index)
    }
}

impl Serialize for Pick<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}
