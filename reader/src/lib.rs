//! Reads tables as people and programs save them. Maps, trial tables and data all enter through here.
//! This crate is internal to Orbital Study and not a stable interface.
//!
//! A [`Source`] unpacks and decodes a file. A [`Sheet`] finds the header in it and streams the rows
//! below; a [`Table`] holds them all. Whatever had to be guessed on the way becomes a note.
//!
//! ```
//! let table = orbital_reader::Table::read("t.csv", b"Session 1\nword;Time\nNA;0,53\n", &["time"])?;
//! assert_eq!(table.header, ["word", "Time"]);
//! assert_eq!(table.rows[0].cell(0), "NA");
//! assert_eq!(table.decimal_mark(&[1])?.read(table.rows[0].cell(1)), Some(0.53));
//! # Ok::<(), orbital_reader::Error>(())
//! ```

mod error;
pub mod json;
pub mod number;
mod sheet;
mod source;
mod table;
pub mod text;
mod words;
pub mod xml;

pub use encoding_rs::Encoding;
pub use error::Error;
pub use sheet::{Row, Sheet, Wanted};
pub use source::{Source, Syntax};
pub use table::{Record, Table};
