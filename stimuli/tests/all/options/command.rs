//! The options on the command line.

use std::fs;

use orbital_stimuli::{Instance, Labeling};
use serde_json::Value;

use super::picture::Picture;
use crate::{between, folder::Folder, lettering};

const TOWNS: &str = "name,x,y,people\nUlm,0,1,120\nJena,4,5,110\nKiel,1,9,240\nBonn,-4,4,330\nHof,5,2,45\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.json", &folder.run("generate --n 14 --distribution uo --seed 4").stdout);
    folder.write("towns.csv", TOWNS);
    folder
}

fn picture(line: &Value) -> Picture {
    let instance: Instance = serde_json::from_value(line["instance"].clone()).unwrap();
    Picture::checked(&instance, &serde_json::from_value::<Labeling>(line.clone()).unwrap())
}

#[test]
fn an_output_with_its_instance_can_be_solved_again() {
    let folder = folder();
    let first = folder.run("solve towns.csv --leader or --with-instance");
    folder.write("towns.json", &first.stdout);
    let again = folder.run("solve towns.json --leader or --with-instance");
    assert_eq!((again.code, again.stderr.as_str()), (0, ""));
    for key in ["instance", "order"] {
        assert!(!first.lines()[0][key].is_null() && again.lines()[0][key] == first.lines()[0][key], "{key}");
    }
}

#[test]
fn tracks_clearance_and_the_best_anchor_are_printed_and_drawn() {
    let folder = folder();
    let solved = folder.run("solve a.json --leader ROR --clearance 4 --anchor best --with-instance --svg a.svg");
    assert_eq!((solved.code, solved.stderr.as_str()), (0, ""));
    let line = &solved.lines()[0];
    assert!(picture(line).least_clearance() >= 4.0 && line["least_clearance_px"].as_f64() >= Some(4.0));
    assert!(line["leader"] == "ror" && line["tracks"][13].is_f64());
    assert_eq!(folder.read("a.svg").matches("class=\"leader\"").count(), 14);

    let degrees = line["anchor"].as_f64().unwrap().to_degrees();
    let again = folder.run(&format!("solve a.json --leader ror --clearance 4 --anchor {degrees:.2}"));
    assert_eq!(again.lines()[0]["tracks"], line["tracks"]);
}

#[test]
fn each_page_has_a_line_and_a_picture() {
    let folder = folder();
    let solved = folder.run("solve a.json --leader sl --per-page 5 --with-instance --svg map.svg");
    assert_eq!((solved.code, solved.lines().len()), (0, 3));
    for (line, number) in solved.lines().iter().zip(1..) {
        assert!(line["page"] == number && line["pages"] == 3);
        assert_eq!(line["instance"]["features"][1]["name"], format!("F{}", line["features"][1]));
        let (count, svg) = (picture(line).ports.len(), folder.read(&format!("map-{number}.svg")));
        assert_eq!(
            [count, 14 - count],
            ["leader", "other"].map(|class| svg.matches(&format!("class=\"{class}\"")).count())
        );
        assert!(lettering(&svg).replace(' ', "").contains(&format!("{number}/3")));
    }
}

#[test]
fn a_previous_labeling_is_kept_however_it_was_saved() {
    let folder = folder();
    let first = folder.run("solve a.json --leader or --anchor 40 --with-instance");
    let pretty = serde_json::to_string_pretty(&first.lines()[0]).unwrap();
    let utf16: Vec<u8> = format!("\u{feff}{pretty}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [first.stdout.as_bytes(), &utf16] {
        fs::write(folder.path("first.json"), bytes).unwrap();
        let line = &folder.run("solve a.json --leader or --previous first.json --slack 9").lines()[0];
        assert_eq!((&line["ports"], &line["status"]), (&first.lines()[0]["ports"], &"optimal".into()));
        assert!(line["mean_jump_px"].as_f64().unwrap() < 1e-9);
    }
    let fixed = &folder.run("solve a.json --leader or --previous first.json --anchor 0").lines()[0];
    assert!(fixed["anchor"] == 0.0 && fixed["mean_jump_px"].as_f64() > Some(1.0));
}

#[test]
fn a_theme_a_background_and_upright_text_reach_the_figure() {
    let folder = folder();
    folder.write("river.geojson", r#"{"type": "LineString", "coordinates": [[-20, 3], [20, 6]]}"#);
    let flags = "--thematic people --background river.geojson --orientation upright --with-instance --svg a.svg";
    let solved = folder.run(&format!("solve towns.csv --leader or {flags}"));
    assert_eq!(solved.code, 0, "{}", solved.stderr);
    let features = &solved.lines()[0]["instance"]["features"];
    assert_eq!(features[2]["size"].as_f64().unwrap(), 2.0 * features[0]["size"].as_f64().unwrap());
    let svg = folder.read("a.svg");
    assert!(svg.contains("class=\"legend\"") && between(&svg, "class=\"background\"", "</g>")[0].contains("<path"));
    folder.run(&format!("solve towns.csv --leader or {}", flags.replace("upright", "along")));
    assert_ne!(folder.read("a.svg"), svg);
}

#[test]
fn the_web_page_has_a_picture_for_each_ring_and_keeps_names_as_text() {
    let folder = folder();
    folder.write("towns.csv", &TOWNS.replace("Ulm", "</script><!--"));
    assert_eq!(folder.run("solve towns.csv --leader ror --per-page 3 --html a.html").code, 0);
    let html = folder.read("a.html");
    let atlas: Value = serde_json::from_str(between(&html, "id=\"atlas\">", "</script>")[0]).unwrap();
    let rings = atlas["views"].as_array().unwrap().iter().flat_map(|view| view["pages"].as_array().unwrap());
    let sizes: Vec<usize> = rings.map(|features| features.as_array().unwrap().len()).collect();
    let pictures = between(&html, "class=\"ring\">", "</script>");
    assert!(sizes.len() > 50 && sizes.iter().all(|size| (1..=3).contains(size)) && !html.contains("<!--"));
    assert!(pictures.iter().map(|svg| svg.matches("class=\"leader\"").count()).eq(sizes));
}

#[test]
fn flags_that_do_not_go_together_are_refused_with_the_reason() {
    let folder = folder();
    folder.write("bare.json", &folder.run("solve a.json --leader sl").stdout);
    folder.write("one.json", &folder.run("solve a.json --leader sl --with-instance").stdout);
    folder.write("pages.json", &folder.run("solve a.json --leader sl --per-page 7 --with-instance").stdout);
    folder.write("empty.json", "");
    folder.write("map-2.csv", TOWNS);
    for (arguments, message) in [
        ("a.json --anchor north", "or the word best"),
        ("a.json --clearance -1", "not from 0 to 100"),
        ("a.json --clearance 3 --method paper", "paper's heuristic"),
        ("a.json --per-page 0", "at least one"),
        ("a.json --per-page 5 --anchor best", "beside the gap"),
        ("a.json --per-page 5 --previous one.json", "may change its page"),
        ("a.json --slack 3", "--previous"),
        ("a.json --previous one.json --slack 101", "0 to 100 percent"),
        ("a.json --previous bare.json", "with --with-instance"),
        ("a.json --previous pages.json", "holds 2 labelings"),
        ("a.json --previous empty.json", "it is empty"),
        ("a.json --previous towns.csv", "not the output of solve"),
        ("a.json --previous none.json", "cannot read none.json"),
        ("a.json --previous one.json --html one.json", "the input file"),
        ("map-2.csv --per-page 3 --svg map.csv", "the input file"),
        ("a.json a.json --html a.html", "one file"),
        ("a.json --html a.out --svg a.out", "the same file"),
        ("towns.csv --thematic people --per-page 3", "would not compare"),
        ("towns.csv --thematic people --labels uniform", "shows its value"),
        ("towns.csv --thematic people --size people", "cannot be used with"),
        ("towns.csv --thematic area", "\"area\""),
    ] {
        let outcome = folder.run(&format!("solve --leader sl {arguments}"));
        assert!(outcome.code == 2 && outcome.stderr.contains(message), "{arguments}: {}", outcome.stderr);
    }
    assert_eq!(folder.run("model a.json --leader ror").code, 2);
}
