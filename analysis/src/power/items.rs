//! Participants and items for a result that holds for new ones of both.
//!
//! A study is simulated by its estimate and its three mean squares, which is all that the test sees.

use rand::Rng;
use rand_distr::{ChiSquared, StandardNormal};
use serde::Serialize;

use super::simulation::{MOST_PARTICIPANTS, Simulation, fewest};
use crate::stats::crossed::Sources;
use crate::stats::student::Variance;

pub const MOST_ITEMS: usize = 5000;
/// With fewer, their spread is hardly known.
pub const LEAST_ITEMS: usize = 4;
/// The plans that are offered have these multiples of the fewest items. The second is put first.
const MULTIPLES: [f64; 4] = [1.5, 2.0, 3.0, 5.0];

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Layout {
    /// Each participant sees every item at each of their levels
    #[default]
    Crossed,
    /// In two lists: each participant sees each item at one level
    Rotated,
    /// Each level has half of the items
    Nested,
}

/// With n participants and m items, the estimate's variance is
/// `participants` / n + `items` / m + `trials` / (n m).
#[derive(Clone, Copy, Serialize)]
pub struct Components {
    pub participants: f64,
    pub items: f64,
    pub trials: f64,
    /// The items come in so many equal sets.
    #[serde(skip)]
    pub sets: usize,
}

#[derive(Clone, Copy, Serialize)]
pub struct Plan {
    pub participants: usize,
    pub items: usize,
    pub power: f64,
}

#[derive(Serialize)]
pub struct OverItems {
    /// Absent if the participants or items that were given cannot reach the power.
    #[serde(flatten)]
    pub plan: Option<Plan>,
    /// With the most participants that are simulated.
    pub fewest_items: Option<usize>,
    /// Other ways to the same power, if neither number was given.
    pub alternatives: Vec<Plan>,
    pub variance: Components,
}

impl Components {
    pub fn stated(sd: f64, item_sd: f64, trial_sd: f64, layout: Layout, between: bool) -> Self {
        // Halving a sample into two whose means are subtracted makes the variance four times as large.
        let halved = |halved: bool| if halved { 4.0 } else { 1.0 };
        let trials = 2.0 * (1.0 + f64::from(between)) * (1.0 + f64::from(layout != Layout::Crossed));
        Self {
            participants: halved(between) * sd.powi(2),
            items: halved(layout == Layout::Nested) * item_sd.powi(2),
            trials: trials * trial_sd.powi(2),
            sets: 1 + usize::from(layout != Layout::Crossed),
        }
    }

    /// For a study laid out like one that had so many participants and items.
    pub fn observed(sources: &Sources, participants: usize, items: usize, sets: usize) -> Self {
        let (n, m, noise) = (participants as f64, items as f64, sources.residual.value);
        Self {
            participants: (sources.subjects.value - noise).max(0.0) * n,
            items: (sources.items.value - noise).max(0.0) * m,
            trials: noise * n * m,
            sets,
        }
    }

    /// n times the variance that participants show, with so many items.
    pub fn over_participants(&self, items: usize) -> f64 {
        self.participants + self.trials / items as f64
    }
}

pub struct Planner {
    pub simulation: Simulation,
    pub variance: Components,
    pub target: f64,
}

impl Planner {
    /// Finds whichever of the two numbers is not given.
    pub fn answer(&self, participants: Option<usize>, items: Option<usize>) -> OverItems {
        let fewest_items = self.items_for(MOST_PARTICIPANTS).map(|plan| plan.items);
        let mut alternatives = Vec::new();
        let plan = match (participants, items) {
            (Some(participants), Some(items)) => Some(self.plan(participants, items)),
            (Some(participants), None) => self.items_for(participants),
            (None, Some(items)) => self.participants_for(items),
            (None, None) => {
                let base = fewest_items.map(|fewest| fewest.max(2 * LEAST_ITEMS) as f64);
                let counts = base.into_iter().flat_map(|base| MULTIPLES.map(|multiple| (multiple * base) as usize));
                let counts = counts.map(|items| items.next_multiple_of(self.variance.sets).min(MOST_ITEMS));
                alternatives.extend(counts.filter_map(|items| self.participants_for(items)));
                alternatives.dedup_by_key(|plan| plan.participants);
                (!alternatives.is_empty()).then(|| alternatives.remove(usize::from(alternatives.len() > 1)))
            }
        };
        OverItems { plan, fewest_items, alternatives, variance: self.variance }
    }

    fn participants_for(&self, items: usize) -> Option<Plan> {
        let spare = self.simulation.variance_for(self.target) - self.variance.items / items as f64;
        let (step, guess) = (self.simulation.groups(), self.variance.over_participants(items) / spare.max(0.0));
        self.search(step, guess, MOST_PARTICIPANTS, |participants| self.plan(participants, items))
    }

    fn items_for(&self, participants: usize) -> Option<Plan> {
        let (n, Components { items, trials, sets, .. }) = (participants as f64, self.variance);
        let spare = self.simulation.variance_for(self.target) - self.variance.participants / n;
        self.search(sets, (items + trials / n) / spare.max(0.0), MOST_ITEMS, |items| self.plan(participants, items))
    }

    fn search(&self, step: usize, guess: f64, most: usize, plan: impl Fn(usize) -> Plan) -> Option<Plan> {
        let enough = |steps: usize| plan(steps * step).power >= self.target;
        fewest(LEAST_ITEMS / step, guess / step as f64, most / step, enough).map(|steps| plan(steps * step))
    }

    fn plan(&self, participants: usize, items: usize) -> Plan {
        let (Simulation { effect, margin, alpha, .. }, own) = (self.simulation, self.variance);
        let (n, m) = (participants as f64, items as f64);
        let noise = own.trials / (n * m);
        let (by_participants, by_items) = (own.participants / n + noise, own.items / m + noise);
        let (df_participants, df_items) = (n - self.simulation.groups() as f64, m - own.sets as f64);
        let power = self.simulation.share(|random| {
            let estimate =
                effect + (by_participants + by_items - noise).sqrt() * random.sample::<f64, _>(StandardNormal);
            let mut observe = |value: f64, df: f64| {
                Some(Variance { value: value * random.sample(ChiSquared::new(df).ok()?) / df, df })
            };
            let (Some(subjects), Some(items), Some(residual)) = (
                observe(by_participants, df_participants),
                observe(by_items, df_items),
                observe(noise, df_participants * df_items),
            ) else {
                return false;
            };
            Sources { estimate, subjects, items, residual }.difference().is_ok_and(|test| match margin {
                Some(margin) => test.equivalence_p(margin) < alpha,
                None => test.p() < alpha && estimate * effect > 0.0,
            })
        });
        Plan { participants, items, power }
    }
}
