//! `demo`: the paper's study with simulated participants, on a folder that goes when the command ends.

use super::{definition, serve};
use crate::error::{Error, Result};
use crate::router::router;
use crate::store::Store;
use crate::terminal::{progress_bar, say};
use crate::{clock, console, simulate};
use axum::routing::get;
use std::net::SocketAddr;

#[derive(clap::Args)]
pub struct Options {
    /// The address and port to listen on; port 0 is any that is free
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:0", value_parser = serve::resolve)]
    listen: SocketAddr,
    /// How many are simulated
    #[arg(long, value_name = "N", default_value_t = 54, value_parser = clap::value_parser!(u32).range(1..=1_000))]
    participants: u32,
}

pub async fn run(Options { listen, participants }: Options) -> Result<()> {
    let (listener, site) = serve::bind(listen)?;
    let stop = serve::stop_signal()?;
    let folder = tempfile::Builder::new().prefix("orbital-demo-").tempdir()?;
    let store = Store::create(folder.path()).await?;
    let user = store.add_user("demo").await?;
    definition::publish_default(&store).await?;
    let study = store.studies(None).await?.pop().ok_or_else(|| Error::Failed("The study was not stored.".into()))?;
    let app = serve::with_side_door(store.clone(), site, false)?;
    let bar = progress_bar("Simulating", participants.into());
    simulate::rehearse(&app.side_door.url(&study.route()), participants, || bar.inc(1)).await?;
    bar.finish_and_clear();

    // The links sign in, so their path is as secret as the sign-in itself.
    let token = store.sign_in(user, clock::now()).await?;
    let door = format!("/demo/{}", token.derive("demo").split_at(24).0);
    let mut routes = router(app.clone());
    say(format!("{participants} simulated participants have taken the paper's study."));
    for (name, page) in [("Console", ""), ("Report", "/results/report")] {
        let (path, app, token) = (format!("{door}/{}", name.to_lowercase()), app.clone(), token.clone());
        say(format!("{:13} {}", format!("{name}:"), app.site.url(&path)));
        let page = format!("/admin/studies/{}{page}?kind=simulated", study.slug);
        routes = routes.route(&path, get(async move || console::signed_in_at(&app.site, &token, &page)));
    }
    say(format!("Participants: {}", app.site.url(&study.route())));
    say("Ctrl-C ends the demo and deletes all its data. To keep a study, use `orbital-study serve`.");
    say(format!("Listening on {}", listener.local_addr()?));
    serve::until(stop, listener, routes, &store).await
}
