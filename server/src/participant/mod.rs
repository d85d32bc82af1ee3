//! The routes below `/s/<slug>`. No GET changes anything, and every POST is safe to repeat.

mod entry;
mod lanes;
mod leaving;
mod preview;
pub mod simulation;
mod steps;
mod stimuli;
mod trials;
mod visitor;

pub use visitor::{LAB_COOKIE, RUN_COOKIE, failure_page};

use crate::http::App;
use axum::Router;
use axum::middleware::from_fn_with_state;
use axum::routing::{get, post};
use std::sync::Arc;
use tokio::sync::Semaphore;

pub fn routes(app: &App) -> Router<App> {
    let lane = |width| from_fn_with_state((app.clone(), Arc::new(Semaphore::new(width))), lanes::in_lane);
    Router::new()
        .route("/s/{slug}", get(entry::home))
        .route("/s/{slug}/", get(entry::home))
        .route("/s/{slug}/consent", post(entry::consent))
        .route("/s/{slug}/consent.txt", get(entry::consent_copy))
        .route("/s/{slug}/declined", get(entry::declined))
        .route("/s/{slug}/setup", post(steps::setup))
        .route("/s/{slug}/unsuitable", post(steps::unsuitable))
        .route("/s/{slug}/introduction", post(steps::introduction))
        .route("/s/{slug}/stimuli", get(stimuli::drawings))
        .route("/s/{slug}/plan", get(trials::plan))
        .route("/s/{slug}/practice", post(trials::practice))
        .route("/s/{slug}/questionnaire", post(steps::questionnaire))
        .route("/s/{slug}/demographics", post(steps::demographics))
        .route("/s/{slug}/code", get(leaving::code))
        .route("/s/{slug}/resume", post(leaving::resume))
        .route("/s/{slug}/withdraw", get(leaving::confirm).post(leaving::withdraw))
        .route("/s/{slug}/lab", get(leaving::lab))
        .route("/s/{slug}/restart", post(leaving::restart))
        .route("/s/{slug}/simulation", get(simulation::script))
        .route("/s/{slug}/simulation/drop-out", post(simulation::drop_out))
        .route_layer(lane(lanes::PAGES_AT_ONCE))
        .route("/s/{slug}/pictures/{hash}", get(stimuli::picture).route_layer(lane(lanes::PICTURES_AT_ONCE)))
        .route("/s/{slug}/answers", post(trials::answers))
}
