//! How a simulated person responds.
//!
//! Mean times are near one second, so that a planted effect is about the same in
//! seconds and divided by the median: the paper's effects can be read either way.

use super::within;
use orbital_app::answer::Answer;
use orbital_app::definition::QuestionKind;
use orbital_app::device::Pointer;
use orbital_app::materials::Item;
use orbital_app::questionnaire::Field;
use orbital_stimuli::{Distribution, Labels, Leader, Task};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_distr::StandardNormal;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Effects {
    /// The paper's differences in time, confidence and aesthetics
    Paper,
    /// No difference between the leaders
    None,
}

#[derive(clap::Args)]
pub struct Model {
    /// What to plant
    #[arg(long, value_enum, default_value = "paper")]
    effects: Effects,
    /// Plant this OR minus SL time in every class instead
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = within(-0.5, 60.0))]
    rt_effect: Option<f64>,
    /// Chance of a right answer with SL leaders
    #[arg(long, value_name = "SHARE", default_value_t = 0.97, value_parser = within(0.0, 1.0))]
    accuracy: f64,
    /// OR minus SL accuracy
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, allow_negative_numbers = true, value_parser = within(-1.0, 1.0))]
    accuracy_effect: f64,
}

/// A log-normal factor with mean 1.
pub fn spread(rng: &mut impl Rng, sigma: f64) -> f64 {
    (sigma * rng.sample::<f64, _>(StandardNormal) - sigma * sigma / 2.0).exp()
}

/// The paper gives the effect by distribution, by size and by task; here the three add up.
fn paper_effect(item: &Item) -> f64 {
    let (distributions, sizes, tasks) = match item.labels {
        Labels::Uniform => ([0.05, 0.22, 0.42], [0.12, 0.23, 0.33], [0.22, 0.24]),
        Labels::Nonuniform => ([0.09, 0.19, 0.21], [0.12, 0.15, 0.22], [0.20, 0.13]),
    };
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let distribution = Distribution::ALL.iter().position(|each| Some(*each) == item.distribution);
    let size = sizes[(item.n().clamp(10, 20) - 8) / 5];
    let task = tasks[usize::from(item.task == Some(Task::Label))];
    distribution.map_or(mean(&distributions), |index| distributions[index])
        + (size - mean(&sizes))
        + (task - mean(&tasks))
}

impl Model {
    /// `speed` scales all of a person's times.
    pub fn answer(&self, trial: usize, item: &Item, speed: f64, limit_s: Option<f64>, rng: &mut impl Rng) -> Answer {
        let or = f64::from(item.stimulus.leader == Leader::Or);
        let effect = self.rt_effect.unwrap_or(if self.effects == Effects::Paper { paper_effect(item) } else { 0.0 });
        let seconds = (0.72 + 0.015 * item.n() as f64 + or * effect) * speed * spread(rng, 0.25);
        let (right, count) = (right_pick(item), item.candidates.len());
        let correct = rng.random_bool((self.accuracy + or * self.accuracy_effect).clamp(0.0, 1.0));
        let pick = if correct { right } else { (right + rng.random_range(1..count)) % count };
        if let Some(limit) = limit_s.filter(|limit| seconds > *limit) {
            return Answer { trial, rt_ms: limit * 1000.0, ..Answer::default() };
        }
        let (rt_ms, goal) = ((seconds * 1e6).round() / 1000.0, &item.candidates[pick]);
        let point = |step: u8| {
            let share = f64::from(step) / 24.0;
            let along = |end: f64| (240.0 + (end - 240.0) * share * share * (3.0 - 2.0 * share)) as i32;
            ((rt_ms * share) as u64, along(goal.x), along(goal.y))
        };
        Answer {
            trial,
            pick: Some(pick),
            rt_ms,
            click: Some((goal.x, goal.y)),
            hovers: vec![((rt_ms * 0.9) as u64, Some(pick))],
            trail: (0..=24).map(point).collect(),
            flags: Vec::new(),
            pointer_type: Some(Pointer::Mouse),
            pixel_ratio: Some(1.0),
            zoom: Some(1.0),
        }
    }

    pub fn reply(&self, field: &Field, rng: &mut impl Rng) -> String {
        let question = field.question;
        if let Some(expected) = &question.expect {
            return expected.clone();
        }
        match question.kind {
            QuestionKind::Likert => {
                let or_minus_sl = match (self.effects, question.id.as_str(), field.variant.map(|(_, labels)| labels)) {
                    (Effects::Paper, "confidence", Some(Labels::Uniform)) => -0.73,
                    (Effects::Paper, "confidence", Some(Labels::Nonuniform)) => -0.69,
                    (Effects::Paper, "aesthetics", Some(Labels::Uniform)) => 0.34,
                    (Effects::Paper, "aesthetics", Some(Labels::Nonuniform)) => 0.40,
                    _ => 0.0,
                };
                let side = if matches!(field.variant, Some((Leader::Or, _))) { 0.5 } else { -0.5 };
                let points = f64::from(question.points.unwrap_or(5));
                let felt = 0.66 * points + side * or_minus_sl + 0.7 * rng.sample::<f64, _>(StandardNormal);
                felt.round().clamp(1.0, points).to_string()
            }
            QuestionKind::Choice => question.options.choose(rng).cloned().unwrap_or_default(),
            QuestionKind::Number => {
                let (min, max) = question.range();
                (min + f64::from(rng.random_range(0..60))).min(max).to_string()
            }
            QuestionKind::Text if question.required || rng.random_bool(0.1) => "Simulated text.".to_owned(),
            QuestionKind::Text => String::new(),
        }
    }
}

pub fn right_pick(item: &Item) -> usize {
    item.candidates.iter().position(|candidate| candidate.feature == item.stimulus.target).unwrap_or_default()
}
