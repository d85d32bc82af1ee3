//! The `power` command: how many participants and items an effect needs.

mod items;
mod pilot;
mod simulation;
mod text;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::Serialize;

use crate::compare::data::Columns;
use crate::error::{Error, Result};
use crate::pilot::Quantity;
use items::{Components, LEAST_ITEMS, Layout, MOST_ITEMS, OverItems, Planner};
use pilot::Pilot;
use simulation::{MOST_PARTICIPANTS, Simulation};

const BETWEEN: &str = "Each participant gets one of the two levels. For a pilot in a table, name their column";
const ITEMS: &str = "New items too";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("subject", |arg| arg.requires("pilot")))]
#[command(mut_arg("between", |arg| arg.num_args(0..=1).default_missing_value("").help(BETWEEN).help_heading(None::<&str>)))]
pub struct Options {
    /// The true mean difference [default: the pilot's; 0 with --margin]
    #[arg(long, value_parser = within(-1e12..=1e12))]
    #[arg(required_unless_present_any = ["pilot", "margin"])]
    effect: Option<f64>,
    /// The standard deviation of the participants' differences or, with --between, of their means in a group
    #[arg(long, value_parser = within(1e-12..=1e12))]
    #[arg(required_unless_present = "pilot", conflicts_with = "pilot")]
    sd: Option<f64>,
    /// An export, or with --subject, --factor and --value a table of two levels
    #[arg(long, value_name = "PATH")]
    pilot: Option<PathBuf>,
    /// What to take from an export, as OR minus SL [default: time]
    #[arg(long, value_enum, requires = "pilot", conflicts_with_all = ["subject", "sd"])]
    measure: Option<Quantity>,
    /// Plan to show equivalence within this margin, not a difference
    #[arg(long, value_parser = within(1e-12..=1e12))]
    margin: Option<f64>,
    /// The wanted chance of a significant result
    #[arg(long, default_value_t = 0.8, value_parser = within(0.5..=0.99))]
    power: f64,
    /// Give the power of this many participants instead, and the items that they need
    #[arg(long)]
    #[arg(value_parser = clap::value_parser!(u16).range(2..=MOST_PARTICIPANTS as i64))]
    participants: Option<u16>,
    /// The significance level
    #[arg(long, default_value_t = 0.05, value_parser = within(0.000_001..=0.5))]
    alpha: f64,
    /// Simulated studies for each number of participants
    #[arg(long, default_value_t = 5000)]
    #[arg(value_parser = clap::value_parser!(u32).range(100..=100_000))]
    runs: u32,
    /// Seeds the simulation
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// The standard deviation of the effect over items or, if they are nested, of their means
    #[arg(long, value_parser = within(0.0..=1e12), conflicts_with = "pilot", help_heading = ITEMS)]
    item_sd: Option<f64>,
    /// The standard deviation of single trials. With it, --sd is that of endlessly many trials
    #[arg(long, value_parser = within(0.0..=1e12), requires = "item_sd", help_heading = ITEMS)]
    trial_sd: Option<f64>,
    /// How items meet the levels [default: crossed]
    #[arg(long, value_enum, requires = "item_sd", help_heading = ITEMS)]
    layout: Option<Layout>,
    /// Plan for this many items in all
    #[arg(long, help_heading = ITEMS)]
    #[arg(value_parser = clap::value_parser!(u16).range(LEAST_ITEMS as i64..=MOST_ITEMS as i64))]
    items: Option<u16>,
    #[command(flatten, next_help_heading = "A pilot in a table")]
    columns: Columns,
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> std::result::Result<f64, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("expected a number from {:?} to {:?}", range.start(), range.end()))
    }
}

#[derive(Serialize)]
pub struct Answer {
    /// In all groups together.
    participants: usize,
    power: f64,
    test: &'static str,
    #[serde(flatten)]
    simulation: Simulation,
    pilot: Option<Pilot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    over_items: Option<OverItems>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

fn refuse<T>(cause: &str) -> Result<T> {
    Err(Error::Input(cause.to_owned()))
}

impl Options {
    fn check(&self) -> Result<()> {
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

    fn simulation(&self, pilot: Option<&Pilot>, warnings: &mut Vec<String>) -> Result<Simulation> {
        let Self { margin, alpha, runs, seed, .. } = *self;
        let observed = pilot.map(|pilot| pilot.effect).filter(|_| self.effect.is_none() && margin.is_none());
        if observed.is_some() {
            warnings.push(
                "A pilot's own effect is often too optimistic. Better state the smallest effect that \
                 matters with --effect."
                    .to_owned(),
            );
        }
        let effect = self.effect.or(observed).unwrap_or(0.0);
        let sd = pilot.map(|pilot| pilot.sd).or(self.sd).unwrap_or(1.0);
        let between = pilot.map_or(!self.columns.between.is_empty(), |pilot| pilot.between);
        match margin {
            None if effect == 0.0 => refuse("no study can find an effect of 0; to show equivalence, give --margin"),
            Some(margin) if effect.abs() >= margin => {
                refuse("the effect must lie within --margin for equivalence to be true")
            }
            _ => Ok(Simulation { effect, sd, between, margin, alpha, runs, seed }),
        }
    }
}

pub fn run(options: &Options) -> Result<Answer> {
    options.check()?;
    let mut warnings = Vec::new();
    let mut pilot = options.pilot.as_ref().map(|path| Pilot::read(path, options, &mut warnings)).transpose()?;
    let mut simulation = options.simulation(pilot.as_ref(), &mut warnings)?;
    let (given, items) = (options.participants.map(usize::from), options.items.map(usize::from));

    let stated = options.item_sd.map(|item_sd| {
        let (trial_sd, layout) = (options.trial_sd.unwrap_or(0.0), options.layout.unwrap_or_default());
        Components::stated(simulation.sd, item_sd, trial_sd, layout, simulation.between)
    });
    let variance = stated.or(pilot.as_ref().and_then(|pilot| pilot.components));
    if variance.is_none() && items.is_some() {
        return refuse(
            "--items needs to know how items vary: give --item-sd, or a pilot with items (--item in a table)",
        );
    }
    let over_items =
        variance.map(|variance| Planner { simulation, variance, target: options.power }.answer(given, items));
    if let Some(stated) = stated.filter(|stated| stated.trials > 0.0) {
        let planned = over_items.as_ref().and_then(|answer| answer.plan).map(|plan| plan.items);
        simulation.sd =
            stated.over_participants(items.or(planned).unwrap_or(MOST_ITEMS)).sqrt() / simulation.groups() as f64;
    }

    let needed = |sd| Simulation { sd, ..simulation }.participants_for(options.power);
    let Some(participants) = given.or_else(|| needed(simulation.sd)) else {
        return refuse("this needs more than 5,000 participants, the most that are simulated");
    };
    if let Some(pilot) = pilot.as_mut().filter(|_| given.is_none()) {
        pilot.cautious_participants = needed(pilot.cautious_sd);
    }
    let test = match (simulation.margin, simulation.between) {
        (Some(_), _) => "equivalence",
        (None, true) => "mann_whitney",
        (None, false) => "wilcoxon",
    };
    Ok(Answer { participants, power: simulation.power(participants), test, simulation, pilot, over_items, warnings })
}
