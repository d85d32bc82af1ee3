//! Factors, and the settings that a set of items shares.

use crate::item::{File, Item, LIST, Levels, Purpose};
use crate::respond::Response;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The most combinations of between levels and lists.
pub(crate) const MAX_GROUPS: usize = 1_024;

crate::words!(BlockOrder { Balanced = "balanced", Shuffled = "shuffled" });
crate::words!(Source { Orbital = "orbital", Table = "table" });

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Factor {
    pub name: String,
    pub levels: Vec<String>,
    /// Whether each participant gets one level.
    pub between: bool,
}

/// A least and a most in milliseconds, between which each trial gets a seeded draw.
pub type Span = (f64, f64);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Phases {
    pub gap_ms: Option<Span>,
    pub fixation_ms: Option<Span>,
    pub exposure_ms: Option<Span>,
    pub mask: Option<File>,
    /// Without it, a mask stays until the answer.
    pub mask_ms: Option<Span>,
    pub time_limit_s: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StaircaseRule {
    pub column: String,
    /// Right answers in a row that make it harder.
    pub down: u32,
    /// Wrong answers in a row that make it easier.
    pub up: u32,
    pub reversals: usize,
    pub max_trials: usize,
}

/// Markdown.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SetTexts {
    /// On the set's first page.
    pub instructions: String,
    pub practice: String,
    pub trials: String,
}

/// Stored as JSON, so a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TrialSet {
    pub name: String,
    pub source: Source,
    pub response: Response,
    /// The factors of which its items have a level.
    pub factors: Vec<String>,
    /// Those that vary within a participant.
    pub within: Vec<String>,
    pub block_by: Vec<String>,
    /// The levels of `block_by` in each block. There is at least one.
    pub blocks: Vec<Levels>,
    pub repetitions: usize,
    pub draw: Option<usize>,
    pub shuffle: bool,
    pub phases: Phases,
    pub width_mm: Option<f64>,
    pub texts: SetTexts,
    pub practice_attempts: Option<u32>,
    /// Whether a wrong try in practice is told what is right.
    pub tells_answer: bool,
    pub follow_up: Vec<String>,
    pub staircase: Option<StaircaseRule>,
    /// The most trials, and practice trials, that one participant gets.
    pub trials: usize,
    pub practice: usize,
}

impl Factor {
    pub fn is_numeric(&self) -> bool {
        self.levels.iter().all(|level| level.parse::<f64>().is_ok_and(f64::is_finite))
    }
}

/// Every combination of the factors' levels. The last factor changes fastest.
pub fn combinations<'a>(factors: impl IntoIterator<Item = &'a Factor>) -> Vec<Levels> {
    factors.into_iter().fold(vec![Levels::new()], |known, factor| {
        let with = |levels: &Levels, level: &String| {
            levels.clone().into_iter().chain([(factor.name.clone(), level.clone())]).collect()
        };
        known.iter().flat_map(|levels| factor.levels.iter().map(move |level| with(levels, level))).collect()
    })
}

/// What participants are divided by: the between factors, and the lists as one more.
pub fn dividers(factors: &[Factor], lists: &[String]) -> Vec<Factor> {
    let list = (!lists.is_empty()).then(|| Factor { name: LIST.into(), levels: lists.to_vec(), between: true });
    factors.iter().filter(|factor| factor.between).cloned().chain(list).collect()
}

impl TrialSet {
    /// The numbers of a group's trials among `items`, by their combination of levels within a participant.
    pub fn cells<'a>(
        &self,
        items: impl Iterator<Item = (usize, &'a Item)>,
        group: &Levels,
    ) -> BTreeMap<Levels, Vec<usize>> {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for (number, item) in items.filter(|(_, item)| item.purpose == Purpose::Trial && item.suits(group)) {
            cells.entry(item.levels_of(&self.within)).or_default().push(number);
        }
        cells
    }

    /// Practice has none.
    pub fn time_limit_s(&self, item: &Item) -> Option<f64> {
        item.time_limit_s.or(self.phases.time_limit_s).filter(|_| item.purpose != Purpose::Practice)
    }

    pub fn width_mm(&self, item: &Item) -> Option<f64> {
        item.width_mm.or(self.width_mm)
    }
}
