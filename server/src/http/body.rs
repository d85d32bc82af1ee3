//! Reads forms, JSON and queries within limits, with errors that say what is wrong.

use crate::error::{Error, Result};
use axum::body::{Body, Bytes};
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::{HeaderMap, header, request::Parts};
use futures_util::StreamExt;
use orbital_app::questionnaire::Fields;
use std::time::Duration;

const MAX_JSON: usize = 256 << 10;
pub const MAX_FORM: usize = 1 << 20;
const MAX_QUERY: usize = 4 << 10;
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

pub async fn bytes(request: Request, limit: usize) -> Result<Bytes> {
    let (parts, body) = request.into_parts();
    read(&parts.headers, body, limit).await
}

pub async fn read(headers: &HeaderMap, body: Body, limit: usize) -> Result<Bytes> {
    let declared = headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse::<usize>().ok());
    if declared.is_some_and(|length| length > limit) {
        return Err(Error::TooLarge(limit));
    }
    let broken = || Error::Incomplete;
    let (mut chunks, mut body) = (body.into_data_stream(), Vec::new());
    while let Some(chunk) = tokio::time::timeout(LONGEST_PAUSE, chunks.next()).await.map_err(|_| broken())? {
        body.extend_from_slice(&chunk.map_err(|_| broken())?);
        if body.len() > limit {
            return Err(Error::TooLarge(limit));
        }
    }
    Ok(body.into())
}

pub fn fields(encoded: &[u8]) -> Fields {
    form_urlencoded::parse(encoded).into_owned().collect()
}

/// A field's value, or an error that names the field.
pub fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(fields: &Fields, name: &str) -> Result<T> {
    let value = fields.get(name).ok_or_else(|| Error::Invalid(format!("`{name}` is missing.")))?;
    value.trim().parse().map_err(|cause| Error::Invalid(format!("`{name}` is not valid: {cause}.")))
}

pub struct Form(pub Fields);

impl<S: Send + Sync> FromRequest<S> for Form {
    type Rejection = Error;

    async fn from_request(request: Request, _: &S) -> Result<Self> {
        Ok(Self(fields(&bytes(request, MAX_FORM).await?)))
    }
}

pub struct Json<T>(pub T);

impl<S: Send + Sync, T: serde::de::DeserializeOwned> FromRequest<S> for Json<T> {
    type Rejection = Error;

    async fn from_request(request: Request, _: &S) -> Result<Self> {
        let parsed = serde_json::from_slice(&bytes(request, MAX_JSON).await?);
        parsed
            .map(Self)
            .map_err(|cause| Error::Invalid(format!("The request is not the JSON that this route takes: {cause}.")))
    }
}

pub struct Query(pub Fields);

impl<S: Send + Sync> FromRequestParts<S> for Query {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        let query = parts.uri.query().unwrap_or_default();
        if query.len() > MAX_QUERY {
            return Err(Error::TooLarge(MAX_QUERY));
        }
        Ok(Self(fields(query.as_bytes())))
    }
}

/// The named parts of the route's path.
pub struct Segments(pub Fields);

impl<S: Send + Sync> FromRequestParts<S> for Segments {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let path = axum::extract::Path::from_request_parts(parts, state).await;
        path.map(|path| Self(path.0))
            .map_err(|_| Error::NotFound("This address is not valid. Please check the link.".into()))
    }
}
