//! `orbital-stimuli`: generates, solves and draws orbital boundary labelings.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
