//! The results pages. They stay hidden until a researcher asks, which the audit log notes.

pub mod items;
pub mod overview;
pub mod report;
pub mod texts;

mod frame;
mod tally;
