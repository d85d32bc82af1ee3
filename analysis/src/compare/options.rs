//! The command line of `compare`.

use std::path::PathBuf;

use serde::Serialize;

use super::data::Columns;
use crate::stats::bootstrap::{Bootstrap, DEFAULT_DRAWS, DRAW_LIMITS, IntervalMethod};
use crate::stats::wilcoxon::ZeroMethod;

#[derive(clap::Args)]
#[command(mut_arg("subject", |arg| arg.required(true)))]
pub struct Options {
    /// Tables with a row for each observation: CSV, xlsx, ods or JSON, also in gzip
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "The table")]
    pub columns: Columns,
    /// Also test whether each difference lies within this distance of zero
    #[arg(long, value_parser = margin, help_heading = "Statistics")]
    margin: Option<f64>,
    /// What the Wilcoxon test does with differences of zero
    #[arg(long, value_enum, default_value_t, help_heading = "Statistics")]
    zero_method: ZeroMethod,
    /// The kind of 95% bootstrap interval
    #[arg(long, value_enum, default_value_t, help_heading = "Statistics")]
    interval: IntervalMethod,
    /// Bootstrap resamples, from 100 to 1000000
    #[arg(long, default_value_t = DEFAULT_DRAWS, value_parser = draws, help_heading = "Statistics")]
    draws: usize,
    /// Seeds the bootstrap
    #[arg(long, default_value_t = 1, help_heading = "Statistics")]
    seed: u64,
    /// Print JSON
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Also write report.html, results.json, figures/ and tables/ into this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    pub out: Option<PathBuf>,
    /// Mark that report as one of simulated data. An export's tables bring their own mark
    #[arg(long, requires = "out", help_heading = "Output")]
    pub simulated: bool,
}

fn draws(text: &str) -> std::result::Result<usize, &'static str> {
    text.parse().ok().filter(|draws| DRAW_LIMITS.contains(draws)).ok_or("expected a whole number from 100 to 1000000")
}

fn margin(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|margin| (1e-12..=1e12).contains(margin)).ok_or("expected a number above zero")
}

#[derive(Clone, Copy, Serialize)]
pub struct Settings {
    pub zero_method: ZeroMethod,
    pub bootstrap: Bootstrap,
    pub log: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<f64>,
}

impl Options {
    pub fn settings(&self) -> Settings {
        let Self { zero_method, seed, draws, interval, margin, .. } = *self;
        Settings { zero_method, bootstrap: Bootstrap { seed, draws, interval }, log: self.columns.log, margin }
    }
}
