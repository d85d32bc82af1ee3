//! The export's two descriptions: `study.json` for the analysis, and Psych-DS metadata.

use super::materials::example_of;
use super::versions::Versions;
use crate::error::{Error, Result};
use crate::store::Version;
use orbital_app::definition::Definition;
use orbital_app::orbital::Design;
use orbital_app::progress::Kind;
use orbital_app::set::TrialSet;
use serde_json::{Value, json};

const FORMAT: u32 = 2;

/// The settings at the top are those of the newest version.
pub fn files(versions: &Versions, kind: Kind, withdrawn: i64) -> Result<(Value, Value)> {
    let newest = versions.values().next_back().ok_or_else(|| Error::Failed("The study has no version.".into()))?;
    let definition = newest.definition();
    let listed = versions.values().map(|version| {
        let own = version.definition();
        json!({
            "version": version.number, "hash": version.hash, "seed": own.seed, "trials": own.trial_count(),
            "blocks": own.block_count(), "published_with": version.software, "settings": settings(version),
        })
    });
    let plan = json!({
        "format": FORMAT,
        "slug": definition.slug,
        "title": definition.title,
        "kind": kind,
        "software_version": env!("CARGO_PKG_VERSION"),
        "withdrawn": withdrawn,
        "versions": listed.collect::<Vec<_>>(),
    });
    Ok((joined([plan, settings(newest)]), psych_ds(definition, kind)))
}

/// One object with the fields of all.
fn joined<const N: usize>(objects: [Value; N]) -> Value {
    objects
        .into_iter()
        .filter_map(|object| if let Value::Object(fields) = object { Some(fields) } else { None })
        .flatten()
        .collect()
}

fn settings(version: &Version) -> Value {
    let definition = version.definition();
    let questions = definition
        .questions
        .iter()
        .map(|question| joined([json!(question), json!({ "attention_check": question.expect.is_some() })]));
    let factors =
        definition.factors.iter().map(|factor| joined([json!(factor), json!({ "numeric": factor.is_numeric() })]));
    let sets = definition
        .sets
        .iter()
        .enumerate()
        .map(|(index, own)| set(own, example_of(version, index).map(|(path, _)| path)));
    json!({
        "design": definition.design.as_ref().map(design),
        "factors": factors.collect::<Vec<_>>(),
        "sets": sets.collect::<Vec<_>>(),
        "lists": definition.lists,
        "block_order": definition.block_order(),
        "questions": questions.collect::<Vec<_>>(),
        "scales": definition.scales,
        "hypotheses": definition.hypotheses,
        "analysis": definition.analysis,
        "exclusion": definition.exclusion,
    })
}

fn set(set: &TrialSet, example: Option<String>) -> Value {
    let own = json!({
        "name": set.name, "source": set.source, "factors": set.factors, "block_by": set.block_by, "trials": set.trials,
        "repetitions": set.repetitions, "draw": set.draw, "shuffle": set.shuffle, "keys": set.response.way().keys(),
        "mask": set.phases.mask.as_ref().map(|mask| &mask.path), "width_mm": set.width_mm, "practice_attempts": set.practice_attempts,
        "follow_up": set.follow_up, "staircase": set.staircase, "example": example,
    });
    joined([json!(set.response), json!(set.phases), own])
}

fn design(design: &Design) -> Value {
    let generated = design.generates();
    json!({
        "leaders": design.leaders,
        "labels": design.labels,
        "tasks": design.tasks,
        "sizes": if generated { &design.sizes[..] } else { &[] },
        "distributions": if generated { &design.distributions[..] } else { &[] },
        "point_sets": design.point_sets.iter().map(|set| &set.name).collect::<Vec<_>>(),
        "backgrounds": design.backgrounds,
        "orientations": design.orientations,
        "diameters_mm": design.diameters_mm,
        "highlights": design.highlights,
        "between": design.between,
        "instance_lists": design.lists.len().max(1),
        "repetitions": design.repetitions,
        "block_order": design.block_order,
        "time_limit_s": design.time_limit_s,
    })
}

fn psych_ds(definition: &Definition, kind: Kind) -> Value {
    let source = match kind {
        Kind::Simulated => "SIMULATED responses, given by no person,",
        Kind::Pilot | Kind::Preview => "PILOT responses",
        Kind::Live => "Responses",
    };
    let topic = if definition.design.is_some() { "a study of orbital boundary labeling" } else { "an online study" };
    json!({
        "@context": "https://schema.org/",
        "@type": "Dataset",
        "name": format!("{} ({kind})", definition.title),
        "description": format!("{source} to {topic}, exported by Orbital Study {}.", env!("CARGO_PKG_VERSION")),
    })
}
