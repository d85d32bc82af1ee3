//! What holds for every request and response.

use crate::error::{Error, Result};
use crate::http::App;
use axum::extract::Request;
use axum::http::{Extensions, HeaderMap, HeaderName, HeaderValue, StatusCode, Version, header};
use axum::middleware::Next;
use axum::response::Response;
use std::sync::LazyLock;

const HEADERS: [(&str, &str); 8] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' blob: data:; \
         connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    // These three isolate the page, for which browsers give it a finer clock.
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-embedder-policy", "require-corp"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
    // Tells the script that this reply is ours, not a proxy's or a captive portal's.
    ("orbital-study", "1"),
];

static PARSED: LazyLock<[(HeaderName, HeaderValue); HEADERS.len()]> =
    LazyLock::new(|| HEADERS.map(|(name, value)| (HeaderName::from_static(name), HeaderValue::from_static(value))));

pub fn with_headers(mut response: Response) -> Response {
    response.headers_mut().reserve(HEADERS.len());
    for (name, value) in PARSED.iter() {
        response.headers_mut().entry(name).or_insert_with(|| value.clone());
    }
    response
}

/// Refuses a change that a browser sends on behalf of another site.
pub fn same_origin(app: &App, request: &Request) -> Result<()> {
    let headers = request.headers();
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    let ours = match (text("sec-fetch-site"), text("origin")) {
        _ if request.method().is_safe() => true,
        (Some(site), _) => site == "same-origin" || site == "none",
        (None, Some(origin)) => {
            origin == app.site.origin() || origin.split_once("://").map(|(_, host)| host) == text("host").or(Some(""))
        }
        (None, None) => true,
    };
    if !ours {
        return Err(Error::Forbidden("This request came from another site, so nothing was changed.".into()));
    }
    Ok(())
}

/// Refuses a web page on this machine whose own name was pointed at the loopback address.
pub async fn by_loopback_address(request: Request, next: Next) -> Result<Response> {
    if !request.headers().get(header::HOST).is_some_and(|host| host.as_bytes().starts_with(b"127.0.0.1:")) {
        return Err(Error::Forbidden("This port answers only as 127.0.0.1.".into()));
    }
    Ok(next.run(request).await)
}

/// Only pages are compressed as they are sent. All else is tiny, or compressed already.
pub fn is_page(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    headers.get(header::CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"))
}
