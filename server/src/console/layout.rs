//! The document around every console page.

use super::access::{Desk, Researcher};
use super::widgets::{badge, button, link, tabs};
use crate::http::site::Site;
use crate::http::{assets, render};
use axum::http::StatusCode;
use axum::response::Response;
use leptos::prelude::*;

const SECTIONS: [(&str, &str); 9] = [
    ("", "Dashboard"),
    ("/definition", "Definition"),
    ("/stimuli", "Stimuli"),
    ("/preview", "Preview"),
    ("/recruitment", "Recruitment"),
    ("/participants", "Participants"),
    ("/results", "Results"),
    ("/team", "Team"),
    ("/audit", "Audit log"),
];

fn document(site: &Site, title: &str, account: AnyView, class: &'static str, content: AnyView) -> AnyView {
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
    .into_any();
    view! {
        <!DOCTYPE html>
        <html lang="en">
            {head}
            <body>
                <header>
                    <a class="brand" href=site.path("/admin")><img src=format!("{assets}/icon.svg") alt="" />"Orbital Study"</a>
                    {account}
                </header>
                <main class=class>{content}</main>
            </body>
        </html>
    }
    .into_any()
}

/// A narrow page for someone who is not signed in.
pub fn door(site: &Site, title: &str, parts: Vec<AnyView>) -> AnyView {
    document(
        site,
        title,
        ().into_any(),
        "door",
        view! { <div class="card"><h1>{title.to_owned()}</h1>{parts}</div> }.into_any(),
    )
}

pub fn notice(site: &Site, title: &str, text: &str) -> AnyView {
    door(site, title, vec![view! { <p>{text.to_owned()}</p> }.into_any()])
}

impl Researcher {
    pub fn page(&self, title: &str, parts: Vec<AnyView>) -> AnyView {
        let site = &self.app.site;
        let account = vec![
            link(site.path("/admin/password"), &self.user.name),
            self.form(site.path("/admin/sign-out"), vec![button("Sign out", "quiet")]),
        ];
        document(site, title, account.into_any(), "wide", parts.into_any())
    }
}

impl Desk {
    pub async fn show(&self, section: &str, parts: Vec<AnyView>) -> Response {
        self.show_with_status(StatusCode::OK, section, parts).await
    }

    pub async fn show_with_status(&self, status: StatusCode, section: &str, parts: Vec<AnyView>) -> Response {
        let study = &self.study;
        let version = self.app.store.newest_version(study).await.ok();
        let title = version.map_or(study.slug.clone(), |version| version.definition().title.clone());
        let name = SECTIONS.iter().find(|(route, _)| *route == section).map_or("", |(_, name)| name);
        let page_title = format!("{name} – {title}");
        let heading =
            view! { <div class="row"><h1>{title}</h1>{badge(study.state, study.state.as_str())}</div> }.into_any();
        let sections =
            tabs("Study", "tabs", SECTIONS.map(|(route, name)| (self.url(route), name.to_owned(), route == section)));
        render::with_status(status, self.page(&page_title, vec![heading, sections, parts.into_any()])).await
    }

    /// Stands in for a section that needs a published version.
    pub async fn unpublished(&self, section: &str) -> Response {
        let advice = view! { <p class="notice">"This study has no published version yet. "{link(self.url("/definition"), "Edit and publish its definition")}"."</p> };
        self.show(section, vec![advice.into_any()]).await
    }
}
