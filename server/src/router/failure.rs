//! Shows an error as a page when a person, not a script, will read it.

use crate::error::Error;
use crate::http::{App, render};
use crate::{console, participant};
use axum::extract::{Request, State};
use axum::http::header;
use axum::response::Response;

/// Someone who asked for a page.
pub struct Reader {
    study: Option<String>,
}

impl Reader {
    pub fn of(request: &Request) -> Option<Self> {
        let accept = request.headers().get(header::ACCEPT)?.to_str().ok()?;
        let slug = request.uri().path().strip_prefix("/s/").and_then(|rest| rest.split('/').next());
        accept.contains("text/html").then(|| Self { study: slug.map(str::to_owned) })
    }

    pub async fn page(self, app: &App, error: Error) -> Response {
        let in_study = match self.study {
            Some(slug) => participant::failure_page(app, &slug, &error).await,
            None => None,
        };
        let title = if matches!(error, Error::NotFound(_)) { "Not found" } else { "That did not work" };
        let view = in_study.unwrap_or_else(|| console::notice(&app.site, title, &error.public_message()));
        let mut page = render::with_status(error.status(), view).await;
        page.headers_mut().extend(error.retry_after());
        page
    }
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
