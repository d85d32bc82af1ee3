//! `serve`: starts the server, and stops it without dropping a request.

use super::{Data, definition, upkeep};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::side_door::SideDoor;
use crate::http::site::Site;
use crate::http::{App, Shared};
use crate::router::{router, simulation_router};
use crate::store::Store;
use crate::terminal::{note, say};
use axum::Router;
use axum::serve::ListenerExt;
use futures_util::future::BoxFuture;
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;
use tokio::net::{TcpListener, TcpSocket};

pub const DEFAULT_ADDRESS: &str = "127.0.0.1:3000";
const DRAIN: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    data: Data,
    /// The address and port to listen on
    #[arg(long, value_name = "ADDRESS", default_value = DEFAULT_ADDRESS, value_parser = resolve)]
    listen: SocketAddr,
    /// The address that people see, if a proxy stands in front
    #[arg(long, value_name = "URL")]
    public_url: Option<Site>,
    /// Take simulated runs from this machine although there is a public address
    #[arg(long)]
    allow_simulation: bool,
}

pub fn resolve(address: &str) -> Result<SocketAddr, String> {
    let found = address.to_socket_addrs().ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    found.ok_or(format!("write it like {DEFAULT_ADDRESS}"))
}

fn listen(address: SocketAddr) -> std::io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    // Allows a quick restart. On Windows it would allow a second server on the port instead.
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(4_096)
}

/// The socket, and the address that people see if no proxy stands in front.
pub fn bind(wanted: SocketAddr) -> Result<(TcpListener, Site)> {
    let listener = listen(wanted).map_err(|cause| {
        Error::Failed(format!("Cannot listen on {wanted} ({}); choose another address with --listen.", cause.kind()))
    })?;
    let address = listener.local_addr()?;
    let host =
        if address.ip().is_unspecified() { format!("localhost:{}", address.port()) } else { address.to_string() };
    Ok((listener, format!("http://{host}").parse().map_err(Error::Invalid)?))
}

pub async fn run(options: Options) -> Result<()> {
    let (listener, site) = bind(options.listen)?;
    let site = options.public_url.unwrap_or(site);
    let store = Store::create(&options.data.folder).await?;
    let stop = stop_signal()?;
    prepare(&store, &site).await?;
    let app = with_side_door(store.clone(), site, options.allow_simulation)?;
    say(format!("Listening on {}", listener.local_addr()?));
    until(stop, listener, router(app), &store).await
}

/// Starts serving simulated participants.
pub fn with_side_door(store: Arc<Store>, site: Site, allow_simulation: bool) -> Result<App> {
    let side = listen((Ipv4Addr::LOCALHOST, 0).into())?;
    let side_door = SideDoor::new(side.local_addr()?.port(), site.is_local() || allow_simulation);
    let app = Shared::new(store, site, side_door);
    tokio::spawn(serve(side, simulation_router(app.clone()), Box::pin(std::future::pending())));
    Ok(app)
}

async fn serve(listener: TcpListener, routes: Router, stop: BoxFuture<'static, ()>) -> std::io::Result<()> {
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    axum::serve(listener, routes.into_make_service_with_connect_info::<SocketAddr>()).with_graceful_shutdown(stop).await
}

pub async fn until(
    stop: impl Future<Output = ()> + Send + 'static,
    listener: TcpListener,
    routes: Router,
    store: &Store,
) -> Result<()> {
    let (stopping, stopped) = tokio::sync::oneshot::channel();
    let stop = async move {
        stop.await;
        note("Finishing the requests under way.");
        let _ = stopping.send(());
    };
    tokio::select! {
        result = serve(listener, routes, Box::pin(stop)) => result?,
        () = async { let _ = stopped.await; tokio::time::sleep(DRAIN).await } => note("Some requests did not end in time."),
        () = upkeep::run(store) => {}
    }
    store.scrub(true).await;
    store.checkpoint().await
}

/// Publishes the default study into an empty database, and prints the links.
async fn prepare(store: &Store, site: &Site) -> Result<()> {
    // A report that was under way in a crash has left its export here.
    let _ = std::fs::remove_dir_all(store.scratch());
    // A server that has run before has no studies because they were deleted.
    if store.studies(None).await?.is_empty() && store.setting("public_url").await?.is_none() {
        definition::publish_default(store).await?;
    }
    for study in store.studies(None).await?.iter().filter(|study| !study.archived) {
        say(format!("Participants: {}  ({})", site.url(&study.route()), study.state));
    }
    say(format!("Console:      {}", site.url("/admin")));
    // Neither write is worth refusing to start for, on a disk that is full.
    let written = async {
        store.set("public_url", &site.url("/")).await?;
        if store.users().await?.is_empty() {
            let token = store.invite(None, clock::now()).await?;
            say(format!(
                "Set-up:       {}  (creates the first account; works once)",
                crate::console::setup_link(site, &token)
            ));
        }
        Ok(())
    };
    written.await.or_else(|error: Error| {
        note(&error);
        Ok(())
    })
}

#[cfg(unix)]
pub fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
