//! The end of a study: archiving it, and deleting it.

use super::access::{Desk, Posted};
use super::widgets::{button, card, field, hidden, hint, link, notice, row};
use crate::clock;
use crate::error::Result;
use crate::http::body::parsed;
use crate::store::Role;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::markup::*;

pub async fn show(desk: Desk) -> Result<Response> {
    page(&desk, None).await
}

/// `mistyped` is a name that did not confirm a deletion.
async fn page(desk: &Desk, mistyped: Option<&str>) -> Result<Response> {
    let study = &desk.study;
    let (about, label) = match study.archived {
        true => (
            "This study is archived. It can be read and exported, and people can be erased. Restoring it does not open it.",
            "Restore the study",
        ),
        false => (
            "Closes the study, locks it against changes and moves it to the end of your list. All data stays, and you can restore it.",
            "Archive the study",
        ),
    };
    let archive =
        vec![hint(about), desk.post("/archive", vec![hidden("archived", !study.archived), button(label, "")])];

    let pools = desk.app.store.pools(study).await?;
    let exports = pools.iter().filter(|pool| pool.started > pool.withdrawn).map(|pool| {
        let label = format!("Export the {} runs ({})", pool.kind, pool.started - pool.withdrawn);
        desk.post("/export.zip", vec![hidden("kind", pool.kind), button(label, "")])
    });
    let mut keep: Vec<Markup> = exports.collect();
    if desk.app.store.has_recruits(study).await? {
        keep.push(desk.post("/payments.csv", vec![hidden("kind", "live"), button("Download the payment list", "")]));
    }
    keep.push(link(desk.url("/definition.zip"), "Download the definition"));
    let confirm = field(&format!("Type {} to confirm", study.slug), "confirm", "text", mistyped.unwrap_or_default());
    let delete = vec![
        hint(
            "Deletes every run, answer, version, link and log entry of this study. It cannot be undone, and anyone under way loses their run.",
        ),
        view! { <h3>"First, keep what you need"</h3> }.markup(),
        row(keep),
        view! { <h3>"Then delete"</h3> }.markup(),
        mistyped.map(|_| notice("error", format!("Nothing was deleted: that is not “{}”.", study.slug))).markup(),
        desk.post("/delete", vec![confirm, button("Delete the study for good", "danger")]),
    ];
    let parts = match desk.role {
        Role::Owner => vec![card("Archive", archive), card("Delete", delete)],
        _ => vec![card("Archive or delete", vec![hint("Only the study’s owner can archive, restore or delete it.")])],
    };
    let status = if mistyped.is_some() { StatusCode::BAD_REQUEST } else { StatusCode::OK };
    Ok(desk.show_with_status(status, "/settings", parts).await)
}

pub async fn archive(desk: Desk, Posted(form): Posted) -> Result<Response> {
    desk.app.store.set_archived(&desk.study, parsed(&form, "archived")?, &desk.user.name, clock::now()).await?;
    Ok(desk.go("/settings"))
}

pub async fn delete(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let typed: String = parsed(&form, "confirm")?;
    if !typed.eq_ignore_ascii_case(&desk.study.slug) {
        return page(&desk, Some(&typed)).await;
    }
    let list = desk.app.site.path("/admin");
    // In a task of its own, so that closing the tab does not leave half a study.
    let deletion = tokio::spawn(async move {
        desk.app.store.delete_study(&desk.study, &desk.user.name, clock::now()).await?;
        desk.app.side_door.rehearsals().remove(&desk.study.id);
        tracing::info!("{} deleted the study `{}`.", desk.user.name, desk.study.slug);
        Ok(Redirect::to(&list).into_response())
    });
    deletion.await?
}
