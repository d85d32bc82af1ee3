//! What `simulate` needs beyond a participant's routes. It includes the right answers, so it stays on this machine.

use super::visitor::Visitor;
use crate::clock;
use crate::error::{Error, Result};
use crate::http::{App, SIMULATION_PORT};
use axum::extract::{ConnectInfo, FromRequestParts};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use orbital_app::item::{Item, Shown};
use orbital_app::progress::Kind;
use serde_json::json;
use std::net::SocketAddr;

/// Proof that a request came through the simulation's own port.
///
/// Nothing in a request can show that it passed no proxy: the peer is then the proxy on this machine, and
/// it forwards any header. But a proxy knows only the `--listen` port, and this one changes with each start.
#[derive(Clone, Copy)]
pub struct Local;

impl FromRequestParts<App> for Local {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, Response> {
        if parts.extensions.get::<Self>().is_some() {
            return Ok(Self);
        }
        if !app.side_door.open {
            let closed =
                "A server with a public address takes simulated runs only if it is started with --allow-simulation.";
            return Err(Error::Forbidden(closed.into()).into_response());
        }
        let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
        let proxied = ["forwarded", "x-forwarded-for", "x-forwarded-proto", "x-real-ip"]
            .iter()
            .any(|name| parts.headers.contains_key(*name));
        let near = !proxied && peer.is_some_and(|peer| peer.ip().to_canonical().is_loopback());
        let refusal = Error::Forbidden(
            "Simulated runs must come from the server's own machine: run this release's `orbital-study simulate` there, with the --listen address."
                .into(),
        );
        Err((near.then(|| [(SIMULATION_PORT, app.side_door.port.to_string())]), refusal).into_response())
    }
}

/// Without a run: the version, its definition and its items; with `?brief=1`, less what only shows them.
/// With a run: what it was dealt.
pub async fn script(visitor: Visitor, _: Local) -> Response {
    let brief = visitor.parameter("brief").is_some();
    let describe = |item: &Item| match &item.shown {
        Shown::Drawing { width, height, .. } if brief => {
            json!(Item {
                shown: Shown::Drawing { svg: String::new(), width: *width, height: *height },
                record: None,
                ..item.clone()
            })
        }
        Shown::Drawing { svg, .. } => {
            let mut described = item.with_record(json!(item));
            described["svg"] = svg.as_str().into();
            described
        }
        _ => json!(item),
    };
    let reply = match visitor.run() {
        Ok(run) => json!({ "number": run.number, "sequence": run.sequence, "place": run.place() }),
        Err(_) => {
            let items: Vec<_> = visitor.materials().items.iter().map(describe).collect();
            json!({ "version": visitor.version.number, "definition": visitor.definition(), "items": items })
        }
    };
    axum::Json(reply).into_response()
}

/// Lets the inactivity period pass at once for a simulated participant who leaves.
pub async fn drop_out(visitor: Visitor, _: Local) -> Result<()> {
    let run = visitor.run()?;
    if run.kind != Kind::Simulated {
        return Err(Error::Forbidden("This run is not simulated.".into()));
    }
    visitor.app.store.backdate(run, visitor.definition().recruitment.active_since(clock::now()) - 1).await
}
