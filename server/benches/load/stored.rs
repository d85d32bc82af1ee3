//! The console with 10,000 finished runs.

use crate::measure::{default_study, download, ms_since, peak_memory_mb, quantile};
use crate::support::Researcher;
use std::time::Instant;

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

pub async fn run() {
    let mut server = default_study();
    server.simulate("--participants 10000 --concurrency 256");
    server.kill();
    server.start();
    println!("  database: {:.0} MB", std::fs::metadata(server.path("data/orbital.sqlite")).unwrap().len() as f64 / 1e6);
    let mut researcher = Researcher::new(&server, "owner").await;
    let began = Instant::now();
    researcher.get("/participants?kind=simulated").await.assert(200, "10000 of 10000");
    println!("  the list, straight after a restart: {:.0} ms", ms_since(began));
    for route in LISTS {
        let mut times = Vec::new();
        for _ in 0..11 {
            let began = Instant::now();
            researcher.get(route).await.assert(200, "");
            times.push(ms_since(began));
        }
        let first = times[0];
        println!("  {route}: first {first:.0} ms, median {:.0} ms", quantile(&mut times, 0.5));
    }
    for route in ["/export.zip", "/report.html"] {
        download(&mut researcher, route).await;
        println!("  peak memory so far {:.0} MB", peak_memory_mb(&server));
    }
}
