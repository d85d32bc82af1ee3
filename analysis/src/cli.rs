//! The command line. It is public only for the binary's sake.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use serde::Serialize;

use crate::error::{Error, Result};
use crate::{compare, experiment, power};

/// Statistics, figures and reports for studies of orbital boundary labeling
#[derive(Parser)]
#[command(name = "orbital-analysis", version, propagate_version = true)]
#[command(after_help = "Example:\n  orbital-analysis report export --out report\n\nExit codes: 0 done, \
        1 failed, 2 bad usage or input.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the statistical report of a study's export
    #[command(after_help = "Example:\n  orbital-analysis report export --out report")]
    Report {
        /// The folder that `orbital-study export` wrote
        export_dir: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Compare the levels of factors, within or between subjects, in any table
    #[command(after_help = "Examples:\n  orbital-analysis compare trials.csv --subject id --factor \
            condition --value rt --where correct=1\n  orbital-analysis compare data/*.csv --subject id \
            --factor chart --between aid --item word --value rt --log --where \"rt>0.2\" --out report")]
    Compare(Box<compare::Options>),
    /// Find by simulation how many participants and items an effect needs
    #[command(after_help = "Examples:\n  orbital-analysis power --effect 0.05 --sd 0.15\n  \
        orbital-analysis power --effect 0.5 --sd 1 --between\n  \
        orbital-analysis power --effect 0.08 --sd 0.05 --item-sd 0.1 --trial-sd 0.25\n  \
        orbital-analysis power --pilot export --effect 0.05\n  \
        orbital-analysis power --pilot export --measure accuracy --margin 0.02 --effect 0")]
    Power(Box<power::Options>),
    /// Write figures and tests for the runs of `orbital-stimuli experiment`
    #[command(after_help = "Example:\n  orbital-analysis experiment runs/experiment.csv --out runs/report")]
    Experiment {
        /// One row for each instance, leader and method
        csv: PathBuf,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Args)]
struct Output {
    /// The folder for report.html, results.json, figures/ and tables/
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Seeds the bootstrap
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl Output {
    fn write(&self, input: &Path, report: fn(&Path, &Path, u64) -> Result<()>) -> Result<String> {
        report(input, &self.out, self.seed)?;
        Ok(format!("{}\n", self.out.join("report.html").display()))
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    match run(Cli::parse().command).and_then(|text| print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
        }
    }
}

fn run(command: Command) -> Result<String> {
    match command {
        Command::Report { export_dir, output } => output.write(&export_dir, |export_dir, out, seed| {
            crate::report::write(export_dir, out, seed)?.iter().for_each(|warning| eprintln!("warning: {warning}"));
            Ok(())
        }),
        Command::Experiment { csv, output } => output.write(&csv, experiment::report),
        Command::Compare(options) => {
            let comparison = compare::run(&options)?;
            render(&comparison, &comparison.warnings, options.json)
        }
        Command::Power(options) => {
            let answer = power::run(&options)?;
            render(&answer, &answer.warnings, options.json)
        }
    }
}

fn render(result: &(impl Display + Serialize), warnings: &[String], json: bool) -> Result<String> {
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    Ok(if json { serde_json::to_string_pretty(result).map_err(Error::render)? + "\n" } else { result.to_string() })
}

fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::writing(Path::new("the output"))(error)),
        _ => Ok(()),
    }
}
