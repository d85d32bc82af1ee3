//! The names under which a question appears.

use super::unit::slug;
use crate::export::question::Question;
use crate::results::class::Class;

pub fn heading(question: &Question) -> String {
    if question.attention_check { format!("{} (attention check)", question.prompt) } else { question.prompt.clone() }
}

/// Unique through the question's position.
pub fn file_name(question: &Question) -> String {
    format!("question-{}-{}", question.index + 1, slug(&question.id)).trim_end_matches('-').to_owned()
}

pub fn group_name(class: &Class) -> String {
    if class.picks().is_empty() { "all answers".to_owned() } else { class.name() }
}

/// What a question's groups are, in the plural.
pub fn groups(question: &Question) -> &'static str {
    if question.per_variant { "variants" } else { "groups" }
}
