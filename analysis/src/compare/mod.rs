//! The `compare` command: the report's statistics for any long-format table.

mod cells;
mod columns;
mod filter;
mod text;

use std::path::PathBuf;

use serde::Serialize;

pub use cells::Cells;
pub use columns::Columns;

use crate::error::Result;
use crate::stats::Gap;
use crate::stats::bootstrap::{Bootstrap, DEFAULT_DRAWS, DRAW_LIMITS, Estimate, IntervalMethod};
use crate::stats::repeated::{Omnibus, Pair};
use crate::stats::wilcoxon::ZeroMethod;

#[derive(clap::Args)]
#[command(mut_arg("subject", |arg| arg.required(true)))]
pub struct Options {
    /// A table with a row for each observation
    file: PathBuf,
    #[command(flatten)]
    columns: Columns,
    /// What the Wilcoxon test does with differences of zero
    #[arg(long, value_enum, default_value_t)]
    zero_method: ZeroMethod,
    /// The kind of 95% bootstrap interval
    #[arg(long, value_enum, default_value_t)]
    interval: IntervalMethod,
    /// Bootstrap resamples, from 100 to 1000000
    #[arg(long, default_value_t = DEFAULT_DRAWS, value_parser = draws)]
    draws: usize,
    /// Seeds the bootstrap
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

fn draws(text: &str) -> std::result::Result<usize, &'static str> {
    text.parse().ok().filter(|draws| DRAW_LIMITS.contains(draws)).ok_or("expected a whole number from 100 to 1000000")
}

#[derive(Serialize)]
pub struct Comparison {
    test: &'static str,
    subjects: usize,
    statistic: Option<f64>,
    p: Option<f64>,
    /// Rank-biserial r for two levels, Kendall's W for more.
    effect_size: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_computed: Option<Gap>,
    levels: Vec<LevelMean>,
    pairs: Vec<PairResult>,
    rows_used: usize,
    rows_missing: usize,
    subjects_dropped: usize,
    zero_method: ZeroMethod,
    bootstrap: Bootstrap,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
struct LevelMean {
    level: String,
    #[serde(flatten)]
    estimate: Estimate,
}

#[derive(Serialize)]
struct PairResult {
    a: String,
    b: String,
    mean_difference: Option<f64>,
    ci: Option<[f64; 2]>,
    statistic: Option<f64>,
    rank_biserial: Option<f64>,
    p: Option<f64>,
    p_adjusted: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_computed: Option<Gap>,
}

impl From<Pair<String>> for PairResult {
    fn from(pair: Pair<String>) -> Self {
        let test = pair.wilcoxon.get();
        Self {
            a: pair.a,
            b: pair.b,
            mean_difference: pair.difference.mean,
            ci: pair.difference.ci,
            statistic: test.ok().map(|test| test.statistic),
            rank_biserial: test.ok().map(|test| test.rank_biserial),
            p: test.ok().map(|test| test.p),
            p_adjusted: pair.p_holm,
            not_computed: test.err().or(pair.difference.not_computed),
        }
    }
}

pub fn run(options: &Options) -> Result<Comparison> {
    let cells = Cells::read(&options.file, &options.columns)?;
    let levels = &cells.levels;
    let omnibus = levels.omnibus(options.zero_method);
    let mut pairs = levels.pairs(options.zero_method);
    let mut means: Vec<_> = levels.values.iter().cloned().map(Estimate::of).collect();
    let bootstrap = Bootstrap { seed: options.seed, draws: options.draws, interval: options.interval };
    bootstrap.add_intervals(means.iter_mut().chain(pairs.iter_mut().map(|pair| &mut pair.difference)));
    let test = omnibus.as_ref().ok();
    Ok(Comparison {
        test: if levels.names.len() == 2 { "wilcoxon" } else { "friedman" },
        subjects: levels.subjects(),
        statistic: test.map(Omnibus::statistic),
        p: test.map(Omnibus::p),
        effect_size: test.map(Omnibus::effect_size),
        not_computed: omnibus.err(),
        levels: levels
            .names
            .iter()
            .cloned()
            .zip(means)
            .map(|(level, estimate)| LevelMean { level, estimate })
            .collect(),
        pairs: pairs.into_iter().map(PairResult::from).collect(),
        rows_used: cells.rows_used,
        rows_missing: cells.rows_missing,
        subjects_dropped: cells.subjects_dropped,
        zero_method: options.zero_method,
        bootstrap,
        warnings: cells.warnings,
    })
}
