//! The ways into a study: its link, single-use links, a recruitment service, and the lab.

use super::access::{COOKIE, Desk, Posted};
use super::widgets::{button, card, columns, facts, field, hidden, hint, row, table, text};
use crate::clock;
use crate::error::Result;
use crate::http::body::parsed;
use crate::participant::{LAB_COOKIE, RUN_COOKIE};
use crate::store::MAX_LINKS;
use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};
use leptos::prelude::*;
use orbital_app::definition::{Access, Recruitment, Service};
use orbital_app::progress::Kind;

pub async fn show(desk: Desk) -> Result<Response> {
    let Some(version) = desk.study.version_id else {
        return Ok(desk.unpublished("/recruitment").await);
    };
    let version = desk.app.store.version(version).await?;
    let rules = &version.definition().recruitment;
    let rows = desk.app.store.batches(&desk.study).await?.into_iter().map(|batch| {
        let download = desk.post("/links.csv", vec![hidden("batch", batch.batch), button("Download CSV", "quiet")]);
        vec![text(batch.batch), text(batch.links), text(batch.used), download]
    });
    let links = vec![
        hint("Each starts one run. It is used up by consenting, not by being opened, and needs no recruitment id."),
        table(&["Batch", "Links", "Used", "File"], rows, "There are none yet."),
        desk.post(
            "/links",
            vec![field(&format!("How many (up to {MAX_LINKS})"), "count", "number", "50"), button("Make links", "")],
        ),
    ];
    let lab = vec![
        hint(
            "For a shared computer. This signs you out here and opens a page from which you start each participant with a fresh run, without a link or an id.",
        ),
        desk.post("/lab", vec![button("Make this computer a lab station", "")]),
    ];
    let parts = vec![
        study_link(&desk, rules),
        columns(vec![card("Single-use links", links), card("Lab", lab)]),
        service(&desk, rules, desk.app.store.has_recruits(&desk.study).await?),
    ];
    Ok(desk.show("/recruitment", parts).await)
}

fn study_link(desk: &Desk, rules: &Recruitment) -> AnyView {
    let address = desk.app.site.url(&desk.study.route());
    let shown = |address: String| view! { <p class="address">{address}</p> }.into_any();
    let for_service = |(service, query): (Service, String)| {
        (view! { <h3>{format!("For {}", service.name())}</h3> }, shown(format!("{address}?{query}"))).into_any()
    };
    let mut links: Vec<AnyView> = rules.service_queries().into_iter().map(for_service).collect();
    if links.is_empty() {
        links.push(shown(address));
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
    card("The study’s link", vec![links.into_any(), hint(about), local.into_any()])
}

fn service(desk: &Desk, rules: &Recruitment, has_recruits: bool) -> AnyView {
    if rules.id_parameter.is_none() && !has_recruits {
        return card(
            "Prolific or SONA",
            vec![hint("Set service and return_urls under [recruitment] in the definition.")],
        );
    }
    let parameter = rules.id_parameter.as_deref().unwrap_or("none in the newest version");
    let returns = rules.return_urls.iter().map(|(outcome, url)| (outcome.as_str(), url.clone()));
    let list = |kind: Kind, label| desk.post("/payments.csv", vec![hidden("kind", kind), button(label, "")]);
    card(
        "Prolific or SONA",
        vec![
            facts([("id parameter", parameter.to_owned())].into_iter().chain(returns).collect()),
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
