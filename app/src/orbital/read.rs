//! Reads `[design]` and `[targets]`.

use super::cells::{Cell, Origin};
use super::design::Design;
use super::maps::{self, MIN_FEATURES, PointSet};
use super::set;
use crate::device::Screening;
use crate::reading::problem::suggest;
use crate::reading::table::{Table, flag, number, text, whole, word};
use crate::set::{BlockOrder, Factor, MAX_GROUPS, dividers};
use orbital_stimuli::study::{Highlight, MAX_FEATURES};
use orbital_stimuli::{Distribution, Labels, Map, Orientation, Route, Task};
use std::collections::BTreeMap;
use toml::de::DeValue;

/// For one participant.
const MAX_TRIALS: usize = 600;
/// For all groups and lists. The server holds them in memory.
const MAX_STIMULI: usize = 15_000;
const MAX_LISTS: usize = 200;

/// Each factor with the key that lists its levels.
const KEYS: [(&str, &str); 9] = [
    ("leader", "leaders"),
    ("labels", "labels"),
    ("task", "tasks"),
    ("n", "sizes"),
    ("distribution", "distributions"),
    ("background", "backgrounds"),
    ("orientation", "orientations"),
    ("diameter_mm", "diameters_mm"),
    ("highlight", "highlights"),
];

pub(crate) fn design(root: &Table) -> Design {
    let maps = maps::point_sets(root);
    let (mut design, fits) = root.section("design", |table| {
        let design = settings(table, &maps);
        examine_between(table, &design);
        let fits = examine_size(table, &design, root.has("point_sets"));
        (design, fits)
    });
    design.targets = root.section("targets", |table| {
        if !fits {
            table.keys().for_each(|key| _ = table.get(key));
            return BTreeMap::new();
        }
        let mut cells: Vec<Cell> = (0..design.lists.len().max(1)).flat_map(|list| design.cells(list)).collect();
        cells.sort_by(|a, b| a.name.cmp(&b.name));
        cells.dedup_by(|a, b| a.name == b.name);
        let target =
            |cell: Cell| Some((cell.name.clone(), table.value(&cell.name, |v: &DeValue| feature(v, cell.origin))?));
        cells.into_iter().filter_map(target).collect()
    });
    design
}

/// The study's lists: the design's or those of its tables, which must then have the same names.
pub(crate) fn lists(root: &Table, design: Option<&Design>, of_tables: Vec<String>, factors: &[Factor]) -> Vec<String> {
    let Some(design) = design else { return of_tables };
    let (count, agree) = (design.lists.len(), of_tables.is_empty() || of_tables == design.lists);
    if count > 0 && !agree {
        let remedy = format!("Call the lists in the table 1 to {count}, or remove `instance_lists`.");
        root.reject("design", "a participant has one list, but `instance_lists` and a table's `list` differ", remedy);
    }
    let lists = if count > 0 { design.lists.clone() } else { of_tables };
    let groups = dividers(factors, &lists).iter().fold(1_usize, |all, factor| all.saturating_mul(factor.levels.len()));
    if groups > MAX_GROUPS && (count > 0 || !design.between.is_empty()) {
        root.reject(
            "design",
            format!("between factors and lists make {groups} groups"),
            format!("Keep to {MAX_GROUPS}."),
        );
    }
    lists
}

/// Upright text makes a picture of up to 596 px, which the screen must hold with its prompt.
pub(crate) fn make_room(screening: &mut Screening, design: &Design) {
    if design.orientations.contains(&Orientation::Upright) && design.diameters_mm.is_empty() {
        (screening.min_width, screening.min_height) = (screening.min_width.max(630), screening.min_height.max(680));
    }
}

fn settings(table: &Table, maps: &[(String, Map)]) -> Design {
    let point_set =
        |(name, map): &(String, Map)| PointSet { name: name.clone(), instance: map.points.instance.clone() };
    let lists = table.value("instance_lists", whole(1..=MAX_LISTS)).filter(|lists| *lists > 1).unwrap_or(0);
    Design {
        leaders: table.list("leaders", 1..=Route::ALL.len(), word(Route::ALL)).unwrap_or(vec![Route::Sl, Route::Or]),
        labels: table.list("labels", 1..=2, word(&Labels::ALL)).unwrap_or(Labels::ALL.to_vec()),
        tasks: table.list("tasks", 1..=2, word(&Task::ALL)).unwrap_or(Task::ALL.to_vec()),
        sizes: table.list("sizes", 0..=12, whole(MIN_FEATURES..=MAX_FEATURES)).unwrap_or(vec![10, 15, 20]),
        distributions: table
            .list("distributions", 0..=3, word(&Distribution::ALL))
            .unwrap_or(Distribution::ALL.to_vec()),
        point_sets: maps.iter().map(point_set).collect(),
        backgrounds: maps::backgrounds(table, maps),
        orientations: table.list("orientations", 1..=2, word(&Orientation::ALL)).unwrap_or_default(),
        diameters_mm: table.list("diameters_mm", 1..=6, number(20.0..=400.0)).unwrap_or_default(),
        highlights: table.list("highlights", 1..=2, word(&Highlight::ALL)).unwrap_or_default(),
        between: table.list("between", 0..=KEYS.len(), factor).unwrap_or_default(),
        lists: (1..=lists).map(|list| list.to_string()).collect(),
        repetitions: table.value("repetitions", whole(1..=50)).unwrap_or(1),
        block_order: table.value("block_order", word(&BlockOrder::ALL)).unwrap_or(BlockOrder::Balanced),
        mirror: table.value("mirror", flag).unwrap_or(true),
        time_limit_s: table.value("time_limit_s", number(0.5..=600.0)),
        targets: BTreeMap::new(),
    }
}

/// A factor, by its name or by its key.
fn factor(value: &DeValue) -> Result<String, String> {
    let written = text(value)?.to_ascii_lowercase();
    let written = match written.as_str() {
        "size" => "n",
        "diameter" | "diameters" => "diameter_mm",
        other => other,
    };
    let found = KEYS.iter().find(|(factor, key)| written == *factor || written == *key);
    found.map(|(factor, _)| (*factor).to_owned()).ok_or_else(|| suggest(written, &KEYS.map(|(_, key)| key)))
}

fn examine_between(table: &Table, design: &Design) {
    let factors = set::factors(design);
    for (name, key) in KEYS.into_iter().filter(|(name, _)| design.is_between(name)) {
        if ["n", "distribution"].contains(&name) && !design.point_sets.is_empty() {
            let cause = format!("`{key}` cannot vary between participants beside [[point_sets]], which have their own");
            table.reject("between", cause, "Remove one or the other.");
        } else if factors.iter().all(|factor| factor.name != name || factor.levels.len() < 2) {
            let remedy = format!("List two or more under `{key}`, or take it out of `between`.");
            table.reject("between", format!("`{key}` does not vary"), remedy);
        }
    }
}

/// Whether the design is within the limits.
fn examine_size(table: &Table, design: &Design, names_maps: bool) -> bool {
    match (design.trial_count(), design.stimulus_count()) {
        (0, _) if !names_maps => {
            table.reject("sizes", "the study has no trials", "List sizes and distributions, or add [[point_sets]].");
        }
        (count, _) if count > MAX_TRIALS => {
            let remedy = format!("Use fewer levels or repetitions: the limit is {MAX_TRIALS}.");
            table.reject("repetitions", format!("the study has {count} trials"), remedy);
        }
        (_, count) if count > MAX_STIMULI => {
            let remedy = format!("Use fewer lists or levels: the limit is {MAX_STIMULI}.");
            table.reject("instance_lists", format!("all groups and lists together have {count} stimuli"), remedy);
        }
        _ => {
            if !design.lists.is_empty() && !design.generates() {
                let remedy = "List sizes and distributions too, if each list is to have maps of its own.";
                table.warn("instance_lists", "on your own maps, the lists differ only in their targets", remedy);
            }
            return true;
        }
    }
    false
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
