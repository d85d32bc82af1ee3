//! The command line of `power`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::items::{LEAST_ITEMS, Layout, MOST_ITEMS};
use super::simulation::MOST_PARTICIPANTS;
use crate::compare::data::Columns;
use crate::error::{Error, Result};
use crate::pilot::Quantity;

const BETWEEN: &str = "Each participant gets one of the two levels. For a pilot in a table, name their column";
const ITEMS: &str = "New items too";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("subject", |arg| arg.requires("pilot")))]
#[command(mut_arg("between", |arg| arg.num_args(0..=1).default_missing_value("").help(BETWEEN).help_heading(None::<&str>)))]
pub struct Options {
    /// The true mean difference [default: the pilot's; 0 with --margin]
    #[arg(long, value_parser = within(-1e12..=1e12))]
    #[arg(required_unless_present_any = ["pilot", "margin"])]
    pub effect: Option<f64>,
    /// The standard deviation of the participants' differences or, with --between, of their means in a group
    #[arg(long, value_parser = within(1e-12..=1e12))]
    #[arg(required_unless_present = "pilot", conflicts_with = "pilot")]
    pub sd: Option<f64>,
    /// An export, or with --subject, --factor and --value a table of two levels
    #[arg(long, value_name = "PATH")]
    pub pilot: Option<PathBuf>,
    /// The hypothesis of an export to plan for [default: the study's first, or OR minus SL]
    #[arg(long, value_name = "ID", requires = "pilot", conflicts_with_all = ["subject", "sd"])]
    pub hypothesis: Option<String>,
    /// What to take from an export [default: the hypothesis's measure, or time]
    #[arg(long, value_enum, requires = "pilot", conflicts_with_all = ["subject", "sd"])]
    pub measure: Option<Quantity>,
    /// Plan to show equivalence within this margin, not a difference
    #[arg(long, value_parser = within(1e-12..=1e12))]
    pub margin: Option<f64>,
    /// The wanted chance of a significant result
    #[arg(long, default_value_t = 0.8, value_parser = within(0.5..=0.99))]
    pub power: f64,
    /// Give the power of this many participants instead, and the items that they need
    #[arg(long)]
    #[arg(value_parser = clap::value_parser!(u16).range(2..=MOST_PARTICIPANTS as i64))]
    pub participants: Option<u16>,
    /// The significance level
    #[arg(long, default_value_t = 0.05, value_parser = within(0.000_001..=0.5))]
    pub alpha: f64,
    /// Simulated studies for each number of participants
    #[arg(long, default_value_t = 5000)]
    #[arg(value_parser = clap::value_parser!(u32).range(100..=100_000))]
    pub runs: u32,
    /// Seeds the simulation
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// The standard deviation of the effect over items or, if they are nested, of their means
    #[arg(long, value_parser = within(0.0..=1e12), conflicts_with = "pilot", help_heading = ITEMS)]
    pub item_sd: Option<f64>,
    /// The standard deviation of single trials. With it, --sd is that of endlessly many trials
    #[arg(long, value_parser = within(0.0..=1e12), requires = "item_sd", help_heading = ITEMS)]
    pub trial_sd: Option<f64>,
    /// How items meet the levels [default: crossed]
    #[arg(long, value_enum, requires = "item_sd", help_heading = ITEMS)]
    pub layout: Option<Layout>,
    /// Plan for this many items in all
    #[arg(long, help_heading = ITEMS)]
    #[arg(value_parser = clap::value_parser!(u16).range(LEAST_ITEMS as i64..=MOST_ITEMS as i64))]
    pub items: Option<u16>,
    #[command(flatten, next_help_heading = "A pilot in a table")]
    pub columns: Columns,
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> std::result::Result<f64, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("expected a number from {:?} to {:?}", range.start(), range.end()))
    }
}

pub fn refuse<T>(cause: &str) -> Result<T> {
    Err(Error::Input(cause.to_owned()))
}

impl Options {
    pub fn check(&self) -> Result<()> {
        let (between, in_table) = (&self.columns.between, !self.columns.subject.is_empty());
        if in_table && between.iter().any(String::is_empty) {
            refuse("with a pilot in a table, --between needs the column of the groups")
        } else if !in_table && between.iter().any(|column| !column.is_empty()) {
            refuse("--between takes a column only with a pilot in a table, and with --subject and --value")
        } else if !in_table && !between.is_empty() && self.pilot.is_some() {
            refuse("a pilot's own design says whether it is between participants; leave out --between, or state --sd")
        } else if !between.is_empty() && self.layout == Some(Layout::Rotated) {
            refuse("with --between each participant has one level, so items are crossed or nested")
        } else {
            Ok(())
        }
    }
}
