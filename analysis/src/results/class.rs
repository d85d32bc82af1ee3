//! A class: the trials or answers that have certain levels.

use serde::{Serialize, Serializer};

use crate::export::factor::Pick;
use crate::export::records::Condition;

/// In JSON, each factor's name with its level. Without levels it holds everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class<'a>(Vec<Pick<'a>>);

impl<'a> Class<'a> {
    pub fn of(picks: impl IntoIterator<Item = Pick<'a>>) -> Self {
        let mut picks: Vec<_> = picks.into_iter().collect();
        picks.sort_by_key(|pick| pick.factor.index);
        Self(picks)
    }

    /// Every combination of one level from each list. The last varies fastest.
    pub fn crossed(lists: &[Vec<Pick<'a>>]) -> Vec<Self> {
        lists.iter().fold(vec![Self::default()], |classes, picks| {
            classes.iter().flat_map(|class| picks.iter().map(|&pick| class.with(pick))).collect()
        })
    }

    pub fn with(&self, pick: Pick<'a>) -> Self {
        Self::of(self.0.iter().copied().chain([pick]))
    }

    pub fn picks(&self) -> &[Pick<'a>] {
        &self.0
    }

    pub fn holds(&self, condition: &Condition) -> bool {
        self.0.iter().all(|pick| condition.levels[pick.factor.index] == Some(pick.index))
    }

    /// The levels that vary between participants. Classes of different groups share nobody.
    pub fn group(&self) -> Self {
        Self(self.0.iter().copied().filter(|pick| pick.factor.between).collect())
    }

    pub fn name(&self) -> String {
        self.0.iter().map(|pick| pick.name()).collect::<Vec<_>>().join(", ")
    }

    /// "with SL leaders and uniform labels".
    pub fn phrase(&self) -> String {
        match self.0.as_slice() {
            [only] => only.phrase(),
            picks => format!("with {}", picks.iter().map(|pick| pick.long_name()).collect::<Vec<_>>().join(" and ")),
        }
    }
}

impl Serialize for Class<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|pick| (&pick.factor.name, pick)))
    }
}
