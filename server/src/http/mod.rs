//! The router, and what all its handlers share.

pub mod assets;
pub mod body;
mod failure;
mod guard;
pub mod render;
pub mod site;
pub mod throttle;

use crate::error::{Error, Result};
use crate::store::Store;
use crate::{console, participant};
use axum::Router;
use axum::extract::State;
use axum::middleware::{from_fn_with_state, map_response};
use axum::routing::get;
use std::sync::Arc;
use tokio::sync::Semaphore;
use tower_http::compression::{CompressionLayer, CompressionLevel};

pub type App = Arc<Shared>;

pub struct Shared {
    pub store: Arc<Store>,
    pub site: site::Site,
    /// Whether programs on this machine may start simulated runs.
    pub simulation: bool,
    pub new_runs: throttle::Throttle,
    pub sign_ins: throttle::Throttle,
    /// Exports, reports and stimulus generation take turns, so that they leave participants a core.
    pub heavy_work: Arc<Semaphore>,
    /// Password hashes take turns too: each needs 19 MB.
    pub hashing: Arc<Semaphore>,
}

impl Shared {
    pub fn new(store: Arc<Store>, site: site::Site, simulation: bool) -> App {
        Arc::new(Self {
            store,
            site,
            simulation,
            new_runs: throttle::Throttle::new(participant::NEW_RUNS_A_MINUTE, crate::clock::MINUTE),
            sign_ins: throttle::Throttle::new(console::SIGN_IN_TRIES, console::SIGN_IN_MINUTES * crate::clock::MINUTE),
            heavy_work: Arc::new(Semaphore::new(1)),
            hashing: Arc::new(Semaphore::new(1)),
        })
    }
}

/// Runs blocking work off the threads that serve requests, once it has its turn.
pub async fn in_turn<T: Send + 'static>(
    turns: &Arc<Semaphore>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let turn = turns.clone().acquire_owned().await;
    tokio::task::spawn_blocking(move || {
        let _turn = turn;
        work()
    })
    .await?
}

pub fn router(app: App) -> Router {
    // Leptos needs an executor to render; setting one twice is harmless.
    let _ = any_spawner::Executor::init_tokio();
    let routes = Router::new()
        .route("/", get(failure::front_page))
        .route("/healthz", get(health))
        .route("/assets/{hash}/{name}", get(assets::serve))
        .merge(participant::routes())
        .merge(console::routes())
        .fallback(async || Error::NotFound("There is no page at this address. Please check the link.".into()))
        .layer(from_fn_with_state(app.clone(), guard::same_origin))
        .layer(from_fn_with_state(app.clone(), failure::as_page))
        .layer(map_response(guard::headers))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(guard::is_page))
        .with_state(app.clone());
    // A proxy may pass the public path on or cut it off.
    match app.site.base() {
        "" => routes,
        base => Router::new().without_v07_checks().nest_service(base, routes.clone()).fallback_service(routes),
    }
}

async fn health(State(app): State<App>) -> Result<&'static str> {
    app.store.setting("").await.map(|_| "ok\n")
}
