//! The `[design]` of an orbital study, and the instances that follow from it.

use crate::reading::problem::suggest;
use crate::reading::table::{Table, flag, name, number, whole, word};
use crate::set::BlockOrder;
use orbital_stimuli::study::MAX_FEATURES;
use orbital_stimuli::{Distribution, Instance, Labels, Leader, Task};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use toml::de::DeValue;

const MAX_TRIALS: usize = 600;
pub(super) const MIN_FEATURES: usize = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Design {
    pub leaders: Vec<Leader>,
    pub labels: Vec<Labels>,
    pub tasks: Vec<Task>,
    pub sizes: Vec<usize>,
    pub distributions: Vec<Distribution>,
    pub point_sets: Vec<PointSet>,
    pub repetitions: usize,
    pub block_order: BlockOrder,
    pub mirror: bool,
    pub time_limit_s: Option<f64>,
    /// Feature indices by instance name.
    pub targets: BTreeMap<String, usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PointSet {
    pub name: String,
    pub instance: Instance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub labels: Labels,
    pub leader: Leader,
    pub task: Task,
}

#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    Generated { n: usize, distribution: Distribution },
    Own(&'a PointSet),
}

/// One instance of the design. It is shown once with each leader.
#[derive(Clone, Debug)]
pub struct Cell<'a> {
    pub name: String,
    /// The same in cells that differ in their task alone.
    pub twin: String,
    pub labels: Labels,
    pub task: Task,
    pub origin: Origin<'a>,
    pub mirrored: Option<Leader>,
}

impl Design {
    pub fn variants(&self) -> Vec<(Leader, Labels)> {
        let with_leaders = |&labels| self.leaders.iter().map(move |&leader| (leader, labels));
        self.labels.iter().flat_map(with_leaders).collect()
    }

    pub fn blocks(&self) -> Vec<Block> {
        let with_tasks = |(leader, labels)| self.tasks.iter().map(move |&task| Block { labels, leader, task });
        self.variants().into_iter().flat_map(with_tasks).collect()
    }

    pub fn block_length(&self) -> usize {
        (self.sizes.len() * self.distributions.len() + self.point_sets.len()) * self.repetitions
    }

    pub fn trial_count(&self) -> usize {
        self.blocks().len() * self.block_length()
    }

    pub fn cells(&self) -> Vec<Cell<'_>> {
        let mut origins = Vec::new();
        for &n in &self.sizes {
            for &distribution in &self.distributions {
                origins.push((format!("n{n}-{distribution}"), Origin::Generated { n, distribution }));
            }
        }
        origins.extend(self.point_sets.iter().map(|set| (format!("own-{}", set.name), Origin::Own(set))));
        let mut cells = Vec::new();
        for (l, &labels) in self.labels.iter().enumerate() {
            for (t, &task) in self.tasks.iter().enumerate() {
                for (o, (place, origin)) in origins.iter().enumerate() {
                    for repetition in 1..=self.repetitions {
                        // A chequerboard over the factors keeps mirroring apart from each of them.
                        let side = if (l + t + o + repetition) % 2 == 0 { Leader::Sl } else { Leader::Or };
                        let name = format!("{labels}-{task}-{place}-{repetition}");
                        let twin = format!("{labels}-{place}-{repetition}");
                        cells.push(Cell {
                            name,
                            twin,
                            labels,
                            task,
                            origin: *origin,
                            mirrored: self.mirror.then_some(side),
                        });
                    }
                }
            }
        }
        cells
    }
}

pub(crate) fn read(root: &Table) -> Design {
    let point_sets = read_point_sets(root);
    let mut design = root.section("design", |table| {
        let design = Design {
            leaders: table.list("leaders", 1..=2, word(&Leader::ALL)).unwrap_or(Leader::ALL.to_vec()),
            labels: table.list("labels", 1..=2, word(&Labels::ALL)).unwrap_or(Labels::ALL.to_vec()),
            tasks: table.list("tasks", 1..=2, word(&Task::ALL)).unwrap_or(Task::ALL.to_vec()),
            sizes: table.list("sizes", 0..=12, whole(MIN_FEATURES..=MAX_FEATURES)).unwrap_or(vec![10, 15, 20]),
            distributions: table
                .list("distributions", 0..=3, word(&Distribution::ALL))
                .unwrap_or(Distribution::ALL.to_vec()),
            point_sets,
            repetitions: table.value("repetitions", whole(1..=50)).unwrap_or(1),
            block_order: table.value("block_order", word(&BlockOrder::ALL)).unwrap_or(BlockOrder::Balanced),
            mirror: table.value("mirror", flag).unwrap_or(true),
            time_limit_s: table.value("time_limit_s", number(0.5..=600.0)),
            targets: BTreeMap::new(),
        };
        match design.trial_count() {
            0 if !root.has("point_sets") => {
                table.reject(
                    "sizes",
                    "the study has no trials",
                    "List sizes and distributions, or add [[point_sets]].",
                );
            }
            count if count > MAX_TRIALS => {
                let remedy = format!("Use fewer levels or repetitions: the limit is {MAX_TRIALS}.");
                table.reject("repetitions", format!("the study has {count} trials"), remedy);
            }
            _ => {}
        }
        design
    });
    design.targets = root.section("targets", |table| {
        let target =
            |cell: Cell| Some((cell.name.clone(), table.value(&cell.name, |v: &DeValue| feature(v, cell.origin))?));
        design.cells().into_iter().filter_map(target).collect()
    });
    design
}

/// A feature's index; in a researcher's own point set, its name serves too.
fn feature(value: &DeValue, origin: Origin) -> Result<usize, String> {
    match (origin, value.as_str()) {
        (Origin::Own(set), Some(wanted)) => {
            let names: Vec<&str> = set.instance.features.iter().map(|f| f.name.as_str()).collect();
            names.iter().position(|name| *name == wanted).ok_or_else(|| suggest(wanted, &names))
        }
        (Origin::Own(set), None) => whole(0..=set.instance.features.len() - 1)(value),
        (Origin::Generated { n, .. }, _) => whole(0..=n - 1)(value),
    }
}

fn read_point_sets(root: &Table) -> Vec<PointSet> {
    let mut names = Vec::new();
    root.sections("point_sets", 40, |table| {
        table.require("name", "\"ulm\"");
        table.require("file", "\"points/ulm.csv\"");
        let (name, instance) = (table.value("name", name), points(table, "file"));
        let name = name?;
        if names.contains(&name) {
            table.reject("name", format!("two point sets are called `{name}`"), "Give each its own name.");
        }
        names.push(name.clone());
        Some(PointSet { name, instance: instance? })
    })
}

/// The point set in the file that `key` names.
pub(super) fn points(table: &Table, key: &str) -> Option<Instance> {
    let (path, content) = table.source(key)?;
    let points = orbital_stimuli::read_points(&path, content)
        .map_err(|error| table.reject(key, format!("`{path}` cannot be read"), error.to_string()))
        .ok()?;
    for warning in points.warnings {
        table.warn(key, format!("`{path}` was adjusted"), warning);
    }
    let count = points.instance.features.len();
    if !(MIN_FEATURES..=MAX_FEATURES).contains(&count) {
        table.reject(
            key,
            format!("`{path}` has {count} points"),
            format!("Use from {MIN_FEATURES} to {MAX_FEATURES}."),
        );
        return None;
    }
    Some(points.instance)
}
