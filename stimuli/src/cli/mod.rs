//! The command line: results go to stdout, everything else to stderr.

mod experiment;
mod input;
mod solve;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{
    Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use orbital_stimuli::{Distribution, Error, Labels, Leader, ModelOptions, generate, model};

use input::Input;

#[derive(Parser)]
#[command(
    name = "orbital-stimuli",
    version,
    propagate_version = true,
    about = "Generates, solves and draws orbital boundary labelings",
    after_help = "Example:\n  orbital-stimuli solve sights.csv --leader or --svg sights.svg\n\n\
        Exit codes: 0 done, 1 failed, 2 bad usage or input, 3 no crossing-free labeling exists or none was found."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print a random instance as JSON
    #[command(after_help = "Example:\n  orbital-stimuli generate --n 20 --distribution uo --seed 1 > instance.json")]
    Generate {
        /// The number of features, from 1 to 1500
        #[arg(long)]
        n: usize,
        /// Uniform, half and half, or off-centre
        #[arg(long, value_parser = one_of(Distribution::ALL, Distribution::as_str), ignore_case = true)]
        distribution: Distribution,
        /// Non-uniform sizes are drawn from 1 to 5
        #[arg(long, value_parser = one_of(Labels::ALL, Labels::as_str), ignore_case = true, default_value = "nonuniform")]
        labels: Labels,
        /// The same seed gives the same instance on every machine
        #[arg(long)]
        seed: u64,
    },
    /// Print a line of JSON with the labeling of each file
    #[command(
        after_help = "Examples:\n  orbital-stimuli solve instance.json --leader sl --method exact --time-limit 10\n  \
        orbital-stimuli solve stops.csv --leader or --name stop --lat north --lon east --svg stops.svg\n  \
        orbital-stimuli solve sights.csv --leader ror --per-page 12 --background streets.geojson --html sights.html"
    )]
    Solve(Box<solve::Args>),
    /// Print the paper's MIP (or) or QIP (sl) in LP format
    #[command(after_help = "Example:\n  orbital-stimuli model instance.json --leader or > instance.lp")]
    Model {
        /// An instance, a CSV file or GeoJSON; - for standard input
        file: PathBuf,
        /// Straight-line or orbital-radial leaders
        #[arg(long, value_parser = one_of(Leader::ALL, Leader::as_str), ignore_case = true)]
        leader: Leader,
        /// The linear pieces of sine and cosine in the QIP
        #[arg(long, default_value_t = ModelOptions::default().pieces)]
        pieces: usize,
        /// Where the first label starts, counter-clockwise from the right
        #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
        anchor: f64,
        #[command(flatten)]
        input: Input,
    },
    /// Run the paper's computational experiment and write DIR/experiment.csv
    #[command(after_help = "Example:\n  orbital-stimuli experiment --out results")]
    Experiment(experiment::Args),
}

/// Parses one of the library's enums, and lets the help list its words.
fn one_of<T>(all: impl IntoIterator<Item = T>, word: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.into_iter().map(word)).try_map(|word| word.parse::<T>())
}

/// How a command fell short, from the mildest way to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Failure {
    /// Whoever read the output has all they want.
    OutputClosed,
    NoLabeling,
    Failed,
    BadInput,
}

impl Failure {
    /// Tells the user, once, at the place where the cause is known.
    fn report(self, message: impl std::fmt::Display) -> Self {
        note(format_args!("error: {message}"));
        self
    }

    fn unless_closed(self) -> Result<(), Self> {
        if self == Self::OutputClosed { Ok(()) } else { Err(self) }
    }

    fn cannot_write(path: &Path, error: impl std::fmt::Display) -> Self {
        Self::Failed.report(format_args!("cannot write {}: {error}", path.display()))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::BadInput.report(error)
    }
}

fn note(message: impl std::fmt::Display) {
    // If stderr is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

fn print(text: &str) -> Result<(), Failure> {
    writeln!(io::stdout(), "{}", text.trim_end()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::OutputClosed,
        _ => Failure::cannot_write(Path::new("the output"), error),
    })
}

fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(&serde_json::to_string(value).map_err(|error| Failure::Failed.report(error))?)
}

fn execute(command: Command) -> Result<(), Failure> {
    match command {
        Command::Generate { n, distribution, labels, seed } => print_json(&generate(n, distribution, labels, seed)?),
        Command::Solve(args) => solve::run(&args),
        Command::Model { file, leader, pieces, anchor, input } => {
            let options = ModelOptions { anchor: anchor.to_radians(), pieces };
            print(&model(&input.read(&file)?, leader, &options)?)
        }
        Command::Experiment(args) => experiment::run(&args),
    }
}

pub fn run() -> ExitCode {
    ExitCode::from(match execute(Cli::parse().command) {
        Ok(()) | Err(Failure::OutputClosed) => 0,
        Err(Failure::Failed) => 1,
        Err(Failure::BadInput) => 2,
        Err(Failure::NoLabeling) => 3,
    })
}
