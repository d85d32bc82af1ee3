//! Reads `[[questions]]`.

use super::{LARGEST_NUMBER, Question, QuestionKind, QuestionStage};
use crate::reading::table::{Table, flag, name, number, text, text_or_number, whole, word};
use crate::slider::usual_step;

const MAX_QUESTIONS: usize = 200;

/// `follow_ups` are the ids that trial sets name. `variants` is whether the study has any to ask about.
pub(crate) fn read(root: &Table, follow_ups: &[&String], variants: bool) -> Vec<Question> {
    let mut ids = Vec::new();
    root.sections("questions", MAX_QUESTIONS, |table| {
        let question = read_one(table, follow_ups);
        if !question.id.is_empty() && ids.contains(&question.id) {
            table.reject("id", format!("two questions have the id `{}`", question.id), "Give each its own id.");
        }
        if question.per_variant && question.stage != QuestionStage::Questionnaire {
            table.reject(
                "per_variant",
                format!("{} are not asked for each variant", question.stage),
                "Remove `per_variant` or `stage`.",
            );
        } else if question.per_variant && !variants {
            let remedy = "To have pictures rated, make them a trial set and name this question in its `follow_up`.";
            table.reject("per_variant", "only a study with a [design] has variants", remedy);
        }
        ids.push(question.id.clone());
        Some(question)
    })
}

fn read_stage(table: &Table, is_follow_up: bool) -> QuestionStage {
    let usual = if is_follow_up { QuestionStage::Trials } else { QuestionStage::Questionnaire };
    let stage = table.value("stage", word(&QuestionStage::ALL)).unwrap_or(usual);
    if is_follow_up && stage != QuestionStage::Trials {
        table.reject(
            "stage",
            "a trial set asks this question after each trial",
            "Remove `stage`, or write a second question.",
        );
    } else if !is_follow_up && stage == QuestionStage::Trials {
        table.reject("stage", "no trial set asks this question", "Name its id in a set's `follow_up`.");
    }
    stage
}

fn read_one(table: &Table, follow_ups: &[&String]) -> Question {
    use QuestionKind::{Choice, Likert, Multi, Number, Ranking, Slider, Text};
    table.require("id", "\"comfort\"");
    table.require("kind", "\"likert\"");
    table.require("prompt", "\"How comfortable was this?\"");
    let (id, kind) = (table.value("id", name).unwrap_or_default(), table.value("kind", word(&QuestionKind::ALL)));
    let stage = read_stage(table, follow_ups.contains(&&id));
    let bound = |key| table.value(key, number(-LARGEST_NUMBER..=LARGEST_NUMBER));
    let mut question = Question {
        id,
        stage,
        kind: kind.unwrap_or(Text),
        prompt: table.value("prompt", text).unwrap_or_default(),
        required: table.value("required", flag).unwrap_or(stage != QuestionStage::Demographics),
        per_variant: table.value("per_variant", flag).unwrap_or(false),
        points: table.value("points", whole(2..=11)),
        low: table.value("low", text),
        high: table.value("high", text),
        options: table.list("options", 2..=40, text_or_number).unwrap_or_default(),
        min: bound("min"),
        max: bound("max"),
        step: table.value("step", number(1e-6..=LARGEST_NUMBER)),
        expect: table.value("expect", text_or_number),
    };
    let Some(kind) = kind else { return question };
    for (owners, keys) in [
        (&[Likert][..], &["points"][..]),
        (&[Likert, Slider], &["low", "high"]),
        (&[Choice, Multi, Ranking], &["options"]),
        (&[Number, Slider], &["min", "max"]),
        (&[Slider], &["step"]),
    ] {
        for key in keys.iter().filter(|key| !owners.contains(&kind) && table.has(key)) {
            table.reject(
                key,
                format!("a {kind} question has no `{key}`"),
                format!("Remove it, or set kind = \"{}\".", owners[0]),
            );
        }
    }
    match kind {
        Likert => question.points = question.points.or(Some(5)),
        Choice | Multi | Ranking => table.require("options", "[\"Yes\", \"No\"]"),
        Slider => {
            (question.min, question.max) = (question.min.or(Some(0.0)), question.max.or(Some(100.0)));
            question.step = question.step.or(Some(usual_step(question.range())));
        }
        Number | Text => {}
    }
    let (min, max) = question.range();
    if min > max || kind == Slider && min == max {
        table.reject("max", "`max` is not above `min`", "Raise `max`, or set a lower `min` (the default is 0).");
    }
    if matches!(kind, Multi | Ranking) && question.options.iter().any(|option| option.contains('|')) {
        table.reject("options", "an option holds a |, which divides them in the export", "Leave it out.");
    }
    match question.expect.as_ref().map(|expected| (expected, question.accept(expected))) {
        Some((expected, Err(_))) => {
            table.reject(
                "expect",
                format!("no participant can answer `{expected}`"),
                "Expect one of the question's own answers.",
            );
        }
        Some((_, Ok(stored))) => question.expect = Some(stored),
        None => {}
    }
    question
}
