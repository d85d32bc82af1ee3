//! An export is read however a spreadsheet saved it, and a broken one is refused with its place.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::support::{Export, Simulation, quick, set};

const EXTREMES: [&str; 8] = ["0", "1e-49", "1e-320", "1e50", "1", "1.0000000001", "64", "4294967295"];
const TABLES: [&str; 3] = ["participants", "trials", "questionnaire"];

#[test]
fn an_export_saved_again_by_a_german_spreadsheet_gives_the_same_report() {
    let export = Export::of(&quick(8));
    let original = export.report();
    for table in TABLES {
        let text = fs::read_to_string(export.table_path(table)).unwrap();
        let (header, body) = text.trim_start_matches('\u{feff}').split_once('\n').unwrap();
        let decimal_comma = |line: &str| {
            if line.ends_with('"') { line.replace(',', ";") } else { line.replace(',', ";").replace('.', ",") }
        };
        let body: Vec<_> = body.lines().map(decimal_comma).collect();
        let text = format!(
            "Tabelle 1;;\r\n\r\n{}\r\n{}\r\n;;;\r\n",
            header.replace(',', ";").to_uppercase(),
            body.join("\r\n")
        );
        let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        fs::write(export.table_path(table), utf16).unwrap();
    }
    assert!(original.files == export.report().files);
}

#[test]
fn a_bad_cell_is_refused_with_file_line_and_column() {
    for (table, column, value, cause) in [
        ("trials", "rt_ms", "fast", "expected a number, not \"fast\""),
        ("trials", "rt_ms", "-5", "expected a time of zero or more"),
        ("trials", "rt_ms", "12,5", "expected a number with a decimal point like the others"),
        ("trials", "correct", "", "expected 0 or 1, but the cell is empty"),
        ("trials", "leader", "po", "expected one of \"sl\", \"or\""),
        ("trials", "block", "4000000", "expected a block from 1 to 3000"),
        ("trials", "participant", "P9", "\"P9\" is not in the participants table"),
        ("participants", "participant", "P0001", "\"P0001\" has a second row"),
        ("questionnaire", "value", "6", "expected a rating from 1 to 5"),
    ] {
        let export = Export::of(&quick(2));
        let mut rows = export.rows(table);
        set(&mut rows[1], column, value);
        export.store(table, &rows);
        let refusal = export.refusal();
        assert!(refusal.contains(&format!("{table}_data.csv, line 3, column \"{column}\": {cause}")), "{refusal}");
    }
}

#[test]
fn a_bad_definition_is_refused() {
    for (pointer, value, cause) in [
        ("/format", json!(3), "has format 3, and this program reads up to 2"),
        ("/analysis/alpha", json!(5), "analysis.alpha must be"),
        ("/analysis/bootstrap_draws", json!(1_000_000_000), "bootstrap_draws must be"),
        ("/analysis/interval", json!("wide"), "unknown variant `wide`"),
        ("/questions/0/points", json!(1), "question \"preference\" must have 2 to 101 points"),
        ("/exclusion/drop_flags", json!(["sleepy"]), "there is no column \"flag_sleepy\""),
        ("/design/sizes", json!((1..2000).collect::<Vec<_>>()), "more than 1,000 levels"),
    ] {
        let export = Export::of(&quick(1));
        export.edit_study(|study| *study.pointer_mut(pointer).unwrap() = value);
        assert!(export.refusal().contains(cause), "{}", export.refusal());
    }
}

#[test]
fn doubled_and_lost_rows_do_not_pass_unnoticed() {
    let export = Export::of(&quick(2));
    let rows = export.rows("trials");
    export.store("trials", &[&rows[..], &rows[..1]].concat());
    assert!(export.refusal().contains("trial 1 of \"P0001\" has two rows"));
    export.store("trials", &rows[..100]);
    export.report().says("lacks rows for 1 of the finished participants");
    fs::remove_file(export.table_path("trials")).unwrap();
    assert!(export.refusal().contains("the trials table, study-…_table-trials_data.csv, is missing"));
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let export = Export::of(&quick(20));
    let file = fs::File::options().write(true).open(export.table_path("trials")).unwrap();
    file.set_len((1 << 30) + 1).unwrap();
    assert!(export.refusal().contains("larger than the limit of 1 GiB"));
}

fn small() -> Simulation {
    let mut simulation = quick(3);
    simulation.study["design"]["sizes"] = json!([10]);
    simulation.study["design"]["tasks"] = json!(["label"]);
    simulation
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// A report has no NaN, which reading it checks, and a refusal names its file.
fn assert_reported_or_refused(export: &Export) {
    if let Err(error) = export.try_report(1) {
        assert!(error.to_string().starts_with(export.path().to_str().unwrap()), "{error}");
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn damaged_bytes_never_panic(
        file in 0..4_usize,
        damage in vec((any::<Index>(), 0..6_usize, vec(any::<u8>(), 0..4)), 1..4),
    ) {
        let export = Export::of(&small());
        let path = match TABLES.get(file) {
            Some(table) => export.table_path(table),
            None => export.path().join("study.json"),
        };
        let mut bytes = fs::read(&path).unwrap();
        for (place, length, replacement) in damage {
            let start = place.index(bytes.len());
            bytes.splice(start..(start + length).min(bytes.len()), replacement);
        }
        fs::write(path, bytes).unwrap();
        assert_reported_or_refused(&export);
    }

    #[test]
    fn extreme_numbers_never_panic(
        column in select(vec!["rt_ms", "rt_ms", "rt_ms", "trial", "block", "n"]),
        values in vec(select(&EXTREMES), 1..4),
        every in 1..40_usize,
    ) {
        let export = Export::of(&small());
        let mut rows = export.rows("trials");
        for (row, value) in rows.iter_mut().step_by(every).zip(values.iter().cycle()) {
            set(row, column, value);
        }
        export.store("trials", &rows);
        assert_reported_or_refused(&export);
    }
}

#[test]
fn times_that_lost_their_decimal_point_are_suspected() {
    let export = Export::of(&quick(2));
    export.edit("trials", |row| set(row, "rt_ms", row["rt_ms"].replace('.', "") + "00"));
    export.report().says("may have dropped their decimal points");
}
