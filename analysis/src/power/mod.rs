//! The `power` command: how many participants and items an effect needs.

mod answer;
mod items;
mod options;
mod pilot;
mod simulation;

use crate::error::Result;
use answer::Answer;
use items::{Components, MOST_ITEMS, Planner};
pub use options::Options;
use options::refuse;
use pilot::Pilot;
use simulation::Simulation;

impl Options {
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
    let mut items_assumed = pilot.as_ref().and_then(|pilot| pilot.items);
    if let Some(stated) = stated.filter(|stated| stated.trials > 0.0) {
        let planned = over_items.as_ref().and_then(|answer| answer.plan).map(|plan| plan.items);
        let shown = *items_assumed.insert(items.or(planned).unwrap_or(MOST_ITEMS));
        simulation.sd = stated.over_participants(shown).sqrt() / simulation.groups() as f64;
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
    Ok(Answer {
        participants,
        power: simulation.power(participants),
        test,
        simulation,
        pilot,
        over_items,
        items_assumed,
        warnings,
    })
}
