//! A study's definition: its files, and the checked settings read from them.

mod defaults;
mod hypotheses;
mod model;
mod read;
mod recruitment;
mod rules;
mod scales;
#[cfg(test)]
mod tests;
mod texts;

pub use crate::question::{Question, QuestionKind, QuestionStage};
pub use crate::reading::files::{
    Files, MAIN_FILE, MAX_BYTES, MAX_FILES, MAX_PICTURES, MAX_PICTURES_BYTES, file_name, is_safe_path,
};
pub use crate::reading::problem::Problem;
pub use crate::set::BlockOrder;
pub use crate::sheet::{EXPORT_COLUMNS, ORBITAL_COLUMNS, column_key};
pub use crate::strings::Strings;
pub use defaults::default_text;
pub use model::Definition;
pub use read::{Checked, Survey, check, is_slug, referenced_files, survey, with_slug};
pub use recruitment::{Access, Outcome, QuotaCounts, Recruitment, Service};
