//! Deals the trials of each set in blocks.

use super::place::Place;
use super::staircase::{self, Staircase};
use crate::item::{Item, Levels, Purpose};
use crate::materials::Materials;
use crate::{seed, williams};
use rand::Rng;
use rand::seq::SliceRandom;

#[derive(Debug, Default, PartialEq)]
pub struct Sequence {
    /// Stimulus numbers, by trial. Of a set with staircases, only those up to the next are known.
    pub stimuli: Vec<usize>,
    pub staircases: Vec<Staircase>,
}

/// `turn` is a number from 0 that no one else in the group holds; it decides which rows are drawn.
pub fn deal(materials: &Materials, place: &Place, turn: usize, rng: &mut impl Rng) -> Sequence {
    let mut sequence = Sequence::default();
    for (index, set) in materials.definition.sets.iter().enumerate() {
        let mut order = williams::row(set.blocks.len(), place.block_order.map_or(0, |row| row - 1));
        if place.block_order.is_none() {
            order.shuffle(rng);
        }
        let cells = set.cells(materials.in_set(index), &place.group);
        let in_block = |block: usize| {
            cells.iter().filter(move |(levels, _)| {
                set.blocks[block].iter().all(|(factor, level)| levels.get(factor) == Some(level))
            })
        };
        if set.staircase.is_some() {
            let each = order.iter().enumerate().flat_map(|(position, block)| {
                in_block(*block).map(move |(levels, _)| Staircase::new(index, position, levels.clone()))
            });
            sequence.staircases.extend(each);
            let first = staircase::next_trial(materials, index, &place.group, &sequence.staircases, &[], rng);
            sequence.stimuli.extend(first);
            continue;
        }
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        for block in order {
            let drawn = |(levels, rows): (&Levels, &Vec<usize>)| match set.draw {
                Some(count) => {
                    draw(rows, count, turn, materials.definition.seed, &format!("draw/{}/{levels:?}", set.name))
                }
                None => rows.clone(),
            };
            let mut rows: Vec<usize> = in_block(block).flat_map(drawn).collect();
            rows.sort_unstable();
            let mut rows = rows.repeat(set.repetitions);
            if set.shuffle {
                rows.shuffle(rng);
            }
            blocks.extend((!rows.is_empty()).then_some(rows));
        }
        add_catches(materials, index, &place.group, &mut blocks, rng);
        sequence.stimuli.extend(blocks.into_iter().flatten());
    }
    sequence
}

/// Turn after turn takes the next rows of one shuffled round, until all have been used equally often. Then comes a new shuffle.
fn draw(rows: &[usize], count: usize, turn: usize, seed: u64, name: &str) -> Vec<usize> {
    let turns = rows.len() / williams::gcd(rows.len(), count);
    let mut round = rows.to_vec();
    round.shuffle(&mut seed::rng(seed, &format!("{name}/{}", turn / turns)));
    round.into_iter().cycle().skip(turn % turns * count).take(count).collect()
}

/// A catch trial goes into the block whose levels it has; the others are spread over the blocks.
fn add_catches(materials: &Materials, index: usize, group: &Levels, blocks: &mut Vec<Vec<usize>>, rng: &mut impl Rng) {
    let set = &materials.definition.sets[index];
    let catches = materials.in_set(index).filter(|(_, item)| item.purpose == Purpose::Catch && item.suits(group));
    let mut first = None;
    for (count, (number, catch)) in catches.enumerate() {
        let Some(last) = blocks.len().checked_sub(1) else {
            blocks.push(vec![number]);
            continue;
        };
        let own = catch.levels_of(&set.block_by);
        let fitting = blocks
            .iter()
            .position(|block| !own.is_empty() && materials.items[block[0]].levels_of(&set.block_by) == own);
        let spread = (*first.get_or_insert_with(|| rng.random_range(0..=last)) + count) % (last + 1);
        let block = &mut blocks[fitting.unwrap_or(spread)];
        // Never first in a block after another, since it would be taken for the end of that one.
        let at = match set.shuffle {
            true => rng.random_range(1..=block.len()),
            false => block.iter().position(|other| *other > number).unwrap_or(block.len()).max(usize::from(last > 0)),
        };
        block.insert(at, number);
    }
}

/// Numbers the blocks of a sequence from 1, given its items one after the other.
#[derive(Default)]
pub struct Blocks {
    number: usize,
    set: Option<usize>,
    levels: Option<Levels>,
}

impl Blocks {
    pub fn next(&mut self, materials: &Materials, item: &Item) -> usize {
        let levels = (item.purpose != Purpose::Catch).then(|| item.levels_of(&materials.set_of(item).block_by));
        if self.set != Some(item.set) || self.levels.is_some() && levels.is_some() && self.levels != levels {
            *self = Self { number: self.number + 1, set: Some(item.set), levels: None };
        }
        self.levels = levels.or(self.levels.take());
        self.number
    }
}
