//! Study definitions, sequencing and participant pages of Orbital Study.
//!
//! This crate does no I/O and exists for the `orbital-study` server. Its items
//! are not a stable interface; the definition format and the routes are.

#![doc(hidden)]

pub mod answer;
pub mod definition;
pub mod device;
pub mod markdown;
pub mod materials;
pub mod pages;
pub mod progress;
pub mod questionnaire;
pub mod script;
pub mod secrets;
pub mod sequence;
mod words;
