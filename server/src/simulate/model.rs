//! How a simulated person responds in a trial.

use super::plant::{Plant, within};
use crate::error::Result;
use orbital_app::answer::Answer;
use orbital_app::definition::Definition;
use orbital_app::device::Pointer;
use orbital_app::item::{Item, Levels, Purpose, describe};
use orbital_app::materials::Materials;
use orbital_app::respond::Aim;
use orbital_app::set::Source;
use orbital_app::{orbital, questionnaire, seed};
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Effects {
    /// In orbital trials, the paper's differences in time, confidence and aesthetics
    Paper,
    /// No difference between the leaders
    None,
}

#[derive(clap::Args)]
pub struct Model {
    /// What to plant
    #[arg(long, value_enum, default_value = "paper")]
    pub effects: Effects,
    /// Plant this OR minus SL time in every class instead
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = within(-0.5, 60.0))]
    rt_effect: Option<f64>,
    /// Chance of a right answer where nothing is planted
    #[arg(long, value_name = "SHARE", default_value_t = 0.97, value_parser = within(0.0, 1.0))]
    accuracy: f64,
    /// OR minus SL accuracy
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, allow_negative_numbers = true, value_parser = within(-1.0, 1.0))]
    accuracy_effect: f64,
    /// Add SIZE at one level, such as time:chart=pie:0.2. MEASURE is time (seconds), accuracy (a share), error,
    /// abs_error or threshold (in their units), or a question's or scale's id (points on each question). Can be repeated
    #[arg(long, value_name = "MEASURE:FACTOR=LEVEL:SIZE")]
    plant: Vec<Plant>,
    /// SD by which a difference in time or absolute error varies from item to item, as a share of that measure
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = within(0.0, 2.0))]
    item_sd: f64,
    /// On a staircase, the level at which accuracy is halfway from chance to all [default: the middle of its steps]
    #[arg(long, value_name = "LEVEL", allow_negative_numbers = true, value_parser = within(-1e9, 1e9))]
    threshold: Option<f64>,
}

impl Model {
    pub fn check(&self, definition: &Definition) -> Result<()> {
        self.plant.iter().try_for_each(|plant| plant.check(definition))
    }
}

pub struct Person<'a> {
    pub model: &'a Model,
    pub materials: &'a Materials,
    /// The simulation's, which all its participants share.
    seed: u64,
    group: &'a Levels,
    pub rng: ChaCha8Rng,
    /// These two scale all of the person's times, and their errors and thresholds.
    speed: f64,
    coarseness: f64,
    /// How high the person rates, in SDs.
    pub leaning: f64,
}

pub fn normal(rng: &mut impl Rng) -> f64 {
    rng.sample(StandardNormal)
}

/// A log-normal factor with mean 1.
fn spread(rng: &mut impl Rng, sigma: f64) -> f64 {
    (sigma * normal(rng) - sigma * sigma / 2.0).exp()
}

impl<'a> Person<'a> {
    /// Seeded by the participant's number, so that the order of arrival does not matter.
    pub fn new(model: &'a Model, materials: &'a Materials, seed: u64, number: i64, group: &'a Levels) -> Self {
        let mut rng = seed::rng(seed, &number.to_string());
        Self {
            model,
            materials,
            seed,
            group,
            speed: spread(&mut rng, 0.2),
            coarseness: spread(&mut rng, 0.15),
            leaning: normal(&mut rng),
            rng,
        }
    }

    /// All that is planted in a measure, for this person and perhaps an item.
    pub fn planted(&self, measure: &str, item: Option<&Item>) -> f64 {
        let applies = |plant: &&Plant| {
            plant.applies(measure, self.group) || item.is_some_and(|item| plant.applies(measure, &item.levels))
        };
        self.model.plant.iter().filter(applies).map(|plant| plant.size).sum()
    }

    fn seconds(&mut self, item: &Item, difficulty: f64) -> f64 {
        let set = self.materials.set_of(item);
        let (usual, of_paper) = match set.source {
            Source::Orbital => orbital::paper_seconds(item),
            Source::Table => (if set.response.way().keys().is_empty() { 2.0 } else { 0.55 }, 0.0),
        };
        let of_paper = if self.model.effects == Effects::Paper { of_paper } else { 0.0 };
        let of_leader = self.model.rt_effect.map_or(of_paper, |effect| if orbital::is_or(item) { effect } else { 0.0 });
        (usual + of_leader + self.planted("time", Some(item))).max(0.05)
            * difficulty
            * self.speed
            * spread(&mut self.rng, 0.25)
    }

    /// On a staircase: a logistic curve from chance to nearly all, over the logarithm of the level where that is positive.
    fn chance_of_right(&self, item: &Item) -> f64 {
        let Some(level) = item.step else {
            let of_leader = if orbital::is_or(item) { self.model.accuracy_effect } else { 0.0 };
            return self.model.accuracy + of_leader + self.planted("accuracy", Some(item));
        };
        let steps = self.materials.in_set(item.set).filter_map(|(_, each)| each.step);
        let (low, high) = steps.fold((level, level), |(low, high), step| (low.min(step), high.max(step)));
        let scaled = |value: f64| if low > 0.0 { value.max(low / 100.0).ln() } else { value };
        let middle = if low > 0.0 { (low * high).sqrt() } else { (low + high) / 2.0 };
        let threshold =
            (self.model.threshold.unwrap_or(middle) + self.planted("threshold", Some(item))) * self.coarseness;
        let seen = 1.0 / (1.0 + ((scaled(threshold) - scaled(level)) * 14.0 / (scaled(high) - scaled(low))).exp());
        let guess = if item.options.is_empty() { 0.0 } else { 1.0 / item.options.len() as f64 };
        guess + (0.99 - guess) * seen
    }

    pub fn answer(&mut self, trial: usize, item: &Item) -> Answer {
        let (materials, set) = (self.materials, self.materials.set_of(item));
        let way = set.response.way();
        // Each of an item's two showings gets half of the variance of their difference.
        let own = |sd: f64| {
            spread(
                &mut seed::rng(
                    self.seed,
                    &format!("{}/{}/{}", set.name, item.item, describe(&item.levels_of(&set.factors))),
                ),
                sd / 2_f64.sqrt(),
            )
        };
        let difficulty = if self.model.item_sd > 0.0 { own(self.model.item_sd) } else { 1.0 };
        let seconds = self.seconds(item, difficulty);
        let chance = self.chance_of_right(item).clamp(0.0, 1.0);
        let right = self.rng.random_bool(chance);
        let span = way.range().map_or(0.0, |(min, max)| max - min);
        let error = if item.step.is_some() || item.purpose == Purpose::Catch {
            if right { 0.0 } else { span / 3.0 * if self.rng.random() { 1.0 } else { -1.0 } }
        } else {
            // The mean of a normal error's absolute value is 0.8 of its SD.
            let typical = (span * if item.answer.is_some() { 0.03 } else { 0.15 }
                + self.planted("abs_error", Some(item)))
            .max(0.0);
            self.planted("error", Some(item)) + typical / 0.798 * difficulty * self.coarseness * normal(&mut self.rng)
        };
        let pick = way.simulate(item, Aim { right, error }, &mut self.rng);
        if let Some(limit) = set.time_limit_s(item).filter(|limit| seconds > *limit) {
            return Answer { trial, rt_ms: limit * 1000.0, ..Answer::default() };
        }
        let rt_ms = ((seconds * 1e6).round() / 1000.0).max(1.0);
        let replies = questionnaire::follow_ups(&materials.definition, set)
            .iter()
            .map(|field| (field.name(), self.reply(field, Some(item))))
            .collect();
        let answer = Answer { trial, rt_ms, replies, pixel_ratio: Some(1.0), zoom: Some(1.0), ..Answer::default() };
        let index = pick.as_u64().map(|index| index as usize);
        let spot = index.and_then(|index| item.options.get(index)?.spot).zip(item.shown.size());
        Answer {
            pick: Some(pick),
            ..if let Some((spot, size)) = spot { pointed(answer, index, spot, size) } else { answer }
        }
    }
}

/// Adds the pointer's way from the middle of the picture to the spot.
fn pointed(answer: Answer, index: Option<usize>, spot: (f64, f64), (width, height): (f64, f64)) -> Answer {
    let point = |step: u8| {
        let share = f64::from(step) / 24.0;
        let along =
            |side: f64, end: f64| (side / 2.0 + (end - side / 2.0) * share * share * (3.0 - 2.0 * share)) as i32;
        ((answer.rt_ms * share) as u64, along(width, spot.0), along(height, spot.1))
    };
    Answer {
        click: Some(spot),
        hovers: vec![((answer.rt_ms * 0.9) as u64, index)],
        trail: (0..=24).map(point).collect(),
        pointer_type: Some(Pointer::Mouse),
        ..answer
    }
}
