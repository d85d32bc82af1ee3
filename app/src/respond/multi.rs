//! Any number of several options, ticked by pointer or keys and then confirmed.

use super::choice::{self, Single};
use super::way::{Aim, Row, RowFault, Way, confirmation, index, is_named};
use crate::item::{Choice, Item};
use crate::markup::*;
use crate::reading::table::Table;
use crate::strings::Strings;
use rand::{Rng, RngCore};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeSet;

pub(super) const KEYS: &[&str] = choice::KEYS;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Multi(Single);

pub(super) fn read(set: &Table) -> Multi {
    Multi(choice::read(set))
}

impl Way for Multi {
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault> {
        self.0.prepare(row)
    }

    fn view(&self, item: &Item, strings: &Strings) -> Markup {
        let boxes = item.options.iter().enumerate().map(|(index, option)| {
            view! { <label class="choice"><input type="checkbox" />{self.0.key_cap(index, strings)}{option.value.clone()}</label> }.markup()
        });
        (boxes.collect_view(), confirmation(strings, strings.get("multi_missing"))).markup()
    }

    fn response(&self, item: &Item, pick: &Value) -> Result<String, String> {
        let picks = pick.as_array().filter(|picks| !picks.is_empty()).ok_or("pick must list at least one option")?;
        let picks: BTreeSet<usize> = picks.iter().map(index).collect::<Result<_, _>>()?;
        let values: Vec<&str> =
            picks.into_iter().map(|index| Ok(item.option(index)?.value.as_str())).collect::<Result<_, String>>()?;
        Ok(values.join("|"))
    }

    fn simulate(&self, item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value {
        let count = item.options.len();
        let slip = (!aim.right || item.answer.is_none()).then(|| rng.random_range(0..count));
        let picks: Vec<usize> = (0..count).filter(|index| is_named(item, *index) != (slip == Some(*index))).collect();
        if picks.is_empty() { vec![(slip.unwrap_or(0) + 1) % count].into() } else { picks.into() }
    }

    fn is_right(&self, response: &str, answer: &str) -> bool {
        response == answer
    }

    fn keys(&self) -> &[String] {
        self.0.keys()
    }
}
