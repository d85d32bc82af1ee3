//! The researcher's list of studies, and starting a new one.

use super::access::{Posted, Researcher};
use super::accounts::{alert, or_again};
use super::widgets::{badge, button, card, field, hint, link, select, table, text};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::http::render;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::*;
use orbital_app::definition::{Files, is_slug, with_slug};
use orbital_app::progress::Kind;

/// The page, once it is known what was wrong with the form.
async fn page(researcher: &Researcher, typed: &str) -> Result<impl FnOnce(Option<String>) -> AnyView> {
    let (store, site) = (&researcher.app.store, &researcher.app.site);
    let mut templates = vec![(String::new(), "The paper’s study".to_owned())];
    let (mut rows, mut archived) = (Vec::new(), Vec::new());
    for study in store.studies(Some(researcher.user.id)).await? {
        let version = store.newest_version(&study).await.ok();
        let title = version.as_ref().map_or(&study.slug, |version| &version.definition().title);
        let started =
            store.pools(&study).await?.iter().find(|pool| pool.kind == Kind::Live).map_or(0, |pool| pool.started);
        let list = if study.archived { &mut archived } else { &mut rows };
        list.push(vec![
            link(site.path(&format!("/admin/studies/{}", study.slug)), title),
            text(study.route()),
            badge(study.state, study.state.as_str()),
            text(version.as_ref().map_or("none".to_owned(), |version| version.number.to_string())),
            text(started),
        ]);
        templates.push((study.slug.clone(), format!("A copy of {}", study.route())));
    }
    let header = ["Study", "Link", "State", "Version", "Live runs started"];
    let list = table(&header, rows, if archived.is_empty() { "You have no studies yet." } else { "All are archived." });
    let archive = (!archived.is_empty()).then(|| card("Archived", vec![table(&header, archived, "")])).into_any();
    let fields = vec![
        field("Name in the link (/s/…)", "slug", "text", typed),
        select("Start from", "template", templates),
        button("Create", "primary"),
    ];
    let form = researcher.form(site.path("/admin/studies"), fields);
    Ok(move |problem| {
        let create = card(
            "New study",
            vec![alert(problem), hint("It starts as a draft, which no participant can enter."), form],
        );
        researcher
            .page("Studies", vec![view! { <h1>"Studies"</h1> }.into_any(), card("Yours", vec![list]), create, archive])
    })
}

pub async fn list(researcher: Researcher) -> Result<Response> {
    Ok(render::page(page(&researcher, "").await?(None)).await)
}

pub async fn create(researcher: Researcher, Posted(form): Posted) -> Result<Response> {
    let Researcher { app, user, .. } = &researcher;
    let slug = parsed::<String>(&form, "slug")?.to_lowercase();
    let outcome = async {
        if !is_slug(&slug) {
            return Err(Error::Invalid("Use up to 40 letters (a-z), digits and hyphens for the name.".into()));
        }
        let files = match app
            .store
            .studies(Some(user.id))
            .await?
            .iter()
            .find(|study| form.get("template") == Some(&study.slug))
        {
            Some(template) => app.store.draft(template).await?,
            None => Files::default_study(),
        };
        app.store.create_study(&slug, user.id, &with_slug(files, &slug), &user.name, clock::now()).await?;
        Ok(Redirect::to(&app.site.path(&format!("/admin/studies/{slug}/definition"))).into_response())
    };
    or_again(outcome.await, page(&researcher, &slug).await?).await
}
