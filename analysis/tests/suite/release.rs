//! What release 0.1.0 promised: its Rust items, the fields of its `results.json` and its files.
//!
//! `fixtures/format-1` holds a simulated export and the `results.json` that this release wrote for it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use orbital_analysis::Error;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Report, list, number};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-1").join(name)
}

#[test]
fn a_program_written_against_the_release_compiles() {
    fn crosses_threads(_: &(impl std::error::Error + Send + Sync + 'static)) {}
    let _: fn() -> ExitCode = orbital_analysis::cli::main;
    let report: fn(&Path, &Path, u64) -> Result<(), Error> = orbital_analysis::report;
    let empty = TempDir::new().unwrap();
    let errors = [
        report(empty.path(), empty.path(), 1).unwrap_err(),
        Error::Input(String::from("bad")),
        Error::Write { path: PathBuf::from("out"), source: io::Error::other("full") },
        Error::Render(String::from("odd")),
    ];
    errors.iter().for_each(crosses_threads);
    let kinds = errors.map(|error| match error {
        Error::Input(_) => "input".to_owned(),
        Error::Write { path, source } => format!("{}: {source}", path.display()),
        Error::Render(message) => message,
        // The released type is not exhaustive.
        _ => unreachable!(),
    });
    assert_eq!(kinds, ["input", "input", "out: full", "odd"]);
}

/// `now` may have more keys than `then`, and nothing else may differ.
fn assert_holds(now: &Value, then: &Value, path: &str) {
    match then {
        Value::Object(fields) => {
            for (key, value) in fields {
                let path = format!("{path}/{key}");
                assert_holds(now.get(key).unwrap_or_else(|| panic!("{path} is gone")), value, &path);
            }
        }
        Value::Array(items) => {
            assert_eq!(list(now).len(), items.len(), "{path}");
            for (index, (now, then)) in list(now).iter().zip(items).enumerate() {
                assert_holds(now, then, &format!("{path}/{index}"));
            }
        }
        Value::Number(_) => {
            assert_eq!(now.is_f64(), then.is_f64(), "{path}");
            // The release gave this t a wrong sign for some data.
            let read =
                |value| if path.ends_with("equivalence/statistic") { number(value).abs() } else { number(value) };
            assert!((read(now) - read(then)).abs() <= 1e-9 * read(then).abs().max(1e-3), "{path}: {now}, was {then}");
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

#[test]
fn every_released_field_keeps_its_value_and_every_file_its_name() {
    let out = TempDir::new().unwrap();
    orbital_analysis::report(&fixture("export"), out.path(), 1).unwrap();
    let report = Report::read(out.path());
    let mut released: Value = serde_json::from_slice(&std::fs::read(fixture("results.json")).unwrap()).unwrap();
    released["analysis_version"] = env!("CARGO_PKG_VERSION").into();
    let files = released.as_object_mut().unwrap().remove("files").unwrap();
    assert_holds(&report.json, &released, "");
    for file in list(&files) {
        assert!(list(&report.json["files"]).contains(file), "{file} is no longer written");
    }

    let headers: Value = serde_json::from_slice(&std::fs::read(fixture("columns.json")).unwrap()).unwrap();
    for (file, columns) in headers.as_object().unwrap() {
        let mut table = csv::Reader::from_path(out.path().join(file)).unwrap();
        let header = table.headers().unwrap();
        for column in list(columns) {
            assert!(header.iter().any(|name| column == name), "{file} has lost the column {column}");
        }
    }
}
