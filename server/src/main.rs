//! `orbital-study`: the server and its commands.

mod cli;
mod clock;
mod console;
mod digest;
mod error;
mod examples;
mod export;
mod http;
mod intake;
mod participant;
mod publish;
mod router;
mod secret;
mod simulate;
mod store;
mod terminal;

use clap::Parser;
use std::process::ExitCode;

/// Requests allocate on one thread and free on another, which the system's allocator does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = cli::Cli::parse();
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_target(false).log_internal_errors(false).init();
    // Each participant holds a connection, and the usual limit is 1,024 open files.
    if let Err(cause) = rlimit::increase_nofile_limit(65_536) {
        tracing::warn!("The limit on open files stays as it is: {cause}.");
    }
    match command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::note(&error);
            ExitCode::from(error.exit_code())
        }
    }
}

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
