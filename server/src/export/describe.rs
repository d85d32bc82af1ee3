//! The export's two descriptions: `study.json` for the analysis, and Psych-DS metadata.

use super::Versions;
use crate::error::{Error, Result};
use orbital_app::definition::Definition;
use orbital_app::progress::Kind;
use serde_json::{Value, json};

const FORMAT: u32 = 1;

/// Design, questions and rules are those of the newest version.
pub fn files(versions: &Versions, kind: Kind, withdrawn: i64) -> Result<(Value, Value)> {
    let newest = versions.values().next_back().ok_or_else(|| Error::Failed("The study has no version.".into()))?;
    let definition = newest.definition();
    let design = &definition.design;
    let listed = versions.values().map(|version| {
        let (seed, design) = (version.definition().seed, &version.definition().design);
        json!({ "version": version.number, "hash": version.hash, "seed": seed, "trials": design.trial_count(), "blocks": design.blocks().len(), "published_with": version.software })
    });
    let questions = definition.questions.iter().map(|question| {
        let mut described = json!(question);
        described["attention_check"] = question.expect.is_some().into();
        described
    });
    let generated = !design.sizes.is_empty() && !design.distributions.is_empty();
    let plan = json!({
        "format": FORMAT,
        "slug": definition.slug,
        "title": definition.title,
        "kind": kind,
        "software_version": env!("CARGO_PKG_VERSION"),
        "withdrawn": withdrawn,
        "versions": listed.collect::<Vec<_>>(),
        "design": {
            "leaders": design.leaders,
            "labels": design.labels,
            "tasks": design.tasks,
            "sizes": if generated { &design.sizes[..] } else { &[] },
            "distributions": if generated { &design.distributions[..] } else { &[] },
            "point_sets": design.point_sets.iter().map(|set| &set.name).collect::<Vec<_>>(),
            "repetitions": design.repetitions,
            "block_order": design.block_order,
            "time_limit_s": design.time_limit_s,
        },
        "questions": questions.collect::<Vec<_>>(),
        "analysis": definition.analysis,
        "exclusion": definition.exclusion,
    });
    Ok((plan, psych_ds(definition, kind)))
}

fn psych_ds(definition: &Definition, kind: Kind) -> Value {
    let source = match kind {
        Kind::Simulated => "SIMULATED responses, given by no person,",
        Kind::Pilot | Kind::Preview => "PILOT responses",
        Kind::Live => "Responses",
    };
    json!({
        "@context": "https://schema.org/",
        "@type": "Dataset",
        "name": format!("{} ({kind})", definition.title),
        "description": format!("{source} to a study of orbital boundary labeling, exported by Orbital Study {}.", env!("CARGO_PKG_VERSION")),
    })
}
