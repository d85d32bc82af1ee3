//! The questions on one participant's page, and the validation of what they send.

use crate::definition::Definition;
use crate::item::{Item, Purpose};
use crate::materials::Materials;
pub use crate::question::{Fields, MAX_TEXT};
use crate::question::{Question, QuestionKind, QuestionStage};
use crate::sequence::Place;
use crate::set::TrialSet;
use crate::williams;

/// One thing to answer: a question, for one variant if it is asked for each.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub question: &'a Question,
    /// The picture of the variant.
    pub variant: Option<&'a Item>,
}

impl Field<'_> {
    pub fn name(&self) -> String {
        match self.variant {
            Some(picture) => format!("{}.{}", self.question.id, picture.item),
            None => self.question.id.clone(),
        }
    }

    /// The variant's level of a factor; empty if there is none.
    pub fn level(&self, factor: &str) -> &str {
        self.variant.and_then(|picture| picture.levels.get(factor)).map_or("", String::as_str)
    }
}

/// The variants come in a Williams order, which goes with the block order or else with the participant's number.
pub fn fields<'a>(materials: &'a Materials, stage: QuestionStage, place: &Place, number: i64) -> Vec<Field<'a>> {
    let pictures: Vec<&Item> = materials
        .with_purpose(Purpose::Picture)
        .map(|(_, item)| item)
        .filter(|item| item.suits(&place.group))
        .collect();
    let order = williams::row(pictures.len(), place.block_order.unwrap_or(number as usize).saturating_sub(1));
    let asked = |variant: Option<&'a Item>| {
        let questions = materials.definition.questions_at(stage).filter(move |q| q.per_variant == variant.is_some());
        questions.map(move |question| Field { question, variant })
    };
    order.into_iter().map(|index| Some(pictures[index])).chain([None]).flat_map(asked).collect()
}

/// What is asked after each trial of a set.
pub fn follow_ups<'a>(definition: &'a Definition, set: &TrialSet) -> Vec<Field<'a>> {
    let question = |id: &String| definition.questions.iter().find(|question| question.id == *id);
    set.follow_up.iter().filter_map(question).map(|question| Field { question, variant: None }).collect()
}

#[derive(Debug, Default)]
pub struct Replies<'a> {
    pub values: Vec<(Field<'a>, String)>,
    pub attention_failed: u32,
}

/// The replies to store, or a message for each field that needs another look.
pub fn validate<'a>(definition: &Definition, fields: &[Field<'a>], form: &Fields) -> Result<Replies<'a>, Fields> {
    let (mut replies, mut errors) = (Replies::default(), Fields::new());
    for field in fields {
        match field.question.take(&field.name(), form) {
            Ok(value) => {
                replies.attention_failed += u32::from(field.question.is_failed_by(value.as_deref()));
                replies.values.extend(value.map(|value| (*field, value)));
            }
            Err(key) => drop(errors.insert(field.name(), message(definition, field.question, key))),
        }
    }
    if errors.is_empty() { Ok(replies) } else { Err(errors) }
}

pub(crate) fn message(definition: &Definition, question: &Question, key: &str) -> String {
    let (min, max) = if question.kind == QuestionKind::Text { (0.0, MAX_TEXT as f64) } else { question.range() };
    definition.strings.fill(key, &[("min", &min), ("max", &max)])
}
