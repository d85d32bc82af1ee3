//! Carries a form over a sign-in, so that nothing typed is lost when one expires.

use super::access::{COOKIE, MAX_UPLOAD, check_csrf, csrf_token, signed_in};
use super::accounts::{authenticate, sign_in_cookie};
use super::layout::door;
use super::widgets::{button, field, hidden};
use crate::error::Result;
use crate::http::{App, body, render};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderName, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{AppendHeaders, IntoResponse, Response};
use orbital_app::markup::*;
use orbital_app::pages::alert;

const NAME: &str = "sign_in_name";
const PASSWORD: &str = "sign_in_password";
/// These hold passwords, or make no sense after a sign-in.
const NOT_CARRIED: [&str; 5] = ["/admin/sign-in", "/admin/join", "/admin/setup", "/admin/sign-out", "/admin/password"];

/// A form's fields in their order, without the token and the sign-in's own.
struct Carried {
    action: String,
    fields: Vec<(String, String)>,
}

fn has(headers: &HeaderMap, name: HeaderName, part: &str) -> bool {
    headers.get(name).and_then(|value| value.to_str().ok()).is_some_and(|value| value.contains(part))
}

/// Gives a form whose sign-in has lapsed back to the browser, inside a page that sends it again.
/// The handlers still check every right themselves.
pub async fn carry_form(State(app): State<App>, request: Request, next: Next) -> Result<Response> {
    let headers = request.headers().clone();
    let is_form = has(&headers, header::CONTENT_TYPE, "x-www-form-urlencoded");
    if request.method() != Method::POST || !is_form || NOT_CARRIED.contains(&request.uri().path()) {
        return Ok(next.run(request).await);
    }
    let (mut parts, content) = request.into_parts();
    let mut content = body::bytes(Request::from_parts(parts.clone(), content), MAX_UPLOAD).await?;
    let sent = body::fields(&content);
    let mut fields: Vec<_> = form_urlencoded::parse(&content).into_owned().collect();
    fields.retain(|(name, _)| !["csrf", NAME, PASSWORD].contains(&name.as_str()));
    let carried = Carried { action: app.site.path(&parts.uri.to_string()), fields };

    let mut cookie = None;
    if let (Some(name), Some(password)) = (sent.get(NAME), sent.get(PASSWORD)) {
        let user = match authenticate(&app, name, password).await {
            Ok(user) => user,
            Err(error) => return Ok(carried.sign_in(&app, error.status(), name, Some(error.public_message())).await),
        };
        let token = app.store.sign_in(user.id, crate::clock::now()).await?;
        parts.headers.remove(header::CONTENT_LENGTH);
        parts.headers.remove(header::COOKIE);
        parts.headers.extend(format!("{COOKIE}={}", token.reveal()).parse().ok().map(|value| (header::COOKIE, value)));
        let mut form = form_urlencoded::Serializer::new(String::new());
        content = form.extend_pairs(&carried.fields).append_pair("csrf", &csrf_token(&token)).finish().into();
        cookie = Some(sign_in_cookie(&app.site, &token));
    } else if has(&headers, header::ACCEPT, "text/html") {
        match signed_in(&app, &headers).await? {
            None => return Ok(carried.sign_in(&app, StatusCode::FORBIDDEN, "", None).await),
            Some((_, token)) if check_csrf(&headers, sent.get("csrf").map(String::as_str)).is_err() => {
                let why = "This form is from an earlier sign-in, so nothing was changed yet. What you entered is kept.";
                let controls = vec![hidden("csrf", csrf_token(&token)), button("Send it again", "primary")];
                return Ok(carried.page(&app, StatusCode::FORBIDDEN, ("Go on", why), controls).await);
            }
            Some(_) => {}
        }
    }
    let response = next.run(Request::from_parts(parts, content.into())).await;
    // Making a lab station ends the sign-in again.
    let ended =
        response.headers().get_all(header::SET_COOKIE).iter().any(|set| set.as_bytes().starts_with(COOKIE.as_bytes()));
    Ok((AppendHeaders(cookie.filter(|_| !ended)), response).into_response())
}

impl Carried {
    async fn sign_in(&self, app: &App, status: StatusCode, name: &str, problem: Option<String>) -> Response {
        let why = "You are not signed in any more. What you entered is kept, and is sent as you sign in.";
        let controls = vec![
            alert(problem),
            field("Name", NAME, "username", name),
            field("Password", PASSWORD, "current-password", ""),
            button("Sign in and go on", "primary"),
        ];
        self.page(app, status, ("Sign in", why), controls).await
    }

    async fn page(&self, app: &App, status: StatusCode, (title, why): (&str, &str), controls: Vec<Markup>) -> Response {
        let kept: Vec<_> = self.fields.iter().map(|(name, value)| hidden(name, value)).collect();
        let form =
            view! { <p>{why.to_owned()}</p><form method="post" action=self.action.clone()>{kept}{controls}</form> };
        render::with_status(status, door(&app.site, title, vec![form.markup()])).await
    }
}
