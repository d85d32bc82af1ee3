//! `serve`: starts the server, and stops it without dropping a request.

use super::{Data, definition};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::Shared;
use crate::http::side_door::SideDoor;
use crate::http::site::Site;
use crate::router::{router, simulation_router};
use crate::store::{State, Store};
use crate::terminal::{note, say};
use axum::serve::ListenerExt;
use orbital_app::definition::Files;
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

fn resolve(address: &str) -> Result<SocketAddr, String> {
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

pub async fn run(options: Options) -> Result<()> {
    let listener = listen(options.listen).map_err(|cause| {
        Error::Failed(format!(
            "Cannot listen on {} ({}); choose another address with --listen.",
            options.listen,
            cause.kind()
        ))
    })?;
    let address = listener.local_addr()?;
    let site = match options.public_url {
        Some(site) => site,
        None if address.ip().is_unspecified() => {
            format!("http://localhost:{}", address.port()).parse().map_err(Error::Failed)?
        }
        None => format!("http://{address}").parse().map_err(Error::Invalid)?,
    };
    let store = Store::create(&options.data.folder).await?;
    let stop = stop_signal()?;
    prepare(&store, &site).await?;
    let side = listen((Ipv4Addr::LOCALHOST, 0).into())?;
    let side_door = SideDoor::new(side.local_addr()?.port(), site.is_local() || options.allow_simulation);
    let app = Shared::new(store.clone(), site, side_door);
    let side = side.tap_io(|stream| drop(stream.set_nodelay(true)));
    tokio::spawn(axum::serve(side, simulation_router(app.clone())).into_future());
    say(format!("Listening on {address}"));

    let service = router(app).into_make_service_with_connect_info::<SocketAddr>();
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let (stopping, stopped) = tokio::sync::oneshot::channel();
    let server = axum::serve(listener, service).with_graceful_shutdown(async move {
        stop.await;
        note("Finishing the requests under way.");
        let _ = stopping.send(());
    });
    tokio::select! {
        result = server => result?,
        () = async { let _ = stopped.await; tokio::time::sleep(DRAIN).await } => note("Some requests did not end in time."),
        () = keep_digests(&store) => {}
        () = scrub_when_quiet(store.clone()) => {}
    }
    store.scrub(true).await?;
    store.checkpoint().await
}

/// Publishes the default study into an empty database, and prints the links.
async fn prepare(store: &Store, site: &Site) -> Result<()> {
    // A report that was under way in a crash has left its export here.
    let _ = std::fs::remove_dir_all(store.scratch());
    // A server that has run before has no studies because they were deleted.
    if store.studies(None).await?.is_empty() && store.setting("public_url").await?.is_none() {
        let checked = definition::checked(&Files::default_study())?;
        definition::publish_with_progress(store, checked, (State::Open, None)).await?;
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

async fn keep_digests(store: &Store) {
    loop {
        // A list that is asked for meets the same error, and reports it.
        let _ = store.refresh_digests().await;
        tokio::time::sleep(Duration::from_secs(5)).await;
    }
}

/// Rewriting a large database holds writers up, so it waits for five minutes without participants.
async fn scrub_when_quiet(store: Arc<Store>) {
    loop {
        tokio::time::sleep(Duration::from_secs(30)).await;
        let scrubbed = async { store.scrub(store.is_quiet(clock::now() - 5 * clock::MINUTE).await?).await };
        if let Err(error) = scrubbed.await {
            tracing::warn!("Erased rows will be scrubbed from the file later. {error}");
        }
    }
}

#[cfg(unix)]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
