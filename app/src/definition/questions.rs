//! The questions of the questionnaire and demographics stages.

use super::table::{Table, as_number, flag, name, number, text, whole, word};
use serde::{Deserialize, Serialize};
use toml::de::DeValue;

const LARGEST_NUMBER: f64 = 1e9;

crate::words!(QuestionStage { Questionnaire = "questionnaire", Demographics = "demographics" });
crate::words!(QuestionKind { Likert = "likert", Choice = "choice", Number = "number", Text = "text" });

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    pub id: String,
    pub stage: QuestionStage,
    pub kind: QuestionKind,
    pub prompt: String,
    pub required: bool,
    /// Asked once for each combination of leader and labels.
    pub per_variant: bool,
    pub points: Option<u32>,
    pub low: Option<String>,
    pub high: Option<String>,
    pub options: Vec<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The answer that passes, if this is an attention check.
    pub expect: Option<String>,
}

impl Question {
    /// The answers to choose from; none for a number or a text.
    pub fn choices(&self) -> Vec<String> {
        match self.points {
            Some(points) => (1..=points).map(|point| point.to_string()).collect(),
            None => self.options.clone(),
        }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.min.unwrap_or(0.0), self.max.unwrap_or(LARGEST_NUMBER))
    }
}

pub(super) fn read(root: &Table) -> Vec<Question> {
    let mut ids = Vec::new();
    root.sections("questions", 60, |table| {
        let question = read_one(table);
        if !question.id.is_empty() && ids.contains(&question.id) {
            table.reject("id", format!("two questions have the id `{}`", question.id), "Give each its own id.");
        }
        ids.push(question.id.clone());
        Some(question)
    })
}

fn read_one(table: &Table) -> Question {
    table.require("id", "\"comfort\"");
    table.require("kind", "\"likert\"");
    table.require("prompt", "\"How comfortable was this?\"");
    let kind = table.value("kind", word(QuestionKind::ALL));
    let stage = table.value("stage", word(QuestionStage::ALL)).unwrap_or(QuestionStage::Questionnaire);
    let bound = |key| table.value(key, number(-LARGEST_NUMBER..=LARGEST_NUMBER));
    let answer = |value: &DeValue| as_number(value).map_or_else(|| text(value), |n| Ok(n.to_string()));
    let mut question = Question {
        id: table.value("id", name).unwrap_or_default(),
        stage,
        kind: kind.unwrap_or(QuestionKind::Text),
        prompt: table.value("prompt", text).unwrap_or_default(),
        required: table.value("required", flag).unwrap_or(stage == QuestionStage::Questionnaire),
        per_variant: table.value("per_variant", flag).unwrap_or(false),
        points: table.value("points", whole(2..=11)),
        low: table.value("low", text),
        high: table.value("high", text),
        options: table.list("options", 2..=40, answer).unwrap_or_default(),
        min: bound("min"),
        max: bound("max"),
        expect: table.value("expect", answer),
    };
    let Some(kind) = kind else { return question };
    for (owner, keys) in [
        (QuestionKind::Likert, &["points", "low", "high"][..]),
        (QuestionKind::Choice, &["options"]),
        (QuestionKind::Number, &["min", "max"]),
    ] {
        for key in keys.iter().filter(|key| owner != kind && table.has(key)) {
            table.reject(
                key,
                format!("a {kind} question has no `{key}`"),
                format!("Remove it, or set kind = \"{owner}\"."),
            );
        }
    }
    match kind {
        QuestionKind::Likert => question.points = question.points.or(Some(5)),
        QuestionKind::Choice => table.require("options", "[\"Yes\", \"No\"]"),
        QuestionKind::Number if question.range().0 > question.range().1 => {
            table.reject("max", "`max` is below `min`", "Raise `max`, or set a lower `min` (the default is 0).");
        }
        QuestionKind::Number | QuestionKind::Text => {}
    }
    if question.per_variant && stage == QuestionStage::Demographics {
        table.reject("per_variant", "demographics are not asked for each variant", "Remove `per_variant` or `stage`.");
    }
    if let Some(expected) = &question.expect
        && crate::questionnaire::accept(&question, expected).is_err()
    {
        table.reject(
            "expect",
            format!("no participant can answer `{expected}`"),
            "Expect one of the question's own answers.",
        );
    }
    question
}
