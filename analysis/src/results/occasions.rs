//! The classes in which a question's answers are summed up, and their comparison.

use super::class::Class;
use super::comparison::Comparison;
use super::data::Data;
use super::sets::varied;
use crate::export::Export;
use crate::export::question::{Question, QuestionStage};

/// More groups than this are not told apart.
const MOST_GROUPS: usize = 12;

/// The variants, the groups of participants, or after trials the levels of the set's first factor.
pub fn of<'a>(export: &'a Export, question: &Question) -> Vec<Class<'a>> {
    let study = &export.study;
    let factors: Vec<_> = match question.stage {
        QuestionStage::Trials => {
            let set = study.sets.iter().find(|set| set.follow_up.contains(&question.id));
            set.into_iter().flat_map(|set| varied(export, set)).take(1).collect()
        }
        _ if question.per_variant => {
            let variants = study.variant_factors.iter().filter_map(|name| study.factor(name));
            return Class::crossed(&variants.map(|factor| factor.picks()).collect::<Vec<_>>());
        }
        QuestionStage::Questionnaire if !question.attention_check => {
            study.factors.iter().filter(|factor| factor.between).map(|factor| factor.picks()).collect()
        }
        _ => Vec::new(),
    };
    let count = factors.iter().fold(1_usize, |count, levels| count.saturating_mul(levels.len()));
    if (2..=MOST_GROUPS).contains(&count) { Class::crossed(&factors) } else { vec![Class::default()] }
}

/// None for one class, and for what follows trials, which is a measure of its set.
pub fn compare<'a>(data: &Data, question: &Question, classes: &[Class<'a>]) -> Option<Comparison<Class<'a>>> {
    (classes.len() > 1 && question.stage != QuestionStage::Trials).then(|| {
        let comparison = Comparison::of(data, classes.to_vec(), classes).with_pairs(data.plan());
        if question.per_variant { comparison.with_unpaired() } else { comparison }
    })
}
