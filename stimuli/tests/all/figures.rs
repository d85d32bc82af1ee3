//! Figures for print.

use std::f64::consts::PI;

use orbital_stimuli::{
    Background, Distribution, Figure, FigureOptions, Instance, LabelRequest, Labels, Leader, Options, PageNumber,
    Route, Theme, figure, figure_series, figure_with, generate, label, solve,
};

use crate::picture::{Path, labels, number, paths, radius, texts};
use crate::{between, instance};

pub fn drawn(instance: &Instance, leader: Leader) -> Figure {
    figure(instance, leader, &solve(instance, leader, &Options::default()).unwrap()).unwrap()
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

pub fn drawn_with(instance: &Instance, change: impl FnOnce(&mut FigureOptions)) -> Figure {
    let mut options = FigureOptions::default();
    change(&mut options);
    figure_with(instance, &label(instance, &LabelRequest::new(Route::Sl)).unwrap(), &options).unwrap()
}

fn map_of(background: Background) -> String {
    let svg = drawn_with(&instance(&[(0.0, 100.0, 1.0)]), |options| options.background = Some(background)).svg;
    between(&svg, "class=\"background\"", "class=\"leader\"")[0].to_owned()
}

#[test]
fn a_background_is_cut_at_the_boundary_and_keeps_its_holes() {
    let square = |x: f64, y: f64, side: f64| vec![(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)];
    let mut background = Background::default();
    background.areas = vec![vec![square(0.0, 0.0, 1e6), square(50.0, 50.0, 20.0)], vec![square(300.0, 300.0, 9.0)]];
    background.lines = vec![vec![(-1e5, 120.0), (1e5, 120.0), (f64::NAN, 0.0), (1e5, -120.0), (0.0, -120.0)], vec![]];
    let map = map_of(background);
    let parts = |path: usize| between(&map, " d=\"", "\"")[path].split('M').skip(1).map(Path::new).collect::<Vec<_>>();
    let area = |path: &Path| {
        let edges = path.corners.iter().zip(path.corners.iter().cycle().skip(1));
        edges.map(|(a, b)| a.0 * b.1 - a.1 * b.0).sum::<f64>().abs() / 2.0
    };
    let (rings, lines) = (parts(0), parts(1));
    assert!((area(&rings[0]) / (PI * 220.0 * 220.0 / 4.0) - 1.0).abs() < 0.003 && rings[0].contains((30.0, -30.0)));
    assert!(rings.len() == 2 && (area(&rings[1]) - 22.0 * 22.0).abs() < 0.1);
    assert_eq!(lines[0].corners, [(-176.0, -132.0), (176.0, -132.0)]);
    assert_eq!((lines.len(), lines[1].corners.as_slice()), (2, &[(176.0, 132.0), (0.0, 132.0)][..]));
}

#[test]
fn a_detailed_background_is_thinned_without_leaving_its_course() {
    let mut background = Background::default();
    let circle =
        (0..100_000).map(|k| (f64::from(k) * PI / 50_000.0).sin_cos()).map(|(sin, cos)| (100.0 * cos, 100.0 * sin));
    background.rivers = vec![circle.collect()];
    let river = &paths(&map_of(background))[0];
    assert!(river.corners.len() < 400 && river.points.iter().all(|&point| (radius(point) - 110.0).abs() < 0.25));
}

#[test]
fn a_thematic_ring_shows_values_by_length_and_by_the_legends_colours() {
    let values = vec![120_000.0, 0.0, 30_000.0, 30_000.0, 45_500.0, 1_250_000.0, 80_000.0, 200_000.0];
    let theme = Theme::new("People <2020>", values.clone()).unwrap();
    let mut instance = generate(8, Distribution::U, Labels::Uniform, 1).unwrap();
    instance.features.iter_mut().zip(theme.sizes()).for_each(|(feature, size)| feature.size = size);
    let svg = drawn_with(&instance, |options| options.theme = Some(theme)).svg;
    let legend = svg.split_once("class=\"legend\"").unwrap().1;
    let words: Vec<&str> = texts(legend).into_iter().map(|(_, text)| text).collect();
    assert_eq!(words[..6], ["People &lt;2020&gt;", "0 – 30,000", "45,500 – 80,000", "120,000", "200,000", "1,250,000"]);
    assert_eq!(
        words[6],
        "A label&#39;s length is proportional to the value; values below 15,373 get the least length."
    );
    let (swatches, labels) = (between(legend, "height=\"12\" fill=\"", "\""), labels(&svg));
    let length = |feature: usize| {
        let outline = between(labels[feature], " d=\"", "L")[0];
        Path::new(outline).arc + 2.0
    };
    for (feature, class) in [2, 0, 0, 0, 1, 4, 1, 3].into_iter().enumerate() {
        assert_eq!(between(labels[feature], "Z\" fill=\"", "\""), [swatches[class]]);
        let expected = if feature == 1 { 12.0 } else { values[feature] / values[5] * length(5) };
        assert!((length(feature) - expected).abs() < 0.3, "{feature}");
    }
}

#[test]
fn a_theme_takes_any_finite_values() {
    for values in [vec![0.0; 3], vec![-5.0, -1.5, 3.0], vec![1e-30, 1e30, 7.0], vec![0.100_001, 0.100_002, 0.1]] {
        let (theme, mut instance) =
            (Theme::new("v", values.clone()).unwrap(), generate(3, Distribution::U, Labels::Uniform, 1).unwrap());
        let sizes = theme.sizes();
        assert!((0..3).all(|k| (values[k] - values[0]) * (sizes[k] - sizes[0]) >= 0.0));
        instance.features.iter_mut().zip(sizes).for_each(|(feature, size)| feature.size = size);
        let svg = drawn_with(&instance, |options| options.theme = Some(theme)).svg;
        let ranges = texts(svg.split_once("class=\"legend\"").unwrap().1);
        assert!(ranges.windows(2).all(|two| two[0].1 != two[1].1), "{ranges:?}");
    }
    assert!(Theme::new("v", vec![1.0, f64::NAN]).unwrap_err().to_string().starts_with("v, feature 2: NaN"));
}

#[test]
fn pages_have_one_size_and_their_controls_in_the_gap() {
    let mut request = LabelRequest::new(Route::Or);
    (request.gap, request.options.anchor) = (0.4, 1.5 * PI + 0.2);
    let page = |(number, name): (usize, &str)| {
        let mut instance = generate(12, Distribution::U, Labels::Uniform, number as u64).unwrap();
        name.clone_into(&mut instance.features[0].name);
        let mut options = FigureOptions::default();
        (options.page, options.others) = (Some(PageNumber::new(number, 2)), vec![(5.0, 5.0), (500.0, 0.0)]);
        (label(&instance, &request).unwrap(), instance, options)
    };
    let pages = [(1, "Zoo"), (2, "Museum of the History of Clocks and Watches")].map(page);
    let figures =
        figure_series(pages.iter().map(|(labeling, instance, options)| (instance, labeling, options))).unwrap();
    assert_eq!(number(&figures[0].svg, "width"), number(&figures[1].svg, "width"));
    for (Figure { svg, warnings }, count) in figures.iter().zip(["1 / 2", "2 / 2"]) {
        let pager = svg.split_once("class=\"pager\"").unwrap().1;
        assert!(warnings.is_empty() && texts(pager)[0].1 == count && svg.matches("class=\"other\"").count() == 1);
        let [previous, next] = ["previous", "next"].map(|class| paths(between(pager, class, "</g>")[0]));
        assert!(previous[0].contains(previous[1].corners[1]) && next[0].contains(next[1].corners[1]));
        let tips = [previous[1].corners[1], next[1].corners[1]];
        assert!(
            tips[0].0 < 0.0 && labels(svg).iter().all(|label| !tips.iter().any(|&tip| paths(label)[0].contains(tip)))
        );
    }
}
