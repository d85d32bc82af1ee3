//! Validates a submitted page of questions.

use crate::definition::{Definition, Question, QuestionKind, QuestionStage};
use orbital_stimuli::{Labels, Leader};
use std::collections::BTreeMap;

pub const MAX_TEXT: usize = 5_000;

/// Form values, or messages, by field name.
pub type Fields = BTreeMap<String, String>;

/// One thing to answer: a question, for one variant if it is asked for each.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub question: &'a Question,
    pub variant: Option<(Leader, Labels)>,
}

impl Field<'_> {
    pub fn name(&self) -> String {
        match self.variant {
            Some((leader, labels)) => format!("{}.{leader}.{labels}", self.question.id),
            None => self.question.id.clone(),
        }
    }
}

pub fn fields(definition: &Definition, stage: QuestionStage) -> Vec<Field<'_>> {
    let variants = definition.design.variants().into_iter().map(Some).chain([None]);
    let asked = |variant: Option<_>| {
        let questions = definition.questions_at(stage).filter(move |q| q.per_variant == variant.is_some());
        questions.map(move |question| Field { question, variant })
    };
    variants.flat_map(asked).collect()
}

#[derive(Debug, Default)]
pub struct Replies<'a> {
    pub values: Vec<(Field<'a>, String)>,
    pub attention_failed: u32,
}

/// The replies to store, or a message for each field that needs another look.
pub fn validate<'a>(definition: &'a Definition, stage: QuestionStage, form: &Fields) -> Result<Replies<'a>, Fields> {
    let (mut replies, mut errors) = (Replies::default(), Fields::new());
    for field in fields(definition, stage) {
        let question = field.question;
        let given = form.get(&field.name()).map(|value| value.trim()).filter(|value| !value.is_empty());
        let outcome = match given {
            None if question.required => Err("answer_missing"),
            given => given.map(|given| accept(question, given)).transpose(),
        };
        match outcome {
            Ok(value) => {
                let passes =
                    |expected: &String| value.as_ref().is_some_and(|v| v.to_lowercase() == expected.to_lowercase());
                replies.attention_failed += u32::from(!question.expect.as_ref().is_none_or(passes));
                replies.values.extend(value.map(|value| (field, value)));
            }
            Err(key) => {
                let (min, max) =
                    if question.kind == QuestionKind::Text { (0.0, MAX_TEXT as f64) } else { question.range() };
                errors.insert(field.name(), definition.strings.fill(key, &[("min", &min), ("max", &max)]));
            }
        }
    }
    if errors.is_empty() { Ok(replies) } else { Err(errors) }
}

/// The value as it is stored, or the key of the string that says what is wrong.
pub(crate) fn accept(question: &Question, given: &str) -> Result<String, &'static str> {
    // Browsers send line ends as CRLF, but count them as one character.
    let given = given.replace("\r\n", "\n").replace('\0', "");
    match question.kind {
        QuestionKind::Likert | QuestionKind::Choice => {
            question.choices().contains(&given).then_some(given).ok_or("answer_invalid")
        }
        QuestionKind::Number => {
            let (min, max) = question.range();
            let number = given.parse::<f64>().ok().filter(|n| (min..=max).contains(n));
            number.map(|n| n.to_string()).ok_or("answer_number")
        }
        QuestionKind::Text => (given.chars().count() <= MAX_TEXT).then_some(given).ok_or("answer_long"),
    }
}
