//! A participant's place in the design: a group and a block order, dealt so that all are used evenly.

use crate::definition::Definition;
use crate::item::Levels;
use rand::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    /// A level of each between factor, and a list.
    pub group: Levels,
    /// The row of the Williams design, from 1; `None` if blocks are shuffled.
    pub block_order: Option<usize>,
}

/// How many runs hold each place.
pub type Held = HashMap<Place, u32>;

impl Place {
    /// One of the least used places. Among those, the least used group goes first, then the least used
    /// levels, then the least used order: so each of these is even long before all places have had their turn.
    pub fn choose(definition: &Definition, held: &Held, rng: &mut impl Rng) -> Self {
        let (mut of_group, mut of_level, mut of_order) = (HashMap::new(), HashMap::new(), HashMap::new());
        for (Self { group, block_order }, count) in held {
            of_group.entry(group).or_insert_with(HashMap::new).insert(*block_order, *count);
            *of_order.entry(*block_order).or_insert(0) += count;
            group.iter().for_each(|level| *of_level.entry(level).or_insert(0) += count);
        }
        let orders: Vec<Option<usize>> =
            if definition.orders() == 0 { vec![None] } else { (1..=definition.orders()).map(Some).collect() };
        let (groups, unused) = (definition.groups(), HashMap::new());
        let mut uses = Vec::new();
        for group in &groups {
            let own = of_group.get(group).unwrap_or(&unused);
            let (together, levels): (u32, u32) =
                (own.values().sum(), group.iter().filter_map(|level| of_level.get(&level)).sum());
            let count = |counts: &HashMap<_, u32>, order| counts.get(order).copied().unwrap_or(0);
            uses.extend(
                orders
                    .iter()
                    .map(|order| ([count(own, order), together, levels, count(&of_order, order)], group, *order)),
            );
        }
        let fewest = uses.iter().map(|(uses, ..)| *uses).min();
        uses.retain(|(uses, ..)| Some(*uses) == fewest);
        uses.choose(rng)
            .map(|(_, group, block_order)| Self { group: Levels::clone(group), block_order: *block_order })
            .unwrap_or_default()
    }
}
