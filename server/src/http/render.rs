//! Turns a Leptos view, or a file, into a response.

use axum::body::Body;
use axum::http::{Request, StatusCode, header};
use axum::response::{IntoResponse, Response};
use orbital_app::markup::*;

pub async fn page(view: Markup) -> Response {
    with_status(StatusCode::OK, view).await
}

pub async fn with_status(status: StatusCode, view: Markup) -> Response {
    // Nothing hydrates, so the inline scripts that carry hydration data are left out.
    let mut response = leptos_axum::handle_response_inner(
        || (),
        || view,
        Request::default(),
        |view, _hydration, _| {
            let html = view.to_html();
            Box::pin(async move { Box::pin(futures_util::stream::iter([html])) as futures_util::stream::BoxStream<_> })
        },
    )
    .await;
    *response.status_mut() = status;
    response
}

/// `name` is made of slugs and fixed words, never of free text.
pub fn download(name: &str, content_type: &'static str, body: impl Into<Body>) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    ([(header::CONTENT_TYPE, content_type.to_owned()), (header::CONTENT_DISPOSITION, disposition)], body.into())
        .into_response()
}
