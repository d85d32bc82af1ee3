//! Questions, and the scales that are scored from them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::json::null_as_default;
use crate::input::quoted;

const MOST_QUESTIONS: usize = 500;
const MOST_POINTS: u32 = 101;
/// As in the tables, so that no sum of cubes leaves `f64`.
const LARGEST: f64 = 1e50;

#[derive(Debug, Deserialize, Serialize)]
pub struct Question {
    pub id: String,
    pub stage: QuestionStage,
    pub kind: QuestionKind,
    pub prompt: String,
    #[serde(default)]
    pub per_variant: bool,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing)]
    pub points: u32,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "String::is_empty")]
    pub low: String,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "String::is_empty")]
    pub high: String,
    #[serde(default, skip_serializing)]
    pub min: Option<f64>,
    #[serde(default, skip_serializing)]
    pub max: Option<f64>,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing)]
    pub options: Vec<String>,
    #[serde(default)]
    pub attention_check: bool,
    /// The place among the study's questions.
    #[serde(skip)]
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionStage {
    /// After each trial of the sets that name the question.
    Trials,
    Questionnaire,
    Demographics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionKind {
    Likert,
    Choice,
    Multi,
    Ranking,
    Number,
    Slider,
    Text,
}

impl Question {
    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, QuestionKind::Likert | QuestionKind::Number | QuestionKind::Slider)
    }

    /// The least and the greatest possible answer.
    pub fn ends(&self) -> Option<[f64; 2]> {
        match self.kind {
            QuestionKind::Likert => Some([1.0, f64::from(self.points)]),
            _ => Some([self.min?, self.max?]).filter(|[min, max]| min < max && (max - min).max(min.abs()) <= LARGEST),
        }
    }
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Scale {
    pub id: String,
    #[serde(default, deserialize_with = "null_as_default")]
    pub title: String,
    pub items: Vec<String>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub reversed: Vec<String>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub subscales: BTreeMap<String, Vec<String>>,
    pub total: Option<bool>,
    #[serde(default)]
    pub score: Scoring,
    /// The least and the greatest possible score are mapped onto this.
    pub range: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    #[default]
    Mean,
    Sum,
}

pub fn check(questions: &[Question], scales: &[Scale]) -> Result<(), String> {
    if questions.len().max(scales.len()) > MOST_QUESTIONS {
        return Err(format!("there are more than {MOST_QUESTIONS} questions or scales"));
    }
    let mut ids = BTreeSet::new();
    for question in questions {
        let id = quoted(&question.id);
        if !ids.insert(&question.id) {
            return Err(format!("two questions have the id {id}"));
        }
        if question.kind == QuestionKind::Likert && !(2..=MOST_POINTS).contains(&question.points) {
            return Err(format!("the scale of question {id} must have 2 to {MOST_POINTS} points"));
        }
    }
    scales.iter().try_for_each(|scale| {
        check_scale(scale, questions).map_err(|cause| format!("scale {}: {cause}", quoted(&scale.id)))
    })
}

fn check_scale(scale: &Scale, questions: &[Question]) -> Result<(), String> {
    if scale.items.is_empty() || scale.subscales.values().any(Vec::is_empty) {
        return Err("a score needs at least one item".to_owned());
    }
    if scale.range.is_some_and(|range| range.iter().any(|end| end.abs() > LARGEST)) {
        return Err("its range is too large".to_owned());
    }
    for id in scale.items.iter().chain(scale.subscales.values().flatten()) {
        let question = questions.iter().find(|question| question.id == *id && question.is_numeric());
        let question = question.ok_or_else(|| format!("{} is no question with a number as its answer", quoted(id)))?;
        if question.ends().is_none() && (scale.range.is_some() || scale.reversed.contains(id)) {
            return Err(format!("{} needs min and max to be reversed or mapped onto a range", quoted(id)));
        }
    }
    Ok(())
}
