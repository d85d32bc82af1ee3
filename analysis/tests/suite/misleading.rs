//! Right numbers can mislead. Each test makes data that invite a wrong conclusion, and reads the report.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::own::Own;
use crate::support::{Export, Report, Run, Simulation, assert_close, list, number, quick, set};

fn status<'a>(report: &'a Report, finding: &str) -> &'a Value {
    &list(&report.json["replication"]).iter().find(|found| found["finding"] == finding).unwrap()["status"]
}

#[test]
fn an_effect_that_varies_over_items_around_zero_holds_for_these_stimuli_only() {
    let (mut verdicts, mut general) = (0, 0);
    for seed in 1..=12 {
        let report = Export::of(&Simulation { effect: 0.0, item_effects: 0.3, seed, ..quick(32) }).report();
        let h2 = &report.json["hypotheses"]["h2"];
        assert_eq!((list(&h2["by_item"]).len(), &h2["over_items"]["items"]), (36, &36.into()));
        verdicts += u32::from(h2["verdict"] != "inconclusive");
        general += u32::from(h2["holds_for"] == "new_stimuli");
        if h2["holds_for"] == "these_stimuli" {
            report.says("The verdict holds for these stimuli only");
        }
    }
    assert!(verdicts >= 5 && general <= 2, "{verdicts} verdicts, {general} for new stimuli");
    let real = Export::of(&Simulation { item_effects: 0.05, ..quick(32) }).report();
    real.says("supported, also for new stimuli");
    assert!(real.files.contains_key("figures/hypothesis-2-h2-items.svg"));
}

#[test]
fn many_more_errors_within_the_margin_are_called_what_they_are() {
    let export = Export::of(&quick(54));
    let mut seen = [0, 0];
    export.edit("trials", |row| {
        let leader = usize::from(row["leader"] == "or");
        seen[leader] += 1;
        set(row, "correct", u8::from(seen[leader] % [114, 24][leader] != 0 || seen[leader] == 1944));
        set(row, "flag_hidden", 0);
    });
    let report = export.report();
    assert_eq!(report.verdicts()[0], "supported");
    report.says("(equivalence within ±5 percentage points) <span>supported, as equivalence");
    report.says("80 errors in 1,944 trials with OR leaders and 17 in 1,944 with SL leaders, a ratio of 4.7. So the two are not equal");
    report.does_not_say("does not differ");
    assert_eq!(status(&report, "SL and OR are about equally accurate"), "partly_replicated");
}

#[test]
fn time_outs_are_shown_apart_and_the_verdict_is_given_both_ways() {
    let mut simulation = quick(30);
    simulation.study["design"]["time_limit_s"] = 1.8.into();
    let export = Export::of(&simulation);
    export.edit("trials", |row| {
        if row["rt_ms"].parse::<f64>().unwrap() > 1800.0 {
            [("rt_ms", 1800), ("correct", 0), ("flag_timeout", 1)]
                .into_iter()
                .for_each(|(name, value)| set(row, name, value));
        }
    });
    let counted = export.report();
    export.edit_study(|study| study["exclusion"]["drop_flags"] = json!(["hidden", "timeout"]));
    let dropped = export.report();
    assert_eq!([counted.verdicts()[0], dropped.verdicts()[0]], ["contradicted", "supported"]);
    for (one, other) in [(&counted, &dropped), (&dropped, &counted)] {
        for id in ["h1", "h2"] {
            assert_eq!(
                one.json["hypotheses"][id]["timeouts"]["otherwise"]["contrast"],
                other.json["hypotheses"][id]["contrast"]
            );
        }
        let findings = one.html().split("<h2").nth(1).unwrap();
        for words in [
            "depends on time-outs",
            "Time ran out in",
            "the hypothesis is contradicted",
            "without them it is supported",
            "understate",
        ] {
            assert!(findings.contains(words), "{words}");
        }
    }
    counted.says("were time-outs.");
    assert!(counted.files.contains_key("tables/time-outs.csv"));
}

#[test]
fn one_long_pause_hardly_moves_the_ratio_of_geometric_means() {
    let export = Export::of(&quick(54));
    let calm = export.report();
    let mut rows = export.rows("trials");
    set(rows.iter_mut().find(|row| row["leader"] == "sl").unwrap(), "rt_ms", 120_000);
    export.store("trials", &rows);
    let paused = export.report();
    let shift = |pointer| {
        let [before, after] =
            [&calm, &paused].map(|report| number(report.json["hypotheses"]["h2"].pointer(pointer).unwrap()));
        (before - after).abs()
    };
    assert!(shift("/seconds/difference/ci/0") > 0.1);
    assert!(
        ["/geometric/ratio", "/geometric/ci/0", "/over_items/ci/0"].into_iter().all(|pointer| shift(pointer) < 0.01)
    );
    paused.says("The ratio of the geometric means, OR to SL, was 1.1");
}

#[test]
fn pooled_versions_are_told_apart() {
    let levels = ["bar", "pie"];
    let mut own =
        Own::new(json!([{"name": "chart", "levels": levels}]), "choice", &["fast time chart bar less pie"], 14)
            .with_trials(
                4,
                |p, t| json!({"chart": levels[t % 2], "rt_ms": if (p < 7) == (t % 2 == 1) { 1500 + p } else { 1000 }}),
            );
    own.participants[7..].iter_mut().for_each(|row| set(row, "version", 2));
    let version = |version, limit: Value| {
        let settings =
            json!({"sets": [{"name": "main", "time_limit_s": limit, "example": format!("version-{version}")}]});
        json!({"version": version, "hash": "ab", "seed": 1, "trials": 4, "blocks": 1, "settings": settings})
    };
    own.study["versions"] = json!([version(1, Value::Null), version(2, 3.into())]);
    let report = own.export().report();
    let found = &report.json["hypotheses"]["fast"];
    let verdicts = [found, &found["by_version"][0], &found["by_version"][1]].map(|found| &found["verdict"]);
    assert_eq!(verdicts, ["inconclusive", "supported", "contradicted"]);
    assert_close(&found["by_version"][0]["contrast"]["difference"]["mean"], 0.503);
    let methods = report.html().rsplit("<h2").next().unwrap();
    assert!(methods.contains("Versions 1 and 2 differ in sets.main.time_limit_s (none in version 1; 3 in version 2)."));
    assert!(methods.contains("The rest of this paragraph describes version 2."));
}

#[test]
fn an_effect_that_one_browser_makes_is_shown_as_that() {
    let agents = [
        "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36 Edg/156.0",
        "Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Firefox/153.0",
        "Mozilla/5.0 (iPad; CPU OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) CriOS/156.0 Safari/604.1",
    ];
    let levels = ["bar", "pie"];
    let report = |delay: usize| {
        let pie_ms = |p: usize| 997 + 2 * (p / 3 % 4) + if p % 3 == 1 { delay } else { 0 };
        let mut own =
            Own::new(json!([{"name": "chart", "levels": levels}]), "choice", &["fast time chart bar less pie"], 24)
                .with_trials(4, |p, t| json!({"chart": levels[t % 2], "rt_ms": ([1000, pie_ms(p)][t % 2])}));
        for (row, agent) in own.participants.iter_mut().zip(agents.iter().cycle()) {
            row.insert("user_agent".into(), agent.to_string());
        }
        own.export().report()
    };
    let delayed = report(40);
    let each = list(&delayed.json["hypotheses"]["fast"]["by_browser"]["each"]);
    let found: Vec<_> = each.iter().map(|own| json!([own["browser"], own["participants"], own["verdict"]])).collect();
    let expected = json!([["Chromium", 8, "inconclusive"], ["Firefox", 8, "supported"], ["Safari", 8, "inconclusive"]]);
    assert_eq!(json!(found), expected);
    assert_close(&each[1]["contrast"]["difference"]["mean"], 0.04);
    delayed.says("depended significantly on the browser (Kruskal-Wallis");
    report(0).says("did not depend significantly on the browser");
}

#[test]
fn the_rows_of_a_format_1_export_show_how_its_versions_differed() {
    let export = Export::of(&quick(8));
    export.edit_study(|study| {
        let newest = json!({"version": 2, "hash": "cd", "seed": 2, "trials": 72, "blocks": 8});
        study["versions"].as_array_mut().unwrap().push(newest);
        study["design"]["time_limit_s"] = 0.5.into();
    });
    export.edit("participants", |row| set(row, "version", if row["participant"].as_str() < "P0005" { 1 } else { 2 }));
    export.edit("trials", |row| {
        if row["participant"].as_str() < "P0005" && row["n"] == "20" {
            set(row, "n", 30);
        }
    });
    let report = export.report();
    report.says("n (10, 15, 30 in version 1; 10, 15, 20 in version 2), seed (1 in version 1; 2 in version 2) and time_limit_s (none in version 1; 0.5 in version 2)");
    report.says("Instances had 10, 15 and 20 features");
    assert_eq!(report.json["hypotheses"]["h2"]["over_items"]["items"], 72);
}

/// Every object in `json` that has a raw and a corrected p.
fn corrected(json: &Value, found: &mut Vec<[f64; 2]>) {
    let raw = ["/p", "/omnibus/p", "/wilcoxon/p"].into_iter().find_map(|pointer| json.pointer(pointer)?.as_f64());
    found.extend(raw.zip(json.get("p_holm").and_then(Value::as_f64)).map(<[f64; 2]>::from));
    let members = json.as_object().into_iter().flat_map(|fields| fields.values());
    members.chain(json.as_array().into_iter().flatten()).for_each(|member| corrected(member, found));
}

#[test]
fn prose_reports_nothing_that_correction_removes() {
    let mut tempted = 0;
    for seed in 1..=12 {
        let report = Export::of(&Simulation { effect: 0.0, seed, ..quick(30) }).report();
        let mut tests = Vec::new();
        for key in ["sets", "between_classes", "quality", "questions"] {
            corrected(&report.json[key], &mut tests);
        }
        if tests.iter().any(|[raw, _]| *raw < 0.05) && tests.iter().all(|[_, holm]| *holm >= 0.05) {
            tempted += 1;
            for words in
                ["made a significant difference", "depended on", "differed (", " rose ", " fell ", "For each unit of"]
            {
                report.does_not_say(words);
            }
        }
    }
    assert!(tempted >= 3, "{tempted}");
    Export::of(&quick(30)).report().says("Exploratory, with Holm’s correction: Response time depended on distribution");
}

#[test]
fn ratings_go_the_way_of_all_other_differences_and_name_their_test() {
    let report = Export::of(&quick(54)).report();
    report.says("The confidence rating was lower with OR leaders and uniform labels than with SL leaders and uniform labels, a difference of −");
    report.says("The variants differed (Friedman χ²(3)");
    let mut table = csv::Reader::from_reader(report.files["tables/ratings-pairs.csv"].as_bytes());
    let row: crate::support::Row = table.deserialize().nth(12).unwrap().unwrap();
    let pair = &report.json["questions"][2]["comparison"]["pairs"][0];
    assert_eq!([&row["A"], &row["B"]], ["OR, uniform", "SL, uniform"]);
    for (column, pointer) in
        [("A − B", "/difference/mean"), ("A − B, CI low", "/difference/ci/1"), ("r", "/wilcoxon/rank_biserial")]
    {
        assert_close(pair.pointer(pointer).unwrap(), -row[column].parse::<f64>().unwrap());
    }
    assert_close(&pair["mann_whitney"]["statistic"], 54.0 * 54.0 - row["U"].parse::<f64>().unwrap());
}

#[test]
fn each_finding_of_the_paper_is_judged() {
    for (effect, outcome) in [(1.0, "replicated"), (0.0, "not_replicated"), (-1.0, "contradicted")] {
        let report = Export::of(&Simulation { effect, noise: 0.1, ..quick(54) }).report();
        for finding in [
            "SL is faster than OR",
            "More features take longer",
            "SL’s lead is larger with 20 features than with 10",
            "Confidence is higher with SL",
        ] {
            assert_eq!(status(&report, finding), outcome, "{finding}");
        }
    }
    let mut small = quick(12);
    small.study["design"]["sizes"] = json!([8]);
    assert_eq!(status(&Export::of(&small).report(), "More features take longer"), "not_tested");
}

#[test]
fn a_guessed_encoding_is_reported_on_stderr() {
    let (export, out) = (Export::of(&quick(2)), TempDir::new().unwrap());
    let rows = b"participant,stage,question,leader,labels,value\nP0001,questionnaire,comments,,,Sch\xf6n und gr\xfcn\n";
    fs::write(export.table_path("questionnaire"), rows).unwrap();
    let run = Run::of("report {} --out {}", &[export.path(), out.path()]);
    assert!(
        run.code == 0 && run.stderr.starts_with("warning: ") && run.stderr.contains("is not UTF-8"),
        "{}",
        run.stderr
    );
}
