//! The ways into a study: its link, single-use links, a recruitment service, and the lab.

use super::access::{COOKIE, Desk, Posted};
use super::widgets::{button, card, columns, copyable, facts, field, hidden, hint, notice, row, table, text};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::participant::{LAB_COOKIE, RUN_COOKIE};
use crate::secret::Secret;
use crate::store::{Links, MAX_LINKS};
use axum::http::StatusCode;
use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};
use orbital_app::definition::{Access, Recruitment, Service};
use orbital_app::markup::*;
use orbital_app::progress::Kind;

pub async fn show(desk: Desk) -> Result<Response> {
    page(&desk, None).await
}

/// `outcome` is how the last action went.
async fn page(desk: &Desk, outcome: Option<Result<&str>>) -> Result<Response> {
    let Some(version) = desk.study.version_id else {
        return Ok(desk.unpublished("/recruitment").await);
    };
    let version = desk.app.store.version(version).await?;
    let rules = &version.definition().recruitment;
    let batches = desk.app.store.batches(&desk.study).await?;
    let revoke_one = (!batches.is_empty()).then(|| {
        desk.post("/links/revoke", vec![field("A link to revoke", "link", "text", ""), button("Revoke it", "")])
    });
    let rows = batches.into_iter().map(|batch| {
        let act = |route, label| desk.post(route, vec![hidden("batch", batch.batch), button(label, "quiet")]);
        let revoke = (batch.used + batch.revoked < batch.links).then(|| act("/links/revoke", "Revoke unused"));
        let unused = text(batch.links - batch.used - batch.revoked);
        let name = row(vec![text(batch.batch), act("/links.csv", "Download CSV"), revoke.markup()]);
        vec![name, unused, text(batch.used), text(batch.revoked)]
    });
    let links = vec![
        hint("Each starts one run. It is used up by consenting, not by being opened, and needs no recruitment id."),
        table(&["Batch", "Unused", "Used", "Revoked"], rows, "There are none yet."),
        desk.post(
            "/links",
            vec![field(&format!("How many (up to {MAX_LINKS})"), "count", "number", "50"), button("Make links", "")],
        ),
        revoke_one.markup(),
    ];
    let lab = vec![
        hint(
            "For a shared computer. This signs you out here and opens a page from which you start each participant with a fresh run, without a link or an id.",
        ),
        desk.post("/lab", vec![button("Make this computer a lab station", "")]),
    ];
    let has_recruits = desk.app.store.has_recruits(&desk.study).await?;
    let (status, message) = match outcome {
        Some(Err(error)) => (error.status(), Some(notice("error", error))),
        Some(Ok(done)) => (StatusCode::OK, Some(notice("good", done))),
        None => (StatusCode::OK, None),
    };
    let parts = vec![
        message.markup(),
        study_link(desk, rules),
        columns(vec![card("Single-use links", links), card("Lab", lab)]),
        service(desk, rules, has_recruits),
        (has_recruits && desk.may_post("/recruits/erase").is_ok()).then(|| erasure(desk)).markup(),
    ];
    Ok(desk.show_with_status(status, "/recruitment", parts).await)
}

fn erasure(desk: &Desk) -> Markup {
    let about = hint(
        "For someone who asks through the recruitment site. Neither this page nor the audit log says which run it was. It cannot be undone, and they leave the payment list, so pay them first.",
    );
    let fields = vec![field("Recruitment id", "id", "text", ""), button("Erase their run", "danger")];
    card("Erase by recruitment id", vec![about, desk.post("/recruits/erase", fields)])
}

fn study_link(desk: &Desk, rules: &Recruitment) -> Markup {
    let address = desk.app.site.url(&desk.study.route());
    let for_service = |(service, query): (Service, String)| {
        (
            view! { <h3>{format!("For {}", service.name())}</h3> },
            copyable(&format!("the link for {}", service.name()), format!("{address}?{query}")),
        )
            .markup()
    };
    let mut links: Vec<Markup> = rules.service_queries().into_iter().map(for_service).collect();
    if links.is_empty() {
        links.push(copyable("the link", address));
    }
    let about = match rules.access {
        Access::Links => "This study admits single-use links only, so this link alone lets nobody in.",
        Access::Open if rules.id_parameter.is_some() => {
            "Paste it as it is: the service fills in the placeholders. Any other service has a placeholder of its own for the id."
        }
        Access::Open => "Anyone with this link can take part while the study is open.",
    };
    let local = desk.app.site.is_local().then(|| {
        hint("It works on this computer only. To recruit others, run the server behind a web server with --public-url.")
    });
    card("The study’s link", vec![links.markup(), hint(about), local.markup()])
}

fn service(desk: &Desk, rules: &Recruitment, has_recruits: bool) -> Markup {
    if rules.id_parameter.is_none() && !has_recruits {
        return card(
            "Prolific or SONA",
            vec![super::widgets::link(desk.url("/build/recruiting"), "Set the study up for Prolific or SONA")],
        );
    }
    let parameter = rules.id_parameter.as_deref().unwrap_or("none in the newest version");
    let returns = rules.return_urls.iter().map(|(outcome, url)| (outcome.as_str(), url.clone()));
    let list = |kind: Kind, label| desk.post("/payments.csv", vec![hidden("kind", kind), button(label, "")]);
    card(
        "Prolific or SONA",
        vec![
            facts([("id parameter", parameter.to_owned())].into_iter().chain(returns).collect()),
            rules
                .completion_code
                .clone()
                .map(|code| (view! { <h3>"Completion code"</h3> }, copyable("the completion code", code)))
                .markup(),
            hint(
                "The payment list is the only place where recruitment ids leave the server. It holds no participant numbers and no answers.",
            ),
            row(vec![list(Kind::Live, "Download the payment list"), list(Kind::Pilot, "The pilot’s payment list")]),
        ],
    )
}

pub async fn create_links(desk: Desk, Posted(form): Posted) -> Result<Response> {
    desk.app.store.create_links(&desk.study, parsed(&form, "count")?, &desk.user.name, clock::now()).await?;
    Ok(desk.go("/recruitment"))
}

pub async fn revoke_links(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let links = match form.get("link") {
        Some(link) => {
            let token = link.rsplit("link=").next().and_then(|rest| rest.split(['&', ',']).next());
            // A mangled link is one that the study does not have.
            Links::One(token.and_then(Secret::parse).unwrap_or_else(Secret::random))
        }
        None => Links::Batch(parsed(&form, "batch")?),
    };
    let outcome = match desk.app.store.revoke_links(&desk.study, links, &desk.user.name, clock::now()).await? {
        0 => Err(Error::NotFound("Nothing was revoked: this study has no such unused link.".into())),
        1 => Ok("The link is revoked."),
        _ => Ok("The links are revoked."),
    };
    page(&desk, Some(outcome)).await
}

pub async fn erase(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let id: String = parsed(&form, "id")?;
    let outcome = match desk.app.store.erase_recruit(&desk.study, &id, &desk.user.name, clock::now()).await? {
        true => Ok("Everything stored under that id is erased."),
        false => Err(Error::NotFound(
            "Nothing was erased: no run has that id. The person may have withdrawn already.".into(),
        )),
    };
    page(&desk, Some(outcome)).await
}

/// Signs the researcher out, since participants are about to sit at this computer.
pub async fn start_lab(desk: Desk, _: Posted) -> Result<Response> {
    let (site, route) = (&desk.app.site, desk.study.route());
    desk.audit("Made a computer a lab station").await?;
    desk.app.store.sign_out(&desk.token).await?;
    let cookies = [
        site.no_cookie(COOKIE, "/admin"),
        site.no_cookie(RUN_COOKIE, &route),
        site.cookie(LAB_COOKIE, &desk.study.lab_key, &route, None),
    ];
    Ok((AppendHeaders(cookies), Redirect::to(&site.path(&format!("{route}/lab")))).into_response())
}
