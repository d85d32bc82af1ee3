//! What all commands have in common: help, version and exit codes.

use tempfile::TempDir;

use crate::support::{Export, Report, Run, quick};

#[test]
fn every_command_has_an_example_and_a_version() {
    for command in ["", "report", "compare", "power", "experiment"] {
        let help = Run::of(&format!("{command} --help"), &[]);
        assert!(help.code == 0 && help.stdout.contains(&format!("\n  orbital-analysis {command}")), "{}", help.stdout);
        assert!(Run::of(&format!("{command} --version"), &[]).stdout.contains(env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn report_writes_what_the_library_writes() {
    let (export, out) = (Export::of(&quick(6)), TempDir::new().unwrap());
    let run = Run::of("report {} --out {}", &[export.path(), out.path()]);
    assert_eq!(run.stdout.trim(), out.path().join("report.html").to_str().unwrap());
    assert!(Report::read(out.path()).files == export.report().files);
}

#[test]
fn bad_input_exits_with_2_and_a_failure_with_1() {
    let (export, empty) = (Export::of(&quick(1)), TempDir::new().unwrap());
    let out = empty.path().join("out");
    Run::of("report {} --out {}", &[empty.path(), &out]).refused("there is no study.json");
    assert!(!out.exists());
    Run::of("compare {}", &[empty.path()]).refused("--subject");
    let run = Run::of("report {} --out {}", &[export.path(), &export.path().join("study.json")]);
    assert!(run.code == 1 && run.stderr.starts_with("error: cannot write"), "{}", run.stderr);
}
