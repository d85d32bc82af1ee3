//! What the results pages share: their tabs, and the question that comes before them.

use crate::clock::{self, HOUR};
use crate::console::access::{Desk, Posted, pool};
use crate::console::widgets::{button, card, hidden, hint, row, tabs};
use crate::error::Result;
use axum::response::Response;
use orbital_app::markup::*;
use orbital_app::progress::Kind;

const PAGES: [(&str, &str); 4] = [
    ("/results", "Overview and files"),
    ("/results/report", "Report"),
    ("/results/items", "By item"),
    ("/results/texts", "Free text"),
];

fn looking(kind: Kind) -> String {
    format!("Looked at the {kind} results")
}

/// Asking opens a pool's results to that researcher for an hour. Only live ones can tempt anyone to stop early.
pub async fn is_revealed(desk: &Desk, kind: Kind) -> Result<bool> {
    Ok(kind != Kind::Live
        || desk.app.store.has_done(&desk.study, &desk.user.name, &looking(kind), clock::now() - HOUR).await?)
}

/// Notes the look, and gives the pool and the page from which it was asked for.
pub async fn reveal(desk: &Desk, Posted(form): Posted) -> Result<(Kind, Option<&'static str>)> {
    let kind = pool(&form)?;
    desk.audit(&looking(kind)).await?;
    Ok((
        kind,
        PAGES[1..].iter().map(|(route, _)| *route).find(|route| form.get("then").is_some_and(|then| then == route)),
    ))
}

pub fn question(desk: &Desk, kind: Kind, route: &str, title: &str) -> Markup {
    let why = hint(
        "Hidden, because stopping a study when its results look good inflates false positives. Looking is noted in the audit log.",
    );
    card(
        title,
        vec![
            why,
            desk.post("/results", vec![hidden("kind", kind), hidden("then", route), button("Show results so far", "")]),
        ],
    )
}

pub async fn show(desk: &Desk, kind: Kind, route: &str, parts: Vec<Markup>) -> Response {
    let pages = PAGES.map(|(page, name)| (desk.url(&format!("{page}?kind={kind}")), name.to_owned(), page == route));
    let switches = row(vec![tabs("Results", "switch grow", pages), desk.pool_switch(route, kind)]);
    desk.show("/results", vec![switches, parts.markup()]).await
}

/// The page to show in place of one that needs a version and the researcher's request.
pub async fn instead(desk: &Desk, kind: Kind, route: &str) -> Result<Option<Response>> {
    if desk.study.version_id.is_none() {
        return Ok(Some(desk.unpublished("/results").await));
    }
    if is_revealed(desk, kind).await? {
        return Ok(None);
    }
    let title = PAGES.iter().find(|(page, _)| *page == route).map_or("", |(_, title)| title);
    Ok(Some(show(desk, kind, route, vec![question(desk, kind, route, title)]).await))
}
