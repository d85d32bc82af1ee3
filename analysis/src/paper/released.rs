//! The keys of `results.json` that speak of leaders, as the first release wrote them.

use serde::Serialize;
use serde_json::{Value, json};

use super::analysis::{Analysis, Between};
use super::design::FACTORS;
use super::published::time_effect;
use crate::export::factor::Pick;
use crate::results::breakdown::Row;
use crate::results::contrast::Contrast;
use crate::results::test::Test;
use crate::stats::{Gap, Outcome};

/// Adds the keys to those that every study has.
pub fn add_keys(json: &mut Value, analysis: &Analysis) {
    let (accuracy, time) = (&analysis.accuracy, &analysis.time);
    json["overall"] = class(analysis, &accuracy.overall, &time.overall);
    json["classes"] = accuracy.classes.iter().zip(&time.classes).map(|(a, t)| class(analysis, a, t)).collect();
    json["between_classes"] = analysis.between.iter().flatten().map(between).collect();
    design(&mut json["study"]["design"], analysis);
    quality(&mut json["quality"]);
    for comparison in members(&mut json["questions"]).filter_map(|question| question.get_mut("comparison")) {
        name_pair_tests(comparison);
    }
    if analysis.has_its_hypotheses {
        hypotheses(json, analysis);
    }
}

fn members(list: &mut Value) -> impl Iterator<Item = &mut Value> {
    list.as_array_mut().into_iter().flatten()
}

fn value(of: impl Serialize) -> Value {
    serde_json::to_value(of).unwrap_or_default()
}

fn means(contrast: &Contrast) -> Value {
    json!({"sl": contrast.mean_b, "or": contrast.mean_a, "difference": contrast.difference})
}

fn tested(row: &Row) -> Value {
    let wilcoxon = row
        .contrast
        .test
        .get()
        .and_then(|test| if let Test::Wilcoxon(test) = test { Ok(test) } else { Err(Gap::NoData) });
    let mut json = means(&row.contrast);
    (json["wilcoxon"], json["p_holm"]) = (value(Outcome::from(wilcoxon)), value(row.p_holm));
    json
}

fn class(analysis: &Analysis, accuracy: &Row, time: &Row) -> Value {
    let plan = &analysis.results.study.analysis;
    let known = accuracy.equivalence.clone().filter(|_| analysis.has_its_hypotheses);
    let mut json = json!({
        "labels": accuracy.panel,
        "factor": accuracy.class.map_or("all", |class| &class.factor.title),
        "class": accuracy.class.map_or("all", |class| class.key()),
        "equivalence": known.unwrap_or_else(|| accuracy.contrast.difference.equivalence(plan.equivalence_margin, plan.alpha).into()),
        "paper": time_effect(time),
    });
    (json["accuracy"], json["time"]) = (tested(accuracy), tested(time));
    json["seconds"] = time.seconds.as_ref().map(means).unwrap_or_default();
    json
}

/// A pair's test also goes by its own name.
fn name_pair_tests(comparison: &mut Value) {
    for pair in comparison.get_mut("pairs").into_iter().flat_map(members) {
        let is_paired = pair["test"]["test"] != "mann_whitney";
        pair["wilcoxon"] = if is_paired { pair["test"].clone() } else { json!({"not_computed": Gap::NoData}) };
    }
}

fn between(found: &Between) -> Value {
    let mut json = value(&found.comparison);
    name_pair_tests(&mut json);
    for (pair, seconds) in members(&mut json["pairs"]).zip(found.seconds.iter().flat_map(|seconds| &seconds.pairs)) {
        pair["seconds"] = value(&seconds.difference);
    }
    (json["measure"], json["factor"]) = (value(found.measure), value(found.factor));
    for pick in found.variant.picks() {
        json[&pick.factor.name] = value(pick);
    }
    json
}

/// The design's lists also have the levels that only older versions' trials show.
fn design(json: &mut Value, analysis: &Analysis) {
    let Some(design) = json.as_object_mut() else { return };
    for (name, key, _, known) in FACTORS {
        let picks = analysis.results.study.factor(name).map(|factor| factor.picks()).unwrap_or_default();
        let level = |pick: &Pick| match pick.key().parse::<u32>() {
            Ok(size) if known.is_empty() => value(size),
            _ => value(pick),
        };
        design.insert(key.to_owned(), picks.iter().map(level).collect());
    }
    if !design.get("point_sets").is_some_and(Value::is_array) {
        design.insert("point_sets".to_owned(), json!([]));
    }
    design.entry("time_limit_s").or_insert(Value::Null);
}

fn quality(json: &mut Value) {
    for flag in members(&mut json["flags"]) {
        for leader in ["sl", "or"] {
            let at = members(&mut flag["by_level"]).find(|at| at["value"] == leader).map(|at| at["count"].clone());
            flag[leader] = at.unwrap_or(0.into());
        }
    }
    json["first_leaders"] = json["first_levels"].clone();
    for group in members(&mut json["first_leaders"]) {
        group["leader"] = group["level"].clone();
    }
}

fn hypotheses(json: &mut Value, analysis: &Analysis) {
    let alpha = analysis.results.alpha();
    let ([classes, or_right, sl_right], [_, or_slow, sl_slow]) =
        (analysis.accuracy.tally(alpha), analysis.time.tally(alpha));
    for (id, [sl, or], p) in [("h1", [sl_right, or_right], "p_equivalence"), ("h2", [or_slow, sl_slow], "p_time")] {
        for (key, count) in [("classes", classes), ("classes_favouring_sl", sl), ("classes_favouring_or", or)] {
            json["hypotheses"][id][key] = count.into();
        }
        for scenario in members(&mut json["sensitivity"]) {
            let ruling = scenario["hypotheses"][id].clone();
            (scenario[id], scenario[p]) = (ruling["verdict"].clone(), ruling["p"].clone());
        }
    }
}
