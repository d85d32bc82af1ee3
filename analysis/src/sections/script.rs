//! `analysis.R`: this study's plan and the report's main numbers as R values, then the code that checks them.

use std::fmt::Write;

use crate::document::{Block, Document};
use crate::export::factor::Pick;
use crate::export::question::Question;
use crate::results::Results;
use crate::results::hypothesis::HypothesisResult;
use crate::results::measure::Measure;

const CODE: &str = include_str!("analysis.R");

/// A string literal in ASCII, which no text can break out of.
fn text(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars().filter(|&c| c != '\0') {
        match c {
            ' '..='~' if c != '"' && c != '\\' => literal.push(c),
            _ => drop(write!(literal, "\\U{{{:x}}}", u32::from(c))),
        }
    }
    literal + "\""
}

fn texts<T: AsRef<str>>(all: impl IntoIterator<Item = T>) -> String {
    format!("c({})", all.into_iter().map(|one| text(one.as_ref())).collect::<Vec<_>>().join(", "))
}

fn number(value: Option<f64>) -> String {
    value.map_or("NA".to_owned(), |value| format!("{value:?}"))
}

fn truth(value: bool) -> &'static str {
    if value { "TRUE" } else { "FALSE" }
}

/// The word that a setting has in JSON.
fn word(setting: impl serde::Serialize) -> String {
    text(serde_json::to_value(setting).unwrap_or_default().as_str().unwrap_or_default())
}

pub fn write(document: &mut Document, results: &Results) {
    let study = results.study;
    let (plan, rules) = (&study.analysis, &study.exclusion);
    let seeded = study.sets.iter().filter(|set| set.protocol.seeded_items).map(|set| &set.name);
    let seeds = study.versions.iter().map(|version| format!("\"{}\" = \"{}\"", version.version, version.seed));
    let settings = [
        ("title", text(&study.title)),
        ("alpha", number(Some(plan.alpha))),
        ("zero_method", word(plan.zero_method)),
        ("correct_only", truth(plan.correct_only).to_owned()),
        ("draws", plan.bootstrap_draws.to_string()),
        ("min_accuracy", number(rules.min_accuracy)),
        ("max_failed_attention_checks", number(rules.max_failed_attention_checks.map(f64::from))),
        ("max_failed_catch_trials", number(rules.max_failed_catch_trials.map(f64::from))),
        ("max_flagged_share", number(rules.max_flagged_share)),
        ("min_rt_ms", number(rules.min_rt_ms)),
        ("max_rt_ms", number(rules.max_rt_ms)),
        ("flags", texts(&results.sample.export.flags)),
        ("drop_flags", texts(&rules.drop_flags)),
        ("sets", texts(study.sets.iter().map(|set| &set.name))),
        ("item_column", text(study.item_column.as_deref().unwrap_or("item"))),
        ("seeded_sets", texts(seeded)),
        ("seeds", format!("c({})", seeds.collect::<Vec<_>>().join(", "))),
        ("reported", format!("c(participants = {}, trials = {})", results.flow.analysed, results.flow.trials_analysed)),
    ];
    let tested = results.hypotheses.iter().filter(|result| result.judgement.not_computed.is_none());
    let hypotheses: Vec<_> = tested.map(|result| format!("  {}", list(&hypothesis(result, results), "  "))).collect();
    let (introduction, code) = CODE.split_once("\n\n").unwrap_or_default();
    let mark = study.kind.mark().map(|mark| format!("\n# {mark}.")).unwrap_or_default();
    let content = format!(
        "{introduction}{mark}\n\nplan <- {}\n\nhypotheses <- list(\n{}\n)\n\n{code}",
        list(&settings, ""),
        hypotheses.join(",\n")
    );
    document.blocks.push(Block::Attachment { name: "analysis.R", content });
}

fn list(fields: &[(&str, String)], indent: &str) -> String {
    let lines: Vec<_> = fields.iter().map(|(name, value)| format!("{indent}  {name} = {value}")).collect();
    format!("list(\n{}\n{indent})", lines.join(",\n"))
}

fn hypothesis(result: &HypothesisResult, results: &Results) -> Vec<(&'static str, String)> {
    let (claim, judgement) = (&result.claim, &result.judgement);
    let contrast = judgement.contrast.as_ref();
    let test = contrast.map(|contrast| &contrast.test).or(judgement.comparison.as_ref().map(|all| &all.omnibus));
    let reported = [
        ("difference", contrast.and_then(|contrast| contrast.difference.estimate.mean)),
        ("seconds", judgement.seconds.as_ref().and_then(|contrast| contrast.difference.estimate.mean)),
        ("ratio", result.geometric.as_ref().and_then(|geometric| geometric.ratio)),
        ("p", test.and_then(|test| test.map(|test| test.p()).ok())),
        ("p_equivalence", judgement.equivalence.as_ref().and_then(|test| test.map(|test| test.p).ok())),
    ];
    let reported = reported
        .iter()
        .filter(|(_, value)| value.is_some())
        .map(|(name, value)| format!("{name} = {}", number(*value)));
    let name = serde_json::to_value(test).unwrap_or_default()["test"].as_str().map(text).unwrap_or_default();
    let measure =
        if result.tested.question(results.study).is_some() { "answers".to_owned() } else { result.tested.key() };
    let over_items = result.over_items.as_ref().and_then(|test| test.map(|test| test.p).ok());
    let mut fields = vec![
        ("id", text(&result.stated.id)),
        ("measure", text(&measure)),
        ("sets", texts(claim.sets.iter().map(|set| &set.name))),
        ("factor", text(&claim.factor.name)),
        ("levels", texts(claim.levels.iter().copied().map(Pick::key))),
        ("between", truth(claim.factor.between).to_owned()),
        ("test", name),
        ("margin", number(claim.margin())),
        ("reported", format!("c({})", reported.collect::<Vec<_>>().join(", "))),
        ("p_over_items", number(over_items)),
    ];
    let mut score = |items: &[&Question], reversed: &[String], line: [f64; 2]| {
        let turn = |item: &&Question| {
            number(item.ends().filter(|_| reversed.contains(&item.id)).map(|[low, high]| low + high))
        };
        fields.extend([
            ("questions", texts(items.iter().map(|item| &item.id))),
            ("reversed_from", format!("c({})", items.iter().map(turn).collect::<Vec<_>>().join(", "))),
            ("score", format!("function(sum) {:?} + {:?} * sum", line[0], line[1])),
        ]);
    };
    match result.tested {
        Measure::Question(question) => score(&[question], &[], [0.0, 1.0]),
        Measure::Score(found) => {
            let items = found.items(results.study);
            let at = |sum| found.of_sum(&items, sum);
            score(&items, &found.scale.reversed, [at(0.0), at(1.0) - at(0.0)]);
        }
        _ => {}
    }
    fields
}
