//! Writes the export of a simulated study without a server, for benchmarks and for trying
//! the report.

#[path = "../tests/suite/simulation.rs"]
mod simulation;

use std::path::PathBuf;

use clap::Parser;

/// Writes the export of a simulated study
#[derive(Parser)]
struct Options {
    /// The folder to write
    out: PathBuf,
    #[arg(long, default_value_t = 54)]
    participants: usize,
    /// More participants, who stop during the trials
    #[arg(long, default_value_t = 0)]
    unfinished: usize,
    /// The share of the paper's effects to plant
    #[arg(long, default_value_t = 1.0)]
    effect: f64,
    /// The spread of that effect over instances, as a share of the time
    #[arg(long, default_value_t = 0.0)]
    item_effects: f64,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn main() -> std::io::Result<()> {
    let Options { out, participants, unfinished, effect, item_effects, seed } = Options::parse();
    simulation::Simulation { participants, unfinished, effect, item_effects, seed, ..Default::default() }.write(&out)
}
