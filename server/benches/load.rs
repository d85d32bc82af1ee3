//! The server's load figures, on loopback with simulated participants: `cargo bench --bench load`.
//! A part can be named after `--`: `paced`, `throughput` or `large`. Linux only, for its memory figure.

#![allow(clippy::unwrap_used, reason = "a benchmark fails by panicking")]

#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/support/mod.rs"]
mod support;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous};
use sqlx::{Connection, Executor, SqliteConnection};
use std::process::Stdio;
use std::time::{Duration, Instant};
use support::{Researcher, Server};

fn default_study() -> Server {
    let mut server = Server::stopped();
    server.start();
    server
}

fn peak_memory_mb(server: &Server) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.pid())).unwrap();
    support::between(&status, "VmHWM:", "kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

async fn download(researcher: &mut Researcher, route: &str) {
    let began = Instant::now();
    let reply = researcher.post(route, &[("kind", "simulated")]).await;
    assert_eq!(reply.status, 200);
    println!("  {route}: {:.1} MB in {:.1} s", reply.bytes.len() as f64 / 1e6, began.elapsed().as_secs_f64());
}

/// 2,000 at once, a step every 2 s, beside 1,000 finished runs of which exports and reports are made.
async fn paced() {
    let server = default_study();
    let mut researcher = Researcher::new(&server, "owner").await;
    server.simulate("--participants 1000 --concurrency 64");
    let flags = "--participants 2000 --concurrency 2000 --pace 2";
    let crowd = server.simulation(flags).stdout(Stdio::piped()).spawn().unwrap();
    for _ in 0..3 {
        tokio::time::sleep(Duration::from_secs(35)).await;
        download(&mut researcher, "/export.zip").await;
        download(&mut researcher, "/report.html").await;
    }
    let output = crowd.wait_with_output().unwrap();
    assert!(output.status.success());
    println!("  {}", String::from_utf8_lossy(&output.stdout).trim());
    println!(
        "  peak memory {:.0} MB; errors logged: {}",
        peak_memory_mb(&server),
        server.log().matches("ERROR").count()
    );
}

/// Commits a second of a bare loop with the server's durability: one small row each.
async fn baseline(server: &Server) -> f64 {
    const ROWS: u32 = 5_000;
    let options = SqliteConnectOptions::new().filename(server.path("baseline.sqlite")).create_if_missing(true);
    let options = options.journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Full);
    let mut database = SqliteConnection::connect_with(&options).await.unwrap();
    database.execute("CREATE TABLE answers (participant INTEGER, trial INTEGER, rt_ms REAL)").await.unwrap();
    let began = Instant::now();
    for row in 0..ROWS {
        let insert = sqlx::query("INSERT INTO answers VALUES (?, ?, 900.5)").bind(row / 72).bind(row % 72);
        insert.execute(&mut database).await.unwrap();
    }
    f64::from(ROWS) / began.elapsed().as_secs_f64()
}

/// Whole runs without waiting, one answer a request. The time includes all their other steps.
async fn throughput() {
    let mut ratios = Vec::new();
    for _ in 0..3 {
        let server = default_study();
        let bare = baseline(&server).await;
        let summary = server.simulate("--participants 1024 --concurrency 256");
        let served = summary["answers"].as_f64().unwrap() / summary["seconds"].as_f64().unwrap();
        println!("  bare loop {bare:.0} rows/s, over HTTP {served:.0} answers/s");
        ratios.push(served / bare);
    }
    println!("  median ratio {:.2}", median(ratios));
}

/// Each should answer in 200 ms.
const LISTS: [&str; 16] = [
    "?kind=simulated",
    "/participants?kind=simulated",
    "/participants?kind=simulated&skip=9900",
    "/participants?kind=simulated&sort=accuracy&rising=on",
    "/participants?kind=simulated&sort=time&status=finished",
    "/participants?kind=simulated&odd=on",
    "/participants?kind=simulated&find=P5000",
    "/participants/simulated/5000",
    "/results?kind=simulated",
    "/results/items?kind=simulated&sort=slow",
    "/results/items?kind=simulated&item=20",
    "/results/texts?kind=simulated",
    "/results/texts?kind=simulated&skip=900",
    "/recruitment",
    "/settings",
    "/audit",
];

async fn large() {
    let mut server = default_study();
    server.simulate("--participants 10000 --concurrency 256");
    server.kill();
    server.start();
    println!("  database: {:.0} MB", std::fs::metadata(server.path("data/orbital.sqlite")).unwrap().len() as f64 / 1e6);
    let mut researcher = Researcher::new(&server, "owner").await;
    let began = Instant::now();
    researcher.get("/participants?kind=simulated").await.assert(200, "10000 of 10000");
    println!("  the list, straight after a restart: {:.0} ms", began.elapsed().as_secs_f64() * 1000.0);
    for route in LISTS {
        let mut times = Vec::new();
        for _ in 0..11 {
            let began = Instant::now();
            researcher.get(route).await.assert(200, "");
            times.push(began.elapsed().as_secs_f64() * 1000.0);
        }
        println!("  {route}: first {:.0} ms, median {:.0} ms", times[0], median(times.clone()));
    }
    for route in ["/export.zip", "/report.html"] {
        download(&mut researcher, route).await;
        println!("  peak memory so far {:.0} MB", peak_memory_mb(&server));
    }
}

#[tokio::main]
async fn main() {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for part in ["throughput", "paced", "large"] {
        if !named.is_empty() && !named.iter().any(|name| name == part) {
            continue;
        }
        let load = std::fs::read_to_string("/proc/loadavg").unwrap();
        println!("{part} (simulated participants; load average before: {})", &load[..4]);
        match part {
            "throughput" => throughput().await,
            "paced" => paced().await,
            _ => large().await,
        }
    }
}
