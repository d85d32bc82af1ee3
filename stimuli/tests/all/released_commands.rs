//! A script written against release 0.1.0: every flag, JSON key and CSV column of its commands.
//! Add to it with a release; never adapt it to a change.

use std::f64::consts::FRAC_PI_2;

use serde_json::{Value, json};

use crate::folder::Folder;

/// Two features at one place, so that the output lists a perturbation.
const TWINS: &str = r#"{"radius": 100, "features": [
    {"name": "A", "x": 30, "y": 10, "size": 2}, {"name": "B", "x": 30, "y": 10}, {"x": -20, "y": -50, "size": 3}]}"#;

/// Nothing here is found without a flag.
const TABLE: &str = "a,b,c,d\nUlm,48.4,9.9,1\nJena,50.9,11.6,2\nKiel,54.3,10.1,4\n";

/// Asserts that `found` has each key of `like`, at every depth, with a value of the same kind.
#[track_caller]
fn assert_shape(found: &Value, like: &Value) {
    match like {
        Value::Object(keys) => keys.iter().for_each(|(key, like)| {
            assert_shape(found.get(key).unwrap_or_else(|| panic!("no {key} in {found}")), like);
        }),
        Value::Array(items) if items.is_empty() => assert_eq!(found, like),
        Value::Array(items) => assert_shape(&found[0], &items[0]),
        Value::Number(number) => assert!(found.is_number() && found.is_u64() == number.is_u64(), "{found}"),
        _ => assert_eq!(found, like),
    }
}

fn succeed(folder: &Folder, arguments: &str) -> String {
    let outcome = folder.run(arguments);
    assert_eq!(outcome.code, 0, "{arguments}: {}", outcome.stderr);
    outcome.stdout
}

fn line(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&succeed(folder, arguments)).unwrap()
}

#[test]
fn generate_keeps_its_flags_and_keys() {
    let folder = Folder::new();
    for (distribution, labels) in [("u", "uniform"), ("uo", "nonuniform"), ("O", "Nonuniform")] {
        let made = line(&folder, &format!("generate --n 3 --distribution {distribution} --labels {labels} --seed 1"));
        assert_shape(&made, &json!({"radius": 0.5, "features": [{"name": "F0", "x": 0.5, "y": 0.5, "size": 0.5}]}));
        assert_eq!(made["features"][2]["size"] == 1.0, labels == "uniform");
    }
}

#[test]
fn solve_keeps_its_flags_and_keys() {
    let folder = Folder::new();
    folder.write("a.json", TWINS);
    let like = json!({
        "order": [0], "ports": [0.5], "total_length": 0.5, "lower_bound": 0.5, "solve_ms": 0.5, "anchor": 0.5,
        "perturbations": [{"feature": 0, "x": 0.5, "y": 0.5}], "file": "a.json",
        "instance": {"radius": 0.5, "features": [{"name": "A", "x": 0.5, "y": 0.5, "size": 0.5}]},
    });
    for (leader, method) in [("sl", "auto"), ("or", "exact"), ("SL", "heuristic"), ("Or", "paper")] {
        let flags = "--labels uniform --anchor 90 --time-limit 9.5 --memory-limit 64 --svg a.svg --with-instance";
        let solved = line(&folder, &format!("solve a.json --leader {leader} --method {method} {flags}"));
        assert_shape(&solved, &like);
        assert_eq!((&solved["status"], &solved["anchor"]), (&json!("optimal"), &json!(FRAC_PI_2)));
        assert_eq!(folder.read("a.svg").matches("class=\"feature\"").count(), 3);
    }
    let several = folder.run("solve a.json a.json --leader or --labels nonuniform --anchor -90").lines();
    assert!(several.len() == 2 && several[1].get("instance").is_none());
}

#[test]
fn solve_keeps_its_line_and_code_for_no_labeling() {
    let folder = Folder::new();
    let case = crate::optima::cases().into_iter().find(|case| case.optima()[0].1.is_none()).unwrap();
    folder.write("a.json", &json!(case.instance).to_string());
    let outcome = folder.run("solve a.json --leader sl");
    assert_eq!(outcome.code, 3);
    let like = json!({"status": "infeasible", "order": [], "ports": [], "total_length": null, "lower_bound": null});
    assert_shape(&outcome.lines()[0], &like);
}

#[test]
fn solve_and_model_keep_the_flags_that_read_maps() {
    let folder = Folder::new();
    folder.write("a.csv", TABLE);
    for position in ["--lat b --lon c", "--y b --x c"] {
        let flags = format!("a.csv --leader sl --name a {position} --size d --encoding windows-1252");
        let features = &line(&folder, &format!("solve {flags} --with-instance"))["instance"]["features"];
        assert_eq!((&features[2]["name"], &features[2]["size"]), (&json!("Kiel"), &json!(4.0)));
        assert!(features[2]["y"].as_f64() > features[1]["y"].as_f64());
        assert!(succeed(&folder, &format!("model {flags}")).contains("Kiel"));
    }
}

#[test]
fn model_keeps_its_flags_and_variables() {
    let folder = Folder::new();
    folder.write("a.json", TWINS);
    let program = |flags: &str| succeed(&folder, &format!("model a.json --leader {flags}"));
    let plain = program("sl");
    assert!(plain.contains("before_0_1") && plain.contains("port_2"));
    assert_eq!(plain, program("sl --pieces 64 --anchor 0 --labels nonuniform"));
    for flags in ["or", "sl --pieces 8", "sl --anchor -45", "sl --labels uniform"] {
        assert_ne!(plain, program(flags), "{flags}");
    }
}

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::new();
    for command in ["solve", "model"] {
        let outcome = folder.run(&format!("{command} - --leader sl"));
        assert!(outcome.code == 2 && outcome.stderr.contains("empty"), "{}", outcome.stderr);
    }
}

#[test]
fn experiment_keeps_its_flags_and_columns() {
    let folder = Folder::new();
    let printed = succeed(&folder, "experiment --out runs --max-n 5 --replicates 2 --runs 1 --seed 3");
    let table = folder.read(printed.trim());
    let rows: Vec<&str> = table.lines().collect();
    let columns = "instance,n,distribution,replicate,leader,method,status,total_length,lower_bound,solve_ms,seed";
    assert!(printed.trim().ends_with("experiment.csv") && rows[0].starts_with(columns));
    assert_eq!(rows.len() - 1, 3 * 2 * 2 * 3);
    assert!(rows[1].starts_with("u_5_1,5,u,1,sl,exact,optimal,"));
    assert_eq!(rows[1].split(',').nth(10), Some("30050001"));
}
