//! 10,000 at once in the default study, each with a connection and a step every 4 s. They all arrive within 4 s,
//! and so reach each page together. Witnesses in this process answer beside them, to show what of the
//! simulator's waiting is its own.

use crate::measure::{ms_since, peak_memory_mb, processor_seconds, quantile};
use crate::support::{LONG, Participant, Server};
use futures_util::future::join_all;
use std::process::Stdio;
use std::time::{Duration, Instant};

const WITNESSES: u32 = 40;
/// Their 72 answers then span the crowd's 85 steps.
const WITNESS_PACE: Duration = Duration::from_millis(4_750);

async fn witness((mut person, place): (Participant, u32)) -> Vec<f64> {
    let first = tokio::time::Instant::now() + WITNESS_PACE * place / WITNESSES;
    let (mut pace, mut times) = (tokio::time::interval_at(first, WITNESS_PACE), Vec::new());
    for trial in 1..=72 {
        pace.tick().await;
        let began = Instant::now();
        person.answer(trial..=trial).await.assert(200, "");
        times.push(ms_since(began));
    }
    times
}

pub async fn run() {
    let server = Server::with(LONG);
    server.publish_example("orbital", "crowd");
    let mut witnesses = Vec::new();
    for place in 0..WITNESSES {
        witnesses.push((Participant::at_trials(&server, "").await, place));
    }
    let before = processor_seconds(std::process::id()).1;
    let flags = "--study crowd --participants 10000 --concurrency 10000 --pace 4";
    let crowd = server.simulation(flags).stdout(Stdio::piped()).spawn().unwrap();
    let mut times = join_all(witnesses.into_iter().map(witness)).await.concat();
    let output = crowd.wait_with_output().unwrap();
    assert!(output.status.success());
    println!("  {}", String::from_utf8_lossy(&output.stdout).trim());
    let [median, p99, most] = [0.5, 0.99, 1.0].map(|share| quantile(&mut times, share));
    println!("  witnesses: median {median:.1} ms, 99% {p99:.1} ms, longest {most:.1} ms");
    println!(
        "  processor: server {:.0} s, simulator {:.0} s; peak memory {:.0} MB; errors logged: {}",
        processor_seconds(server.pid()).0,
        processor_seconds(std::process::id()).1 - before,
        peak_memory_mb(&server),
        server.log().matches("ERROR").count()
    );
}
