//! `compare` with several factors, groups, items and derived measures, against R and hand-worked values.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Export, Report, Run, assert_close, list, number, quick};

fn stored(key: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("../fixtures/designs.json")).unwrap()[key].take()
}

fn run(table: &str, options: &str) -> Run {
    Run::on(table, &format!("compare {{}} --subject id {options} --draws 200 --json"))
}

/// Two factors within and two between, with two trials either side of each cell's mean.
fn mixed() -> (String, Value) {
    let case = stored("anova")[0].take();
    let mut table = "id,a,b,g,h,item,y\n".to_owned();
    for (id, (group, cells)) in list(&case["groups"]).iter().zip(list(&case["cells"])).enumerate() {
        for (place, mean) in list(cells).iter().enumerate() {
            for (item, offset) in [-0.25, 0.25].into_iter().enumerate() {
                let (a, b, y) = (place / 2, place % 2, number(mean) + offset);
                table += &format!("{id},{a},b{b},g{},{},{item},{y}\n", group[0], group[1]);
            }
        }
    }
    (table, case)
}

const MIXED: &str = "--factor a --factor b --between g --between h --value y";

#[test]
fn a_mixed_design_gets_the_anova_of_afex_and_each_factor_its_own_test() {
    let (table, case) = mixed();
    let result = run(&format!("{table}lacking,0,b0,g0,0,0,1\n"), MIXED).json();
    assert_eq!((list(&result["anova"]).len(), &result["subjects_dropped"]), (15, &json!(1)));
    for (term, (name, values)) in
        list(&result["anova"]).iter().zip(list(&case["terms"]).iter().zip(list(&case["values"])))
    {
        assert_eq!(&term["term"], name);
        for (found, expected) in
            [&term["f"], &term["df"][0], &term["df"][1], &term["p"], &term["ges"]].into_iter().zip(list(values))
        {
            assert_close(found, number(expected));
        }
    }
    let tests: Vec<_> = list(&result["factors"]).iter().map(|factor| &factor["test"]).collect();
    assert_eq!(tests, ["friedman", "wilcoxon", "mann_whitney", "kruskal_wallis"]);
    assert_eq!((&result["pairs"], list(&result["cells"]).len()), (&result["factors"][0]["pairs"], 36));
    let at_b1 = list(&case["cells"]).iter().flat_map(|cells| list(cells).iter().skip(1).step_by(2)).map(number);
    assert_close(&result["factors"][1]["levels"][1]["mean"], at_b1.sum::<f64>() / 57.0);
    assert!(run(&table, "--factor a --value y").json().get("anova").is_none());
}

#[test]
fn groups_get_rank_tests_a_slope_and_equivalence() {
    let [x, y, dose] = ["x", "y", "dose"].map(stored);
    let rows = |group: &str, values: &Value| -> String {
        list(values).iter().enumerate().map(|(id, value)| format!("{id},{group},{value}\n")).collect()
    };
    let table = format!("id,g,y\n{}{}", rows("x", &x), rows("y", &y));
    run(&table, "--between g --value y").refused("add --subject \"g\"");
    let result = run(&table, "--subject g --between g --value y --margin 4").json();
    let wins = |a: f64| list(&y).iter().map(number).map(move |b| f64::from(a > b).midpoint(f64::from(a >= b)));
    assert_close(&result["statistic"], list(&x).iter().map(number).flat_map(wins).sum());
    assert_close(&result["pairs"][0]["equivalence"]["p"], number(&stored("below")[2]));
    assert_eq!(result["anova"][0]["df"], json!([1.0, 21.0]));

    let rows: String = (0..9).map(|id| format!("{id},{},{}\n", dose[id], x[id])).collect();
    let result = run(&format!("id,g,y\n{rows}"), "--between g --value y").json();
    assert_close(&result["slope"]["p"], number(&stored("slope")[2]));
}

#[test]
fn designs_that_cannot_be_tested_say_why() {
    let (table, _) = mixed();
    let lacking: Vec<_> = table.lines().filter(|line| !line.contains(",g0,0,")).collect();
    let partial = run(&lacking.join("\n"), MIXED);
    assert_eq!(partial.json()["anova"], json!([]));
    assert!(partial.stderr.contains("no ANOVA, because a combination of levels has no subject"));
    run(&format!("{table}lacking,0,b0,g9,0,0,1\n"), MIXED).refused("no subject in the group \"g9\"");
    run(&table, "--factor a --factor a --value y").refused("different columns");
    run(&table, "--value y").refused("--factor or --between");
}

#[test]
fn items_give_each_pair_the_quasi_f() {
    let case = stored("crossed");
    let rows: String = list(&case["trials"]).iter().map(|t| format!("{},{},{},{}\n", t[0], t[1], t[2], t[3])).collect();
    let result = run(&format!("id,item,cond,y\n{rows}"), "--factor cond --item item --value y").json();
    let (pair, crossed) = (&result["pairs"][0], &result["pairs"][0]["over_items"]);
    assert_close(&crossed["estimate"], number(&pair["mean_difference"]));
    assert_close(&json!(number(&crossed["statistic"]).powi(2)), number(&case["f"][0]));
    assert_eq!(number(&crossed["p"]) < 0.05, number(&crossed["ci"][0]) * number(&crossed["ci"][1]) > 0.0);

    // Cells of unequal size count equally here as in the pair's own difference.
    let table = format!("{}0,0,b0,g0,0,0,50\n", mixed().0);
    for factor in list(&run(&table, &format!("{MIXED} --item item")).json()["factors"]) {
        assert_close(&factor["pairs"][0]["over_items"]["estimate"], number(&factor["pairs"][0]["mean_difference"]));
    }
}

#[test]
fn one_extreme_trial_moves_neither_the_medians_nor_much_the_ratio() {
    let rows: String =
        (1..=6).flat_map(|id| (1..=5).map(move |t| format!("{id},x,{}\n{id},y,{}\n", 2 * t * id, t * id))).collect();
    let table = format!("id,cond,rt\n{rows}").replace("1,y,5\n", "1,y,5000\n");
    let pair = &run(&table, "--factor cond --value rt").json()["pairs"][0];
    assert!(number(&pair["mean_difference"]) < -100.0);
    assert_close(&pair["of_medians"]["mean"], 3.0 * 3.5);
    let ratio = 2.0 / 1000_f64.powf(1.0 / 30.0);
    assert_close(&pair["ratio"]["mean"], ratio);
    assert_close(&run(&table, "--factor cond --value rt --log").json()["pairs"][0]["mean_difference"], ratio.ln());
}

#[test]
fn numeric_levels_get_the_mean_of_the_subjects_slopes() {
    let rows: String =
        (1..=6).flat_map(|id| [1, 2, 8].map(|size| format!("{id},{size},{}\n", 400 + id * size))).collect();
    let slope = &run(&format!("id,size,rt\n{rows}"), "--factor size --value rt").json()["slope"];
    assert_close(&slope["mean"], 3.5);
    assert_close(&slope["p"], 2.0 / 64.0);
    assert!(1.0 < number(&slope["ci"][0]) && number(&slope["ci"][1]) < 6.0);
}

#[test]
fn single_answers_of_yes_and_no_get_cochran_and_mcnemar() {
    let yes = stored("yes");
    let rows: String = (0..20).map(|id| format!("{id},{},{},{}\n", yes[0][id], yes[1][id], yes[2][id])).collect();
    let result = run(&format!("id,c,b,a\n{rows}"), "--wide c --wide b --wide a").json();
    assert_close(&result["cochran"]["p"], number(&stored("cochran")[1]));
    assert_close(&result["pairs"][1]["mcnemar"]["p"], number(&stored("mcnemar")[2]));
    assert_close(&result["pairs"][1]["mcnemar"]["only_b"], number(&stored("mcnemar")[1]));
}

#[test]
fn a_scale_is_scored_with_its_reliability() {
    let ratings = stored("ratings");
    let row = |id: usize| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|question| number(&ratings[question][id]));
        format!("{id},g{},{a},{b},{c},{}\n", id % 2, 10.0 - d)
    };
    let table = format!("id,g,a,b,c,d\n{}12,g0,1,,1,1\n", (0..12).map(row).collect::<String>());
    let scale = "--between g --scale a --scale b --scale c --reversed d";
    let result = run(&table, &format!("{scale} --ends -2 12")).json();
    assert_close(&result["reliability"][0]["alpha"], number(&stored("alpha")[0]));
    let even = list(&ratings).iter().flat_map(|answers| list(answers).iter().step_by(2)).map(number);
    assert_close(&result["levels"][0]["mean"], even.sum::<f64>() / 24.0);
    run(&table, &format!("{scale} --ends 1 2")).refused("expected an answer from 1 to 2");
}

#[test]
fn errors_and_thresholds_are_derived() {
    let table = "id,cond,said,true\na,x,10,13.875\na,x,5,4.125\na,x,5,\na,y,1,1\n";
    for (kind, mean) in [("--error signed", -1.5), ("", 2.375), ("--error log", 1.0)] {
        let result = run(table, &format!("--factor cond --value said --expected true {kind}")).json();
        assert_close(&result["levels"][0]["mean"], mean);
    }
    let rows: String = [9, 9, 7, 5, 7, 7, 5, 3, 3, 5, 3].map(|step| format!("a,x,{step}\na,y,{}\n", 2 * step)).concat();
    for (count, mean) in [(2, 4.0), (9, 5.0)] {
        let result =
            run(&format!("id,cond,ms\n{rows}"), &format!("--factor cond --value ms --reversals {count}")).json();
        assert_close(&result["pairs"][0]["mean_difference"], -mean);
    }
}

#[test]
fn the_report_holds_the_printed_numbers_and_keeps_names_as_text() {
    let dir = TempDir::new().unwrap();
    let (path, out) = (dir.path().join("trials.csv"), dir.path().join("out"));
    fs::write(&path, mixed().0.replace("b1", "<script>&%").replace(",b,", ",<b>/,")).unwrap();
    let options = format!("{} --item item --margin 1 --draws 200 --json", MIXED.replace(" b ", " <b>/ "));
    let printed = Run::of(&format!("compare {{}} --subject id {options} --out {{}}"), &[&path, &out]).json();
    let report = Report::read(&out);
    for (key, value) in printed.as_object().unwrap() {
        assert_eq!(&report.json[key], value);
    }
    for name in ["figures/cells.svg", "figures/factor-2-items.svg", "tables/anova.tex", "tables/factor-4-slope.csv"] {
        assert!(report.files.contains_key(name), "{name}");
    }
    report.says("&lt;script&gt;&amp;%");
    assert!(
        !report.html().contains("<script>") && !report.html().contains("<b>/") && !report.html().contains("Simulated")
    );
}

#[test]
fn the_report_of_a_simulated_export_is_marked() {
    let (export, out) = (Export::of(&quick(6)), TempDir::new().unwrap());
    let command = "compare {} --subject participant --factor leader --value rt_ms --draws 200 --out {}";
    let run = Run::of(command, &[&export.table_path("trials"), out.path()]);
    assert_eq!(run.code, 0, "{}", run.stderr);
    Report::read(out.path()).says("Simulated data");
}
