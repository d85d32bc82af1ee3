//! Figures for print.

use orbital_stimuli::{Distribution, Figure, Instance, Labels, Leader, Options, figure, generate, read_points, solve};

use crate::{between, instance, lettering};

fn drawn(instance: &Instance, leader: Leader) -> Figure {
    figure(instance, leader, &solve(instance, leader, &Options::default()).unwrap()).unwrap()
}

fn map(names: &[&str]) -> Instance {
    let row = |(k, name): (usize, &&str)| format!("{name},{},{}\n", k * 37 % 101, k * k % 89);
    let rows: String = names.iter().enumerate().map(row).collect();
    read_points("map", format!("name,x,y\n{rows}").as_bytes()).unwrap().instance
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
fn a_name_that_cannot_fit_is_shortened_visibly_with_a_warning() {
    let long = "Llanfairpwllgwyngyllgogerychwyrndrobwll";
    let mut names = vec!["Bangor"; 15];
    names.push(long);
    let figure = drawn(&map(&names).with_labels(Labels::Uniform), Leader::Sl);
    let label = between(&figure.svg, "<g class=\"label\"", "</g>")[15];
    let shown = lettering(label);
    assert!(shown.len() > 10 && long.starts_with(shown.strip_suffix('…').unwrap()));
    assert!(label.contains(&format!("<title>{long}</title>")));
    assert_eq!(figure.warnings, [format!("\"{long}\" does not fit its label and is shown as \"{shown}\".")]);
}

#[test]
fn among_many_labels_names_run_across_the_ring() {
    let figure = drawn(&generate(150, Distribution::U, Labels::Uniform, 1).unwrap(), Leader::Sl);
    assert_eq!(figure.warnings, [""; 0]);
    assert!(figure.svg.contains(">F149</text>"));
}

#[test]
fn names_stay_text() {
    let mut instance = instance(&[(10.0, 20.0, 1.0)]);
    instance.features[0].name = "</title><script>\"&\u{0}\u{ffff}".into();
    let svg = drawn(&instance, Leader::Sl).svg;
    assert!(svg.contains("<title>&lt;/title&gt;&lt;script&gt;&quot;&amp;  </title>"));
    assert!(!svg.contains("<script") && !svg.contains(['\0', '\u{ffff}']));
}

#[test]
fn an_or_leader_takes_the_shorter_way_to_its_port() {
    // From the top, counter-clockwise on the screen to the left, and out to the boundary.
    let svg = drawn(&instance(&[(0.0, 100.0, 1.0)]), Leader::Or).svg;
    assert_eq!(between(&svg, "class=\"leader\" d=\"", "\""), ["M0 -110A110 110 0 0 0 -110 0L-220 0"]);
    assert!(svg.starts_with("<?xml") && svg.contains("src:url(data:font/woff2;base64,d09GMg"));
}
