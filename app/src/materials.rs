//! A version's definition with all its items: made once from their sources, then stored.

use crate::definition::Definition;
use crate::device::Pointer;
use crate::item::{File, Item, Levels, Purpose, Shown};
use crate::orbital::items::Order;
use crate::orbital::solved::Solved;
use crate::orbital::{self, Unmade};
use crate::set::{SetTexts, TrialSet};
use std::collections::BTreeSet;

/// An item's index is its stimulus number.
#[derive(Debug)]
pub struct Materials {
    pub definition: Definition,
    pub items: Vec<Item>,
    /// These two save a pass over all items for each request.
    practice: Vec<usize>,
    hashes: BTreeSet<String>,
}

impl Materials {
    pub fn new(definition: Definition, items: Vec<Item>) -> Self {
        let practice = (0..items.len()).filter(|number| items[*number].purpose == Purpose::Practice).collect();
        let shown = items.iter().filter_map(|item| if let Shown::File(file) = &item.shown { Some(file) } else { None });
        let masks = definition.sets.iter().filter_map(|set| set.phases.mask.as_ref());
        let hashes = shown.chain(masks).map(|file: &File| file.hash.clone()).collect();
        Self { definition, items, practice, hashes }
    }

    /// Solves and draws what the definition's design asks for, and puts the tables' items after it.
    /// Calls `progress` with the instances done and in all. Also gives warnings.
    pub fn generate(
        definition: Definition,
        from_tables: Vec<Item>,
        progress: impl FnMut(usize, usize),
    ) -> Result<(Self, Vec<String>), Unmade> {
        let Definition { tutorial, appearance, strings, seed, screening, .. } = &definition;
        let touch = screening.pointers.contains(&Pointer::Touch);
        let order = definition.design.as_ref().map(|design| Order {
            design,
            tutorial,
            appearance,
            strings,
            seed: *seed,
            touch,
        });
        let (mut items, warnings) = order.map(|order| order.make(progress)).transpose()?.unwrap_or_default();
        items.extend(from_tables);
        Ok((Self::new(definition, items), warnings))
    }

    /// From the JSON of a stored version, of any format.
    pub fn stored(definition: &str, items: &[String]) -> serde_json::Result<Self> {
        let mut definition: Definition = serde_json::from_str(definition)?;
        let Some(design) = definition.design.as_ref().filter(|_| definition.sets.is_empty()) else {
            return Ok(Self::new(
                definition,
                items.iter().map(|item| serde_json::from_str(item)).collect::<Result<_, _>>()?,
            ));
        };
        let texts = SetTexts {
            instructions: String::new(),
            practice: definition.texts.tutorial.clone(),
            trials: definition.texts.instructions.clone(),
        };
        definition.sets = vec![orbital::set::set(design, &definition.tutorial, texts)];
        definition.factors = orbital::set::factors(design);
        let items =
            items.iter().map(|item| Ok(serde_json::from_str::<Solved>(item)?.into_stored_item(&definition.strings)));
        let items = items.collect::<serde_json::Result<_>>()?;
        Ok(Self::new(definition, items))
    }

    pub fn with_purpose(&self, purpose: Purpose) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(move |(_, item)| item.purpose == purpose)
    }

    pub fn in_set(&self, set: usize) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(move |(_, item)| item.set == set)
    }

    pub fn set_of(&self, item: &Item) -> &TrialSet {
        &self.definition.sets[item.set]
    }

    /// The stimulus numbers of a group's practice trials, in their order.
    pub fn practice(&self, group: &Levels) -> Vec<usize> {
        self.practice.iter().copied().filter(|number| self.items[*number].suits(group)).collect()
    }

    /// Whether a trial shows the picture with this hash.
    pub fn shows(&self, hash: &str) -> bool {
        self.hashes.contains(hash)
    }

    /// The width and height in millimetres that hold each of these items that has a physical size.
    pub fn extent_mm<'a>(&self, items: impl IntoIterator<Item = &'a Item>) -> Option<(f64, f64)> {
        let size = |item: &Item| {
            let (mm, (width, height)) = (self.set_of(item).width_mm(item)?, item.shown.size()?);
            Some((mm, mm * height / width))
        };
        items.into_iter().filter_map(size).reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))
    }
}
