//! Who works on a study, and what they have done.

use super::access::{Desk, Posted};
use super::joining::{describe, invitation_link};
use super::widgets::{
    PAGE, button, card, columns, copyable, field, hidden, hint, notice, row, select, table, text, time,
};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::secret::Secret;
use crate::store::{INVITATION_HOURS, Role};
use axum::http::StatusCode;
use axum::response::Response;
use orbital_app::markup::*;
use orbital_app::questionnaire::Fields;

/// What the last action leaves to show.
enum After<'a> {
    Nothing,
    Invited(Secret),
    Refused { name: &'a str, problem: Error },
}

pub async fn show(desk: Desk) -> Result<Response> {
    page(&desk, After::Nothing).await
}

fn role_choice() -> Markup {
    select("Role", "role", [("member", "Member"), ("reader", "Reader")].map(|(role, name)| (role.into(), name.into())))
}

async fn page(desk: &Desk, after: After<'_>) -> Result<Response> {
    let rows = desk.app.store.members(&desk.study).await?.into_iter().map(|member| {
        let change = |fields: Markup, label| {
            desk.post("/team", vec![hidden("name", &member.name), fields, button(label, "quiet")])
        };
        let (role, other, label) = match member.role {
            Role::Owner => return vec![text(member.name), text("Owner")],
            Role::Member => ("Member", Role::Reader, "Make a reader"),
            Role::Reader => ("Reader", Role::Member, "Make a member"),
        };
        let switch = change((hidden("member", true), hidden("role", other)).markup(), label);
        vec![text(&member.name), row(vec![text(role), switch, change(hidden("member", false), "Remove")])]
    });
    let roles = hint(format!("{} {} No one else sees this study.", describe(Role::Member), describe(Role::Reader)));
    let mut parts = vec![card("Team", vec![table(&["Researcher", "Role"], rows, ""), roles])];
    let (status, typed, problem) = match &after {
        After::Refused { name, problem } => (problem.status(), *name, Some(notice("error", problem.public_message()))),
        _ => (StatusCode::OK, "", None),
    };
    if desk.role == Role::Owner {
        let fields = vec![
            hidden("member", true),
            field("Account name", "name", "text", typed),
            role_choice(),
            button("Add to the team", ""),
        ];
        let add = card(
            "Add an account",
            vec![hint("For someone who has an account on this server."), problem.markup(), desk.post("/team", fields)],
        );
        parts.push(columns(vec![invitations(desk, &after).await?, add]));
    }
    Ok(desk.show_with_status(status, "/team", parts).await)
}

async fn invitations(desk: &Desk, after: &After<'_>) -> Result<Markup> {
    let about = format!("The link admits one person within {INVITATION_HOURS} hours, and lets them make an account.");
    let mut parts =
        vec![hint(about), desk.post("/team/invite", vec![role_choice(), button("Make an invitation link", "primary")])];
    if let After::Invited(token) = after {
        parts.push(notice("good", "Send this link to your colleague. It is shown only now."));
        parts.push(copyable("the invitation link", invitation_link(&desk.app.site, token)));
    }
    let rows = desk.app.store.team_invitations(&desk.study, clock::now()).await?.into_iter().map(|open| {
        let revoke = desk.post("/team/revoke", vec![hidden("invitation", open.token_hash), button("Revoke", "quiet")]);
        vec![text(format!("A {}", open.role)), row(vec![time(open.expires_at), revoke])]
    });
    parts.push(table(&["Open invitation for", "Valid until"], rows, "No invitation is open."));
    Ok(card("Invite a colleague", parts))
}

fn granted(form: &Fields) -> Result<Role> {
    match form.get("role").map_or(Ok(Role::Member), |_| parsed(form, "role"))? {
        Role::Owner => Err(Error::Invalid("A study has one owner. Choose member or reader.".into())),
        role => Ok(role),
    }
}

pub async fn change(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let name: String = parsed(&form, "name")?;
    let role = parsed::<bool>(&form, "member")?.then(|| granted(&form)).transpose()?;
    match desk.app.store.user(&name).await {
        Ok(user) => desk.app.store.set_role(&desk.study, &user, role, &desk.user.name, clock::now()).await?,
        Err(problem) => return page(&desk, After::Refused { name: &name, problem }).await,
    }
    Ok(desk.go("/team"))
}

pub async fn invite(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let token = desk.app.store.invite_to_team(&desk.study, granted(&form)?, &desk.user.name, clock::now()).await?;
    page(&desk, After::Invited(token)).await
}

pub async fn revoke(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let invitation: String = parsed(&form, "invitation")?;
    desk.app.store.revoke_invitation(&desk.study, &invitation, &desk.user.name, clock::now()).await?;
    Ok(desk.go("/team"))
}

pub async fn audit(desk: Desk) -> Result<Response> {
    let entries = desk.app.store.audit_log(&desk.study, desk.skipped(), PAGE).await?;
    let rows = entries.iter().map(|entry| vec![time(entry.at), text(&entry.actor), text(&entry.action)]);
    let log =
        vec![table(&["When", "Who", "What"], rows, "There are no more entries."), desk.pager("/audit?", entries.len())];
    Ok(desk.show("/audit", vec![card("Audit log", log)]).await)
}
