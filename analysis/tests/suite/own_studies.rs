//! The report follows the factors, sets and hypotheses of any study.

use std::fs;

use serde_json::{Value, json};

use crate::own::{Own, hypothesis, jitter};
use crate::support::{Export, assert_close, list, number, quick, set};

const FLANKS: [&str; 2] = ["congruent", "incongruent"];

fn flank() -> Value {
    json!({"name": "flank", "levels": FLANKS})
}

/// Incongruent flankers add 60 ms and a little for each participant.
fn flanker(hypotheses: &[&str]) -> Own {
    Own::new(json!([flank()]), "choice", hypotheses, 10).with_trials(16, |p, t| {
        let ms = 400.0 + 20.0 * p as f64 + (t % 2) as f64 * (60.0 + p as f64) + 5.0 * jitter(p, t / 2);
        json!({"flank": FLANKS[t % 2], "item": t / 2, "rt_ms": ms, "correct": u8::from(t != p)})
    })
}

#[test]
fn each_relation_gets_its_verdict_whichever_way_it_is_written() {
    let stated = [
        ("a time flank congruent less incongruent", "supported"),
        ("b time flank incongruent greater congruent", "supported"),
        ("c time flank congruent greater incongruent", "contradicted"),
        ("d time flank incongruent less congruent", "contradicted"),
        ("e time flank", "supported"),
        ("f time flank congruent equal incongruent 0.1", "supported"),
        ("g time flank congruent equal incongruent 0.05", "contradicted"),
        ("h accuracy flank congruent greater incongruent", "inconclusive"),
        ("i time flank congruent less neutral", "untestable"),
        ("j log_error flank", "untestable"),
    ];
    let report = flanker(&stated.map(|(words, _)| words)).export().report();
    for (words, verdict) in stated {
        assert_eq!(report.json["hypotheses"][&words[..1]]["verdict"], verdict, "{words}");
    }
    let found = &report.json["hypotheses"]["a"];
    assert_close(&found["contrast"]["difference"]["mean"], 0.0645);
    assert_close(&found["p"], 2.0 / 1024.0);
    assert_eq!(found["holds_for"], "new_stimuli");
    report.says("Participants answered faster in the congruent condition than in the incongruent condition, by 0.06");
    for word in ["leader", "Wallinger", "own median"] {
        assert!(!report.files["analysis.R"].contains(word));
        report.does_not_say(&format!(" {word} "));
    }
    assert!(report.json.get("overall").is_none());
}

#[test]
fn groups_are_compared_in_seconds_and_interactions_by_anova() {
    let factors = json!([flank(), {"name": "aid", "levels": ["none", "cue"], "between": true}]);
    let own = Own::new(factors, "choice", &["slow time aid none less cue"], 12).with_trials(8, |p, t| {
        let cost = (t % 2) as f64 * (50.0 + 100.0 * (p % 2) as f64 + [-10.0, 0.0, 10.0][p / 2 % 3]);
        json!({"flank": FLANKS[t % 2], "item": t / 2, "rt_ms": 500.0 + 200.0 * (p % 2) as f64 + p as f64 + cost})
    });
    let report = own.export().report();
    let contrast = &report.json["hypotheses"]["slow"]["contrast"];
    assert_eq!(contrast["test"]["test"], "mann_whitney");
    assert_close(&contrast["test"]["p"], 2.0 / 924.0);
    assert_close(&contrast["difference"]["mean"], 0.251);
    let time = &report.json["sets"][0]["measures"][0];
    let turned = &time["factors"][1]["pairs"][0]["difference"]["ci"];
    assert_close(&contrast["difference"]["ci"][0], -number(&turned[1]));
    // With two levels the interaction is the t test of the participants' costs: a difference of 100, a variance of 80.
    let term = list(&time["anova"]).iter().find(|term| term["term"] == "flank:aid").unwrap();
    assert_close(&term["f"], 100.0 * 100.0 / (80.0 / 3.0));
    report.says("The effect of flank on response time depended on aid");
    report.says("went from 0.050\u{a0}s with aid = none to 0.150\u{a0}s with aid = cue");
}

#[test]
fn what_another_factor_explains_is_not_the_luck_of_the_items() {
    // Four easy items have an effect of about 10 ms, and four hard ones of about 900.
    let factors = json!([flank(), {"name": "load", "levels": ["easy", "hard"]}]);
    let mut own = Own::new(factors, "choice", &["cost time flank"], 10).with_trials(16, |p, t| {
        let cost = (t % 2) as f64 * (if t < 8 { 10.0 } else { 900.0 } + 30.0 * jitter(0, t));
        json!({"flank": FLANKS[t % 2], "load": if t < 8 { "easy" } else { "hard" }, "item": t / 2, "rt_ms": 500.0 + cost + 5.0 * jitter(p, t)})
    });
    let p = |own: &Own| number(&own.export().report().json["hypotheses"]["cost"]["over_items"]["p"]);
    assert!(p(&own) < 1e-5);
    (own.study["factors"], own.study["sets"][0]["factors"]) = (json!([flank()]), json!(["flank"]));
    assert!(p(&own) > 0.01);
}

#[test]
fn a_numeric_factor_gets_a_slope_within_or_between() {
    for between in [false, true] {
        let factors = json!([{"name": "size", "levels": ["4", "16", "8"], "numeric": true, "between": between}]);
        let own = Own::new(factors, "choice", &["search time size"], 12).with_trials(6, |p, t| {
            let size = [4, 16, 8][if between { p } else { t } % 3];
            json!({"size": size, "rt_ms": 500 + 25 * size + p / 3})
        });
        let report = own.export().report();
        let effect = &report.json["sets"][0]["measures"][0]["factors"][0];
        let (test, slope) = match between {
            true => ("kruskal_wallis", &effect["trend"]["regression"]["estimate"]),
            false => ("friedman", &effect["trend"]["slope"]["mean"]),
        };
        assert_close(slope, 0.025);
        assert_eq!((&effect["omnibus"]["test"], &effect["levels"][1]["level"]), (&test.into(), &"8".into()));
        assert_eq!(report.json["hypotheses"]["search"]["verdict"], "supported");
        report.says("For each unit of size, the mean response time changed by 0.0250");
    }
}

#[test]
fn one_answer_for_each_level_gets_mcnemar_and_cochran() {
    let factors = json!([{"name": "form", "levels": ["text", "icons", "tree"]}]);
    let own = Own::new(factors, "choice", &["icons accuracy form icons greater text", "any accuracy form"], 12);
    let forms = ["text", "icons", "tree"];
    let report =
        own.with_trials(3, |p, t| json!({"form": forms[t], "correct": u8::from(p < [2, 10, 6][t])})).export().report();
    let icons = &report.json["hypotheses"]["icons"];
    assert_eq!((&icons["contrast"]["test"]["test"], &icons["holds_for"]), (&"mcnemar".into(), &"these_stimuli".into()));
    assert_close(&icons["p"], 2.0 / 256.0);
    // Q = (k − 1)(k ΣC² − N²) / (k N − ΣR²), with column sums 2, 10, 6 and row sums 3, 3, four 2s and four 1s.
    let omnibus = &report.json["hypotheses"]["any"]["comparison"]["omnibus"];
    assert_eq!(omnibus["test"], "cochran");
    assert_close(&omnibus["statistic"], 2.0 * (3.0 * 140.0 - 324.0) / (54.0 - 38.0));
}

#[test]
fn catch_trials_are_in_no_measure_but_can_exclude() {
    let plain = flanker(&["a time flank"]).export().report();
    let mut own = flanker(&["a time flank"])
        .with_trials(1, |_, _| json!({"role": "catch", "flank": "congruent", "rt_ms": 9000, "correct": 0}));
    assert_eq!(own.export().report().json["sets"], plain.json["sets"]);
    own.study["exclusion"]["max_failed_catch_trials"] = 0.into();
    set(&mut own.participants[3], "catch_failed", 1);
    let report = own.export().report();
    assert_eq!(report.json["flow"]["excluded"][0]["participant"], "P003");
    report.says("a failed catch trial (1)");
}

#[test]
fn a_hypothesis_takes_its_set_or_all_that_have_its_factor() {
    let mut own = flanker(&["both time flank", "first time flank"])
        .with_trials(16, |p, t| json!({"set": "again", "flank": FLANKS[t % 2], "rt_ms": 400 + t % 2 * (160 + p)}))
        .with_trials(2, |_, t| json!({"set": "taste", "response": FLANKS[t]}));
    let sets = own.study["sets"].as_array_mut().unwrap();
    sets.push(json!({"name": "again", "source": "table", "response": "choice", "factors": ["flank"]}));
    sets.push(json!({"name": "taste", "source": "table", "response": "choice", "factors": []}));
    own.study["hypotheses"][1]["set"] = "main".into();
    let report = own.export().report();
    for (id, seconds) in [("both", 0.1145), ("first", 0.0645)] {
        assert_close(&report.json["hypotheses"][id]["contrast"]["difference"]["mean"], seconds);
    }
    assert_eq!(report.json["sets"][2]["choices"][0]["counts"][1], json!({"value": "incongruent", "count": 10}));
    assert!(report.files.contains_key("tables/set-2-again-response-time.csv"));
}

#[test]
fn a_third_leader_is_compared_with_both_others_and_the_released_keys_stay_on_two() {
    let mut simulation = quick(12);
    simulation.study["design"]["leaders"] = json!(["sl", "or", "ror"]);
    let export = Export::of(&simulation);
    export.edit("trials", |row| {
        set(row, "rt_ms", 1000 + 100 * ["sl", "or", "", "ror"].iter().position(|l| *l == row["leader"]).unwrap())
    });
    let report = export.report();
    let contrasts = list(&report.json["sets"][0]["measures"][1]["contrasts"]);
    for (contrast, seconds) in contrasts.iter().zip([0.1, 0.3, 0.2]) {
        assert_close(&contrast["overall"]["seconds"]["difference"]["mean"], seconds);
    }
    assert_eq!((contrasts.len(), list(&report.json["questions"][0]["groups"]).len()), (3, 6));
    assert_close(&report.json["overall"]["seconds"]["difference"]["mean"], 0.1);
    report.says("ROR leaders against OR leaders");
}

#[test]
fn a_stimulus_is_shown_unless_it_lies_outside_the_export() {
    let (export, elsewhere) = (flanker(&[]).export(), tempfile::TempDir::new().unwrap());
    for dir in [export.path(), elsewhere.path()] {
        fs::write(dir.join("one.svg"), "<svg/>").unwrap();
    }
    for (path, is_shown) in
        [("one.svg".into(), true), (elsewhere.path().join("one.svg"), false), ("gone.png".into(), false)]
    {
        export.edit_study(|study| study["sets"][0]["example"] = path.to_str().into());
        assert_eq!(export.report().html().contains("src=\"data:image/svg+xml;base64,PHN2Zy8+\""), is_shown);
    }
}

#[test]
fn names_stay_text_and_rows_may_come_in_any_order() {
    const LEVELS: [&str; 2] = ["=<b>\"); system(\"x", "Größe\\input{x}"];
    let mut own = Own::new(json!([{"name": "Art", "levels": LEVELS}]), "choice", &["../<i> time Art"], 8).with_trials(
        8,
        |p, t| json!({"Art": format!("'{}", LEVELS[t % 2]), "item": t / 2, "rt_ms": 900.0 + 90.0 * jitter(p, t)}),
    );
    let report = own.export().report();
    for (name, text) in &report.files {
        let forbidden: &[&str] = match name.rsplit('.').next() {
            Some("html" | "svg") => &["=<b>", "<i>"],
            Some("tex") => &["\\input{x"],
            Some("R") => &["\\input", "system(\""],
            Some("csv") => &[",=", "\n=", ",\"=", "\n\"="],
            _ => &[],
        };
        assert!(
            !forbidden.iter().any(|markup| text.contains(markup)) && name.matches(['/', '.']).count() <= 2,
            "{name}"
        );
    }
    own.trials.reverse();
    assert!(own.export().report().files == report.files);
}

#[test]
fn parts_that_do_not_fit_together_are_refused() {
    for (words, cause) in [
        ("a speed flank", "hypothesis \"a\": \"speed\" is no numeric measure of the study"),
        ("a time colour", "hypothesis \"a\": its factor is not in the study"),
        ("a time flank congruent equal incongruent", "equality needs a margin"),
    ] {
        let mut own = flanker(&[]);
        own.study["hypotheses"] = json!([hypothesis(words)]);
        assert!(own.export().refusal().contains(cause), "{}", own.export().refusal());
    }
    let mut own = flanker(&[]);
    set(&mut own.trials[0], "flank", "neutral");
    assert!(
        own.export().refusal().contains("line 2, column \"flank\": expected one of \"congruent\", \"incongruent\"")
    );
}
