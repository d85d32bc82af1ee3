//! The `power` command: how many participants an effect needs.

mod simulation;

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::compare::{Cells, Columns};
use crate::document::format::{count, decimals_for, setting};
use crate::error::{Error, Result};
use crate::export::Export;
use crate::input::listed;
use crate::levels::Kind;
use crate::results::leaders;
use crate::results::sample::{Measure, Rule, Sample};
use crate::stats::describe::{mean, standard_deviation};
use crate::stats::ranks::{differences, varies};
use crate::stats::wilcoxon::fewest_pairs;
use simulation::{MOST_PARTICIPANTS, Simulation};

/// The confidence with which the cautious estimate's SD is not too small.
const CAUTION: f64 = 0.8;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("subject", |arg| arg.requires("pilot")))]
pub struct Options {
    /// The true mean difference [default: the pilot's; 0 with --margin]
    #[arg(long, value_parser = within(-1e12..=1e12))]
    #[arg(required_unless_present_any = ["pilot", "margin"])]
    effect: Option<f64>,
    /// The standard deviation of the participants' differences
    #[arg(long, value_parser = within(1e-12..=1e12))]
    #[arg(required_unless_present = "pilot", conflicts_with = "pilot")]
    sd: Option<f64>,
    /// An export, or with --subject, --factor and --value a table of two levels
    #[arg(long, value_name = "PATH")]
    pilot: Option<PathBuf>,
    /// What to take from an export, as OR minus SL [default: time]
    #[arg(long, value_enum, requires = "pilot", conflicts_with_all = ["subject", "sd"])]
    measure: Option<Measure>,
    /// Plan to show equivalence within this margin, not a difference
    #[arg(long, value_parser = within(1e-12..=1e12))]
    margin: Option<f64>,
    /// The wanted chance of a significant result
    #[arg(long, default_value_t = 0.8, value_parser = within(0.5..=0.99))]
    power: f64,
    /// Give the power of this many participants instead
    #[arg(long, conflicts_with = "power")]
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
    participants: usize,
    power: f64,
    test: &'static str,
    #[serde(flatten)]
    simulation: Simulation,
    pilot: Option<Pilot>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
struct Pilot {
    /// Known for an export.
    kind: Option<Kind>,
    participants: usize,
    effect: f64,
    sd: f64,
    /// The upper 80% confidence limit of `sd`, and the participants that it would take.
    cautious_sd: f64,
    cautious_participants: Option<usize>,
}

impl Pilot {
    fn read(path: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let (kind, values) = if options.columns.subject.is_empty() && !path.is_file() {
            let export = Export::read(path)?;
            let overall = leaders::overall(&Sample::select(&export, &Rule::all_of(&export)));
            warnings.extend(export.warnings);
            (Some(export.study.kind), overall.means(options.measure.unwrap_or(Measure::Time)).difference.values.clone())
        } else {
            let cells = Cells::read(path, &options.columns)?;
            let [a, b] = cells.levels.values.as_slice() else {
                return Err(Error::input(
                    path.display(),
                    format!("select two of the levels {} with --where", listed(&cells.levels.names)),
                ));
            };
            warnings.extend(cells.warnings);
            (None, differences(a, b))
        };
        let df = values.len() as f64 - 1.0;
        let (Some(effect), Some(sd), Ok(chi_squared), true) =
            (mean(&values), standard_deviation(&values), ChiSquared::new(df), varies(&values))
        else {
            let cause = "the pilot shows no spread: it needs at least two analysed participants \
                whose differences are not the same; state --sd instead";
            return Err(Error::input(path.display(), cause));
        };
        let cautious_sd = sd * (df / chi_squared.inverse_cdf(1.0 - CAUTION)).sqrt();
        Ok(Self { kind, participants: values.len(), effect, sd, cautious_sd, cautious_participants: None })
    }
}

pub fn run(options: &Options) -> Result<Answer> {
    let mut warnings = Vec::new();
    let mut pilot = options.pilot.as_ref().map(|path| Pilot::read(path, options, &mut warnings)).transpose()?;
    let observed =
        pilot.as_ref().map(|pilot| pilot.effect).filter(|_| options.effect.is_none() && options.margin.is_none());
    if observed.is_some() {
        warnings.push(
            "A pilot's own effect is often too optimistic. Better state the smallest effect that \
             matters with --effect."
                .to_owned(),
        );
    }
    let simulation = Simulation {
        effect: options.effect.or(observed).unwrap_or(0.0),
        sd: pilot.as_ref().map(|pilot| pilot.sd).or(options.sd).unwrap_or(1.0),
        margin: options.margin,
        alpha: options.alpha,
        runs: options.runs,
        seed: options.seed,
    };
    let refuse = |cause: &str| Error::Input(cause.to_owned());
    match options.margin {
        None if simulation.effect == 0.0 => {
            return Err(refuse("no study can find an effect of 0; to show equivalence, give --margin"));
        }
        Some(margin) if simulation.effect.abs() >= margin => {
            return Err(refuse("the effect must lie within --margin for equivalence to be true"));
        }
        _ => {}
    }
    let participants = if let Some(given) = options.participants {
        usize::from(given)
    } else {
        let needed = |sd| Simulation { sd, ..simulation }.participants_for(options.power, fewest_pairs(options.alpha));
        if let Some(pilot) = &mut pilot {
            pilot.cautious_participants = needed(pilot.cautious_sd);
        }
        needed(simulation.sd)
            .ok_or_else(|| refuse("this needs more than 5,000 participants, the most that are simulated"))?
    };
    let test = if options.margin.is_some() { "equivalence" } else { "wilcoxon" };
    Ok(Answer { participants, power: simulation.power(participants), test, simulation, pilot, warnings })
}

impl Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Simulation { effect, sd, margin, alpha, runs, .. } = self.simulation;
        let rounded = |value: f64| format!("{value:.*}", decimals_for(value));
        let goal = margin.map_or("find the difference (two-sided Wilcoxon test".to_owned(), |margin| {
            format!("show equivalence within {margin} (two one-sided t tests")
        });
        writeln!(
            out,
            "{} participants give {:.1}% power to {goal}, alpha = {}).",
            count(self.participants),
            100.0 * self.power,
            setting(alpha)
        )?;
        writeln!(
            out,
            "From {} simulated studies with normal differences of mean {} and SD {}.",
            count(runs as usize),
            rounded(effect),
            rounded(sd)
        )?;
        let Some(pilot) = &self.pilot else {
            return Ok(());
        };
        let mark = if pilot.kind == Some(Kind::Simulated) { " simulated" } else { "" };
        writeln!(
            out,
            "The pilot's {}{mark} participants had mean {} and SD {}.",
            count(pilot.participants),
            rounded(pilot.effect),
            rounded(pilot.sd)
        )?;
        pilot.cautious_participants.map_or(Ok(()), |needed| {
            writeln!(
                out,
                "If the true SD is {}, its upper 80% confidence limit, it takes {} participants.",
                rounded(pilot.cautious_sd),
                count(needed)
            )
        })
    }
}
