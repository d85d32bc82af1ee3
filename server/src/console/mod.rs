//! The researcher's console below `/admin`.
//!
//! A handler proves its right by its arguments: `Researcher` is signed in, `Desk`
//! is also on the team of the study in the path, in a role that allows the request, and
//! `Posted` carries the CSRF token.

mod access;
mod accounts;
mod build;
mod dashboard;
mod downloads;
mod editor;
mod editor_view;
mod gallery;
mod joining;
mod layout;
mod listing;
mod participant;
mod participants;
mod preview;
mod recruitment;
mod rehearsal;
mod results;
mod resume;
mod settings;
mod studies;
mod team;
mod widgets;

pub use accounts::{setup_link, signed_in_at};
pub use layout::notice;

use crate::http::App;
use axum::Router;
use axum::routing::{get, post};

/// The access test reads the paths from this list.
pub fn routes(app: &App) -> Router<App> {
    Router::new()
        .route("/admin/sign-in", get(accounts::sign_in_page).post(accounts::sign_in))
        .route("/admin/setup", get(accounts::setup_page).post(accounts::setup))
        .route("/admin/join", get(joining::show).post(joining::join))
        .route("/admin/sign-out", post(accounts::sign_out))
        .route("/admin/password", get(accounts::password_page).post(accounts::change_password))
        .route("/admin", get(studies::list))
        .route("/admin/", get(studies::list))
        .route("/admin/studies", post(studies::create))
        .route("/admin/studies/{slug}", get(dashboard::show))
        .route("/admin/studies/{slug}/state", post(dashboard::set_state))
        .route("/admin/studies/{slug}/build", get(build::overview::show))
        .route("/admin/studies/{slug}/build/{page}", get(build::page::show).post(build::save::settings))
        .route("/admin/studies/{slug}/publish", post(build::overview::publish))
        .route("/admin/studies/{slug}/versions", get(build::versions::show).post(build::versions::restore))
        .route("/admin/studies/{slug}/definition/entries", post(build::save::entries))
        .route("/admin/studies/{slug}/definition/columns", post(build::adopt::adopt))
        .route("/admin/studies/{slug}/definition/preset", post(build::preset::apply))
        .route("/admin/studies/{slug}/definition/tidy", post(build::upload::tidy))
        .route("/admin/studies/{slug}/definition", get(editor::show).post(editor::save))
        .route("/admin/studies/{slug}/definition/upload", post(build::upload::upload))
        .route("/admin/studies/{slug}/definition/discard", post(editor::discard))
        .route("/admin/studies/{slug}/definition.zip", get(downloads::definition))
        .route("/admin/studies/{slug}/stimuli", get(gallery::show))
        .route("/admin/studies/{slug}/pictures/{hash}", get(gallery::file))
        .route("/admin/studies/{slug}/preview", get(preview::show).post(preview::start))
        .route("/admin/studies/{slug}/recruitment", get(recruitment::show))
        .route("/admin/studies/{slug}/links", post(recruitment::create_links))
        .route("/admin/studies/{slug}/links.csv", post(downloads::links))
        .route("/admin/studies/{slug}/payments.csv", post(downloads::payments))
        .route("/admin/studies/{slug}/links/revoke", post(recruitment::revoke_links))
        .route("/admin/studies/{slug}/recruits/erase", post(recruitment::erase))
        .route("/admin/studies/{slug}/rehearsal", get(rehearsal::show).post(rehearsal::start))
        .route("/admin/studies/{slug}/rehearsal/clear", post(rehearsal::clear))
        .route("/admin/studies/{slug}/lab", post(recruitment::start_lab))
        .route("/admin/studies/{slug}/participants", get(participants::list))
        .route("/admin/studies/{slug}/participants/exclusion", post(participants::set_excluded))
        .route("/admin/studies/{slug}/participants/{kind}/{number}", get(participant::show))
        .route("/admin/studies/{slug}/participants/{kind}/{number}/exclusion", post(participant::set_excluded))
        .route("/admin/studies/{slug}/participants/{kind}/{number}/erase", post(participant::erase))
        .route("/admin/studies/{slug}/results", get(results::overview::show).post(results::overview::reveal))
        .route("/admin/studies/{slug}/results/report", get(results::report::show))
        .route("/admin/studies/{slug}/results/report/page", get(results::report::page))
        .route("/admin/studies/{slug}/results/items", get(results::items::show))
        .route("/admin/studies/{slug}/results/texts", get(results::texts::show))
        .route("/admin/studies/{slug}/export.zip", post(downloads::export))
        .route("/admin/studies/{slug}/report.html", post(downloads::report))
        .route("/admin/studies/{slug}/report.zip", post(downloads::report_with_files))
        .route("/admin/studies/{slug}/team", get(team::show).post(team::change))
        .route("/admin/studies/{slug}/team/invite", post(team::invite))
        .route("/admin/studies/{slug}/team/revoke", post(team::revoke))
        .route("/admin/studies/{slug}/settings", get(settings::show))
        .route("/admin/studies/{slug}/archive", post(settings::archive))
        .route("/admin/studies/{slug}/delete", post(settings::delete))
        .route("/admin/studies/{slug}/audit", get(team::audit))
        .route_layer(axum::middleware::from_fn_with_state(app.clone(), resume::carry_form))
}
