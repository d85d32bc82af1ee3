//! What an export's tables hold, once read.

use std::collections::HashMap;
use std::hash::Hash;

use crate::levels::Status;

#[derive(Debug)]
pub struct Participant {
    pub id: String,
    pub version: u32,
    pub status: Status,
    pub stage: String,
    /// The researcher's reason, if they excluded this person.
    pub excluded: Option<String>,
    pub block_order: Option<u32>,
    /// Their level of each factor that varies between participants.
    pub group: Condition,
    pub list: String,
    pub attention_failed: u32,
    pub catch_failed: u32,
    pub duration_s: Option<f64>,
    pub pointer_type: String,
    /// None if the export does not name it.
    pub browser: Option<&'static str>,
    /// In the order shown, without catch trials.
    pub trials: Vec<Trial>,
    /// The numbers of the catch trials.
    pub catch_trials: Vec<u32>,
    /// By question, trial and condition.
    pub answers: Vec<Answer>,
    pub thresholds: Vec<Threshold>,
}

/// A set, and the index of the level of each factor, as far as they apply.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    pub set: Option<usize>,
    pub levels: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub number: u32,
    pub block: u32,
    pub set: u32,
    /// An index into the export's conditions.
    pub condition: u32,
    /// An index into the export's items.
    pub item: Option<u32>,
    /// None where nothing is right.
    pub correct: Option<bool>,
    pub timed_out: bool,
    pub rt_ms: f64,
    pub reply: Reply,
    /// A bit for each of the export's flags.
    pub flags: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Reply {
    None,
    /// An index into the export's choices.
    Choice(u32),
    Number(f64),
    /// A number, where another one was right.
    Estimate {
        response: f64,
        expected: f64,
    },
}

impl Trial {
    pub fn has_flag(&self, bit: usize) -> bool {
        self.flags >> bit & 1 == 1
    }
}

/// The trial with that number, among trials in order.
pub fn numbered<T: std::borrow::Borrow<Trial>>(trials: &[T], number: u32) -> Option<&Trial> {
    trials.binary_search_by_key(&number, |trial| trial.borrow().number).ok().map(|index| trials[index].borrow())
}

#[derive(Debug)]
pub struct Answer {
    /// An index into the study's questions.
    pub question: usize,
    /// The number of the trial that it followed.
    pub trial: Option<u32>,
    pub condition: u32,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    Number(f64),
    Text(String),
    /// The options that were ticked, or all of them with the best first.
    Options(Vec<String>),
}

#[derive(Debug)]
pub struct Threshold {
    pub condition: u32,
    /// None if the staircase never turned.
    pub value: Option<f64>,
    pub converged: bool,
}

/// Numbers different values in the order in which they come.
pub struct Register<T> {
    pub values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Register<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Ord + Hash> Register<T> {
    pub fn number(&mut self, value: &T) -> u32 {
        self.numbers.get(value).copied().unwrap_or_else(|| {
            let number = self.values.len() as u32;
            self.values.push(value.clone());
            self.numbers.insert(value.clone(), number);
            number
        })
    }

    /// The values in order, and the new number for each old one.
    pub fn sorted(self) -> (Vec<T>, Vec<u32>) {
        let mut sorted = self.values.clone();
        sorted.sort();
        let numbers = self.values.iter().map(|value| sorted.partition_point(|other| other < value) as u32).collect();
        (sorted, numbers)
    }
}
