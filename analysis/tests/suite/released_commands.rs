//! The flags and JSON fields of version 0.1 keep working. The fixtures are what that version
//! printed: never edit them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Export, Run, list, number, quick};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/commands-0.1").join(name)
}

fn read(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// Every field of `old` is in `new`, with its type and value.
#[track_caller]
fn assert_kept(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old {
                assert!(new.contains_key(key), "{path}/{key} is gone");
                assert_kept(old, &new[key], &format!("{path}/{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_kept(old, new, path));
        }
        _ if old.is_f64() && new.is_f64() => {
            assert!((number(old) - number(new)).abs() <= 1e-9 * number(old).abs(), "{path}: {old} became {new}");
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn compare_and_power_print_what_they_did() {
    let cases = fs::read_to_string(fixture("printed.jsonl")).unwrap();
    assert_eq!(cases.lines().count(), 7);
    for case in cases.lines() {
        let (command, old): (String, Value) = serde_json::from_str(case).unwrap();
        assert_kept(&old, &Run::of(&command, &[&fixture("trials.csv")]).json(), &command);
    }
}

#[test]
fn experiment_writes_what_it_did() {
    let out = TempDir::new().unwrap();
    let run = Run::of("experiment {} --out {} --seed 2", &[&fixture("runs.csv"), out.path()]);
    assert_eq!(Path::new(run.stdout.trim_end()), out.path().join("report.html"), "{}", run.stderr);
    let (mut old, new) = (read(&fixture("experiment.json")), read(&out.path().join("results.json")));
    for file in list(&old["files"]) {
        assert!(list(&new["files"]).contains(file) && out.path().join(file.as_str().unwrap()).is_file(), "{file}");
    }
    old["files"] = new["files"].clone();
    old["analysis_version"] = env!("CARGO_PKG_VERSION").into();
    assert_kept(&old, &new, "");
}

#[test]
fn report_and_power_take_an_export_as_they_did() {
    let (export, out) = (Export::of(&quick(8)), TempDir::new().unwrap());
    let run = Run::of("report {} --out {} --seed 7", &[export.path(), out.path()]);
    assert_eq!(Path::new(run.stdout.trim_end()), out.path().join("report.html"), "{}", run.stderr);
    let results = read(&out.path().join("results.json"));
    assert_eq!(results, export.try_report(7).unwrap().json);
    for (flag, key) in [("", "time"), ("time", "time"), ("seconds", "seconds"), ("accuracy", "accuracy")] {
        let flag = if flag.is_empty() { String::new() } else { format!("--measure {flag}") };
        let command = format!("power --pilot {{}} {flag} --effect 0.05 --participants 20 --runs 100 --json");
        let effect = &results["overall"][key]["difference"]["mean"];
        let old = json!({"pilot": {"kind": "simulated", "participants": 8, "effect": effect}});
        assert_kept(&old, &Run::of(&command, &[export.path()]).json(), &command);
    }
}
