//! The command line.

mod data;
mod definition;
mod demo;
mod folder;
mod serve;
mod upkeep;
mod user;

use crate::error::{Error, Result};
use crate::store::{State, Store, Study};
use crate::terminal::{note, say};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

/// Who the audit log names for what is done here.
const ACTOR: &str = "the command line";

/// Runs controlled user studies in the browser: the paper's on orbital labeling, or your own. Without a command, it serves.
#[derive(Parser)]
#[command(version, propagate_version = true, args_conflicts_with_subcommands = true)]
#[command(after_help = "Example:\n  orbital-study --listen 127.0.0.1:8080")]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Start the server; the first start publishes the paper's study
    #[command(after_help = "Example:\n  orbital-study serve --public-url https://uni.example/lab/")]
    Serve(serve::Options),
    /// Show a filled console and its report, from simulated participants; keeps nothing
    #[command(after_help = "Example:\n  orbital-study demo")]
    Demo(demo::Options),
    /// Write the paper's study or another example into a folder, to start your own from
    #[command(after_help = "Example:\n  orbital-study init my-study --example proportions")]
    Init {
        dir: PathBuf,
        #[arg(long, value_name = "NAME", default_value = crate::examples::PAPER)]
        #[arg(value_parser = clap::builder::PossibleValuesParser::new(crate::examples::names()))]
        example: String,
    },
    /// List all errors in a definition, or its trial count and duration
    #[command(after_help = "Example:\n  orbital-study check my-study/study.toml")]
    Check { file: PathBuf },
    /// Generate a definition's stimuli and store them as a new version
    #[command(after_help = "Example:\n  orbital-study publish my-study/study.toml --state pilot")]
    Publish(definition::Publish),
    /// Set who may start a study
    #[command(after_help = "Example:\n  orbital-study state closed --study orbital")]
    State {
        /// draft, pilot, open, paused or closed
        state: State,
        #[command(flatten)]
        target: Target,
    },
    /// Send simulated participants through a running server
    #[command(after_help = "Example:\n  orbital-study simulate --url http://127.0.0.1:3000 --participants 54")]
    Simulate(crate::simulate::Options),
    /// Write a study's data as tidy tables (Psych-DS)
    #[command(after_help = "Example:\n  orbital-study export --out export --kind simulated")]
    Export(data::Export),
    /// Copy the database to a file, also while the server runs
    #[command(after_help = "Example:\n  orbital-study backup monday.sqlite")]
    Backup(data::Copy),
    /// Make a backup the database; the one it replaces is kept
    #[command(after_help = "Example:\n  orbital-study restore monday.sqlite")]
    Restore(data::Copy),
    /// Manage researchers' accounts
    #[command(after_help = "Example:\n  orbital-study user add NAME")]
    User(user::Options),
}

#[derive(Args)]
struct Data {
    /// The folder that holds the database
    #[arg(long = "data", value_name = "DIR", default_value = "./orbital-data")]
    folder: PathBuf,
}

#[derive(Args)]
struct Target {
    #[command(flatten)]
    data: Data,
    #[arg(long, value_name = "SLUG", default_value = "orbital")]
    study: String,
}

impl Target {
    async fn open(&self) -> Result<(std::sync::Arc<Store>, Study)> {
        let store = Store::open(&self.data.folder).await?;
        if let Some(study) = store.find_study(&self.study).await? {
            return Ok((store, study));
        }
        let slugs: Vec<String> = store.studies(None).await?.into_iter().map(|study| study.slug).collect();
        Err(Error::NotFound(format!(
            "There is no study `{}`. Use --study with one of: {}.",
            self.study,
            slugs.join(", ")
        )))
    }
}

impl Cli {
    pub fn run(self) -> Result<()> {
        // A simulation only waits for replies, and one thread leaves the other cores to the server.
        let mut runtime = match self.command {
            Some(Command::Simulate(_)) => tokio::runtime::Builder::new_current_thread(),
            _ => tokio::runtime::Builder::new_multi_thread(),
        };
        runtime.enable_all().build()?.block_on(self.dispatch())
    }

    async fn dispatch(self) -> Result<()> {
        match self.command.unwrap_or(Command::Serve(self.serve)) {
            Command::Serve(options) => serve::run(options).await,
            Command::Demo(options) => demo::run(options).await,
            Command::Init { dir, example } => definition::init(&dir, &example),
            Command::Check { file } => definition::check(&file),
            Command::Publish(options) => definition::publish(options).await,
            Command::State { state, target } => {
                let (store, study) = target.open().await?;
                store.set_state(&study, state, ACTOR, crate::clock::now()).await?;
                say(format!("The state of `{}` is now {state}.", study.slug));
                match state {
                    State::Pilot | State::Open => name_version(&store, &study).await,
                    _ => Ok(()),
                }
            }
            Command::Simulate(options) => crate::simulate::run(options).await,
            Command::Export(options) => data::export(options).await,
            Command::Backup(options) => data::backup(options).await,
            Command::Restore(options) => data::restore(options).await,
            Command::User(options) => user::run(options).await,
        }
    }
}

/// Says what newcomers get, since it may not be what was last edited.
async fn name_version(store: &Store, study: &Study) -> Result<()> {
    if let Some(newest) = store.versions(study).await?.last() {
        let time = crate::clock::readable(newest.published_at);
        note(format!(
            "Newcomers get version {}, published {time}. Later edits count once they are published.",
            newest.number
        ));
    }
    warn_of_draft(store, study).await
}

async fn warn_of_draft(store: &Store, study: &Study) -> Result<()> {
    if store.has_unpublished_changes(study).await? {
        note(
            "Warning: the console holds unpublished changes to this study. Publish them under Build, or discard them in its text editor.",
        );
    }
    Ok(())
}

/// The address under which the server last ran.
async fn last_site(store: &Store) -> Result<crate::http::site::Site> {
    let address = store.setting("public_url").await?.unwrap_or_else(|| format!("http://{}", serve::DEFAULT_ADDRESS));
    address.parse().map_err(Error::Failed)
}
