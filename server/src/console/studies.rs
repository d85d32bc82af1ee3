//! The researcher's list of studies, and starting a new one.

use super::access::{Posted, Researcher, csrf_token};
use super::accounts::{or_again, value};
use super::build::starters::{self, BLANK};
use super::widgets::{badge, button, card, field, hidden, hint, link, row, table, text};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::http::render;
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::definition::is_slug;
use orbital_app::markup::*;
use orbital_app::pages::alert;
use orbital_app::progress::Kind;
use orbital_app::questionnaire::Fields;

/// The page, once it is known what was wrong with the form.
async fn page(researcher: &Researcher, typed: &Fields) -> Result<impl FnOnce(Option<String>) -> Markup> {
    let (store, site) = (&researcher.app.store, &researcher.app.site);
    let studies = store.studies(Some(researcher.user.id)).await?;
    let (mut rows, mut archived) = (Vec::new(), Vec::new());
    for study in &studies {
        let version = store.newest_version(study).await.ok();
        let title = version.as_ref().map_or(&study.slug, |version| &version.definition().title);
        let started =
            store.pools(study).await?.iter().find(|pool| pool.kind == Kind::Live).map_or(0, |pool| pool.started);
        let list = if study.archived { &mut archived } else { &mut rows };
        list.push(vec![
            link(
                site.path(&format!("/admin/studies/{}{}", study.slug, if version.is_some() { "" } else { "/build" })),
                title,
            ),
            text(study.route()),
            badge(study.state, study.state.as_str()),
            text(version.as_ref().map_or("none".to_owned(), |version| version.number.to_string())),
            text(started),
        ]);
    }
    let header = ["Study", "Link", "State", "Version", "Live runs started"];
    let list = table(&header, rows, if archived.is_empty() { "You have no studies yet." } else { "All are archived." });
    let archive = (!archived.is_empty()).then(|| card("Archived", vec![table(&header, archived, "")])).markup();
    let title = view! { <label class="field">"Title (optional)"<input name="title" autocomplete="off" value=value(typed, "title").to_owned() /></label> };
    let parts = vec![
        hidden("csrf", csrf_token(&researcher.token)),
        starters::gallery(researcher, &studies, typed.get("template").map_or(BLANK, String::as_str)),
        row(vec![
            field("Name in the link (/s/…)", "slug", "text", value(typed, "slug")),
            title.markup(),
            button("Create", "primary"),
        ]),
    ];
    let form = view! { <form method="post" action=site.path("/admin/studies")>{parts}</form> }.markup();
    Ok(move |problem| {
        let create = card(
            "New study",
            vec![alert(problem), hint("It starts as a draft, which no participant can enter."), form],
        );
        researcher
            .page("Studies", vec![view! { <h1>"Studies"</h1> }.markup(), card("Yours", vec![list]), create, archive])
    })
}

pub async fn list(researcher: Researcher) -> Result<Response> {
    Ok(render::page(page(&researcher, &Fields::new()).await?(None)).await)
}

pub async fn create(researcher: Researcher, Posted(form): Posted) -> Result<Response> {
    let Researcher { app, user, .. } = &researcher;
    let slug = parsed::<String>(&form, "slug")?.to_lowercase();
    let outcome = async {
        if !is_slug(&slug) {
            return Err(Error::Invalid("Use up to 40 letters (a-z), digits and hyphens for the name.".into()));
        }
        let files = starters::files(&researcher, value(&form, "template"), &slug, value(&form, "title").trim()).await?;
        app.store.create_study(&slug, user.id, &files, &user.name, clock::now()).await?;
        Ok(Redirect::to(&app.site.path(&format!("/admin/studies/{slug}/build"))).into_response())
    };
    or_again(outcome.await, page(&researcher, &form).await?).await
}
