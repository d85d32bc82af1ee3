//! Study definitions, sequencing and participant pages of Orbital Study.
//!
//! This crate does no I/O and exists for the `orbital-study` server. Its items
//! are not a stable interface; the definition format and the routes are.
//!
//! Two sources, `orbital` and `sheet`, make `item`s in `set`s. From `materials` on, which joins
//! them, everything works from items, sets and factors alone.

#![doc(hidden)]

pub mod answer;
pub mod definition;
pub mod device;
pub mod flag;
pub mod item;
pub mod markdown;
pub mod markup;
pub mod materials;
pub mod orbital;
pub mod pages;
pub mod picture;
pub mod progress;
pub mod question;
pub mod questionnaire;
mod reading;
pub mod respond;
pub mod script;
pub mod secrets;
pub mod seed;
pub mod sequence;
pub mod set;
mod sheet;
mod slider;
mod strings;
#[cfg(test)]
mod testing;
mod williams;

pub use orbital_reader::words;
#[cfg(test)]
use testing::seeded;
