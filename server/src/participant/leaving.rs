//! Withdrawing, coming back with the private code, and making room for the next person.

use super::visitor::{Visitor, private_code};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::Form;
use crate::http::render;
use crate::secret::Secret;
use axum::http::{HeaderMap, StatusCode};
use axum::response::Response;
use orbital_app::pages;
use orbital_app::progress::Kind;
use orbital_app::questionnaire::Fields;

pub async fn code(visitor: Visitor) -> Response {
    render::page(pages::code(&visitor.page(), None)).await
}

/// Switches to the run whose code the form holds, or gives the page that asks again.
async fn by_code(visitor: &mut Visitor, form: &Fields) -> Result<Option<Response>> {
    let typed = form.get("code").map_or("", String::as_str);
    visitor.identify(Secret::parse(typed)).await?;
    if visitor.run.is_some() {
        return Ok(None);
    }
    Ok(Some(render::with_status(StatusCode::NOT_FOUND, pages::code(&visitor.page(), Some(typed))).await))
}

pub async fn resume(mut visitor: Visitor, Form(form): Form) -> Result<Response> {
    if let Some(unknown) = by_code(&mut visitor, &form).await? {
        return Ok(unknown);
    }
    visitor.run.as_ref().map(|(code, _)| visitor.go_home_as(code)).ok_or(Error::NoRun)
}

pub async fn confirm(visitor: Visitor, headers: HeaderMap) -> Response {
    let page = visitor.page();
    let view = match &page.run {
        Some(run) => pages::withdraw(&page, &run.code),
        // The cookie has outlived its run, as after a withdrawal whose reply was lost.
        None if private_code(&headers).is_some() => pages::withdrawn(&page),
        None => pages::code(&page, None),
    };
    render::page(view).await
}

/// The form names the run, so that a stale tab cannot erase the next person on a shared computer.
pub async fn withdraw(mut visitor: Visitor, headers: HeaderMap, Form(form): Form) -> Result<Response> {
    let named = form.get("code").and_then(|code| Secret::parse(code));
    let own = match named.filter(|named| private_code(&headers).as_ref() == Some(named)) {
        Some(code) => visitor.app.store.find_run(&code).await?.is_none_or(|run| run.study_id == visitor.study.id),
        None => false,
    };
    // The browser's own code is no typing error: if it has no run, this request is a repeat.
    if let Some(unknown) = by_code(&mut visitor, &form).await?.filter(|_| !own) {
        return Ok(unknown);
    }
    if let Some((_, run)) = visitor.run.take() {
        visitor.app.store.erase(&run, None, clock::now()).await?;
    }
    let page = render::page(pages::withdrawn(&visitor.page())).await;
    Ok(if own { visitor.forget_run(page) } else { page })
}

pub async fn lab(mut visitor: Visitor) -> Result<Response> {
    if !visitor.lab {
        return Err(Error::Forbidden(
            "This computer is not a lab station. A researcher makes it one in the console.".into(),
        ));
    }
    visitor.identify(None).await?;
    Ok(render::page(pages::lab(&visitor.page())).await)
}

/// Lets go of the browser's run, which stays stored as it is.
pub async fn restart(visitor: Visitor) -> Result<Response> {
    if !visitor.lab && visitor.run().is_ok_and(|run| run.kind == Kind::Live) {
        return Err(Error::Forbidden("Only a pilot, a preview or a lab station can start again.".into()));
    }
    Ok(visitor.forget_run(visitor.go_home()))
}
