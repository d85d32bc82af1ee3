//! Extractors that stand for a right: being signed in, being on a study's team, and sending our own form.

use crate::clock;
use crate::error::{Error, Result};
use crate::http::App;
use crate::http::body::{self, Query, Segments, parsed};
use crate::http::site::{plain_cookie, secret_cookie};
use crate::secret::Secret;
use crate::store::{Role, Study, User};
use axum::extract::{FromRequest, FromRequestParts, MatchedPath, Request};
use axum::http::{HeaderMap, request::Parts};
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::progress::Kind;
use orbital_app::questionnaire::Fields;

pub const COOKIE: &str = "orbital_console";
/// The page that was asked for before signing in.
pub const NEXT_COOKIE: &str = "orbital_next";
pub const KIND_COOKIE: &str = "orbital_kind";
/// A whole definition, which a form's encoding can triple.
pub const MAX_UPLOAD: usize = 4 << 20;

pub struct Researcher {
    pub app: App,
    pub user: User,
    pub token: Secret,
}

impl FromRequestParts<App> for Researcher {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, Response> {
        if let Some((user, token)) = signed_in(app, &parts.headers).await.map_err(Error::into_response)? {
            return Ok(Self { app: app.clone(), user, token });
        }
        if !parts.method.is_safe() {
            let advice = "You are not signed in, so nothing was changed. Sign in in another tab, then send this again.";
            return Err(Error::Forbidden(advice.into()).into_response());
        }
        // A script's request in the background is no page that anyone asked for.
        let asked_for = parts.headers.get("sec-fetch-mode").is_none_or(|mode| mode == "navigate");
        let next: String = form_urlencoded::byte_serialize(parts.uri.to_string().as_bytes()).collect();
        let remember = asked_for.then(|| [app.site.cookie(NEXT_COOKIE, &next, "/admin/sign-in", Some(600))]);
        Err((remember, Redirect::to(&app.site.path("/admin/sign-in"))).into_response())
    }
}

pub async fn signed_in(app: &App, headers: &HeaderMap) -> Result<Option<(User, Secret)>> {
    let Some(token) = secret_cookie(headers, COOKIE) else {
        return Ok(None);
    };
    Ok(app.store.signed_in(&token, clock::now()).await?.map(|user| (user, token)))
}

/// The least role that may post to a route below a study, and whether it may in an archived one.
/// A route that is not named here changes the study.
fn rule(route: &str) -> (Role, bool) {
    match route {
        "/results" | "/export.zip" | "/report.html" | "/report.zip" => (Role::Reader, true),
        "/team" | "/team/invite" | "/team/revoke" | "/archive" | "/delete" => (Role::Owner, true),
        "/payments.csv" => (Role::Member, true),
        _ => (Role::Member, route.ends_with("/erase")),
    }
}

/// A researcher at work on one of their studies, whose role allows the request.
pub struct Desk {
    pub researcher: Researcher,
    pub study: Study,
    pub role: Role,
    pub path: Fields,
    pub query: Fields,
    /// The kind of run that was last chosen in this browser.
    remembered: Option<Kind>,
}

impl FromRequestParts<App> for Desk {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, Response> {
        let researcher = Researcher::from_request_parts(parts, app).await?;
        let desk = async {
            let Segments(path) = Segments::from_request_parts(parts, app).await?;
            let Query(query) = Query::from_request_parts(parts, app).await?;
            let unknown = || Error::NotFound("You have no study at this address.".into());
            let study = app.store.find_study(&parsed::<String>(&path, "slug")?).await?.ok_or_else(unknown)?;
            let members = app.store.members(&study).await?;
            let role = members.iter().find(|member| member.id == researcher.user.id).ok_or_else(unknown)?.role;
            let remembered = plain_cookie(&parts.headers, KIND_COOKIE).and_then(|kind| kind.parse().ok());
            let remembered = remembered.filter(|kind| *kind != Kind::Preview);
            let desk = Self { researcher, study, role, path, query, remembered };
            if !parts.method.is_safe() {
                let route = parts.extensions.get::<MatchedPath>().and_then(|path| path.as_str().split_once("{slug}"));
                desk.may_post(route.map_or("", |(_, route)| route))?;
            }
            Ok(desk)
        };
        desk.await.map_err(Error::into_response)
    }
}

impl std::ops::Deref for Desk {
    type Target = Researcher;

    fn deref(&self) -> &Researcher {
        &self.researcher
    }
}

impl Desk {
    pub fn may_post(&self, route: &str) -> Result<()> {
        let refusal = match rule(route) {
            (Role::Owner, _) if self.role < Role::Owner => "Only the study's owner can do this.",
            (least, _) if self.role < least => "You can read this study, but not change it.",
            (_, false) if self.study.archived => "This study is archived. Restore it under Settings first.",
            _ => return Ok(()),
        };
        Err(Error::Forbidden(refusal.into()))
    }

    /// The path of one of this study's console routes.
    pub fn url(&self, route: &str) -> String {
        self.app.site.path(&format!("/admin/studies/{}{route}", self.study.slug))
    }

    pub fn go(&self, route: &str) -> Response {
        Redirect::to(&self.url(route)).into_response()
    }

    pub async fn audit(&self, action: &str) -> Result<()> {
        self.app.store.audit(&self.study, &self.user.name, action, clock::now()).await
    }

    /// The pool that the address names, or named last; else the one that newcomers join, or the first with anyone in it.
    pub async fn kind(&self) -> Result<Kind> {
        if self.query.contains_key("kind") {
            return pool(&self.query);
        }
        if let Some(kind) = self.remembered {
            return Ok(kind);
        }
        let used: Vec<Kind> = self.app.store.pools(&self.study).await?.iter().map(|pool| pool.kind).collect();
        let current = self.study.state.kind();
        Ok(if used.contains(&current) { current } else { used.first().copied().unwrap_or(current) })
    }

    /// The pool that this request chooses. A page that only renews itself chooses none.
    pub fn chosen_kind(&self) -> Option<Kind> {
        pool(&self.path).or_else(|_| pool(&self.query)).ok().filter(|_| !self.query.contains_key("renew"))
    }

    /// How many rows the pages before this one hold.
    pub fn skipped(&self) -> u32 {
        parsed(&self.query, "skip").unwrap_or(0)
    }
}

pub fn pool(fields: &Fields) -> Result<Kind> {
    let kind = parsed(fields, "kind")?;
    if kind == Kind::Preview { Err(Error::Invalid("Previews keep no data to look at.".into())) } else { Ok(kind) }
}

pub fn csrf_token(token: &Secret) -> String {
    token.derive("csrf")
}

pub fn check_csrf(headers: &HeaderMap, sent: Option<&str>) -> Result<()> {
    let expected = secret_cookie(headers, COOKIE).map(|token| csrf_token(&token));
    // Hashing both sides keeps the comparison's time from telling how much was right.
    let digest = |text: &str| <sha2::Sha256 as sha2::Digest>::digest(text);
    if expected.is_some_and(|expected| sent.map(digest) == Some(digest(&expected))) {
        return Ok(());
    }
    Err(Error::Forbidden("This form is from an earlier sign-in, so nothing was changed. Go back, copy what you typed, and reload the page.".into()))
}

/// A form that the console itself served.
pub struct Posted(pub Fields);

impl FromRequest<App> for Posted {
    type Rejection = Error;

    async fn from_request(request: Request, _: &App) -> Result<Self> {
        let headers = request.headers().clone();
        let fields = body::fields(&body::bytes(request, MAX_UPLOAD).await?);
        check_csrf(&headers, fields.get("csrf").map(String::as_str))?;
        Ok(Self(fields))
    }
}
