//! The `orbital-analysis` command.

fn main() -> std::process::ExitCode {
    orbital_analysis::cli::main()
}
