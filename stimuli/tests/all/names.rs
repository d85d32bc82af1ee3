//! Names in figures: whole where there is room, apart where there is not, and in any script.

use std::collections::BTreeSet;

use orbital_stimuli::{Distribution, Instance, Labels, Leader, Orientation, generate, read_points};
use proptest::prelude::*;

use crate::figures::{drawn, drawn_with};
use crate::picture::{holds_its_lines, labels, number, texts};
use crate::{between, lettering, seeded};

fn map(names: &[&str]) -> Instance {
    let row = |(k, name): (usize, &&str)| format!("{name},{},{}\n", k * 37 % 101, k * k % 89);
    let rows: String = names.iter().enumerate().map(row).collect();
    read_points("map", format!("name,x,y\n{rows}").as_bytes()).unwrap().instance
}

fn fixture(name: &str) -> Instance {
    let path = format!("{}/tests/fixtures/names/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    read_points(name, &std::fs::read(path).unwrap()).unwrap().instance
}

fn named(names: impl IntoIterator<Item = String>) -> Instance {
    let names: Vec<String> = names.into_iter().collect();
    let mut instance = generate(names.len(), Distribution::U, Labels::Uniform, 1).unwrap();
    instance.features.iter_mut().zip(names).for_each(|(feature, name)| feature.name = name);
    instance
}

fn squeezed(text: &str) -> String {
    text.replace([' ', '-'], "")
}

#[test]
fn long_names_are_wrapped_whole() {
    let names = [
        "Museum of the History of Clocks and Watches",
        "Zoo",
        "市立さくら公園インフォメーションセンター",
        "Нижний Новгород",
    ];
    let figure = drawn(&map(&names.repeat(4)), Leader::Or);
    assert_eq!(figure.warnings, [""; 0]);
    for (label, name) in between(&figure.svg, "<g class=\"label\"", "</g>").into_iter().zip(names) {
        assert_eq!(lettering(label).replace(' ', ""), name.replace(' ', ""));
    }
}

#[test]
fn among_many_labels_names_run_across_the_ring() {
    let figure = drawn(&generate(150, Distribution::U, Labels::Uniform, 1).unwrap(), Leader::Sl);
    assert_eq!(figure.warnings, [""; 0]);
    assert!(figure.svg.contains(">F149</text>"));
}

#[test]
fn many_long_names_get_more_lines_and_a_wider_ring() {
    for instance in ["long_names_40", "across_cut_44", "rtl_cut_arabic"].map(fixture) {
        let figure = drawn(&instance, Leader::Or);
        let font_px = number(&figure.svg, "font-size").unwrap();
        assert!(figure.warnings.is_empty() && font_px >= 7.5, "{:?}", figure.warnings);
        for (label, feature) in labels(&figure.svg).into_iter().zip(&instance.features) {
            assert_eq!(squeezed(&lettering(label)), squeezed(&feature.name));
            assert!(!feature.name.is_ascii() || !label.contains(" x=") || holds_its_lines(label, font_px));
        }
    }
}

#[test]
fn upright_names_are_whole_and_inside_their_labels() {
    let london = read_points("london.csv", include_bytes!("../../data/london.csv")).unwrap().instance;
    for instance in [london, fixture("long_names_40")] {
        let figure = drawn_with(&instance, |options| options.orientation = Orientation::Upright);
        let font_px = number(&figure.svg, "font-size").unwrap();
        assert!(figure.warnings.is_empty() && !figure.svg.contains("rotate("), "{:?}", figure.warnings);
        assert!(labels(&figure.svg).into_iter().all(|label| holds_its_lines(label, font_px)));
    }
}

#[test]
fn a_word_is_broken_before_it_is_cut() {
    let names = ["Bangor"; 15].into_iter().chain(["Donaudampfschifffahrtsgesellschaft"]);
    let figure = drawn(&named(names.map(String::from)), Leader::Sl);
    let shown = lettering(labels(&figure.svg)[15]);
    assert!(figure.warnings.is_empty() && shown.contains('-'), "{shown}");
    assert_eq!(squeezed(&shown), "Donaudampfschifffahrtsgesellschaft");
}

#[test]
fn a_name_that_cannot_fit_is_shortened_visibly_with_a_warning() {
    let long = "X".repeat(200);
    let figure = drawn(&named(["Bangor"; 15].map(String::from).into_iter().chain([long.clone()])), Leader::Sl);
    let label = labels(&figure.svg)[15];
    let shown = lettering(label);
    assert!(shown.len() > 8 && long.starts_with(shown.strip_suffix('…').unwrap()));
    assert!(label.contains(&format!("<title>{long}</title>")));
    assert_eq!(figure.warnings, [format!("\"{long}\" does not fit its label and is shown as \"{shown}\".")]);
}

#[test]
fn cut_names_keep_the_part_in_which_they_differ() {
    let common = "Community Primary and Secondary School of the Northern District of the Old Town of Example";
    let kinds: [&dyn Fn(usize) -> String; 3] = [
        &|k| format!("{common} No. {k}"),
        &|k| format!("{common} Wing {} of {common}, Room {}", k / 10, k % 10),
        &|k| format!("{}{k}", "市立図書館".repeat(10)),
    ];
    for name in kinds {
        let figure = drawn(&named((0..120).map(name)), Leader::Sl);
        let shown: BTreeSet<String> = labels(&figure.svg).into_iter().map(lettering).collect();
        assert_eq!(shown.len(), 120, "{shown:?}");
        assert!(figure.warnings.last().unwrap().ends_with("try --per-page 20."));
    }
}

#[test]
fn text_too_small_to_read_points_to_pages() {
    let figure = drawn(&generate(300, Distribution::U, Labels::Uniform, 1).unwrap(), Leader::Sl);
    assert_eq!(figure.warnings, ["300 names are too small to read. Pages give each more room: try --per-page 20."]);
}

/// The pieces of a one-line name along the ring, from left to right: a `<` marks those set from
/// right to left, in which a viewer mirrors brackets.
fn as_seen(label: &str) -> String {
    let mut pieces = texts(label);
    let rightwards = |(attributes, _): &(&str, &str)| {
        -number(attributes, "y").unwrap().signum() * number(attributes, "transform").unwrap()
    };
    pieces.sort_by(|a, b| rightwards(a).total_cmp(&rightwards(b)));
    pieces
        .iter()
        .map(|(attributes, text)| format!("{}{text}", if attributes.contains("rtl") { "<" } else { "" }))
        .collect()
}

#[test]
fn mixed_directions_are_set_in_their_visual_order() {
    let cases = [
        ("בית (ישן)", "<)<ישן<(< <בית"),
        ("מלון Blue Lake", "Blue Lake< <מלון"),
        ("Cafe בית ספר 12", "Cafe 12< <ספר< <בית"),
        ("شارع 26 يوليو", "<يوليو< 26< <شارع"),
    ];
    let svg = drawn(&named(cases.map(|(name, _)| name.to_owned())), Leader::Sl).svg;
    assert_eq!(labels(&svg).into_iter().map(as_seen).collect::<Vec<_>>(), cases.map(|(_, seen)| seen));
}

#[test]
fn a_cut_right_to_left_name_ends_at_its_left() {
    let svg = drawn(&named((0..100).map(|k| format!("{k} {}", "المكتبة العامة ".repeat(12)))), Leader::Sl).svg;
    assert!(
        texts(&svg).iter().all(|(attributes, text)| attributes.contains("direction=\"rtl\"") && text.ends_with('…'))
    );
}

#[test]
fn thai_and_tamil_syllables_have_room_for_their_vowel_signs() {
    // Widths in ems of น้ำ and of கோ in Noto Sans, as Chromium measures them.
    let svg = drawn(&named(["น้ำน้ำน้ำ", "கோகோகோ"].map(String::from)), Leader::Sl).svg;
    let font_px = number(&svg, "font-size").unwrap();
    for (label, ems) in labels(&svg).into_iter().zip([1.02, 2.19]) {
        let pieces = texts(label);
        let [first, second] = [0, 1].map(|k| number(pieces[k].0, "transform").unwrap().to_radians());
        let (step, held_to) = ((first - second).abs() * 230.0, number(pieces[0].0, "textLength").unwrap());
        assert!(pieces.len() == 3 && (step / font_px - ems).abs() < 0.05 && held_to < step + 0.1, "{step} {pieces:?}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_names_are_shown_whole_or_with_a_warning(
        names in prop::collection::vec("\\PC{0,30}|[a-hא-ה(ก-ฮเำ้ க்ோ…-]{0,90}", 1..30),
        upright: bool,
    ) {
        let orientation = if upright { Orientation::Upright } else { Orientation::Along };
        let figure = drawn_with(&named(names), |options| options.orientation = orientation);
        let letters = |text: &str| {
            let mut letters: Vec<char> = squeezed(text).chars().collect();
            letters.sort_unstable();
            letters
        };
        let changed = |label: &&str| letters(&lettering(label)) != letters(between(label, "<title>", "</title>")[0]);
        let warned = figure.warnings.iter().filter(|warning| warning.contains("does not fit")).count();
        prop_assert!(labels(&figure.svg).into_iter().filter(changed).count() <= warned && !figure.svg.contains("\"NaN"));
    }
}
