//! What the parts share.

use crate::support::{Researcher, Server, between};
use std::time::Instant;

pub fn default_study() -> Server {
    let mut server = Server::stopped();
    server.start();
    server
}

pub fn peak_memory_mb(server: &Server) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.pid())).unwrap();
    between(&status, "VmHWM:", "kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// The processor time of a process so far, and that of its children that have ended.
pub fn processor_seconds(pid: u32) -> (f64, f64) {
    let stat = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
    let fields: Vec<&str> = stat.rsplit_once(") ").unwrap().1.split(' ').collect();
    let seconds = |at: usize| fields[at..at + 2].iter().map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum();
    (seconds(11), seconds(13))
}

pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() as f64 * share).ceil() as usize - 1]
}

pub fn ms_since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1000.0
}

pub async fn download(researcher: &mut Researcher, route: &str) {
    let began = Instant::now();
    let reply = researcher.post(route, &[("kind", "simulated")]).await;
    assert_eq!(reply.status, 200);
    println!("  {route}: {:.1} MB in {:.1} s", reply.bytes.len() as f64 / 1e6, began.elapsed().as_secs_f64());
}
