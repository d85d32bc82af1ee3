//! Sending simulated participants through a study, and clearing them away.

use super::access::{Desk, Posted};
use super::widgets::{button, card, field, hint, link, notice, row};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::http::side_door::Rehearsal;
use axum::response::Response;
use orbital_app::markup::*;
use orbital_app::progress::Kind;

const MOST: u32 = 1_000;

pub async fn show(desk: Desk) -> Result<Response> {
    if desk.study.version_id.is_none() {
        return Ok(desk.unpublished("/rehearsal").await);
    }
    let latest = desk.app.side_door.rehearsals().get(&desk.study.id).cloned();
    let pools = desk.app.store.pools(&desk.study).await?;
    let stored = pools.iter().find(|pool| pool.kind == Kind::Simulated).map_or(0, |pool| pool.started - pool.withdrawn);
    let content = match latest {
        Some(Rehearsal { done, all, end: None }) => view! {
            <div id="live" data-source=desk.url("/rehearsal?renew") data-every="700">
                <label class="field">{format!("Rehearsing: {done} of {all} done")}<progress value=done max=all></progress></label>
            </div>
        }
        .markup(),
        over => view! { <div id="live">{controls(&desk, over, stored)}</div> }.markup(),
    };
    let about = hint(
        "Simulated participants take the newest version through its real pages, so that you see the dashboard, the export and the report before anyone takes part. Their answers are made up, and are kept apart from live and pilot data.",
    );
    Ok(desk.show("/rehearsal", vec![card("Rehearsal", vec![about, content])]).await)
}

fn controls(desk: &Desk, latest: Option<Rehearsal>, stored: i64) -> Vec<Markup> {
    let outcome = latest.and_then(|Rehearsal { all, end, .. }| {
        Some(match end? {
            Ok(0) => notice("good", format!("Done. Simulated participants who finished: {all}.")),
            Ok(full) => notice("warning", format!("Done. {full} of {all} found the study full: the quota holds for simulated runs too. Clear them to make room.")),
            Err(problem) => notice("error", format!("The rehearsal stopped. {problem}")),
        })
    });
    let count = field(&format!("Participants (up to {MOST})"), "participants", "number", "24");
    let mut parts = vec![outcome.markup(), desk.post("/rehearsal", vec![count, button("Rehearse", "primary")])];
    if stored > 0 {
        parts.push(view! { <h3>{format!("Simulated runs stored: {stored}")}</h3> }.markup());
        parts.push(row(vec![
            link(desk.url("/results/report?kind=simulated"), "Read their report"),
            link(desk.url("/participants?kind=simulated"), "List them"),
            desk.post("/rehearsal/clear", vec![button("Clear the simulated runs", "danger")]),
        ]));
    }
    parts
}

pub async fn start(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let all: u32 = parsed(&form, "participants")?;
    if !(1..=MOST).contains(&all) {
        return Err(Error::Invalid(format!("A rehearsal has from 1 to {MOST} participants.")));
    }
    desk.app.store.newest_version(&desk.study).await?;
    desk.audit(&format!("Asked for a rehearsal with {all} simulated participants")).await?;
    let (app, study) = (desk.app.clone(), desk.study.clone());
    let mut rehearsals = desk.app.side_door.rehearsals();
    // A second press finds the first rehearsal under way, and only shows it.
    if rehearsals.get(&study.id).is_none_or(|latest| latest.end.is_some()) {
        rehearsals.insert(study.id, Rehearsal { done: 0, all, end: None });
        tokio::spawn(async move {
            let door = &app.side_door;
            let url = door.url(&study.route());
            let update =
                |change: &dyn Fn(&mut Rehearsal)| door.rehearsals().get_mut(&study.id).map(change).unwrap_or_default();
            let end = crate::simulate::rehearse(&url, all, || update(&|rehearsal| rehearsal.done += 1)).await;
            let end = end.map_err(|error| error.to_string().replace(&door.private_path, ""));
            update(&|rehearsal| rehearsal.end = Some(end.clone()));
        });
    }
    Ok(desk.go("/rehearsal?kind=simulated"))
}

pub async fn clear(desk: Desk, _: Posted) -> Result<Response> {
    if desk.app.side_door.rehearsals().get(&desk.study.id).is_some_and(|latest| latest.end.is_none()) {
        return Err(Error::Conflict("A rehearsal is under way. Clear its runs when it is done.".into()));
    }
    desk.app.store.clear_simulated(&desk.study, &desk.user.name, clock::now()).await?;
    desk.app.side_door.rehearsals().remove(&desk.study.id);
    Ok(desk.go(&format!("/rehearsal?kind={}", desk.study.state.kind())))
}
