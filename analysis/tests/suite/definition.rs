//! The report follows the study's design, questions, analysis plan and exclusion rules.

use serde_json::json;

use crate::support::{Export, Simulation, assert_close, list, number, quick, set};

#[test]
fn other_sizes_and_dropped_factors() {
    let mut simulation = quick(12);
    let design = &mut simulation.study["design"];
    (design["labels"], design["tasks"]) = (json!(["nonuniform"]), json!(["label"]));
    (design["sizes"], design["distributions"]) = (json!([30, 8]), json!(["o"]));
    let report = Export::of(&simulation).report();
    let classes: Vec<_> = list(&report.json["classes"]).iter().map(|class| &class["class"]).collect();
    assert_eq!(classes, ["all", "8", "30"]);
    assert_eq!(report.json["between_classes"][2]["omnibus"]["test"], "wilcoxon");
    assert_eq!(report.json["questions"][0]["comparison"]["omnibus"]["test"], "wilcoxon");
    report.says("Instances had 8 and 30 features");
    report.says("A run had 4 trials in 2 blocks");
}

#[test]
fn one_leader_leaves_the_hypotheses_untestable() {
    let mut simulation = quick(12);
    simulation.study["design"]["leaders"] = json!(["or"]);
    let report = Export::of(&simulation).report();
    assert_eq!(report.verdicts(), ["untestable"; 2]);
    report.says("no trials with SL leaders, so there is nothing to compare");
    assert!(report.json["between_classes"][0]["omnibus"]["p"].is_f64());
    assert!(!report.html().contains("Equivalence was tested"));
}

#[test]
fn own_point_sets_without_generated_instances() {
    let mut simulation = quick(8);
    simulation.study["design"]["distributions"] = json!(["custom"]);
    let export = Export::of(&simulation);
    export.edit_study(|study| {
        let design = &mut study["design"];
        (design["sizes"], design["distributions"], design["point_sets"]) = (json!([]), json!([]), json!(["ulm"]));
    });
    let report = export.report();
    report.says("own point sets were ulm");
    assert_eq!(report.json["classes"][1]["class"], "10");
}

#[test]
fn other_questions() {
    let mut simulation = quick(4);
    simulation.study["questions"] = json!([
        {"id": "ease", "stage": "questionnaire", "kind": "likert",
         "prompt": "Easy?", "points": 4, "low": null},
        {"id": "years", "stage": "demographics", "kind": "number",
         "prompt": "Years?", "points": null, "options": null},
        {"id": "hand", "stage": "demographics", "kind": "choice",
         "prompt": "Hand?", "options": ["Left", "None"]},
    ]);
    let export = Export::of(&simulation);
    export.edit("questionnaire", |row| {
        let person: usize = row["participant"][1..].parse().unwrap();
        let values = match row["question"].as_str() {
            "ease" => ["4", "4", "1", ""],
            "years" => ["'-1", "2,5", "10", "0.5"],
            _ => ["'None", "Left", "'None", ""],
        };
        set(row, "value", values[person - 1]);
    });
    let report = export.report();
    let group = |question: usize| &report.json["questions"][question]["groups"][0];
    let counts = |question| list(&group(question)["counts"]).iter().map(|c| number(&c["count"])).collect::<Vec<_>>();
    assert_eq!((counts(0), counts(2)), (vec![1.0, 0.0, 0.0, 2.0], vec![1.0, 2.0]));
    assert_eq!(group(0)["unanswered"], 1);
    assert_close(&group(1)["mean"]["mean"], 3.0);
    assert!(report.files.contains_key("figures/question-1-ease.svg"));
    assert!(!report.html().contains("Free text"));
}

#[test]
fn the_analysis_plan_is_followed_and_described() {
    let export = Export::of(&Simulation { accuracy: [0.9; 2], ..quick(20) });
    export.edit("trials", |row| set(row, "rt_ms", if row["correct"] == "1" { 1000 } else { 9000 }));
    let usual = export.report();
    export.edit_study(|study| {
        study["analysis"] = json!({
            "alpha": 0.01, "zero_method": "pratt", "correct_only": true,
            "bootstrap_draws": 300, "interval": "bca"
        });
    });
    let report = export.report();
    assert_close(&report.json["overall"]["seconds"]["or"]["mean"], 1.0);
    assert!(number(&usual.json["overall"]["seconds"]["or"]["mean"]) > 1.5);
    assert_ne!(report.json["classes"][1]["accuracy"]["wilcoxon"], usual.json["classes"][1]["accuracy"]["wilcoxon"]);
    for words in [
        "correct trials only",
        "(Pratt)",
        "α = 0.01",
        "accelerated bootstrap intervals from 300",
        "98% interval",
        &"0123456789abcdef".repeat(4),
    ] {
        report.says(words);
    }
}

#[test]
fn each_exclusion_rule_drops_whom_it_should() {
    let mut simulation = Simulation { accuracy: [1.0; 2], ..quick(10) };
    simulation.study["exclusion"] = json!({
        "min_accuracy": 0.5, "max_failed_attention_checks": 1, "max_flagged_share": 0.25,
        "min_rt_ms": 200, "max_rt_ms": 10_000, "drop_flags": ["resized"]
    });
    let export = Export::of(&simulation);
    export.edit("participants", |row| match row["participant"].as_str() {
        "P0001" => {
            [("excluded", "1"), ("exclusion_reason", "used a phone")].into_iter().for_each(|(c, v)| set(row, c, v))
        }
        "P0003" => set(row, "attention_failed", 2),
        _ => set(row, "attention_failed", 1),
    });
    export.edit("trials", |row| {
        set(row, "flag_hidden", 0);
        set(row, "flag_dropped_frames", 0);
        // Participants 5 and 6 are exactly at the limits, and stay.
        match (row["participant"].as_str(), row["trial"].parse().unwrap()) {
            ("P0002", ..=37_u32) | ("P0005", ..=36) => set(row, "correct", 0),
            ("P0004", ..=19) | ("P0006", ..=18) => set(row, "flag_hidden", 1),
            ("P0007", trial @ 1..=5) => set(row, "rt_ms", [199, 200, 10_000, 10_001, 20_000][trial as usize - 1]),
            ("P0008", ..=3) => set(row, "flag_resized", 1),
            _ => {}
        }
    });
    let report = export.report();
    let flow = &report.json["flow"];
    let counts = |name: &str| list(&flow[name]).iter().map(|step| number(&step["count"])).collect::<Vec<_>>();
    assert_eq!(counts("participants_dropped"), [0.0, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(counts("trials_dropped"), [1.0, 2.0, 3.0]);
    assert_eq!(flow["trials_analysed"], 6 * 72 - 6);
    report.says("Excluded by the researcher: used a phone");
    assert_eq!(list(&report.json["sensitivity"]).last().unwrap()["trials"], 720);
}

#[test]
fn a_verdict_that_hangs_on_an_exclusion_is_pointed_out() {
    let export = Export::of(&Simulation { effect: 0.0, ..quick(20) });
    export.report().says("The exclusions change no verdict");
    export.edit("trials", |row| {
        let slow = row["leader"] == "or" && row["n"] == "20";
        set(row, "flag_hidden", u8::from(slow));
        set(row, "rt_ms", row["rt_ms"].parse::<f64>().unwrap() + if slow { 5000.0 } else { 0.0 });
    });
    let report = export.report();
    assert_eq!(report.verdicts()[1], "inconclusive");
    report.says(
        "The exclusions change a verdict. Keeping trials (page was hidden): H1 supported, H2 \
         supported.",
    );
}

#[test]
fn pooled_versions_are_named_and_old_answers_set_aside() {
    let export = Export::of(&quick(8));
    export.edit_study(|study| {
        let mut newest = study["versions"][0].clone();
        newest["version"] = 2.into();
        study["versions"].as_array_mut().unwrap().push(newest);
    });
    export.edit("participants", |row| set(row, "version", if row["participant"] == "P0001" { 1 } else { 2 }));
    export.edit("questionnaire", |row| {
        if row["participant"] == "P0001" && row["question"] == "age" {
            set(row, "question", "retired");
        }
    });
    let report = export.report();
    report.says("This report pools version 1 (1 participant) and version 2 (7 participants)");
    report.says("no longer asks their question that way: 1.");
}
