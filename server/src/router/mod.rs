//! The router, which stands above the handlers of participants and of the console.

mod failure;
mod guard;

use crate::error::{Error, Result};
use crate::http::{App, assets};
use crate::{console, participant};
use axum::extract::State;
use axum::middleware::{from_fn, from_fn_with_state, map_response};
use axum::routing::get;
use axum::{Extension, Router};
use tower_http::compression::{CompressionLayer, CompressionLevel};

pub fn router(app: App) -> Router {
    // Leptos needs an executor to render; setting one twice is harmless.
    let _ = any_spawner::Executor::init_tokio();
    let routes = Router::new()
        .route("/", get(failure::front_page))
        .route("/healthz", get(health))
        .route("/assets/{hash}/{name}", get(assets::serve))
        .merge(participant::routes())
        .merge(console::routes(&app))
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

/// The same routes for the simulation's own port.
pub fn simulation_router(app: App) -> Router {
    let routes = router(app.clone()).layer(Extension(participant::simulation::Local));
    let private = Router::new().nest_service(&app.side_door.private_path, routes.clone());
    let served = if app.side_door.open { private.fallback_service(routes) } else { private };
    served.layer(from_fn(guard::by_loopback_address))
}

async fn health(State(app): State<App>) -> Result<&'static str> {
    app.store.setting("").await.map(|_| "ok\n")
}
