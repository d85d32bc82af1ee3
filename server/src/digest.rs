//! One run's answers in brief, and what makes a run stand out. Nothing here is by condition.

use orbital_app::item::Purpose;
use orbital_app::materials::Materials;
use std::collections::HashMap;

/// Fewer trials, or runs to compare with, say nothing.
const ENOUGH_TRIALS: usize = 8;
const ENOUGH_RUNS: usize = 5;

#[derive(Clone, Copy)]
pub struct Trial {
    pub stimulus: u32,
    pub correct: bool,
    pub rt_ms: f32,
    /// The distance from the right number, where there is one.
    pub error: Option<f32>,
}

/// Catch trials count for none of the measures.
#[derive(Default)]
pub struct Digest {
    /// In their order.
    pub trials: Vec<Trial>,
    /// Over trials that have options, of which some are right.
    pub accuracy: Option<f64>,
    /// The median distance from the right number, over trials that have one.
    pub error: Option<f64>,
    pub median_ms: Option<f64>,
    near_chance: bool,
    same_response: bool,
}

pub fn median(values: &mut [f64]) -> Option<f64> {
    let (count, middle) = (values.len(), values.len() / 2);
    let (below, upper, _) = (count > 0).then(|| values.select_nth_unstable_by(middle, f64::total_cmp))?;
    let lower = if count % 2 == 0 { below.iter().copied().fold(f64::MIN, f64::max) } else { *upper };
    Some((lower + *upper) / 2.0)
}

/// Whether guessing, with these chances of being right, could well have given so many right answers.
fn is_near_chance(right: usize, chances: &[f64]) -> bool {
    let (count, expected) = (chances.len() as f64, chances.iter().sum::<f64>());
    let spread = chances.iter().map(|chance| chance * (1.0 - chance)).sum::<f64>().sqrt();
    let reach = (2.0 * spread).max(0.1 * count).min((count - expected) / 2.0);
    chances.len() >= ENOUGH_TRIALS && (right as f64) < expected + reach
}

impl Digest {
    /// Each trial comes with its response, if time did not run out.
    pub fn new(materials: &Materials, answers: &[(Trial, Option<String>)]) -> Self {
        let (mut times, mut errors, mut chances, mut right) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let mut responses = HashMap::<&str, usize>::new();
        let mut trials: Vec<Trial> = answers.iter().map(|(trial, _)| *trial).collect();
        for (trial, (_, response)) in trials.iter_mut().zip(answers) {
            let item = &materials.items[trial.stimulus as usize];
            if item.purpose != Purpose::Trial {
                continue;
            }
            times.push(f64::from(trial.rt_ms));
            if let Some(response) = response {
                *responses.entry(response).or_default() += 1;
            }
            let Some(answer) = &item.answer else { continue };
            if item.options.is_empty() {
                let number = |text: &String| text.parse::<f64>().ok();
                let error = response.as_ref().and_then(number).zip(number(answer)).map(|(a, b)| (a - b).abs());
                trial.error = error.map(|error| error as f32);
                errors.extend(error);
            } else {
                let way = materials.set_of(item).response.way();
                let lucky = item.options.iter().filter(|option| way.is_right(&option.value, answer)).count();
                chances.push(lucky as f64 / item.options.len() as f64);
                right += usize::from(trial.correct);
            }
        }
        let nearly_all = |count: usize| times.len() >= ENOUGH_TRIALS && count * 10 >= times.len() * 9;
        Self {
            trials,
            accuracy: (!chances.is_empty()).then(|| right as f64 / chances.len() as f64),
            near_chance: is_near_chance(right, &chances),
            same_response: responses.into_values().any(nearly_all) && !nearly_all(right),
            error: median(&mut errors),
            median_ms: median(&mut times),
        }
    }

    /// Why the answers look odd, beside those of the other runs.
    pub fn oddities(&self, usual: &Usual) -> Vec<&'static str> {
        let beside = |own: Option<f64>, usual: Option<f64>, odd: fn(f64, f64) -> bool| {
            self.trials.len() >= ENOUGH_TRIALS && own.zip(usual).is_some_and(|(own, usual)| odd(own, usual))
        };
        let low = beside(self.accuracy, usual.accuracy, |own, usual| own < usual - 0.25);
        let reasons = [
            (self.near_chance, "Near chance"),
            (low && !self.near_chance, "Low accuracy"),
            (beside(self.error, usual.error, |own, usual| usual > 0.0 && own > 3.0 * usual), "Large errors"),
            (self.same_response, "Same answer"),
            (
                beside(self.median_ms, usual.median_ms.or(Some(0.0)), |own, usual| own < (usual / 2.0).max(200.0)),
                "Very fast",
            ),
            (beside(self.median_ms, usual.median_ms, |own, usual| own > 3.0 * usual), "Very slow"),
        ];
        reasons.into_iter().filter_map(|(holds, reason)| holds.then_some(reason)).collect()
    }
}

/// The medians over runs.
pub struct Usual {
    accuracy: Option<f64>,
    error: Option<f64>,
    median_ms: Option<f64>,
}

impl Usual {
    pub fn among<'a>(runs: impl Iterator<Item = &'a Digest>) -> Self {
        let runs: Vec<_> = runs.filter(|run| run.trials.len() >= ENOUGH_TRIALS).collect();
        let middle = |measure: fn(&Digest) -> Option<f64>| {
            let mut values: Vec<f64> = runs.iter().filter_map(|run| measure(run)).collect();
            median(&mut values).filter(|_| values.len() >= ENOUGH_RUNS)
        };
        Self {
            accuracy: middle(|run| run.accuracy),
            error: middle(|run| run.error),
            median_ms: middle(|run| run.median_ms),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn nearly_every_guesser_and_nearly_no_one_else_is_near_chance() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for (trials, chance) in [(72, 1.0 / 15.0), (48, 0.5), (24, 0.25)] {
            let mut marked = |skill: f64| {
                let rights = (0..1_000).map(|_| (0..trials).filter(|_| rng.random_bool(skill)).count());
                rights.filter(|right| is_near_chance(*right, &vec![chance; trials])).count()
            };
            assert!(marked(chance) > 950 && marked(0.85) < 10, "{trials} trials");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn the_median_is_that_of_the_sorted_values(mut values in prop::collection::vec(-9.0..9.0_f64, 1..12)) {
            let found = median(&mut values.clone());
            values.sort_by(f64::total_cmp);
            prop_assert_eq!(found, Some((values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0));
        }
    }
}
