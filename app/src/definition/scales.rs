//! `[[scales]]`: scores that the report makes of several questions.

use crate::question::{Question, QuestionKind};
use crate::reading::problem::suggest;
use crate::reading::table::{Table, flag, name, number, text, word};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use toml::de::DeValue;

crate::words!(Score { Mean = "mean", Sum = "sum" });

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scale {
    pub id: String,
    pub title: String,
    pub items: Vec<String>,
    pub reversed: Vec<String>,
    pub subscales: BTreeMap<String, Vec<String>>,
    /// Whether the items also have one score together.
    pub total: bool,
    pub score: Score,
    /// What the least and the greatest possible score become.
    pub range: Option<Vec<f64>>,
}

fn one_of(ids: &[String]) -> impl Fn(&DeValue) -> Result<String, String> {
    move |value| {
        let id = name(value)?;
        if ids.contains(&id) { Ok(id) } else { Err(suggest(&id, ids)) }
    }
}

pub(super) fn read(root: &Table, questions: &[Question]) -> Vec<Scale> {
    let mut ids: Vec<String> = questions.iter().map(|question| question.id.clone()).collect();
    let numeric: Vec<String> =
        questions.iter().filter(|question| question.is_numeric()).map(|question| question.id.clone()).collect();
    root.sections("scales", 40, |table| {
        table.require("id", "\"usability\"");
        let id = table.value("id", name).unwrap_or_default();
        if ids.contains(&id) {
            table.reject("id", format!("a question or another scale has the id `{id}`"), "Give each its own id.");
        }
        ids.push(id.clone());
        let item = |value: &DeValue| {
            one_of(&numeric)(value).map_err(|remedy| format!("Name a likert, slider or number question. {remedy}"))
        };
        let subscales: BTreeMap<_, _> = table.section("subscales", |parts| {
            parts.keys().filter_map(|key| Some((key.to_lowercase(), parts.list(key, 1..=100, item)?))).collect()
        });
        if !table.has("subscales") {
            table.require("items", "[\"easy\", \"clear\"]");
        }
        let mut items = table.list("items", 2..=100, item).unwrap_or_default();
        for id in subscales.values().flatten() {
            items.extend((!items.contains(id)).then(|| id.clone()));
        }
        let scale = Scale {
            title: table.value("title", text).unwrap_or(id.clone()),
            id,
            reversed: table.list("reversed", 0..=100, one_of(&items)).unwrap_or_default(),
            items,
            total: table.value("total", flag).unwrap_or(true),
            subscales,
            score: table.value("score", word(&Score::ALL)).unwrap_or(Score::Mean),
            range: table.list("range", 2..=2, number(-1e6..=1e6)),
        };
        examine(table, &scale, questions);
        Some(scale)
    })
}

fn examine(table: &Table, scale: &Scale, questions: &[Question]) {
    let own: Vec<&Question> = questions.iter().filter(|question| scale.items.contains(&question.id)).collect();
    if own.windows(2).any(|pair| (pair[0].stage, pair[0].per_variant) != (pair[1].stage, pair[1].per_variant)) {
        table.reject(
            "items",
            "these questions are not asked together",
            "Give them the same `stage` and `per_variant`.",
        );
    }
    let needs_ends = |question: &&&Question| scale.range.is_some() || scale.reversed.contains(&question.id);
    if let Some(open) =
        own.iter().filter(needs_ends).find(|question| question.kind == QuestionKind::Number && question.max.is_none())
    {
        table.reject(
            "items",
            format!("`{}` has no upper end to reverse or rescale by", open.id),
            "Give that question a `max`.",
        );
    }
    if !scale.total && scale.subscales.is_empty() {
        table.reject("total", "this scale has no score at all", "Add `subscales`, or remove `total`.");
    }
    if scale.range.as_ref().is_some_and(|range| range[0] > range[1]) {
        table.reject("range", "the range runs backwards", "Write the smaller number first, and use `reversed`.");
    }
}
