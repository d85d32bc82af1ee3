//! What a way to respond must know, and what several of them share.

use crate::item::{Choice, Item};
use crate::markup::*;
use crate::picture::Picture;
use crate::reading::problem::{Fault, suggest};
use crate::strings::Strings;
use rand::RngCore;
use rand::seq::IndexedRandom;
use serde_json::Value;

/// What a table's row says about its response.
pub struct Row<'a> {
    pub picture: Option<&'a Picture>,
    /// In place of the set's.
    pub options: Option<Vec<String>>,
    pub answer: Option<&'a str>,
    /// The answer, if the table's way of writing numbers makes it one.
    pub number: Option<f64>,
}

/// The column at fault, and the fault.
pub type RowFault = (&'static str, Fault);

/// How a simulated person does in one trial.
#[derive(Clone, Copy)]
pub struct Aim {
    /// Where there are options.
    pub right: bool,
    /// Where the answer is a number: how far they are off.
    pub error: f64,
}

impl Aim {
    pub const PERFECT: Self = Self { right: true, error: 0.0 };
}

pub trait Way {
    /// A row's options, and its right answer written as a response is.
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault>;

    /// The controls below the stimulus.
    fn view(&self, item: &Item, strings: &Strings) -> Markup;

    /// The response as it is stored, from the `pick` that the script sent.
    fn response(&self, item: &Item, pick: &Value) -> Result<String, String>;

    /// A `pick` as the script would send it.
    fn simulate(&self, item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value;

    /// By default, any one of the answers that `|` divides is right.
    fn is_right(&self, response: &str, answer: &str) -> bool {
        answer.split('|').any(|right| right == response)
    }

    /// The least and greatest response, if responses are numbers.
    fn range(&self) -> Option<(f64, f64)> {
        None
    }

    /// The keys that answer, if a keyboard is needed.
    fn keys(&self) -> &[String] {
        &[]
    }

    /// Whether the answer is given in the picture, which must then stay to be pointed at.
    fn is_in_picture(&self) -> bool {
        false
    }
}

pub(super) fn index(pick: &Value) -> Result<usize, String> {
    pick.as_u64().map(|index| index as usize).ok_or(format!("{pick} is not the number of a candidate"))
}

/// The options that an answer names, in their own order and spelling, joined by `|`.
pub(super) fn named_options(answer: &str, options: &[Choice], kind: &str) -> Result<String, RowFault> {
    let mut named = Vec::new();
    for written in answer.split('|').map(str::trim) {
        let exact = options.iter().position(|option| option.value == written);
        let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        let alike = |option: &Choice| {
            option.value.to_lowercase() == written.to_lowercase()
                || number(written).is_some_and(|n| number(&option.value) == Some(n))
        };
        let Some(index) = exact.or_else(|| options.iter().position(alike)) else {
            let known: Vec<&str> = options.iter().map(|option| option.value.as_str()).collect();
            return Err(("answer", Fault::new(format!("`{written}` is no {kind}"), suggest(written, &known))));
        };
        named.push(index);
    }
    named.sort_unstable();
    named.dedup();
    Ok(named.iter().map(|index| options[*index].value.as_str()).collect::<Vec<_>>().join("|"))
}

pub(super) fn is_named(item: &Item, index: usize) -> bool {
    item.answer.iter().flat_map(|answer| answer.split('|')).any(|right| right == item.options[index].value)
}

/// One option, right or wrong as aimed. Where there is no such option, any.
pub(super) fn simulate_one(item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value {
    let all: Vec<usize> = (0..item.options.len()).collect();
    let fitting: Vec<usize> = all.iter().copied().filter(|index| is_named(item, *index) == aim.right).collect();
    fitting.choose(rng).or_else(|| all.choose(rng)).copied().into()
}

/// The button that ends a response of several steps, and the place for what is wrong with it.
pub(super) fn confirmation(strings: &Strings, problem: String) -> Markup {
    view! { <button class="primary">{strings.get("confirm")}</button><p class="field-error" role="alert" hidden>{problem}</p> }.markup()
}
