//! A typed number.

use super::way::{Aim, Row, RowFault, Way, confirmation};
use crate::item::{Choice, Item};
use crate::markup::*;
use crate::reading::problem::Fault;
use crate::reading::table::{Table, number, text};
use crate::strings::Strings;
use rand::RngCore;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) const KEYS: &[&str] = &["min", "max", "step", "tolerance", "unit"];
const LARGEST: f64 = 1e9;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Number {
    pub(super) min: Option<f64>,
    pub(super) max: Option<f64>,
    pub(super) step: Option<f64>,
    /// How far off a response may be and still count as right.
    tolerance: f64,
    pub(super) unit: Option<String>,
}

pub(super) fn read(set: &Table) -> Number {
    read_within(set, None)
}

/// `usual` is the range of a set that names none.
pub(super) fn read_within(set: &Table, usual: Option<(f64, f64)>) -> Number {
    let settings = Number {
        min: set.value("min", number(-LARGEST..=LARGEST)).or(usual.map(|(min, _)| min)),
        max: set.value("max", number(-LARGEST..=LARGEST)).or(usual.map(|(_, max)| max)),
        step: set.value("step", number(1e-6..=LARGEST)),
        tolerance: set.value("tolerance", number(0.0..=LARGEST)).unwrap_or(0.0),
        unit: set.value("unit", text),
    };
    let (min, max) = settings.limits();
    if min >= max {
        set.reject("max", format!("the range from {min} to {max} is empty"), "Set `max` above `min`.");
    } else if settings.step.is_some_and(|step| step > max - min) {
        set.reject("step", "`step` is larger than the range", "Use a smaller one.");
    }
    settings
}

/// Without the last digits that adding up steps leaves.
fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}

impl Number {
    pub(super) fn limits(&self) -> (f64, f64) {
        (self.min.unwrap_or(-LARGEST), self.max.unwrap_or(LARGEST))
    }

    /// The nearest response that can be given.
    fn nearest(&self, value: f64) -> f64 {
        let ((min, max), base) = (self.limits(), self.min.unwrap_or(0.0));
        let value = value.clamp(min, max);
        let Some(step) = self.step else { return tidy(value) };
        let stepped = tidy(base + ((value - base) / step).round() * step);
        if stepped > max { tidy(stepped - step) } else { stepped }
    }
}

impl Way for Number {
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault> {
        let Some(written) = row.answer else { return Ok((Vec::new(), None)) };
        let (min, max) = self.limits();
        match row.number {
            Some(answer) if (min..=max).contains(&answer) => Ok((Vec::new(), Some(tidy(answer).to_string()))),
            Some(answer) => Err((
                "answer",
                Fault::new(format!("{answer} is not from {min} to {max}"), "Correct it, or the set's `min` and `max`."),
            )),
            None => Err((
                "answer",
                Fault::new(format!("`{written}` is not a number"), "Write the number alone, or nothing."),
            )),
        }
    }

    fn view(&self, _: &Item, strings: &Strings) -> Markup {
        let (min, max) = self.limits();
        let range = match self.min.zip(self.max) {
            Some(_) => strings.fill("answer_number", &[("min", &min), ("max", &max)]),
            None => strings.get("number_missing"),
        };
        let step = self.step.map(|step| strings.fill("number_step", &[("step", &step)]));
        let problem = [Some(range), step].into_iter().flatten().collect::<Vec<_>>().join(" ");
        // A text field, since one of type number drops a decimal comma unsaid in some browsers.
        let field = view! {
            <label><input inputmode=if min < 0.0 { "text" } else { "decimal" } size="8" autocomplete="off" aria-label=strings.get("your_answer")
                data-min=min data-max=max data-base=self.min data-step=self.step />" "{self.unit.clone()}</label>
        };
        (field.markup(), confirmation(strings, problem)).markup()
    }

    fn response(&self, _: &Item, pick: &Value) -> Result<String, String> {
        let (min, max) = self.limits();
        let value = pick.as_f64().map(tidy).filter(|value| (tidy(min)..=tidy(max)).contains(value));
        value.map(|value| value.to_string()).ok_or(format!("{pick} is not a number from {min} to {max}"))
    }

    fn simulate(&self, item: &Item, aim: Aim, _: &mut dyn RngCore) -> Value {
        let (min, max) = self.range().unwrap_or_default();
        let truth = item.answer.as_ref().and_then(|answer| answer.parse().ok()).unwrap_or((min + max) / 2.0);
        self.nearest(truth + (aim.error * 1e3).round() / 1e3).into()
    }

    fn is_right(&self, response: &str, answer: &str) -> bool {
        let numbers = response.parse::<f64>().ok().zip(answer.parse::<f64>().ok());
        numbers.is_some_and(|(response, answer)| (response - answer).abs() <= self.tolerance + 1e-9)
    }

    fn range(&self) -> Option<(f64, f64)> {
        Some(match (self.min, self.max) {
            (Some(min), max) => (min, max.unwrap_or(min + 100.0)),
            (None, max) => (max.unwrap_or(100.0) - 100.0, max.unwrap_or(100.0)),
        })
    }
}
