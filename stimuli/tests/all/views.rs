//! Stimuli with ROR leaders, a map, upright text, an outline, and at the size of a watch.

use std::sync::Arc;

use orbital_stimuli::study::{Appearance, Highlight, Made, Recipe, Showing, Source, View, make_all};
use orbital_stimuli::{Background, Distribution, Error, Labels, Orientation, Route, Task};

use crate::picture::{distance, holds_its_lines, labels, leaders, number, paths, radius, texts};
use crate::{between, lettering};

/// Each route once, with the SL picture mirrored.
fn try_made(n: usize, labels: Labels, change: impl Fn(&mut View)) -> Result<Made, Error> {
    let mut views: Vec<View> = Route::ALL.iter().map(|&route| View::new(route, route == Route::Sl)).collect();
    views.iter_mut().for_each(change);
    let source = Source::Generated { n, distribution: Distribution::ALL[n % 3] };
    make_all(&[Recipe::new(source, labels, 5, views)], &Appearance::default()).next().unwrap()
}

fn shown(n: usize, labels: Labels, change: impl Fn(&mut View)) -> Vec<Showing> {
    try_made(n, labels, change).unwrap().showings
}

fn svg(showing: &Showing, task: Task) -> String {
    showing.draw(Some(task), &Appearance::default()).svg
}

#[test]
fn ror_leaders_reach_the_same_ports_by_tracks_and_never_meet() {
    let showings = shown(20, Labels::Nonuniform, |_| ());
    let [or, ror] = [1, 2].map(|k| leaders(&svg(&showings[k], Task::Label)));
    assert!(ror.iter().any(|leader| distance(leader.corners[0], leader.corners[1]) > 3.0));
    for (k, (or, ror)) in or.iter().zip(&ror).enumerate() {
        assert_eq!((or.corners[0], or.corners.last()), (ror.corners[0], ror.corners.last()));
        let (feature, junction) = (ror.corners[0], ror.corners[1]);
        assert!(
            ((radius(feature) - radius(junction)).abs() - distance(feature, junction)).abs() < 0.2,
            "{k} is not radial"
        );
    }
    for (a, b) in (0..20).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!(ror[a].points.iter().all(|&p| ror[b].points.iter().all(|&q| distance(p, q) > 0.36)));
    }
}

#[test]
fn the_map_is_mirrored_with_the_features_and_stays_in_the_disk() {
    let town = Arc::new(Background::generated(3, 200.0));
    assert!(*town == Background::generated(3, 200.0) && *town != Background::generated(4, 200.0));
    let showings = shown(10, Labels::Uniform, |view| view.background = Some(town.clone()));
    let [sl, or] = [0, 1].map(|k| {
        let svg = svg(&showings[k], Task::Feature);
        assert!(!svg.contains(" id=") && !svg.contains("style"));
        let map = between(&svg, "class=\"background\"", "class=\"leader\"")[0].to_owned();
        paths(&map).into_iter().flat_map(|path| path.corners).collect::<Vec<_>>()
    });
    assert!(or.len() > 300 && or.iter().all(|&corner| radius(corner) < 220.1));
    // Where a shape meets the boundary, other corners may be kept.
    let mut inner = or.iter().filter(|&&corner| radius(corner) < 200.0);
    assert!(inner.all(|&(x, y)| sl.iter().any(|&corner| distance(corner, (x, -y)) < 0.5)));
    assert_ne!(sl, or);
}

#[test]
fn a_large_map_is_simplified_to_a_small_download_of_the_same_course() {
    let mut map = Background::default();
    let ripple = |ring: u32, k: u32| {
        let (reach, (sin, cos)) = (10.0 * f64::from(ring) + f64::from(k % 2) * 0.6, (f64::from(k) / 160.0).sin_cos());
        (reach * cos, reach * sin)
    };
    map.lines = (1..30).map(|ring| (0..1000).map(|k| ripple(ring, k)).collect()).collect();
    for map in [map.simplified(200.0), map].map(Arc::new) {
        let svg = svg(&shown(5, Labels::Uniform, |view| view.background = Some(map.clone()))[1], Task::Label);
        let markup = between(&svg, "class=\"background\"", "class=\"leader\"")[0];
        let off_course = |corner| (radius(corner) / 11.0 - (radius(corner) / 11.0).round()).abs() * 11.0;
        let corners = &paths(markup)[0].corners;
        assert!(markup.len() < 48_000 && corners.len() > 300 && corners.iter().all(|&corner| off_course(corner) < 0.8));
    }
}

#[test]
fn upright_names_are_level_whole_and_inside_their_labels() {
    for (n, labels_kind, mm) in [
        (6, Labels::Uniform, None),
        (20, Labels::Nonuniform, None),
        (30, Labels::Uniform, None),
        (12, Labels::Nonuniform, Some(40.0)),
    ] {
        for showing in shown(n, labels_kind, |view| (view.orientation, view.diameter_mm) = (Orientation::Upright, mm)) {
            let svg = svg(&showing, Task::Label);
            assert!(!svg.contains("rotate") && !svg.contains('…') && texts(&svg).len() == n);
            assert!(labels(&svg).into_iter().all(|label| holds_its_lines(label, number(&svg, "font-size").unwrap())));
            assert_eq!(number(&svg, "width"), Some(showing.side_px()));
        }
    }
}

#[test]
fn an_outline_marks_the_target_and_waits_unseen_in_every_candidate() {
    let showing = &shown(10, Labels::Uniform, |view| view.highlight = Highlight::Outline)[1];
    for task in Task::ALL {
        let svg = svg(showing, task);
        assert_eq!(between(&svg, "class=\"cue\"", "/>").len(), 1);
        let picks = between(&svg, "class=\"pick\"", "</g>");
        assert!(
            picks.len() == 10
                && picks.iter().all(|pick| between(pick, "<path class=\"mark\"", "/>")[0].contains("fill=\"none\""))
        );
    }
    assert!(!svg(&shown(10, Labels::Uniform, |_| ())[1], Task::Feature).contains("cue"));
}

#[test]
fn at_watch_size_text_can_be_read_and_a_finger_can_pick() {
    let showing = &shown(10, Labels::Uniform, |view| (view.diameter_mm, view.touch) = (Some(40.0), true))[1];
    let (features, labels) = (svg(showing, Task::Label), svg(showing, Task::Feature));
    let mm = 40.0 / number(&features, "width").unwrap();
    assert!(number(&features, "font-size").unwrap() * mm >= 1.69 && !lettering(&features).contains('…'));
    let hit_radii = between(&features, "class=\"pick\"", "Z").into_iter().flat_map(|cell| between(cell, "A", " "));
    assert!(hit_radii.map(|r| r.parse::<f64>().unwrap() * mm).reduce(f64::min).is_some_and(|r| r > 4.49));
    let disks = between(&labels, "class=\"feature", "/>")
        .into_iter()
        .map(|disk| (number(disk, "cx").unwrap(), number(disk, "cy").unwrap()));
    for pick in between(&labels, "class=\"pick\"", "</g>") {
        let fringe = &paths(pick)[1];
        assert!(20.0 - radius(fringe.corners[0]) * mm > 6.0 && !disks.clone().any(|disk| fringe.contains(disk)));
    }
}

#[test]
fn many_names_on_a_watch_shrink_with_a_warning_and_a_size_out_of_range_is_refused() {
    let made = try_made(20, Labels::Nonuniform, |view| view.diameter_mm = Some(30.0)).unwrap();
    assert!(made.warnings[0].contains("mm high") && !svg(&made.showings[0], Task::Label).contains('…'));
    let error = try_made(10, Labels::Uniform, |view| view.diameter_mm = Some(2.0)).unwrap_err();
    assert_eq!(error.to_string(), "diameter_mm: 2 is not from 20 to 400");
}
