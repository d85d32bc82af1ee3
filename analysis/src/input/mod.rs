//! The reader's tables, with this crate's errors and the types of its cells. All tables enter through here.

mod row;
mod sheet;

pub use orbital_reader::number;
pub use orbital_reader::text::{composed, listed, quoted};
pub use row::Row;
pub use sheet::{Sheet, Source};

/// A column's place in its sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field(usize);

impl From<orbital_reader::Error> for crate::error::Error {
    fn from(error: orbital_reader::Error) -> Self {
        Self::Input(error.to_string())
    }
}
