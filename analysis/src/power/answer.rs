//! The answer of `power`, and its text for a terminal.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::items::{MOST_ITEMS, OverItems, Plan};
use super::pilot::Pilot;
use super::simulation::{MOST_PARTICIPANTS, Simulation};
use crate::document::format::{count, decimals_for, list, setting};
use crate::levels::Kind;

#[derive(Serialize)]
pub struct Answer {
    /// In all groups together.
    pub participants: usize,
    pub power: f64,
    pub test: &'static str,
    #[serde(flatten)]
    pub simulation: Simulation,
    pub pilot: Option<Pilot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over_items: Option<OverItems>,
    /// The number of items on which the SD rests, where it is known to depend on that.
    #[serde(skip)]
    pub items_assumed: Option<usize>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

fn rounded(value: f64) -> String {
    format!("{value:.*}", decimals_for(value))
}

impl Display for Answer {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Simulation { effect, sd, between, margin, alpha, runs, .. } = self.simulation;
        let test = if between { "Mann-Whitney" } else { "Wilcoxon" };
        let goal = margin.map_or(format!("find the difference (two-sided {test} test"), |margin| {
            format!("show equivalence within {margin} (two one-sided t tests")
        });
        writeln!(
            out,
            "{} participants{} give {:.1}% power to {goal}, alpha = {}).",
            count(self.participants),
            if between { ", half in each group," } else { "" },
            100.0 * self.power,
            setting(alpha)
        )?;
        let shape = if between { "two normal groups whose means differ by" } else { "normal differences of mean" };
        let (runs, effect, sd) = (count(runs as usize), rounded(effect), rounded(sd));
        writeln!(
            out,
            "From {runs} simulated studies with {shape} {effect}{} SD {sd}.",
            if between { ", each with" } else { " and" }
        )?;
        if let Some(pilot) = &self.pilot {
            let mark = if pilot.kind == Some(Kind::Simulated) { " simulated" } else { "" };
            let ([a, b], participants) = (&pilot.levels, count(pilot.participants));
            let (effect, sd) = (rounded(pilot.effect), rounded(pilot.sd));
            writeln!(
                out,
                "The pilot's {participants}{mark} participants had mean {effect} and SD {sd}, as {a} minus {b}."
            )?;
            if let Some(needed) = pilot.cautious_participants {
                let (sd, needed) = (rounded(pilot.cautious_sd), count(needed));
                writeln!(
                    out,
                    "If the true SD is {sd}, its upper 80% confidence limit, it takes {needed} participants."
                )?;
            }
        }
        self.over_items.as_ref().map_or(Ok(()), |answer| self.write_items(out, answer))
    }
}

impl Answer {
    fn write_items(&self, out: &mut Formatter, answer: &OverItems) -> fmt::Result {
        let both = |plan: &Plan| format!("{} participants with {} items", count(plan.participants), count(plan.items));
        match self.items_assumed {
            Some(items) => {
                write!(out, "\nThat SD is for {} items, and the result would hold only for those.", count(items))?
            }
            None => write!(out, "\nThat result would hold only for the items that were shown.")?,
        }
        write!(out, " For new items too, ")?;
        match &answer.plan {
            Some(plan) => writeln!(out, "{} give {:.1}% power.", both(plan), 100.0 * plan.power)?,
            None => writeln!(out, "no such study reaches the power.")?,
        }
        if !answer.alternatives.is_empty() {
            writeln!(out, "So do {}.", list(answer.alternatives.iter().map(both)))?;
        }
        let most = count(MOST_PARTICIPANTS);
        match answer.fewest_items {
            Some(fewest) => writeln!(out, "Even {most} participants need {} items.", count(fewest)),
            None => writeln!(out, "Even {most} participants need more than {} items.", count(MOST_ITEMS)),
        }
    }
}
