//! Transformed up-down staircases (Levitt 1971), one for each combination of levels in a set.

use crate::item::{Item, Levels, Purpose};
use crate::materials::Materials;
use crate::set::StaircaseRule;
use rand::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

/// Stored as JSON with its run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Staircase {
    pub set: usize,
    /// The staircases of one block take turns at random. Blocks go by this number.
    block: usize,
    pub levels: Levels,
    /// From 0, the largest and easiest value.
    step: usize,
    right_in_a_row: u32,
    wrong_in_a_row: u32,
    /// Whether it last moved, or tried to, towards harder.
    falling: Option<bool>,
    /// The values at which it turned.
    pub reversals: Vec<f64>,
    pub trials: usize,
}

impl Staircase {
    pub(super) fn new(set: usize, block: usize, levels: Levels) -> Self {
        Self {
            set,
            block,
            levels,
            step: 0,
            right_in_a_row: 0,
            wrong_in_a_row: 0,
            falling: None,
            reversals: Vec::new(),
            trials: 0,
        }
    }

    pub fn has_converged(&self, rule: &StaircaseRule) -> bool {
        self.reversals.len() >= rule.reversals
    }

    /// The mean of an even number of the last reversals, so that peaks and troughs weigh alike. The first
    /// reflects the easy start, and so is left out unless there are fewer than three.
    pub fn threshold(&self) -> Option<f64> {
        let count = self.reversals.len();
        let used = &self.reversals[if count < 3 { 0 } else { 2 - count % 2 }..];
        (!used.is_empty()).then(|| used.iter().sum::<f64>() / used.len() as f64)
    }

    fn rows<'a>(&self, materials: &'a Materials, group: &Levels) -> Vec<(usize, &'a Item)> {
        materials
            .in_set(self.set)
            .filter(|(_, item)| item.purpose == Purpose::Trial && item.suits(&self.levels) && item.suits(group))
            .collect()
    }

    fn take(&mut self, right: bool, values: &[f64], rule: &StaircaseRule) {
        self.trials += 1;
        (self.right_in_a_row, self.wrong_in_a_row) =
            if right { (self.right_in_a_row + 1, 0) } else { (0, self.wrong_in_a_row + 1) };
        if self.right_in_a_row < rule.down && self.wrong_in_a_row < rule.up {
            return;
        }
        if self.falling == Some(!right) {
            self.reversals.push(values[self.step]);
        }
        self.step = if right { (self.step + 1).min(values.len() - 1) } else { self.step.saturating_sub(1) };
        (self.falling, self.right_in_a_row, self.wrong_in_a_row) = (Some(right), 0, 0);
    }
}

/// Largest first.
fn values(rows: &[(usize, &Item)]) -> Vec<f64> {
    let mut values: Vec<f64> = rows.iter().filter_map(|(_, item)| item.step).collect();
    values.sort_by(|a, b| b.total_cmp(a));
    values.dedup();
    values
}

/// Of the rows at the step of a staircase that is still open, one that was `shown` least.
pub(super) fn next_trial(
    materials: &Materials,
    set: usize,
    group: &Levels,
    staircases: &[Staircase],
    shown: &[usize],
    rng: &mut impl Rng,
) -> Option<usize> {
    let rule = materials.definition.sets[set].staircase.as_ref()?;
    let mut open: Vec<&Staircase> = staircases
        .iter()
        .filter(|each| each.set == set && !each.has_converged(rule) && each.trials < rule.max_trials)
        .collect();
    let block = open.iter().map(|each| each.block).min()?;
    open.retain(|each| each.block == block);
    let staircase = open.choose(rng)?;
    let rows = staircase.rows(materials, group);
    let value = values(&rows)[staircase.step];
    let times = |number: usize| shown.iter().filter(|each| **each == number).count();
    let mut rows: Vec<(usize, usize)> =
        rows.iter().filter(|(_, item)| item.step == Some(value)).map(|(number, _)| (times(*number), *number)).collect();
    // Rows take turns loosely: were the choice forced, the last row of a step could be foreseen.
    let fewest = rows.iter().min()?.0;
    rows.retain(|(times, _)| *times <= fewest + 2);
    rows.choose(rng).map(|(_, number)| *number)
}

/// Takes the answer to `trial`, if that was on a staircase, and puts the next such trial after it.
pub fn advance(
    materials: &Materials,
    group: &Levels,
    seed: u64,
    (stimuli, staircases): (&mut Vec<usize>, &mut [Staircase]),
    trial: usize,
    right: bool,
) {
    let item = &materials.items[stimuli[trial - 1]];
    let own = staircases.iter_mut().find(|each| each.set == item.set && item.suits(&each.levels));
    let Some((staircase, rule)) = own.zip(materials.set_of(item).staircase.as_ref()) else { return };
    staircase.take(right, &values(&staircase.rows(materials, group)), rule);
    let rng = &mut crate::seed::rng(seed, &format!("staircase/{trial}"));
    if let Some(next) = next_trial(materials, item.set, group, staircases, stimuli, rng) {
        stimuli.insert(trial, next);
    }
}
