//! `compare` on files as experiment software writes them. All are invented.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, assert_close, number};

fn compare(file: &str, options: &str) -> Run {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs").join(file);
    Run::of(&format!("compare {{}} {options} --draws 100 --json"), &[&path])
}

fn columns(names: &str) -> String {
    let mut words = names.splitn(4, ' ');
    ["--subject", "--factor", "--value", ""].map(|flag| format!("{flag} {}", words.next().unwrap_or(""))).join(" ")
}

/// Subjects, the two means, W and p, as SciPy gives them to six digits for the values behind the file.
#[track_caller]
fn assert_result(run: &Run, expected: [f64; 5]) {
    let json = run.json();
    for (key, expected) in ["/subjects", "/levels/0/mean", "/levels/1/mean", "/statistic", "/p"].iter().zip(expected) {
        let found = number(json.pointer(key).unwrap());
        assert!((found - expected).abs() <= 5e-6 * expected, "{key} is {found}, not {expected}");
    }
}

const LEAST_P: f64 = 2.0 / 256.0;

#[test]
fn each_kind_of_file_gives_its_true_result_and_says_what_was_guessed() {
    let charts = [8.0, 4628.62, 6032.25, 0.0, LEAST_P];
    for (file, names, expected, said) in [
        (
            "joined_swapped.csv",
            "participant load key.rt --where key.corr=1",
            [8.0, 0.545, 0.66425, 0.0, LEAST_P],
            "line 13",
        ),
        ("undefined_level.csv", "participantId chart duration", charts, ""),
        ("undefined_value.csv", "participantId chart duration", charts, ""),
        ("psychopy_none.csv", "participant kind resp.rt", [8.0, 0.57875, 0.700375, 0.0, LEAST_P], ""),
        ("qualtrics_rows.csv", "pid design Q1", [9.0, 2.66667, 4.88889, 0.5, LEAST_P], "line 2, line 3"),
        ("percent.csv", "id aid accuracy", [8.0, 78.0, 83.125, 8.0, 0.195312], "percentages"),
        ("r_row_names.csv", "id hand rt", [8.0, 524.625, 577.375, 6.0, 0.109375], "row name"),
        ("trials.json", "subject cond rt", [6.0, 495.667, 554.0, 6.0, 0.40625], ""),
    ] {
        let run = compare(file, &columns(names));
        assert_result(&run, expected);
        assert!(run.stderr.contains(said) && run.stderr.is_empty() == said.is_empty(), "{file}: {}", run.stderr);
    }
}

#[test]
fn a_time_out_code_is_pointed_out_and_every_remedy_works() {
    let with = |remedy: &str| compare("timeout_minus1.csv", &columns(&format!("worker condition rt {remedy}")));
    assert!(with("").stderr.contains("has -1 in 6 rows") && with("").stderr.contains("add --missing -1"));
    with("--log").refused("-1 has no logarithm; if it stands for no value, add --missing -1");
    for remedy in ["--missing -1", "--missing=-1.0", "--where rt>0", "--where rt!=-1", "--where rt>=621"] {
        assert_result(&with(remedy), [8.0, 653.417, 759.104, 0.0, LEAST_P]);
        assert_eq!(with(remedy).stderr, "");
    }
}

#[test]
fn a_wide_table_is_called_wide_and_the_remedy_works() {
    let remedy = "--wide \"easy\" --wide \"hard\"";
    compare("wide.csv", &columns("id easy hard")).refused("the table is wide");
    compare("wide.csv", &columns("id easy hard")).refused(remedy);
    compare("wide.csv", &columns("id condition rt")).refused(remedy);
    let read = compare("wide.csv", &format!("--subject id {}", remedy.replace('"', "")));
    assert_result(&read, [8.0, 626.475, 672.525, 5.0, 0.078125]);

    let rows: String = (0..50).map(|i| format!("s{i},{},{}\n", 500 + i, 600 + i)).collect();
    Run::on(format!("id,easy,hard\n{rows}"), &format!("compare {{}} {}", columns("id easy hard"))).refused(remedy);
    let long = compare("percent.csv", &columns("id condition accuracy"));
    assert!(long.code == 2 && !long.stderr.contains("wide"), "{}", long.stderr);
}

#[test]
fn conditions_combine_and_read_numbers_as_their_column_does() {
    let table = "id;cond;rt;n>2;note\na;x;0,5;1;ok\na;x;1,250;1;Late\na;x;2,000;0;ok\na;x;NA;0;\na;y;1,250;1;ok\n";
    let run =
        |options: &str| Run::on(table, &format!("compare {{}} {} --json", columns(&format!("id cond rt {options}"))));
    for (options, mean) in [
        ("--where rt<=1.25", 0.875),
        ("--where rt>0,5 --where rt<2", 1.25),
        ("--where rt!=2 --where rt!=0.5", 1.25),
        ("--where rt=1.25 --where rt=2", 1.625),
        ("--where note!=late", 1.25),
        ("--where n>2=1", 0.875),
        ("--missing 2", 0.875),
    ] {
        assert_close(&run(options).json()["levels"][0]["mean"], mean);
    }
    assert!(run("--where note!=early").stderr.contains("!= left nothing out"));
    run("--where rt>9").refused("no row meets the limit \"9\"");
    run("--where rt>slow").refused("expected a number");
    run("--where note>1").refused("line 2, column \"note\": expected a number");
    run("--where rt").refused("put quotes around");
}

#[test]
fn a_word_can_be_made_missing_but_a_number_stays_a_level() {
    let table = "id,cond,rt\na,-1,1\na,-1,timeout\na,-1,-1\na,1,3\na,intro,9\n";
    let command = format!("compare {{}} {} --json", columns("id cond rt"));
    Run::on(table, &command).refused("give it as --missing");
    let result = Run::on(table, &format!("{command} --missing -1 --missing Timeout --missing intro")).json();
    assert_close(&result["pairs"][0]["mean_difference"], -2.0);
    assert_eq!(result["rows_missing"], 3);
}

#[test]
fn several_files_are_each_read_by_their_own_header() {
    let dir = TempDir::new().unwrap();
    let files = [
        ("a.csv", "id,cond,rt\n1,x,0.5\n1,y,0.75\n"),
        ("b.csv", "Title\nRT;extra;Cond;ID\n0,25;q;x;2\n1,5;q;y;2\n"),
        ("c.json", r#"[{"cond":"y","id":3,"rt":2},{"id":3,"rt":1,"cond":"x"}]"#),
        ("d.csv", "id,cond,time\n4,x,1\n4,y,2\n"),
    ];
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| dir.path().join(name)).collect();
    paths.iter().zip(files).for_each(|(path, (_, text))| fs::write(path, text).unwrap());
    let run = |picks: &[usize], names: &str| {
        let command = format!("compare {}{} --json", "{} ".repeat(picks.len()), columns(names));
        Run::of(&command, &picks.iter().map(|&pick| paths[pick].as_path()).collect::<Vec<_>>())
    };
    let difference = |json: Value| number(&json["pairs"][0]["mean_difference"]);
    assert!((difference(run(&[0, 1, 2], "id cond rt").json()) + 2.5 / 3.0).abs() < 1e-12);
    assert_eq!(run(&[0, 1, 2], "@file cond rt").json(), run(&[0, 1, 2], "id cond rt").json());
    // A condition need only be met in one of them.
    assert_eq!(difference(run(&[0, 1, 2], "id cond rt --where id=2").json()), -1.25);
    run(&[0, 3], "id cond rt").refused("d.csv: there is no column \"rt\"");
    run(&[0, 1, 0], "id cond rt").refused("a.csv: the file is named twice");
}
