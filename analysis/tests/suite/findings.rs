//! The report finds what was planted, and no more.

use serde_json::Value;

use crate::support::{Export, Simulation, assert_close, list, number, quick, set};

fn with_paper(report: &Value) -> Vec<&Value> {
    list(&report["classes"]).iter().filter(|class| !class["paper"].is_null()).collect()
}

#[test]
fn the_papers_effects_are_recovered_from_54_participants() {
    let report = Export::of(&Simulation::default()).report();
    assert_eq!(report.verdicts(), ["supported"; 2]);
    assert!(number(&report.json["hypotheses"]["h2"]["classes_favouring_sl"]) >= 14.0);
    let classes = with_paper(&report.json);
    let covers = |class: &&&Value| {
        let ci = &class["seconds"]["difference"]["ci"];
        (number(&ci[0])..=number(&ci[1])).contains(&number(&class["paper"]["mean"]))
    };
    assert_eq!(classes.len(), 16);
    assert!(classes.iter().filter(covers).count() >= 14);

    let confidence = &report.json["questions"][2]["comparison"];
    assert!(number(&confidence["omnibus"]["p"]) < 0.001);
    assert!(number(&confidence["pairs"][0]["difference"]["ci"][0]) > 0.0);
}

#[test]
fn without_noise_every_class_has_the_planted_effect() {
    let report = Export::of(&Simulation { noise: 0.0, ..quick(8) }).report();
    for class in with_paper(&report.json) {
        let (found, planted) = (&class["seconds"]["difference"]["mean"], &class["paper"]["mean"]);
        assert!((number(found) - number(planted)).abs() < 0.015, "{found} against {planted}");
    }
}

#[test]
fn null_studies_rarely_claim_an_effect() {
    const STUDIES: u64 = 40;
    let (mut verdicts, mut classes) = (0, 0);
    for seed in 1..=STUDIES {
        let report = Export::of(&Simulation { effect: 0.0, seed, ..quick(54) }).report();
        let h2 = &report.json["hypotheses"]["h2"];
        assert_eq!(report.verdicts()[0], "supported");
        verdicts += u32::from(h2["verdict"] != "inconclusive");
        classes += u32::from(h2["classes_favouring_sl"] != 0 || h2["classes_favouring_or"] != 0);
    }
    println!(
        "Of {STUDIES} null studies, {verdicts} had a verdict on H2 and {classes} a significant \
         class."
    );
    // Two are expected, and more than five have a chance of 1.4%.
    assert!(verdicts <= 5 && classes <= 5);
}

#[test]
fn opposite_effects_contradict_the_hypotheses() {
    let report = Export::of(&Simulation { effect: -0.5, accuracy: [0.97, 0.85], ..quick(54) }).report();
    assert_eq!(report.verdicts(), ["contradicted"; 2]);
    report.says("Participants were more accurate with SL leaders");
    report.says("Participants answered faster with OR leaders");
}

#[test]
fn a_difference_that_is_not_found_is_not_equality() {
    let mut simulation = quick(10);
    simulation.study["analysis"]["equivalence_margin"] = 0.005.into();
    let report = Export::of(&simulation).report();
    assert_eq!(report.verdicts()[0], "inconclusive");
    report.says("do not rule out one of more than 0.5 percentage points");
}

#[test]
fn times_are_normalised_by_each_participants_median() {
    // Everyone takes one unit with SL and two with OR, so their median is one and a half.
    let mut simulation = quick(8);
    simulation.study["exclusion"] = serde_json::json!({});
    let export = Export::of(&simulation);
    export.edit("trials", |row| {
        let unit_ms = 100 * row["participant"][1..].parse::<u32>().unwrap();
        set(row, "rt_ms", unit_ms * if row["leader"] == "sl" { 1 } else { 2 });
    });
    let overall = &export.report().json["overall"];
    assert_close(&overall["time"]["sl"]["mean"], 2.0 / 3.0);
    assert_close(&overall["time"]["or"]["mean"], 4.0 / 3.0);
    assert_close(&overall["seconds"]["difference"]["mean"], 0.45);
    assert_close(&overall["time"]["wilcoxon"]["p"], 2.0 / 256.0);
}

#[test]
fn practice_shows_as_learning_and_orders_as_balanced() {
    let report = Export::of(&quick(32)).report();
    report.says("Response time fell from the first half");
    report.says("4, 4, 4, 4, 4, 4, 4 and 4. That is as even");
    assert_close(&report.json["quality"]["first_leaders"][0]["mean_block"], 4.5);
}
