//! Who works on a study, and what they have done.

use super::access::{Desk, Posted};
use super::accounts::alert;
use super::widgets::{PAGE, button, card, field, hidden, hint, table, text};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use axum::http::StatusCode;
use axum::response::Response;

pub async fn show(desk: Desk) -> Result<Response> {
    page(&desk, "", None).await
}

async fn page(desk: &Desk, typed: &str, problem: Option<Error>) -> Result<Response> {
    let rows = desk.app.store.members(&desk.study).await?.into_iter().map(|member| {
        let role = match member.owner {
            true => text("Owner"),
            false if desk.is_owner => desk.post(
                "/team",
                vec![text("Member"), hidden("name", &member.name), hidden("member", false), button("Remove", "quiet")],
            ),
            false => text("Member"),
        };
        vec![text(member.name), role]
    });
    let status = problem.as_ref().map_or(StatusCode::OK, Error::status);
    let mut parts = vec![
        table(&["Researcher", "Role"], rows, ""),
        hint("Members can do everything but change the team. No one else sees this study."),
    ];
    if desk.is_owner {
        parts.push(alert(problem.map(|problem| problem.public_message())));
        parts.push(desk.post(
            "/team",
            vec![hidden("member", true), field("Account name", "name", "text", typed), button("Add to the team", "")],
        ));
    }
    Ok(desk.show_with_status(status, "/team", vec![card("Team", parts)]).await)
}

pub async fn change(desk: Desk, Posted(form): Posted) -> Result<Response> {
    if !desk.is_owner {
        return Err(Error::Forbidden("Only the study's owner can change its team.".into()));
    }
    let name: String = parsed(&form, "name")?;
    match desk.app.store.user(&name).await {
        Ok(user) => {
            desk.app
                .store
                .set_member(&desk.study, &user, parsed(&form, "member")?, &desk.user.name, clock::now())
                .await?
        }
        Err(problem) => return page(&desk, &name, Some(problem)).await,
    }
    Ok(desk.go("/team"))
}

pub async fn audit(desk: Desk) -> Result<Response> {
    let entries = desk.app.store.audit_log(&desk.study, desk.skipped(), PAGE).await?;
    let rows =
        entries.iter().map(|entry| vec![text(clock::readable(entry.at)), text(&entry.actor), text(&entry.action)]);
    let log =
        vec![table(&["When", "Who", "What"], rows, "There are no more entries."), desk.pager("/audit?", entries.len())];
    Ok(desk.show("/audit", vec![card("Audit log", log)]).await)
}
