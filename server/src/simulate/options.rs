//! The flags of `simulate`.

use super::model::Model;
use super::plant::within;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The study's link, or the server's address together with --study
    #[arg(long)]
    pub url: url::Url,
    #[arg(long, value_name = "SLUG", default_value = "orbital")]
    pub study: String,
    /// How many arrive
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub participants: u32,
    /// How many take part at once
    #[arg(long, value_name = "C", default_value_t = 8, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    pub concurrency: u32,
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Gets a line `participant,trial` as each formal trial is acknowledged
    #[arg(long, value_name = "FILE")]
    pub ack_log: Option<PathBuf>,
    #[command(flatten)]
    pub model: Model,
    /// Share of participants who leave during the trials; their places are free again at once
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = within(0.0, 1.0))]
    pub drop_out: f64,
    /// Seconds from one step of a participant to the next
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, value_parser = within(0.0, 3_600.0))]
    pub pace: f64,
    /// Seconds for which a failing request is tried again
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, value_parser = within(0.0, 3_600.0))]
    pub patience: f64,
    /// Print the summary as JSON
    #[arg(long)]
    pub json: bool,
}
