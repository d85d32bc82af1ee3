//! The report inside the console. It is the file that can be downloaded, in a frame.

use super::{frame, tally};
use crate::console::access::Desk;
use crate::console::downloads::report_page;
use crate::console::widgets::{card, hint, link};
use crate::error::Result;
use crate::http::render;
use axum::http::header;
use axum::response::{Html, IntoResponse, Response};
use orbital_app::markup::*;

const ROUTE: &str = "/results/report";
/// The report has its styles and pictures in it, and needs nothing else.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'self'";

pub async fn show(desk: Desk) -> Result<Response> {
    let kind = desk.kind().await?;
    if let Some(page) = frame::instead(&desk, kind, ROUTE).await? {
        return Ok(page);
    }
    let address = desk.url(&format!("{ROUTE}/page?kind={kind}"));
    let content = match tally::runs(&desk, kind).await?.is_empty() {
        true => card("Report", vec![hint("Nobody has finished yet.")]),
        false => view! {
            <p class="hint">"Made from the data of this moment, which can take some seconds. "{link(address.clone(), "Open it on a page of its own")}"."</p>
            <iframe title="The report" src=address></iframe>
        }
        .markup(),
    };
    Ok(frame::show(&desk, kind, ROUTE, vec![content]).await)
}

pub async fn page(desk: Desk) -> Result<Response> {
    let kind = desk.kind().await?;
    if let Some(page) = frame::instead(&desk, kind, ROUTE).await? {
        return Ok(page);
    }
    let page = match report_page(&desk, desk.app.store.selection(&desk.study, kind, None).await?).await {
        Ok(html) => Html(html).into_response(),
        // The usual page for an error may not be shown in a frame.
        Err(error) => {
            tracing::warn!("{error}");
            let words = view! { <!DOCTYPE html><html lang="en"><head><title>"No report"</title></head><body><p>{error.public_message()}</p></body></html> };
            render::with_status(error.status(), words.markup()).await
        }
    };
    Ok(([(header::CONTENT_SECURITY_POLICY, POLICY)], page).into_response())
}
