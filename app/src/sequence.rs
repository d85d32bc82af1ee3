//! The order in which one participant meets blocks and trials.

use crate::definition::BlockOrder;
use crate::materials::{Materials, Purpose};
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

#[derive(Debug, PartialEq, Eq)]
pub struct Sequence {
    /// The row of the Williams square, from 1; `None` if blocks are shuffled.
    pub block_order: Option<usize>,
    /// Stimulus numbers, by trial.
    pub stimuli: Vec<usize>,
}

/// Deals a sequence. `taken` counts the places held in each block order.
pub fn deal(materials: &Materials, seed: u64, taken: impl Fn(usize) -> u32) -> Sequence {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let design = &materials.definition.design;
    let mut blocks = design.blocks();
    let mut block_order = None;
    if design.block_order == BlockOrder::Balanced {
        let fewest = (1..=blocks.len()).map(&taken).min();
        let least_used: Vec<usize> = (1..=blocks.len()).filter(|row| Some(taken(*row)) == fewest).collect();
        block_order = least_used.choose(&mut rng).copied();
    }
    match block_order {
        Some(row) => blocks = williams_row(blocks.len(), row - 1).map(|index| blocks[index]).collect(),
        None => blocks.shuffle(&mut rng),
    }
    let mut stimuli = Vec::new();
    for block in blocks {
        let start = stimuli.len();
        let own = materials.with_purpose(Purpose::Trial).filter(|(_, item)| item.block() == Some(block));
        stimuli.extend(own.map(|(number, _)| number));
        stimuli[start..].shuffle(&mut rng);
    }
    Sequence { block_order, stimuli }
}

/// Row 0 is 0, 1, n-1, 2, n-2, …, and each further row adds 1. That balances
/// positions and neighbours for even `n`; a design has 1, 2, 4 or 8 blocks.
fn williams_row(n: usize, row: usize) -> impl Iterator<Item = usize> {
    (0..n).map(move |place| (row + if place % 2 == 1 { place.div_ceil(2) } else { n - place / 2 }) % n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::definition::{Files, check};
    use std::collections::HashSet;

    #[test]
    fn each_block_takes_each_place_and_follows_each_other_once() {
        for n in [1, 2, 4, 8] {
            let rows: Vec<Vec<usize>> = (0..n).map(|row| williams_row(n, row).collect()).collect();
            let places: HashSet<_> = rows.iter().flat_map(|row| row.iter().enumerate()).collect();
            let neighbours: HashSet<_> = rows.iter().flat_map(|row| row.windows(2)).collect();
            assert_eq!((places.len(), neighbours.len()), (n * n, n * (n - 1)));
        }
    }

    #[test]
    fn the_default_study_is_dealt_whole_evenly_and_differently() {
        let definition = check(&Files::default_study()).unwrap().definition;
        let (materials, _) = crate::materials::generate(definition, |_, _| {}).unwrap();
        let trials = || materials.with_purpose(Purpose::Trial).map(|(_, item)| &item.stimulus);
        for leader in orbital_stimuli::Leader::ALL {
            assert_eq!(trials().filter(|s| s.leader == leader && s.mirrored).count(), 18);
        }
        let (mut taken, mut seen) = ([0; 9], HashSet::new());
        for seed in 0..64 {
            let sequence = deal(&materials, seed, |row| taken[row]);
            assert_eq!(sequence, deal(&materials, seed, |row| taken[row]));
            taken[sequence.block_order.unwrap()] += 1;
            assert_eq!(sequence.stimuli.iter().collect::<HashSet<_>>().len(), 72);
            for block in sequence.stimuli.chunks(9) {
                assert!(block.iter().all(|n| materials.items[*n].block() == materials.items[block[0]].block()));
            }
            assert!(seen.insert(sequence.stimuli));
        }
        assert_eq!(taken[1..], [8; 8]);
    }
}
