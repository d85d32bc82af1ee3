//! Why a file could not be read.

use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub file: String,
    /// Where in the file, such as `line 7`. Empty if the whole file is at fault.
    pub place: String,
    pub cause: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(file: impl Display, place: impl Display, cause: impl Display) -> Self {
        Self { file: file.to_string(), place: place.to_string(), cause: cause.to_string() }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let comma = if self.place.is_empty() { "" } else { ", " };
        write!(formatter, "{}{comma}{}: {}", self.file, self.place, self.cause)
    }
}

impl std::error::Error for Error {}
