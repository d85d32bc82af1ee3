//! With too little data the report says what it cannot compute, and why.

use crate::support::{Export, Simulation, list, quick, set};

#[test]
fn no_participants() {
    let report = Export::of(&quick(0)).report();
    assert_eq!(report.verdicts(), ["untestable"; 2]);
    report.says("There is no participant to analyse");
    assert_eq!(report.json["overall"]["time"]["wilcoxon"]["not_computed"], "there are no data");
}

#[test]
fn one_participant_has_means_but_no_intervals_or_tests() {
    let report = Export::of(&quick(1)).report();
    assert_eq!(report.verdicts(), ["untestable"; 2]);
    report.says("With 1 participant no test can be significant. It takes at least 6.");
    report.says("No interval: there are too few observations.");
    let difference = &report.json["overall"]["seconds"]["difference"];
    assert!(difference["mean"].is_f64() && difference["ci"].is_null());
}

#[test]
fn the_sixth_participant_allows_a_verdict() {
    for (participants, verdict) in [(2, "untestable"), (3, "untestable"), (5, "untestable"), (6, "supported")] {
        let report = Export::of(&Simulation { noise: 0.05, ..quick(participants) }).report();
        assert_eq!(report.verdicts()[1], verdict);
    }
}

#[test]
fn everyone_at_the_ceiling() {
    let report = Export::of(&Simulation { accuracy: [1.0; 2], ..quick(20) }).report();
    assert_eq!(report.verdicts(), ["untestable", "supported"]);
    report.says("Everyone answered every trial correctly");
    report.says("Not computed: all values are tied.");
}

#[test]
fn everything_tied() {
    for rt_ms in [0, 1500] {
        let export = Export::of(&Simulation { accuracy: [0.0; 2], ..quick(20) });
        export.edit("trials", |row| set(row, "rt_ms", rt_ms));
        export.edit("questionnaire", |row| set(row, "value", 3));
        let report = export.report();
        assert_eq!(report.verdicts(), ["untestable"; 2]);
        report.says("Every participant has exactly the same result with OR leaders and with SL leaders");
        report.says("The variants cannot be compared: all values are tied.");
    }
}

#[test]
fn unfinished_runs_are_counted_but_not_analysed() {
    let alone = Export::of(&quick(12)).report();
    let report = Export::of(&Simulation { unfinished: 5, ..quick(12) }).report();
    assert_eq!(report.json["classes"], alone.json["classes"]);
    assert_eq!(report.json["flow"]["started"], 17);
    assert_eq!(report.json["flow"]["unfinished_by_stage"], serde_json::json!([{"value": "trials", "count": 5}]));
    assert_eq!(report.json["sensitivity"][1]["participants"], 17);
}

#[test]
fn only_unfinished_runs() {
    let report = Export::of(&Simulation { unfinished: 4, ..quick(0) }).report();
    assert_eq!(report.verdicts(), ["untestable"; 2]);
    report.says("none can be analysed");
}

#[test]
fn rules_that_drop_every_trial() {
    let mut simulation = quick(8);
    simulation.study["exclusion"]["max_rt_ms"] = 1.into();
    let report = Export::of(&simulation).report();
    assert_eq!(report.json["flow"]["without_usable_trials"], 8);
    report.says("The exclusions change a verdict");
}

#[test]
fn no_correct_trial_to_time() {
    let mut simulation = Simulation { accuracy: [1.0, 0.0], ..quick(8) };
    simulation.study["analysis"]["correct_only"] = true.into();
    let report = Export::of(&simulation).report();
    assert_eq!(report.verdicts(), ["contradicted", "untestable"]);
    report.says("No participant has usable values both with OR leaders and with SL leaders");
}

#[test]
fn an_empty_class_drops_the_participant_from_that_class_only() {
    let export = Export::of(&quick(10));
    export.edit("trials", |row| {
        let gone = row["participant"] == "P0001" && row["n"] == "20" && row["leader"] == "or";
        set(row, "flag_hidden", u8::from(gone));
    });
    for class in list(&export.report().json["classes"]) {
        assert_eq!(class["time"]["difference"]["n"], if class["class"] == "20" { 9 } else { 10 });
    }
}

#[test]
fn a_long_pause_is_pointed_out_and_does_not_flatten_the_violins() {
    let export = Export::of(&quick(30));
    let mut rows = export.rows("trials");
    set(&mut rows[0], "rt_ms", 900_000);
    export.store("trials", &rows);
    let report = export.report();
    assert_eq!(report.verdicts()[1], "supported");
    report.says("The mean points the other way");
    report.says("1 analysed trial took over 10 times");
    // The trial is in one class of each factor, and among all trials.
    assert_eq!(report.files["figures/response-time.svg"].matches("↑1").count(), 4);
}
