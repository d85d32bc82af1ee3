//! Setting up an account, signing in and out, and changing the password.

use super::access::{COOKIE, NEXT_COOKIE, Posted, Researcher};
use super::layout::door;
use super::widgets::{button, card, field, hidden, hint};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::{Form, Query};
use crate::http::site::{Site, plain_cookie};
use crate::http::{App, SIGN_IN_MINUTES, in_turn, render};
use crate::secret::Secret;
use crate::store::{SIGN_IN_HOURS, User};
use argon2::password_hash::SaltString;
use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};
use axum::extract::State;
use axum::http::{HeaderMap, HeaderName};
use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};
use orbital_app::markup::*;
use orbital_app::pages::alert;
use orbital_app::questionnaire::Fields;

const PASSWORD_LENGTH: std::ops::RangeInclusive<usize> = 10..=500;

pub fn setup_link(site: &Site, token: &Secret) -> String {
    site.url(&format!("/admin/setup?token={}", token.reveal()))
}

pub fn value<'a>(form: &'a Fields, name: &str) -> &'a str {
    form.get(name).map_or("", String::as_str)
}

fn hash_now(password: &str) -> Result<String> {
    let failed = |cause| Error::Failed(format!("Hashing a password failed: {cause}."));
    let salt = SaltString::encode_b64(uuid::Uuid::new_v4().as_bytes()).map_err(failed)?;
    Ok(Argon2::default().hash_password(password.as_bytes(), &salt).map_err(failed)?.to_string())
}

/// The hash of the form's new password.
pub async fn new_password(app: &App, form: &Fields) -> Result<String> {
    let password = value(form, "password").to_owned();
    if !PASSWORD_LENGTH.contains(&password.chars().count()) {
        return Err(Error::Invalid(format!(
            "A password has from {} to {} characters.",
            PASSWORD_LENGTH.start(),
            PASSWORD_LENGTH.end()
        )));
    }
    if password != value(form, "repeat") {
        return Err(Error::Invalid("The two passwords differ.".into()));
    }
    in_turn(&app.hashing, move || hash_now(&password)).await
}

pub async fn authenticate(app: &App, name: &str, password: &str) -> Result<User> {
    let key: String = name.trim().to_lowercase().chars().take(100).collect();
    if !app.sign_ins.allows(&key, clock::now()) {
        return Err(Error::TooMany(format!(
            "There were too many tries for this name. Please wait {SIGN_IN_MINUTES} minutes."
        )));
    }
    let user = app.store.find_user(name).await?;
    let (stored, password) = (user.as_ref().and_then(|user| user.password_hash.clone()), password.to_owned());
    let matches = in_turn(&app.hashing, move || {
        match stored.as_deref().map(PasswordHash::new) {
            Some(Ok(hash)) => Ok(Argon2::default().verify_password(password.as_bytes(), &hash).is_ok()),
            // An unknown name takes as long as a known one.
            _ => hash_now(&password).map(|_| false),
        }
    });
    let matches = matches.await?;
    let user = user.filter(|_| matches).ok_or_else(|| Error::Forbidden("The name or the password is wrong.".into()))?;
    app.sign_ins.forget(&key);
    Ok(user)
}

pub fn sign_in_cookie(site: &Site, token: &Secret) -> (HeaderName, String) {
    site.cookie(COOKIE, &token.reveal(), "/admin", Some(SIGN_IN_HOURS * 3_600))
}

/// Signs in, and goes to `next` if that is a page of the console.
pub async fn enter(app: &App, user: i64, next: &str) -> Result<Response> {
    let token = app.store.sign_in(user, clock::now()).await?;
    let usable = next.starts_with("/admin/") && next.bytes().all(|byte| byte.is_ascii_graphic());
    Ok(signed_in_at(&app.site, &token, if usable { next } else { "/admin" }))
}

pub fn signed_in_at(site: &Site, token: &Secret, page: &str) -> Response {
    let cookies = [sign_in_cookie(site, token), site.no_cookie(NEXT_COOKIE, "/admin/sign-in")];
    (AppendHeaders(cookies), Redirect::to(&site.path(page))).into_response()
}

/// Shows a form again with what was wrong in it.
pub async fn or_again(outcome: Result<Response>, page: impl FnOnce(Option<String>) -> Markup) -> Result<Response> {
    match outcome {
        Err(error) if error.status().is_client_error() => {
            Ok(render::with_status(error.status(), page(Some(error.to_string()))).await)
        }
        other => other,
    }
}

pub fn open_form(site: &Site, route: &str, parts: Vec<Markup>) -> Markup {
    view! { <form method="post" action=site.path(route)>{parts}</form> }.markup()
}

pub fn password_fields() -> Markup {
    let label = format!("New password (at least {} characters)", PASSWORD_LENGTH.start());
    vec![field(&label, "password", "new-password", ""), field("The same again", "repeat", "new-password", "")].markup()
}

fn sign_in_view(site: &Site, name: &str, next: &str, problem: Option<String>) -> Markup {
    let fields = vec![
        hidden("next", next),
        field("Name", "name", "username", name),
        field("Password", "password", "current-password", ""),
        button("Sign in", "primary"),
    ];
    let help = hint(
        "No account yet? A new server prints a set-up link when it starts. Later, a study’s owner can invite you. A new password comes from the command “orbital-study user reset”.",
    );
    door(site, "Sign in", vec![alert(problem), open_form(site, "/admin/sign-in", fields), help])
}

pub async fn sign_in_page(State(app): State<App>, Query(query): Query, headers: HeaderMap) -> Response {
    let next = query.get("next").cloned().or_else(|| plain_cookie(&headers, NEXT_COOKIE)).unwrap_or_default();
    render::page(sign_in_view(&app.site, "", &next, None)).await
}

pub async fn sign_in(State(app): State<App>, headers: HeaderMap, Form(form): Form) -> Result<Response> {
    let name = value(&form, "name");
    let next = form.get("next").cloned().or_else(|| plain_cookie(&headers, NEXT_COOKIE)).unwrap_or_default();
    let outcome = async { enter(&app, authenticate(&app, name, value(&form, "password")).await?.id, &next).await };
    or_again(outcome.await, |problem| sign_in_view(&app.site, name, &next, problem)).await
}

/// `account` is the invited account's name; the first account chooses its own.
fn setup_view(site: &Site, account: Option<&str>, form: &Fields, problem: Option<String>) -> Markup {
    let (title, name) = match account {
        Some(name) => ("Set your password", hint(format!("For the account “{name}”."))),
        None => ("Create the first account", field("Name", "name", "username", value(form, "name"))),
    };
    let fields =
        vec![hidden("token", value(form, "token")), name, password_fields(), button("Save and sign in", "primary")];
    door(site, title, vec![alert(problem), open_form(site, "/admin/setup", fields)])
}

pub async fn setup_page(State(app): State<App>, Query(query): Query) -> Result<Response> {
    let invitation = app.store.invitation(&presented(&query), clock::now()).await?;
    Ok(render::page(setup_view(&app.site, invitation.name.as_deref(), &query, None)).await)
}

/// A malformed token is one that no invitation has.
pub fn presented(fields: &Fields) -> Secret {
    Secret::parse(value(fields, "token")).unwrap_or_else(Secret::random)
}

pub async fn setup(State(app): State<App>, Form(form): Form) -> Result<Response> {
    let (token, now) = (presented(&form), clock::now());
    let invitation = app.store.invitation(&token, now).await?;
    let outcome = async {
        let hash = new_password(&app, &form).await?;
        enter(&app, app.store.accept_invitation(&token, value(&form, "name"), &hash, now).await?, "").await
    };
    or_again(outcome.await, |problem| setup_view(&app.site, invitation.name.as_deref(), &form, problem)).await
}

pub async fn sign_out(researcher: Researcher, _: Posted) -> Result<Response> {
    let app = &researcher.app;
    app.store.sign_out(&researcher.token).await?;
    Ok(([app.site.no_cookie(COOKIE, "/admin")], Redirect::to(&app.site.path("/admin/sign-in"))).into_response())
}

fn password_view(researcher: &Researcher, problem: Option<String>) -> Markup {
    let fields = vec![
        field("Present password", "present", "current-password", ""),
        password_fields(),
        button("Change password", "primary"),
    ];
    let form = researcher.form(researcher.app.site.path("/admin/password"), fields);
    let heading = view! { <h1>{researcher.user.name.clone()}</h1> }.markup();
    researcher.page(
        "Account",
        vec![
            heading,
            card("Change your password", vec![alert(problem), hint("This signs you out everywhere else."), form]),
        ],
    )
}

pub async fn password_page(researcher: Researcher) -> Response {
    render::page(password_view(&researcher, None)).await
}

pub async fn change_password(researcher: Researcher, Posted(form): Posted) -> Result<Response> {
    let app = &researcher.app;
    let outcome = async {
        let user = authenticate(app, &researcher.user.name, value(&form, "present")).await?;
        app.store.set_password(user.id, &new_password(app, &form).await?).await?;
        enter(app, user.id, "").await
    };
    or_again(outcome.await, |problem| password_view(&researcher, problem)).await
}
