//! Reads a researcher's maps: `[[point_sets]]`, and the files among `backgrounds`.

use crate::reading::table::{Table, name, text, text_or_empty};
use orbital_stimuli::study::MAX_FEATURES;
use orbital_stimuli::{Background, Instance, Map, Naming, ReadOptions, read_background, read_map};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) const MIN_FEATURES: usize = 4;
/// That of a generated instance.
const RADIUS: f64 = 200.0;
const NONE: &str = "none";
const GENERATED: &str = "generated";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PointSet {
    pub name: String,
    pub instance: Instance,
}

/// A level of the factor `background`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Backdrop {
    /// `none`, `generated`, or a file's name without folder and ending.
    pub name: String,
    /// A file's map under each point set, by name, and under generated points (`None`). A stored
    /// version has its pictures, and does not need them.
    #[serde(skip)]
    maps: BTreeMap<Option<String>, Arc<Background>>,
}

impl Backdrop {
    /// What lies under a point set, or under generated points.
    pub(super) fn under(&self, set: Option<&PointSet>, seed: u64) -> Option<Arc<Background>> {
        if self.name == GENERATED {
            return Some(Arc::new(Background::generated(seed, set.map_or(RADIUS, |set| set.instance.radius))));
        }
        self.maps.get(&set.map(|set| set.name.clone())).cloned()
    }
}

/// Each with its name.
pub(super) fn point_sets(root: &Table) -> Vec<(String, Map)> {
    let mut names = Vec::new();
    root.sections("point_sets", 40, |table| {
        table.require("name", "\"ulm\"");
        table.require("file", "\"points/ulm.csv\"");
        let (name, map) = (table.value("name", name), points(table, "file"));
        let name = name?;
        if names.contains(&name) {
            table.reject("name", format!("two point sets are called `{name}`"), "Give each its own name.");
        }
        names.push(name.clone());
        Some((name, map?))
    })
}

/// The point set in the file that `key` names, with the columns that the same table names.
pub(super) fn points(table: &Table, key: &str) -> Option<Map> {
    let [lat, lon, x, y, name_column, encoding] =
        ["lat", "lon", "x", "y", "name_column", "encoding"].map(|key| table.value(key, text));
    let size = table.value("size_column", text_or_empty);
    let options = ReadOptions { name: name_column, lat, lon, x, y, size, encoding };
    let (path, content) = table.source(key)?;
    let map = read_map(&path, content, &options, Naming::Settings)
        .map_err(|error| table.reject(key, format!("`{path}` cannot be read"), error.to_string()))
        .ok()?;
    for warning in &map.points.warnings {
        table.warn(key, format!("`{path}` was adjusted"), warning);
    }
    let count = map.points.instance.features.len();
    if !(MIN_FEATURES..=MAX_FEATURES).contains(&count) {
        let remedy = format!("Use from {MIN_FEATURES} to {MAX_FEATURES}.");
        table.reject(key, format!("`{path}` has {count} points"), remedy);
        return None;
    }
    Some(map)
}

pub(super) fn backgrounds(table: &Table, sets: &[(String, Map)]) -> Vec<Backdrop> {
    let mut levels: Vec<Backdrop> = Vec::new();
    for written in table.list("backgrounds", 1..=6, text).unwrap_or_default() {
        let level = match written.to_ascii_lowercase() {
            name if name == NONE || name == GENERATED => Some(Backdrop { name, maps: BTreeMap::new() }),
            _ => from_file(table, &written, sets),
        };
        match level {
            Some(level) if levels.iter().any(|other| other.name == level.name) => {
                table.reject(
                    "backgrounds",
                    format!("two backgrounds are called `{}`", level.name),
                    "Remove or rename one.",
                );
            }
            level => levels.extend(level),
        }
    }
    levels
}

fn from_file(table: &Table, written: &str, sets: &[(String, Map)]) -> Option<Backdrop> {
    let reject = |cause: String, remedy: String| table.reject("backgrounds", cause, remedy);
    let also = format!("A background is \"{NONE}\", \"{GENERATED}\" or a GeoJSON file.");
    let path = table
        .reading
        .find("", written)
        .map_err(|fault| reject(fault.cause, format!("{} {also}", fault.remedy)))
        .ok()?;
    let Some(content) = table.reading.files.sources.get(&path) else {
        reject(format!("`{path}` is a picture"), also);
        return None;
    };
    let unreadable = |error: orbital_stimuli::Error| reject(format!("`{path}` cannot be read"), error.to_string());
    let alone = read_background(&path, content).map_err(unreadable).ok()?;
    let mut maps = BTreeMap::from([(None, Arc::new(alone.simplified(RADIUS)))]);
    for (set, map) in sets {
        let (background, warnings) = map.background(&path, content).map_err(unreadable).ok()?;
        for warning in warnings {
            table.warn("backgrounds", format!("`{path}` under the point set `{set}`"), warning);
        }
        maps.insert(Some(set.clone()), Arc::new(background.simplified(map.points.instance.radius)));
    }
    let file = path.rsplit('/').next().unwrap_or_default().to_lowercase();
    let stem = file.rsplit_once('.').map_or(file.as_str(), |(stem, _)| stem);
    let name = stem.chars().take(30).map(|letter| if letter.is_alphanumeric() { letter } else { '_' }).collect();
    Some(Backdrop { name: if name == NONE || name == GENERATED { format!("{name}_file") } else { name }, maps })
}
