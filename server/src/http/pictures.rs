//! Sends a researcher's picture as participants get it.

use super::assets::send_gzipped;
use crate::error::Result;
use crate::store::Store;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use orbital_app::picture::Format;

/// The caller has checked that whoever asks may see it.
pub async fn send(store: &Store, hash: &str, request: &HeaderMap) -> Result<Response> {
    let served = store.picture_as_served(hash).await?;
    let body = match served.format {
        Format::Svg => send_gzipped(request, Format::Svg.media_type(), served.bytes.into())?,
        format => ([(header::CONTENT_TYPE, format.media_type())], served.bytes).into_response(),
    };
    let headers = [
        (header::CACHE_CONTROL, "private, max-age=86400, immutable"),
        // An SVG needs its own styles, and nothing from anywhere.
        (
            header::CONTENT_SECURITY_POLICY,
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox",
        ),
    ];
    Ok((headers, body).into_response())
}
