//! A number set with a slider, which has no thumb until it is touched and so suggests nothing.

use super::number::{self, Number};
use super::way::{Aim, Row, RowFault, Way, confirmation};
use crate::item::{Choice, Item};
use crate::markup::*;
use crate::reading::table::{Table, text};
use crate::slider::{Track, usual_step};
use crate::strings::Strings;
use rand::RngCore;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) const KEYS: &[&str] = &["min", "max", "step", "tolerance", "unit", "low", "high"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Slider {
    #[serde(flatten)]
    number: Number,
    low: Option<String>,
    high: Option<String>,
}

pub(super) fn read(set: &Table) -> Slider {
    let mut number = number::read_within(set, Some((0.0, 100.0)));
    number.step = number.step.or(Some(usual_step(number.limits())));
    Slider { number, low: set.value("low", text), high: set.value("high", text) }
}

impl Way for Slider {
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault> {
        self.number.prepare(row)
    }

    fn view(&self, _: &Item, strings: &Strings) -> Markup {
        let track = Track {
            name: "pick",
            label: &strings.get("your_answer"),
            range: self.number.limits(),
            step: self.number.step,
            ends: (self.low.as_deref(), self.high.as_deref()),
            unit: self.number.unit.as_deref(),
            value: None,
        };
        (track.view(), confirmation(strings, strings.get("slider_missing"))).markup()
    }

    fn response(&self, item: &Item, pick: &Value) -> Result<String, String> {
        self.number.response(item, pick)
    }

    fn simulate(&self, item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value {
        self.number.simulate(item, aim, rng)
    }

    fn is_right(&self, response: &str, answer: &str) -> bool {
        self.number.is_right(response, answer)
    }

    fn range(&self) -> Option<(f64, f64)> {
        self.number.range()
    }
}
