use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// Why an analysis could not be made. The message names the place and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is missing, malformed or does not suit the analysis.
    #[error("{0}")]
    Input(String),
    /// A result could not be stored.
    #[error("cannot write {}: {source}", path.display())]
    Write {
        /// The file or folder that could not be written.
        path: PathBuf,
        /// What the operating system said.
        source: io::Error,
    },
    /// A figure or table could not be rendered.
    #[error("cannot render the results: {0}")]
    Render(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(place: impl Display, cause: impl Display) -> Self {
        Self::Input(format!("{place}: {cause}"))
    }

    pub(crate) fn render(cause: impl Display) -> Self {
        Self::Render(cause.to_string())
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }
}
