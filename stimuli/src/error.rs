//! The crate's one error type.

/// Why a request could not be met. Messages name the cause and, where there is one, a remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed or past a limit.
    #[error("{place}: {cause}")]
    Input {
        /// The file, row, feature or setting at fault.
        place: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The input is well formed, but no stimulus could be made of it.
    #[error("{0}")]
    NoStimulus(String),
}

impl Error {
    pub(crate) fn input(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self::Input { place: place.into(), cause: cause.into() }
    }

    /// Puts a file's name in front of the place.
    #[must_use]
    pub fn in_file(self, file_name: &str) -> Self {
        match self {
            Self::Input { place, cause } if place.is_empty() => Self::input(file_name, cause),
            Self::Input { place, cause } => Self::input(format!("{file_name}, {place}"), cause),
            other @ Self::NoStimulus(_) => other,
        }
    }
}
