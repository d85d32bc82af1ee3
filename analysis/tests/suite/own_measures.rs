//! Errors, thresholds, scales and the further kinds of question, against values worked out by hand.

use serde_json::{Value, json};

use crate::own::{Own, id, row};
use crate::support::{assert_close, list, number};

const CHARTS: [&str; 2] = ["bar", "pie"];

fn chart() -> Value {
    json!([{"name": "chart", "levels": CHARTS}])
}

fn means(hypothesis: &Value) -> [&Value; 2] {
    ["mean_b", "mean_a"].map(|side| &hypothesis["contrast"][side]["mean"])
}

#[test]
fn errors_are_signed_absolute_and_logarithmic_and_a_time_out_has_none() {
    let stated = ["signed error chart", "absolute abs_error chart", "log log_error chart bar less pie"];
    let own = Own::new(chart(), "number", &stated, 8).with_trials(5, |_, t| match t {
        4 => json!({"chart": "pie", "expected": 50, "flag_timeout": 1, "correct": 0}),
        _ => json!({"chart": CHARTS[t / 2], "expected": "'-1", "response": (["-1", "0,875", "'-4.875", "6.875"][t]), "correct": 0}),
    });
    let report = own.export().report();
    for (id, expected) in [("signed", [0.9375, 2.0]), ("absolute", [0.9375, 5.875]), ("log", [-1.0, 2.5])] {
        means(&report.json["hypotheses"][id])
            .into_iter()
            .zip(expected)
            .for_each(|(found, mean)| assert_close(found, mean));
    }
    assert_eq!(report.json["hypotheses"]["log"]["verdict"], "supported");
    report.says("Time ran out in 8 of 24 trials in the pie condition and 0 of 16 trials in the bar condition. Those trials have no value here.");
    report.does_not_say("id=\"accuracy\"");
}

#[test]
fn thresholds_come_from_their_own_table() {
    let mut own = Own::new(chart(), "choice", &["glance threshold chart bar less pie"], 8)
        .with_trials(4, |_, t| json!({"chart": CHARTS[t % 2], "correct": 1}));
    own.study["sets"][0]["staircase"] =
        json!({"column": "exposure_ms", "down": 2, "up": 1, "reversals": 8, "max_trials": 60});
    for (p, level) in (0..8).flat_map(|p| [(p, 0), (p, 1)]) {
        let threshold = if (p, level) == (7, 1) { json!("") } else { json!(50 + level * (100 + p)) };
        let cells = json!({"participant": id(p), "set": "main", "chart": CHARTS[level], "threshold": threshold, "converged": u8::from(p > 0)});
        own.thresholds.push(row(cells));
    }
    let report = own.export().report();
    assert_close(&report.json["hypotheses"]["glance"]["contrast"]["difference"]["mean"], 103.0);
    assert_eq!(report.json["sets"][0]["staircases"], json!({"run": 16, "unconverged": 2, "without_threshold": 1}));
    report.says("The threshold was lower in the bar condition than in the pie condition, by 103.0\u{a0}ms");
}

#[test]
fn a_scale_reverses_maps_and_needs_all_its_items() {
    let likert = |id| json!({"id": id, "kind": "likert", "points": 5});
    let mut own = Own::new(
        json!([{"name": "aid", "levels": CHARTS, "between": true}]),
        "choice",
        &["use sus aid", "part sus.ease aid"],
        5,
    )
    .with_trials(1, |_, _| json!({}))
    .with_question(likert("easy"), |p| [1, 2, 3, 4, 5][p].into())
    .with_question(likert("hard"), |p| ["5", "3", "4", "1", ""][p].into());
    own.study["scales"] = json!([{
        "id": "sus", "title": "Usability", "items": ["easy", "hard"], "reversed": ["hard"], "subscales": {"ease": ["easy"]},
        "total": true, "score": "sum", "range": [0, 100],
    }]);
    let report = own.export().report();
    // The sums 2, 5, 5 and 9 of at least 2 and at most 10.
    means(&report.json["hypotheses"]["use"])
        .into_iter()
        .zip([18.75, 62.5])
        .for_each(|(found, mean)| assert_close(found, mean));
    assert_close(means(&report.json["hypotheses"]["part"])[0], 50.0);

    (own.study["factors"], own.study["hypotheses"]) = (json!([]), json!([]));
    // The items have sums of squares of 5 and 8.75, and their total one of 24.75.
    assert_close(
        &own.export().report().json["scales"][0]["groups"][0]["reliability"]["alpha"],
        2.0 * (1.0 - 13.75 / 24.75),
    );
}

#[test]
fn a_follow_up_has_its_trials_levels_and_is_dropped_with_it() {
    let mut own = Own::new(chart(), "choice", &["sure sure chart bar greater pie"], 8)
        .with_trials(6, |_, t| json!({"chart": CHARTS[t % 2], "item": t / 2, "rt_ms": if t == 0 { 50 } else { 900 }}));
    own.study["sets"][0]["follow_up"] = json!(["sure"]);
    own.study["exclusion"]["min_rt_ms"] = 100.into();
    own.study["questions"] =
        json!([{"id": "sure", "stage": "trials", "kind": "slider", "prompt": "Sure?", "min": 0, "max": 100}]);
    for (p, t) in (0..8).flat_map(|p| (0..6).map(move |t| (p, t))) {
        let value = [0, 30, 70, 40, 80, 50][t] + p;
        own.answers.push(row(json!({"participant": id(p), "question": "sure", "trial": t + 1, "value": value})));
    }
    let report = own.export().report();
    let found = &report.json["hypotheses"]["sure"];
    means(found).into_iter().zip([78.5, 43.5]).for_each(|(found, mean)| assert_close(found, mean));
    assert_eq!(found["verdict"], "supported");
    assert_close(&found["by_item"][1]["effect"], -30.0);
}

#[test]
fn a_corrected_p_can_be_recomputed_from_the_family_that_its_caption_names() {
    let groups = json!([{"name": "aid", "levels": ["plain", "ticks"], "between": true}]);
    let own = Own::new(groups, "choice", &[], 20)
        .with_trials(2, |_, _| json!({}))
        .with_question(json!({"id": "age", "kind": "number"}), |p| (p + 100 * (p % 2)).into())
        .with_question(json!({"id": "liked", "kind": "ranking", "options": ["A", "B", "C"]}), |p| {
            ["A|B|C", "B|C|A", "C|A|B"][p % 3].into()
        });
    let report = own.export().report();
    let age = &report.json["questions"][0]["comparison"];
    assert_close(&age["p_holm"], 2.0 * number(&age["omnibus"]["p"]));
    report.says("It covers the 2 tests of the study’s questions and scales");
    report.says("assigned to one level of aid (plain or ticks)");
    report.does_not_say("Kruskal-Wallis");
}

#[test]
fn several_options_are_counted_and_rankings_ranked() {
    let asked = |kind| json!({"id": kind, "kind": kind, "options": ["Bar", "Pie", "Dot"]});
    let own = Own::new(chart(), "choice", &[], 10)
        .with_trials(2, |_, t| json!({"chart": CHARTS[t]}))
        .with_question(asked("multi"), |p| if p < 2 { "Bar|Pie" } else { "Bar" }.into())
        .with_question(asked("ranking"), |p| if p < 8 { "Dot|Bar|Pie" } else { "bar|Dot|Pie" }.into());
    let report = own.export().report();
    let [multi, ranking] = [0, 1].map(|index| &report.json["questions"][index]);
    let counts: Vec<_> = list(&multi["groups"][0]["counts"]).iter().map(|option| number(&option["count"])).collect();
    assert_eq!((counts, &multi["options"]["omnibus"]["test"]), (vec![10.0, 2.0, 0.0], &"cochran".into()));
    list(&ranking["groups"][0]["mean_ranks"])
        .iter()
        .zip([1.8, 3.0, 1.2])
        .for_each(|(rank, mean)| assert_close(&rank["mean"], mean));
    assert_close(&ranking["options"]["omnibus"]["statistic"], 16.8);
    report.says("“Pie” was ranked worse than “Bar”, a difference of 1.20 places");
    report.says("The study states no hypothesis");

    let partial = own.with_question(json!({"id": "again", "kind": "ranking", "options": CHARTS}), |_| "bar".into());
    assert!(partial.export().refusal().contains("expected an order of \"bar\", \"pie\""));
}

/// The pointers to all values in `json` that hold no others.
fn leaves(json: &Value, path: &str) -> Vec<String> {
    match json {
        Value::Object(fields) => {
            fields.iter().flat_map(|(key, field)| leaves(field, &format!("{path}/{key}"))).collect()
        }
        Value::Array(members) if !members.is_empty() => {
            let inner =
                members.iter().enumerate().flat_map(|(index, member)| leaves(member, &format!("{path}/{index}")));
            inner.chain([path.to_owned()]).collect()
        }
        _ => vec![path.to_owned()],
    }
}

#[test]
fn any_one_odd_setting_or_extreme_number_gives_a_report_or_a_refusal() {
    let factors = json!([{"name": "chart", "levels": CHARTS, "numeric": false}, {"name": "aid", "levels": ["1", "2"], "between": true}]);
    let study = |extreme: &str| {
        let mut own = Own::new(factors.clone(), "number", &["a error chart bar equal pie 1", "b s aid"], 6)
            .with_trials(4, |p, t| json!({"chart": CHARTS[t % 2], "item": t / 2, "expected": 1, "response": if p == t { extreme } else { "2" }}))
            .with_question(json!({"id": "q", "kind": "slider", "min": 0, "max": 9}), Value::from);
        own.study["scales"] = json!([{"id": "s", "items": ["q"], "reversed": ["q"], "range": [0, 1]}]);
        own
    };
    // Reading a report checks that it has no NaN.
    for extreme in ["1e50", "-1e50", "1e-49"] {
        study(extreme).export().report();
    }
    let (own, export) = (study("5"), study("5").export());
    for pointer in leaves(&own.study, "") {
        export.edit_study(|study| {
            study.clone_from(&own.study);
            let value = study.pointer_mut(&pointer).unwrap();
            *value = match value {
                Value::Array(_) => json!([]),
                Value::Bool(truth) => json!(!*truth),
                Value::Number(_) => json!(1e300),
                _ => json!(""),
            };
        });
        if let Err(error) = export.try_report(1) {
            assert!(error.to_string().starts_with(export.path().to_str().unwrap()), "{pointer}: {error}");
        }
    }
}
