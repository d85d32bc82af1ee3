//! One of several options, by a button or a key.

use super::way::{Aim, Row, RowFault, Way, index, named_options, simulate_one};
use crate::item::{Choice, Item};
use crate::markup::*;
use crate::reading::problem::Fault;
use crate::reading::table::{Table, text_or_number};
use crate::strings::Strings;
use rand::RngCore;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use toml::de::DeValue;

pub(super) const KEYS: &[&str] = &["options", "keys"];
const MAX_OPTIONS: usize = 40;
/// As a browser names them, as a definition may, and as a participant is shown them.
const NAMED_KEYS: [(&str, &str, &str); 4] =
    [("arrowleft", "left", "←"), ("arrowright", "right", "→"), ("arrowup", "up", "↑"), ("arrowdown", "down", "↓")];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Single {
    options: Vec<String>,
    /// In lower case, as a browser names them.
    keys: Vec<String>,
}

pub(super) fn read(set: &Table) -> Single {
    let option = |value: &DeValue| {
        Some(text_or_number(value)?).filter(|text| !text.contains('|')).ok_or("Leave out the |.".to_owned())
    };
    let options = set.list("options", 2..=MAX_OPTIONS, option).unwrap_or_default();
    let keys = set.list("keys", 2..=MAX_OPTIONS, key).unwrap_or_default();
    if !keys.is_empty() && !options.is_empty() && keys.len() != options.len() {
        set.reject(
            "keys",
            format!("there are {} keys for {} options", keys.len(), options.len()),
            "List one key for each option.",
        );
    }
    Single { options, keys }
}

fn key(value: &DeValue) -> Result<String, String> {
    let written = if value.as_str() == Some(" ") { "space".to_owned() } else { text_or_number(value)?.to_lowercase() };
    match NAMED_KEYS.iter().find(|(name, short, sign)| [name, short, sign].contains(&&written.as_str())) {
        Some((name, ..)) => Ok((*name).to_owned()),
        None if written == "space" => Ok(" ".to_owned()),
        None if written.chars().count() == 1 => Ok(written),
        None => Err("Write one letter or digit, or left, right, up, down or space.".to_owned()),
    }
}

impl Single {
    /// The key of an option, for the script and for the eye.
    pub(super) fn key_cap(&self, index: usize, strings: &Strings) -> Option<Markup> {
        let key = self.keys.get(index)?;
        let sign = NAMED_KEYS.iter().find(|(name, ..)| name == key).map(|(.., sign)| (*sign).to_owned());
        let cap = if key == " " { strings.get("key_space") } else { sign.unwrap_or(key.to_uppercase()) };
        Some(view! { <kbd data-key=key.clone()>{cap}</kbd> }.markup())
    }
}

impl Way for Single {
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault> {
        let options = row.options.unwrap_or_else(|| self.options.clone());
        let fault = if !(2..=MAX_OPTIONS).contains(&options.len()) {
            let remedy =
                format!("List from 2 to {MAX_OPTIONS}: in the set's `options`, or in this column with | between them.");
            Some(Fault::new(format!("this row has {} options", options.len()), remedy))
        } else if !self.keys.is_empty() && self.keys.len() != options.len() {
            Some(Fault::new(
                format!("there are {} options for {} keys", options.len(), self.keys.len()),
                "List one option for each key.",
            ))
        } else {
            let twice = options.iter().enumerate().find(|(index, option)| options[..*index].contains(option));
            twice.map(|(_, option)| Fault::new(format!("`{option}` is listed twice"), "Remove one."))
        };
        if let Some(fault) = fault {
            return Err(("options", fault));
        }
        let options: Vec<Choice> = options.into_iter().map(Choice::new).collect();
        let answer = row.answer.map(|answer| named_options(answer, &options, "option")).transpose()?;
        Ok((options, answer))
    }

    fn view(&self, item: &Item, strings: &Strings) -> Markup {
        let options = item.options.iter().enumerate().map(|(index, option)| match self.key_cap(index, strings) {
            Some(cap) => view! { <span class="key">{cap}{option.value.clone()}</span> }.markup(),
            None => view! { <button type="button">{option.value.clone()}</button> }.markup(),
        });
        options.collect_view().markup()
    }

    fn response(&self, item: &Item, pick: &Value) -> Result<String, String> {
        Ok(item.option(index(pick)?)?.value.clone())
    }

    fn simulate(&self, item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value {
        simulate_one(item, aim, rng)
    }

    fn keys(&self) -> &[String] {
        &self.keys
    }
}
