//! States the orbital design in the terms of any study: factors, a set, a protocol and hypotheses.

use std::path::Path;

use serde::Deserialize;

use super::published::CITATION;
use crate::document::format::list;
use crate::error::{Error, Result};
use crate::export::factor::{Factor, Level, Pick};
use crate::export::plan::{Hypothesis, Relation};
use crate::export::set::{Protocol, Set};
use crate::export::study::{BlockOrder, Study};
use crate::input::quoted;

pub const SET: &str = "orbital";

/// A level's key, its name, and its name where it stands alone.
type Names = [&'static str; 3];

/// Each factor's name, its key in the design, its title and its levels, in the order of the paper's tables.
pub const FACTORS: [(&str, &str, &str, &[Names]); 5] = [
    (
        "leader",
        "leaders",
        "leader",
        &[["sl", "SL", "SL leaders"], ["or", "OR", "OR leaders"], ["ror", "ROR", "ROR leaders"]],
    ),
    (
        "labels",
        "labels",
        "labels",
        &[["uniform", "uniform", "uniform labels"], ["nonuniform", "non-uniform", "non-uniform labels"]],
    ),
    (
        "distribution",
        "distributions",
        "distribution",
        &[
            ["u", "even (u)", "even points (u)"],
            ["uo", "mixed (uo)", "mixed points (uo)"],
            ["o", "off-centre (o)", "off-centre points (o)"],
            ["custom", "own points", "own points"],
        ],
    ),
    ("n", "sizes", "size", &[]),
    (
        "task",
        "tasks",
        "task",
        &[["feature", "feature given", "the feature given"], ["label", "label given", "the label given"]],
    ),
];

/// What is known of a study with orbital trials, beyond its factors.
pub struct Design {
    /// The index of the orbital set.
    pub set: usize,
    /// Whether the study states no hypotheses, and so has the paper's two.
    pub has_its_hypotheses: bool,
}

/// The part of `design` in a format-1 export that is no factor.
#[derive(Deserialize)]
struct Settings {
    block_order: BlockOrder,
    time_limit_s: Option<f64>,
}

/// None, and no change, for a study without orbital trials.
pub fn adapt(study: &mut Study, dir: &Path) -> Result<Option<Design>> {
    let fault = |cause| Error::input(dir.join("study.json").display(), format!("design: {cause}"));
    if study.format < 2 {
        state_format_1(study).map_err(fault)?;
    }
    let Some(index) = study.sets.iter().position(|set| set.source == SET) else { return Ok(None) };
    let point_sets: Vec<String> = Deserialize::deserialize(&study.design["point_sets"]).unwrap_or_default();
    name_factors(study, !point_sets.is_empty());
    study.variant_factors = ["labels", "leader"].map(String::from).to_vec();
    let leaders = keys(study, "leader", |_| true);
    let protocol = Protocol {
        normalises_time: true,
        ranks_only: true,
        panels: Some("labels".to_owned()),
        contrasts: contrasts(&leaders),
        seeded_items: true,
        examples: if study.format < 2 { examples(study, dir) } else { Vec::new() },
        description: description(study, &point_sets),
        glossary: Some(glossary(&leaders)),
    };
    let set = &mut study.sets[index];
    set.protocol = protocol;
    for (names, wanted) in [(&mut set.factors, &FACTORS[..]), (&mut set.block_by, &FACTORS[..1])] {
        let missing: Vec<_> =
            wanted.iter().map(|factor| factor.0.to_owned()).filter(|name| !names.contains(name)).collect();
        names.extend(missing);
    }
    let has_its_hypotheses = study.hypotheses.is_empty();
    if has_its_hypotheses {
        study.hypotheses = hypotheses(&set.name, study.analysis.equivalence_margin);
    }
    Ok(Some(Design { set: index, has_its_hypotheses }))
}

fn state_format_1(study: &mut Study) -> std::result::Result<(), String> {
    let Settings { block_order, time_limit_s } =
        Settings::deserialize(&study.design).map_err(|error| error.to_string())?;
    study.factors.clear();
    for (name, key, _, known) in FACTORS {
        let keys: Vec<String> = match name {
            "n" => Option::<Vec<u32>>::deserialize(&study.design[key])
                .map(|sizes| sizes.into_iter().flatten().map(|n| n.to_string()).collect()),
            _ => Option::deserialize(&study.design[key]).map(Option::unwrap_or_default),
        }
        .map_err(|error| format!("{key}: {error}"))?;
        let mut factor = Factor { name: name.to_owned(), numeric: known.is_empty(), ..Factor::default() };
        for level in keys.iter().take(2000) {
            if !known.is_empty() && !known.iter().any(|names| names[0] == level) {
                return Err(format!("{key}: {} is unknown", quoted(level)));
            }
            let index = factor.admit(level);
            factor.levels[index].planned = true;
        }
        study.factors.push(factor);
    }
    let (name, source) = (SET.to_owned(), SET.to_owned());
    let block_by = ["labels", "leader", "task"].map(String::from).to_vec();
    study.sets = vec![Set { name, source, block_by, time_limit_s, ..Set::default() }];
    (study.block_order, study.item_column) = (block_order, Some("instance".to_owned()));
    Ok(())
}

/// Puts the paper's factors first, each with all the levels that it can have, named and in order.
fn name_factors(study: &mut Study, has_own_points: bool) {
    for (place, (name, _, title, known)) in FACTORS.into_iter().enumerate() {
        let found =
            study.factors.iter().position(|factor| factor.name == name).map(|index| study.factors.remove(index));
        let mut factor = found.unwrap_or_else(|| Factor { name: name.to_owned(), ..Factor::default() });
        factor.title = title.to_owned();
        factor.numeric = known.is_empty() && (factor.numeric || factor.levels.is_empty());
        for (place, [key, short, long]) in known.iter().enumerate() {
            let index = factor.admit(key);
            let level = factor.levels.remove(index);
            let planned = level.planned || (*key == "custom" && has_own_points);
            factor
                .levels
                .insert(place, Level { names: Some([short, long].map(|name| (*name).to_owned())), planned, ..level });
        }
        study.factors.insert(place, factor);
    }
}

/// The levels of a factor that the newest version plans. No row has been read yet.
fn levels<'a>(study: &'a Study, factor: &str) -> Vec<Pick<'a>> {
    study.factor(factor).map(Factor::picks).unwrap_or_default()
}

/// The keys of those levels that are `wanted`.
fn keys(study: &Study, factor: &str, wanted: fn(&str) -> bool) -> Vec<String> {
    levels(study, factor).into_iter().map(|pick| pick.key().to_owned()).filter(|key| wanted(key)).collect()
}

/// Every pair of the leaders. A lone leader stands beside one that is absent.
fn contrasts(leaders: &[String]) -> Vec<[String; 3]> {
    let contrast = |a: &str, b: &str| ["leader", a, b].map(String::from);
    match leaders {
        [only] if only == "ror" => vec![contrast("sl", "ror")],
        [] | [_] => vec![contrast("sl", "or")],
        _ => (1..leaders.len()).flat_map(|b| (0..b).map(move |a| contrast(&leaders[a], &leaders[b]))).collect(),
    }
}

fn hypotheses(set: &str, margin: f64) -> Vec<Hypothesis> {
    let stated = [
        ("h1", "SL and OR leaders are about equally accurate", "accuracy", Relation::Equal, Some(margin)),
        ("h2", "SL leaders are faster than OR leaders", "time", Relation::Less, None),
    ];
    let hypothesis = |(id, text, measure, relation, margin): (&str, &str, &str, _, _)| Hypothesis {
        id: id.to_owned(),
        text: text.to_owned(),
        measure: measure.to_owned(),
        factor: "leader".to_owned(),
        set: Some(set.to_owned()),
        relation,
        a: Some("sl".to_owned()),
        b: Some("or".to_owned()),
        margin,
    };
    stated.map(hypothesis).into()
}

/// A format-1 export names no example, but has all stimuli. This takes one instance with each leader.
fn examples(study: &Study, dir: &Path) -> Vec<(String, String)> {
    let folder = format!("materials/version-{}/stimuli", study.newest().map_or(1, |version| version.version));
    let files = dir.join(&folder).read_dir().into_iter().flatten().flatten();
    let names = files.filter_map(|entry| entry.file_name().into_string().ok());
    let instance = names.filter_map(|name| Some(name.strip_suffix(".svg")?.rsplit_once('-')?.0.to_owned())).min();
    let leaders = levels(study, "leader");
    let example = |leader: &Pick| {
        Some((format!("{folder}/{}-{}.svg", instance.as_ref()?, leader.key()), format!(" {}", leader.phrase())))
    };
    leaders.iter().filter_map(example).collect()
}

fn glossary(leaders: &[String]) -> String {
    let meaning = |leader: &String| match leader.as_str() {
        "sl" => " SL leaders are straight.",
        "or" => " OR leaders are orbital-radial: they follow an arc around the centre, then run outward.",
        "ror" => " ROR leaders run radially to a track, along it, then outward.",
        _ => "",
    };
    ["A leader is the line from a feature to its label."].into_iter().chain(leaders.iter().map(meaning)).collect()
}

fn description(study: &Study, point_sets: &[String]) -> Vec<String> {
    let names = |factor: &str| -> Vec<String> {
        levels(study, factor).into_iter().filter(|pick| pick.key() != "custom").map(|pick| pick.name()).collect()
    };
    let (sizes, generated) = (keys(study, "n", |_| true), names("distribution"));
    let instances = [
        (!sizes.is_empty()).then(|| format!("had {} features", list(sizes))),
        (!generated.is_empty()).then(|| format!("were generated with {} points", list(generated))),
    ];
    let instances: Vec<_> = instances.into_iter().flatten().collect();
    let tasks = keys(study, "task", |key| ["feature", "label"].contains(&key));
    let tasks = tasks
        .iter()
        .map(|task| if task == "feature" { "the label of a given feature" } else { "the feature of a given label" });
    let set = study.sets.iter().find(|set| set.source == SET);
    let further = study.factors[FACTORS.len()..]
        .iter()
        .filter(|factor| set.is_some_and(|set| set.factors.contains(&factor.name)));
    let further: Vec<_> =
        further.map(|factor| format!("{} ({})", factor.name, list(keys(study, &factor.name, |_| true)))).collect();
    let sentences = [
        Some(format!("The study follows the experiment of {CITATION}.")),
        Some(format!(
            "It showed {} leaders with {} labels, and participants had to find {}.",
            list(names("leader")),
            list(names("labels")),
            list(tasks)
        )),
        (!instances.is_empty()).then(|| format!("Instances {}.", instances.join(", and "))),
        (!point_sets.is_empty()).then(|| format!("The researcher’s own point sets were {}.", list(point_sets))),
        (!further.is_empty()).then(|| format!("Further factors were {}.", list(further))),
    ];
    sentences.into_iter().flatten().collect()
}
