//! Taking up an invitation to a study's team, with an account or by making one.

use super::access::{check_csrf, csrf_token, signed_in};
use super::accounts::{enter, new_password, open_form, or_again, password_fields, presented, value};
use super::layout::door;
use super::widgets::{button, field, hidden, link};
use crate::clock;
use crate::error::Result;
use crate::http::body::{Form, Query};
use crate::http::site::Site;
use crate::http::{App, render};
use crate::secret::Secret;
use crate::store::{Joiner, Role};
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::markup::*;
use orbital_app::pages::alert;
use orbital_app::questionnaire::Fields;

pub fn describe(role: Role) -> &'static str {
    match role {
        Role::Reader => "A reader sees the study and its results and downloads export and report, but changes nothing.",
        Role::Member => "A member does everything but change the team, archive or delete.",
        Role::Owner => "The owner does everything.",
    }
}

fn route(token: &Secret) -> String {
    format!("/admin/join?token={}", token.reveal())
}

pub fn invitation_link(site: &Site, token: &Secret) -> String {
    site.url(&route(token))
}

/// The page, once it is known what was wrong with the form.
async fn page(app: &App, headers: &HeaderMap, form: &Fields) -> Result<impl FnOnce(Option<String>) -> Markup> {
    let token = presented(form);
    let invitation = app.store.team_invitation(&token, clock::now()).await?;
    let about = format!(
        "You are invited to the study “{}” as a {}. {}",
        invitation.slug,
        invitation.role,
        describe(invitation.role)
    );
    let (controls, other_way) = match signed_in(app, headers).await? {
        Some((user, sign_in)) => {
            (vec![hidden("csrf", csrf_token(&sign_in)), button(format!("Join as {}", user.name), "primary")], None)
        }
        None => {
            let next: String = form_urlencoded::byte_serialize(route(&token).as_bytes()).collect();
            let sign_in = link(app.site.path(&format!("/admin/sign-in?next={next}")), "Sign in to join with it");
            let name = field("Choose a name", "name", "username", value(form, "name"));
            let controls = vec![name, password_fields(), button("Make an account and join", "primary")];
            (controls, Some(view! { <p>"Do you have an account? "{sign_in}"."</p> }.markup()))
        }
    };
    let form = open_form(&app.site, "/admin/join", vec![hidden("token", token.reveal()), controls.markup()]);
    let about = view! { <p>{about}</p> }.markup();
    Ok(move |problem| door(&app.site, "Join a study", vec![about, alert(problem), form, other_way.markup()]))
}

pub async fn show(State(app): State<App>, headers: HeaderMap, Query(query): Query) -> Result<Response> {
    Ok(render::page(page(&app, &headers, &query).await?(None)).await)
}

pub async fn join(State(app): State<App>, headers: HeaderMap, Form(form): Form) -> Result<Response> {
    let (token, now) = (presented(&form), clock::now());
    let study = format!("/admin/studies/{}", app.store.team_invitation(&token, now).await?.slug);
    let again = page(&app, &headers, &form).await?;
    let outcome = async {
        if let Some((user, _)) = signed_in(&app, &headers).await? {
            check_csrf(&headers, form.get("csrf").map(String::as_str))?;
            app.store.join(&token, Joiner::Known(&user), now).await?;
            return Ok(Redirect::to(&app.site.path(&study)).into_response());
        }
        let joiner = Joiner::New { name: value(&form, "name"), password_hash: &new_password(&app, &form).await? };
        enter(&app, app.store.join(&token, joiner, now).await?, &study).await
    };
    or_again(outcome.await, again).await
}
