//! The server's load figures, on loopback with simulated participants: `cargo bench --bench load`.
//! Parts can be named after `--`: `throughput`, `crowd`, `pictures` or `stored`. Linux only, for its figures of processes.

#![allow(clippy::unwrap_used, reason = "a benchmark fails by panicking")]

mod crowd;
mod measure;
mod pictures;
mod stored;
#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../../tests/support/mod.rs"]
mod support;
mod throughput;

#[tokio::main]
async fn main() {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for part in ["throughput", "crowd", "pictures", "stored"] {
        if !named.is_empty() && !named.iter().any(|name| name == part) {
            continue;
        }
        let load = std::fs::read_to_string("/proc/loadavg").unwrap();
        println!("{part} (simulated participants; load average before: {})", &load[..4]);
        match part {
            "throughput" => throughput::run().await,
            "crowd" => crowd::run().await,
            "pictures" => pictures::run().await,
            _ => stored::run().await,
        }
    }
}
