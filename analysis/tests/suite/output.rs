//! The files of a report: reproducible, self-contained, marked, and safe with any text.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Export, Report, assert_close, quick, set};

#[test]
fn the_same_export_and_seed_give_the_same_bytes_in_any_row_order() {
    let export = Export::of(&quick(12));
    let first = export.report();
    for table in ["participants", "trials", "questionnaire"] {
        export.store(table, &export.rows(table).into_iter().rev().collect::<Vec<_>>());
    }
    assert!(first.files == export.report().files);
    let other = export.try_report(2).unwrap();
    let [first, other] = [&first, &other].map(|report| &report.json["overall"]["time"]);
    assert_ne!(first["difference"]["ci"], other["difference"]["ci"]);
    assert_eq!(first["wilcoxon"], other["wilcoxon"]);
}

#[test]
fn the_page_has_its_sections_in_order_and_requests_nothing() {
    let report = Export::of(&quick(12)).report();
    let sections: Vec<_> = report.html().split("<h2 id=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    let expected = "findings sentences-for-a-paper stimuli beside-the-paper accuracy response-time \
        between-classes ratings free-text participants demographics data-quality methods";
    assert_eq!(sections.join(" "), expected);
    for request in ["<script", "src=", "url(", "@import", "href=\"http", "<img"] {
        assert!(!report.html().contains(request), "{request}");
    }
    for (_, svg) in report.ending_in(".svg") {
        report.says(svg);
    }
}

#[test]
fn tables_hold_the_numbers_of_the_json_unrounded() {
    let report = Export::of(&quick(12)).report();
    let mut reader = csv::Reader::from_reader(report.files["tables/response-time.csv"].as_bytes());
    let first: crate::support::Row = reader.deserialize().next().unwrap().unwrap();
    let time = &report.json["overall"]["time"];
    assert_close(&time["difference"]["ci"][1], first["OR − SL, CI high"].parse().unwrap());
    assert_close(&time["wilcoxon"]["p"], first["p"].parse().unwrap());
}

#[test]
fn data_that_are_not_live_are_marked_in_every_file() {
    let export = Export::of(&quick(8));
    for kind in ["simulated", "pilot", "live"] {
        export.edit_study(|study| study["kind"] = kind.into());
        export.edit("participants", |row| set(row, "kind", kind));
        export.edit("questionnaire", |row| set(row, "value", 3));
        let report = export.report();
        assert!(report.ending_in(".svg").len() >= 8);
        for (name, text) in &report.files {
            let marks = ["simulated", "pilot"].map(|mark| text.to_lowercase().contains(mark));
            assert_eq!(marks, [kind == "simulated", kind == "pilot"], "{name} of {kind} data");
        }
    }
}

#[test]
fn markup_formulas_and_latex_stay_text() {
    const TEXT: &str = "=1+1 <script>alert(1)</script> & \\input{x} 100%";
    let mut simulation = quick(8);
    simulation.study["title"] = TEXT.into();
    simulation.study["questions"] = json!([
        {"id": "../../<b>\u{1}", "stage": "questionnaire", "kind": "likert",
         "prompt": TEXT, "points": 5, "low": "<script>", "per_variant": true},
        {"id": "CON", "stage": "questionnaire", "kind": "text", "prompt": TEXT},
        {"id": "con", "stage": "demographics", "kind": "choice", "prompt": TEXT, "options": [TEXT]},
    ]);
    let export = Export::of(&simulation);
    let mut answers = export.rows("questionnaire");
    answers.retain(|row| row["question"] != "CON");
    let mut comment = answers.last().unwrap().clone();
    set(&mut comment, "question", "CON");
    set(&mut comment, "value", format!("'{TEXT}"));
    answers.push(comment);
    export.store("questionnaire", &answers);

    let report = export.report();
    report.says("<p dir=\"auto\">=1+1 &lt;script&gt;alert(1)&lt;/script&gt; &amp; \\input{x} 100%</p>");
    assert_eq!(report.json["questions"][1]["groups"][0]["texts"][0]["text"], TEXT);
    assert!(report.files["tables/question-2-con.csv"].contains(&format!(",'{TEXT},")));
    assert!(report.files["tables/question-2-con.tex"].contains(r"\& \textbackslash{}input\{x\} 100\%"));
    for (name, text) in &report.files {
        assert!(name.matches(['/', '.']).count() <= 2 && !name.contains('<'), "{name}");
        let forbidden: &[&str] = match name.rsplit('.').next() {
            Some("html" | "svg") => &["<script", "<b>\u{1}", "\u{1}"],
            Some("R") => &["\\input"],
            Some("tex") => &["\\input"],
            Some("csv") => &[",=", "\n=", "\"="],
            _ => &[],
        };
        assert!(!forbidden.iter().any(|markup| text.contains(markup)), "{name}");
    }
}

#[test]
fn a_new_report_replaces_the_old_ones_files_and_no_others() {
    let out = TempDir::new().unwrap();
    orbital_analysis::report(Export::of(&quick(8)).path(), out.path(), 1).unwrap();
    fs::write(out.path().join("figures/mine.svg"), "").unwrap();
    orbital_analysis::report(Export::of(&quick(0)).path(), out.path(), 1).unwrap();
    let figures: Vec<_> =
        out.path().join("figures").read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert_eq!(figures, ["mine.svg"]);
    assert_eq!(Report::read(out.path()).json["flow"]["analysed"], 0);
}
