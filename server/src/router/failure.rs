//! Shows an error as a page when a person, not a script, will read it.

use crate::error::Error;
use crate::http::{App, render};
use crate::{console, participant};
use axum::extract::{Request, State};
use axum::http::header;
use axum::middleware::Next;
use axum::response::Response;

pub async fn as_page(State(app): State<App>, request: Request, next: Next) -> Response {
    let accept = request.headers().get(header::ACCEPT).and_then(|value| value.to_str().ok());
    if !accept.is_some_and(|accept| accept.contains("text/html")) {
        return next.run(request).await;
    }
    let slug = request.uri().path().strip_prefix("/s/").and_then(|rest| rest.split('/').next()).map(str::to_owned);
    let response = next.run(request).await;
    let Some(error) = response.extensions().get::<Error>().cloned() else {
        return response;
    };
    let in_study = match slug {
        Some(slug) => participant::failure_page(&app, &slug, &error).await,
        None => None,
    };
    let title = if matches!(error, Error::NotFound(_)) { "Not found" } else { "That did not work" };
    let view = in_study.unwrap_or_else(|| console::notice(&app.site, title, &error.public_message()));
    let mut page = render::with_status(error.status(), view).await;
    page.headers_mut()
        .extend(response.headers().get(header::RETRY_AFTER).map(|value| (header::RETRY_AFTER, value.clone())));
    page
}

/// Studies are not listed: each is reached by its own link.
pub async fn front_page(State(app): State<App>) -> Response {
    render::page(console::notice(
        &app.site,
        "Orbital Study",
        "To take part in a study, please use the link from your invitation.",
    ))
    .await
}
