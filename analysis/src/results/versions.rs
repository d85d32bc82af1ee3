//! What differs between the versions that were taken and the newest, whose settings the report follows.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde_json::Value;

use super::class::Class;
use super::sample::Sample;
use crate::export::study::Version;
use crate::stats::describe::median;

const NONE: &str = "none";

#[derive(Serialize)]
pub struct Versions {
    /// Empty if everyone took the newest.
    pub compared: Vec<u32>,
    /// Whether the export records each version's settings. If not, they are what the rows show.
    pub recorded: bool,
    pub differences: Vec<Setting>,
}

#[derive(Serialize)]
pub struct Setting {
    pub setting: String,
    /// For each of the compared versions.
    pub values: Vec<String>,
}

type Settings = BTreeMap<String, String>;

impl Versions {
    pub fn of(sample: &Sample) -> Self {
        let (study, taken) = (sample.study(), sample.versions());
        let newest = study.newest().map(|version| version.version);
        let mut versions: Vec<_> =
            study.versions.iter().filter(|v| taken.contains(&v.version) || Some(v.version) == newest).collect();
        if versions.len() < 2 {
            versions.clear();
        }
        let recorded = versions.iter().all(|version| version.settings.is_object());
        let all: Vec<_> = versions.iter().map(|version| settings(sample, version, recorded)).collect();
        let names: BTreeSet<_> = all.iter().flat_map(Settings::keys).collect();
        let setting = |name: &String| Setting {
            setting: name.clone(),
            values: all.iter().map(|own| own.get(name).map_or(NONE, String::as_str).to_owned()).collect(),
        };
        let differences =
            names.into_iter().map(setting).filter(|found| found.values.iter().any(|v| *v != found.values[0]));
        Self { compared: versions.iter().map(|v| v.version).collect(), recorded, differences: differences.collect() }
    }
}

fn settings(sample: &Sample, version: &Version, recorded: bool) -> Settings {
    let counts = [("seed", version.seed), ("trials", version.trials.into()), ("blocks", version.blocks.into())];
    let mut settings: Settings = counts.map(|(name, value)| (name.to_owned(), value.to_string())).into();
    if recorded {
        flatten(&version.settings, "", &mut settings);
        return settings;
    }
    let (export, study) = (sample.export, sample.study());
    let is_newest = study.newest().is_some_and(|newest| newest.version == version.version);
    let trials = export.participants.iter().filter(|p| p.version == version.version).flat_map(|p| &p.trials);
    let conditions: BTreeSet<_> = trials.clone().map(|trial| trial.condition).collect();
    for factor in &study.factors {
        let mut levels = factor.picks();
        levels.retain(|&level| {
            let class = Class::of([level]);
            (is_newest && level.level().planned) || conditions.iter().any(|&shown| class.holds(export.condition(shown)))
        });
        settings.insert(factor.name.clone(), levels.iter().map(|level| level.key()).collect::<Vec<_>>().join(", "));
    }
    // An older limit shows only in the trials that reached it, and its absence in those that outlasted the new one.
    let limit = study.sets.first().and_then(|set| set.time_limit_s);
    let reached =
        median(trials.clone().filter(|trial| trial.timed_out).map(|trial| (trial.rt_ms / 100.0).round() / 10.0));
    let outlasted = limit.is_some_and(|limit| trials.clone().any(|trial| trial.rt_ms > 1000.0 * limit + 100.0));
    let own = match reached {
        Some(seconds) if !is_newest && limit.is_none_or(|limit| (limit - seconds).abs() > 0.15) => Some(seconds),
        None if !is_newest && outlasted => None,
        _ => limit,
    };
    settings.extend(own.map(|seconds| ("time_limit_s".to_owned(), seconds.to_string())));
    settings
}

/// Gives each value the path that leads to it. Members of a list go by their id or name.
fn flatten(value: &Value, path: &str, settings: &mut Settings) {
    let below = |name: &str| if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") };
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match value {
        Value::Null => {}
        // An example's path has the version in it.
        Value::Object(fields) => (fields.iter().filter(|(name, _)| *name != "example"))
            .for_each(|(name, field)| flatten(field, &below(name), settings)),
        Value::Array(members) if members.iter().any(Value::is_object) => {
            for (member, place) in members.iter().zip(1_usize..) {
                let name = member.get("id").or(member.get("name")).map_or(place.to_string(), plain);
                flatten(member, &below(&name), settings);
            }
        }
        Value::Array(members) if members.is_empty() => {}
        Value::Array(members) => {
            settings.insert(path.to_owned(), members.iter().map(plain).collect::<Vec<_>>().join(", "));
        }
        _ => {
            settings.insert(path.to_owned(), plain(value));
        }
    }
}
