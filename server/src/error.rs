//! The one error type, with its HTTP status and its exit code.

use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Forbidden(String),
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Conflict(String),
    #[error("There is no run with this private code. It may have been withdrawn.")]
    NoRun,
    #[error("The request is larger than the limit of {} kB.", .0 / 1024)]
    TooLarge(usize),
    #[error("The request did not arrive whole. Please try again.")]
    Incomplete,
    #[error("{0}")]
    TooMany(String),
    /// Nothing was stored, and the same request may work later.
    #[error("The database cannot be used right now: {0}.")]
    Unavailable(String),
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub fn io(action: &str, path: &std::path::Path, cause: impl std::fmt::Display) -> Self {
        Self::Failed(format!("Cannot {action} {}: {cause}.", path.display()))
    }

    pub fn status(&self) -> StatusCode {
        match self {
            Self::Invalid(_) => StatusCode::BAD_REQUEST,
            Self::Forbidden(_) => StatusCode::FORBIDDEN,
            Self::NotFound(_) => StatusCode::NOT_FOUND,
            Self::Conflict(_) => StatusCode::CONFLICT,
            Self::NoRun => StatusCode::GONE,
            Self::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Incomplete => StatusCode::REQUEST_TIMEOUT,
            Self::TooMany(_) => StatusCode::TOO_MANY_REQUESTS,
            Self::Unavailable(_) => StatusCode::SERVICE_UNAVAILABLE,
            Self::Failed(_) => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    pub fn exit_code(&self) -> u8 {
        if self.status().is_client_error() { 2 } else { 1 }
    }

    pub fn is_retryable(&self) -> bool {
        matches!(self, Self::Incomplete | Self::TooMany(_) | Self::Unavailable(_))
    }

    pub fn retry_after(&self) -> Option<(HeaderName, HeaderValue)> {
        self.is_retryable().then(|| (header::RETRY_AFTER, HeaderValue::from(5)))
    }

    /// What a client is told. The server's own causes go to the log only.
    pub fn public_message(&self) -> String {
        match self {
            Self::Unavailable(_) => {
                "The server cannot use its database right now. Nothing was changed; please try again.".into()
            }
            Self::Failed(_) => "The server failed. Its log has the cause.".into(),
            other => other.to_string(),
        }
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        // SQLite's BUSY, LOCKED, NOMEM, READONLY, IOERR, FULL, CANTOPEN and PROTOCOL.
        const PASSING: [i32; 8] = [5, 6, 7, 8, 10, 13, 14, 15];
        let database = error.as_database_error();
        let code = database.and_then(|e| e.code()?.parse::<i32>().ok());
        let cause = database.map_or_else(|| error.to_string(), |e| e.message().to_owned());
        if code.is_some_and(|code| PASSING.contains(&(code & 0xff))) || matches!(error, sqlx::Error::PoolTimedOut) {
            Self::Unavailable(cause)
        } else {
            Self::Failed(format!("The database reported: {cause}."))
        }
    }
}

impl From<orbital_app::progress::OutOfOrder> for Error {
    fn from(error: orbital_app::progress::OutOfOrder) -> Self {
        Self::Conflict(error.to_string())
    }
}

macro_rules! failures {
    ($($source:ty => $what:literal),+ $(,)?) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self::Failed(format!("{}: {error}.", $what))
            }
        }
    )+};
}

failures! {
    std::io::Error => "Reading or writing failed",
    csv::Error => "Writing a table failed",
    zip::result::ZipError => "Writing the archive failed",
    serde_json::Error => "Stored data cannot be converted",
    tokio::task::JoinError => "A background task failed",
}

/// JSON for scripts. `router::failure` turns it into a page for a browser, from the attached error.
impl IntoResponse for Error {
    fn into_response(self) -> Response {
        if self.status().is_server_error() {
            tracing::error!("{self}");
        }
        let body = axum::Json(serde_json::json!({ "error": self.public_message() }));
        let mut response = (self.status(), body).into_response();
        response.headers_mut().extend(self.retry_after());
        response.extensions_mut().insert(self);
        response
    }
}
