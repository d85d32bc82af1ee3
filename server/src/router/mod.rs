//! The router, which stands above the handlers of participants and of the console.

mod failure;
mod guard;

use crate::error::{Error, Result};
use crate::http::{App, assets};
use crate::{console, participant};
use axum::extract::{Request, State};
use axum::middleware::{Next, from_fn, from_fn_with_state};
use axum::response::{IntoResponse, Response};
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
        .merge(participant::routes(&app))
        .merge(console::routes(&app))
        .fallback(async || Error::NotFound("There is no page at this address. Please check the link.".into()))
        .layer(from_fn_with_state(app.clone(), around))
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

/// One layer, because each costs every request a copy of those below it.
async fn around(State(app): State<App>, request: Request, next: Next) -> Response {
    let reader = failure::Reader::of(&request);
    let response = match guard::same_origin(&app, &request) {
        Ok(()) => next.run(request).await,
        Err(error) => error.into_response(),
    };
    guard::with_headers(match (reader, response.extensions().get::<Error>()) {
        // Boxed, or each open connection would keep room for rendering a page.
        (Some(reader), Some(error)) => Box::pin(reader.page(&app, error.clone())).await,
        _ => response,
    })
}

async fn health(State(app): State<App>) -> Result<&'static str> {
    app.store.setting("").await.map(|_| "ok\n")
}
