//! The document around every console page.

use super::access::{Desk, KIND_COOKIE, Researcher};
use super::widgets::{badge, button, link, tabs};
use crate::http::site::Site;
use crate::http::{assets, render};
use crate::store::Role;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use orbital_app::definition::MAIN_FILE;
use orbital_app::markup::*;

const SECTIONS: &[(&str, &str)] = &[
    ("", "Dashboard"),
    ("/build", "Build"),
    ("/stimuli", "Stimuli"),
    ("/preview", "Preview"),
    ("/rehearsal", "Rehearsal"),
    ("/recruitment", "Recruitment"),
    ("/participants", "Participants"),
    ("/results", "Results"),
    ("/team", "Team"),
    ("/audit", "Audit log"),
    ("/settings", "Settings"),
];

fn document(site: &Site, title: &str, account: Markup, class: &'static str, content: Markup) -> Markup {
    let assets = assets::path(site);
    let head = view! {
        <head>
            <meta charset="utf-8" />
            <meta name="viewport" content="width=device-width, initial-scale=1" />
            <title>{format!("{title} – Orbital Study")}</title>
            <link rel="icon" href=format!("{assets}/icon.svg") />
            <link rel="stylesheet" href=format!("{assets}/console.css") />
            <script type="module" src=format!("{assets}/console.js")></script>
        </head>
    }
    .markup();
    view! {
        <!DOCTYPE html>
        <html lang="en">
            {head}
            <body>
                <header>
                    {(class == "desk").then(|| view! { <a class="skip" href="#content">"Skip to the content"</a> })}
                    <a class="brand" href=site.path("/admin")><img src=format!("{assets}/icon.svg") alt="" />"Orbital Study"</a>
                    {account}
                </header>
                <main class=class>{content}</main>
            </body>
        </html>
    }
    .markup()
}

/// A narrow page for someone who is not signed in.
pub fn door(site: &Site, title: &str, parts: Vec<Markup>) -> Markup {
    document(
        site,
        title,
        ().markup(),
        "door",
        view! { <div class="card"><h1>{title.to_owned()}</h1>{parts}</div> }.markup(),
    )
}

pub fn notice(site: &Site, title: &str, text: &str) -> Markup {
    door(site, title, vec![view! { <p>{text.to_owned()}</p> }.markup()])
}

impl Researcher {
    pub fn page(&self, title: &str, parts: Vec<Markup>) -> Markup {
        self.page_of_class("wide", title, parts)
    }

    fn page_of_class(&self, class: &'static str, title: &str, parts: Vec<Markup>) -> Markup {
        let site = &self.app.site;
        let account = vec![
            link(site.path("/admin/password"), &self.user.name),
            self.form(site.path("/admin/sign-out"), vec![button("Sign out", "quiet")]),
        ];
        document(site, title, account.markup(), class, parts.markup())
    }
}

fn stated_title(source: &[u8]) -> Option<String> {
    let document: toml_edit::DocumentMut = str::from_utf8(source).ok()?.parse().ok()?;
    document.get("title")?.as_str().filter(|title| !title.trim().is_empty()).map(str::to_owned)
}

impl Desk {
    pub async fn show(&self, section: &str, parts: Vec<Markup>) -> Response {
        self.show_with_status(StatusCode::OK, section, parts).await
    }

    pub async fn show_with_status(&self, status: StatusCode, section: &str, parts: Vec<Markup>) -> Response {
        let study = &self.study;
        let version = self.app.store.newest_version(study).await.ok();
        let title = match version {
            Some(version) => version.definition().title.clone(),
            None => {
                let source = self.app.store.draft_file(study, MAIN_FILE).await.ok().flatten();
                source.as_deref().and_then(stated_title).unwrap_or_else(|| study.slug.clone())
            }
        };
        let name = SECTIONS.iter().find(|(route, _)| *route == section).map_or("", |(_, name)| name);
        let page_title = format!("{name} – {title}");
        let state = if study.archived { badge("archived", "draft") } else { badge(study.state, study.state.as_str()) };
        let limits = (self.role == Role::Reader).then(|| badge("read-only", "draft"));
        let heading = view! { <div class="row"><h1>{title}</h1>{state}{limits}</div> }.markup();
        let sections = tabs(
            "Study",
            "tabs",
            SECTIONS.iter().map(|&(route, name)| (self.url(route), name.to_owned(), route == section)),
        );
        let content = view! { <div id="content" tabindex="-1">{parts}</div> }.markup();
        let page =
            render::with_status(status, self.page_of_class("desk", &page_title, vec![heading, sections, content]))
                .await;
        let route = format!("/admin/studies/{}", study.slug);
        let remember = self.chosen_kind().map(|kind| [self.app.site.cookie(KIND_COOKIE, kind.as_str(), &route, None)]);
        (remember, page).into_response()
    }

    /// Stands in for a section that needs a published version.
    pub async fn unpublished(&self, section: &str) -> Response {
        let advice = view! { <p class="notice">"This study has no published version yet. "{link(self.url("/build"), "Build and publish it")}"."</p> };
        self.show(section, vec![advice.markup()]).await
    }
}
