//! Simulated participants, who take a study through its real HTTP routes.

mod client;
mod line;
mod model;
mod options;
mod participant;
mod plant;
mod replies;

pub use options::Options;

use crate::error::{Error, Result};
use client::Client;
use futures_util::{StreamExt, TryStreamExt};
use participant::{Ending, Simulation};
use serde_json::json;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// How the participants ended, and how long each answer waited for its acknowledgement.
struct Outcome {
    endings: Vec<Ending>,
    latencies_ms: Vec<f64>,
    retries: usize,
    seconds: f64,
}

/// Sends participants with the command's defaults, and gives how many found the study full.
pub async fn rehearse(url: &str, participants: u32, one_done: impl Fn()) -> Result<usize> {
    let command = <Options as clap::Args>::augment_args(clap::Command::new("simulate"));
    let words = ["simulate", "--url", url, "--participants", &participants.to_string(), "--concurrency", "4"];
    let options = command.try_get_matches_from(words).and_then(|flags| clap::FromArgMatches::from_arg_matches(&flags));
    let outcome = send(&options.map_err(|cause| Error::Failed(cause.to_string()))?, one_done).await?;
    Ok(outcome.endings.iter().filter(|ending| **ending == Ending::Refused).count())
}

async fn send(options: &Options, one_done: impl Fn()) -> Result<Outcome> {
    let client = Client::new(options)?;
    let script = client.script().await?;
    options.model.check(&script.materials.definition)?;
    let create = |path: &PathBuf| std::fs::File::create(path).map_err(|cause| Error::io("write", path, cause));
    let simulation = Simulation {
        ack_log: options.ack_log.as_ref().map(create).transpose()?.map(Mutex::new),
        latencies_ms: Mutex::default(),
        under_way: tokio::sync::RwLock::default(),
        options,
        client,
        script,
    };
    let began = Instant::now();
    let runs = futures_util::stream::iter(0..options.participants).map(|arrival| simulation.take_part(arrival));
    let endings: Vec<Ending> =
        runs.buffer_unordered(options.concurrency as usize).inspect(|_| one_done()).try_collect().await?;
    let seconds = began.elapsed().as_secs_f64();
    let latencies_ms = simulation.latencies_ms.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Outcome { endings, latencies_ms, retries: simulation.client.retries(), seconds })
}

pub async fn run(options: Options) -> Result<()> {
    let bar = crate::terminal::progress_bar("Simulating", options.participants.into());
    let Outcome { endings, latencies_ms: mut latencies, retries, seconds } = send(&options, || bar.inc(1)).await?;
    bar.finish_and_clear();

    let count = |ending| endings.iter().filter(|each| **each == ending).count();
    let (finished, dropped, refused) = (count(Ending::Finished), count(Ending::Dropped), count(Ending::Refused));
    latencies.sort_by(f64::total_cmp);
    let answers = latencies.len();
    let quantile = |share: f64| latencies.get(((answers as f64 * share).ceil() as usize).saturating_sub(1));
    let summary = json!({
        "kind": "simulated", "finished": finished, "dropped": dropped, "refused": refused, "answers": answers,
        "seconds": seconds, "retries": retries,
        "ack_p50_ms": quantile(0.5), "ack_p99_ms": quantile(0.99), "ack_max_ms": quantile(1.0),
    });
    let sentence = format!(
        "Simulated participants: {finished} finished, {dropped} dropped out, {refused} found the study full; {answers} answers in {seconds:.1} s."
    );
    crate::terminal::say(if options.json { summary.to_string() } else { sentence });
    Ok(())
}
