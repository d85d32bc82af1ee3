//! Whole runs without waiting, one answer a request. The time includes all their other steps.

use crate::measure::{default_study, processor_seconds, quantile};
use crate::support::Server;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous};
use sqlx::{Connection, Executor, SqliteConnection};
use std::time::Instant;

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

pub async fn run() {
    let mut ratios = Vec::new();
    for _ in 0..5 {
        let server = default_study();
        let bare = baseline(&server).await;
        let before = processor_seconds(std::process::id()).1;
        let summary = server.simulate("--participants 1024 --concurrency 256");
        let (own, simulator) = (processor_seconds(server.pid()).0, processor_seconds(std::process::id()).1 - before);
        let served = summary["answers"].as_f64().unwrap() / summary["seconds"].as_f64().unwrap();
        println!(
            "  bare loop {bare:.0} rows/s, over HTTP {served:.0} answers/s; processor: server {own:.1} s, simulator {simulator:.1} s"
        );
        ratios.push(served / bare);
    }
    println!("  median ratio {:.2}, least {:.2}", quantile(&mut ratios, 0.5), ratios[0]);
}
