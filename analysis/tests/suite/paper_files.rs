//! Figures and tables as a paper needs them. `benchmarks/analysis/check_paper.py` runs them through LaTeX.

use std::collections::BTreeMap;

use serde_json::json;

use crate::support::{Export, quick};

/// The size of each piece of text in a PDF, and how far from the left it starts, in points.
fn texts(pdf: &str) -> Vec<(f64, f64)> {
    let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
    let scale = numbers(pdf.lines().find(|line| line.ends_with(" cm")).unwrap())[0];
    let matrices = pdf.lines().filter(|line| line.ends_with(" Tm")).map(numbers);
    matrices.map(|m| (scale * m[2].hypot(m[3]), scale * m[4])).collect()
}

/// The letters that a PDF's fonts map back to.
fn letters(pdf: &str) -> String {
    let pairs: BTreeMap<_, _> =
        pdf.lines().filter_map(|line| line.strip_suffix('>')?.split_once("> <")).map(|(a, b)| (b, a)).collect();
    pairs.keys().filter_map(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)).collect()
}

#[test]
fn every_figure_is_also_a_pdf_for_one_column() {
    let report = Export::of(&quick(12)).report();
    for (name, _) in report.ending_in(".svg") {
        let pdf = &report.files[&name.replace(".svg", ".pdf")];
        assert!(pdf.contains("/MediaBox [0 0 240 ") && pdf.contains("/FontFile2"), "{name}");
        let texts = texts(pdf);
        assert!(texts.len() > 5, "{name}");
        // The title would be the only text of more than 9 points.
        assert!(
            texts.iter().all(|&(size, x)| (7.6..9.0).contains(&size) && (0.0..240.0).contains(&x)),
            "{name}: {texts:?}"
        );
    }
}

#[test]
fn other_alphabets_reach_the_pdf_and_pass_through_latex() {
    let mut simulation = quick(8);
    simulation.study["questions"] = json!([{"id": "ease", "stage": "questionnaire", "kind": "likert", "per_variant": true,
        "prompt": "Łatwość α Жук", "points": 5, "low": "Жук", "high": "łatwo"},
        {"id": "gender", "stage": "demographics", "kind": "choice", "prompt": "Which?", "options": ["Łatwość α Жук"]}]);
    let report = Export::of(&simulation).report();
    let letters = letters(&report.files["figures/question-1-ease.pdf"]);
    assert!("Жукł".chars().all(|letter| letters.contains(letter)), "{letters}");
    assert!(report.ending_in(".tex").iter().any(|(_, tex)| tex.contains(r"Łatwość $\alpha$ \unitext{Жук}{Zhuk}")));
    assert!(report.files["figures/question-1-ease.svg"].contains("half of the 3s on each side"));
}

#[test]
fn tables_are_floats_and_long_ones_come_in_parts() {
    let mut simulation = quick(8);
    let options: Vec<String> = (1..=90).map(|number| format!("Country {number}")).collect();
    simulation.study["questions"] =
        json!([{"id": "home", "stage": "demographics", "kind": "choice", "prompt": "Where?", "options": options}]);
    let report = Export::of(&simulation).report();
    assert!(report.ending_in(".tex").iter().any(|(_, tex)| tex.contains("continued") && tex.contains("Country 90")));
    for (name, tex) in report.ending_in(".tex") {
        assert!(
            tex.contains("\\begin{table") && !tex.contains("longtable") && tex.matches("\\label").count() == 1,
            "{name}"
        );
        assert!(tex.split("\\toprule").all(|part| part.matches("\\\\\n").count() < 50), "{name}");
    }
}

#[test]
fn accuracy_is_counted_and_time_is_smoothed() {
    let report = Export::of(&quick(24)).report();
    let violins = |name: &str| report.files[name].matches("<polygon").count();
    assert_eq!(violins("figures/accuracy.svg"), 0);
    assert!(violins("figures/response-time.svg") > 0);
    report.says("each is a line whose length shows how many people have it");
}
