//! The orbital study as a source of items. Nothing else in this crate knows what a leader is.

mod cells;
mod design;
mod effects;
pub(crate) mod items;
mod jobs;
pub(crate) mod look;
mod maps;
pub(crate) mod read;
pub(crate) mod set;
mod setting;
pub(crate) mod solved;
#[cfg(test)]
mod tests;

pub use design::Design;
pub use effects::{is_or, paper_rating, paper_seconds};
pub use items::Unmade;
pub use look::Tutorial;

/// The factors whose levels the questionnaire's variants have. Each has a column beside a reply.
pub const VARIANT_FACTORS: [&str; 2] = ["leader", "labels"];
