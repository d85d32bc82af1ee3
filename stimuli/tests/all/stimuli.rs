//! Pairs of stimuli and their markup.

use std::collections::BTreeSet;

use orbital_stimuli::study::{Appearance, MAX_FEATURES, Request, Source, Stimulus, draw, example, make_pair};
use orbital_stimuli::{Distribution, Labels, Leader, Status, Task};

use crate::{between, instance, lettering, truth::Truth};

fn request(source: Source, labels: Labels) -> Request {
    Request { source, labels, seed: 3, mirrored: Some(Leader::Or), target: None, appearance: Appearance::default() }
}

fn generated(n: usize, labels: Labels) -> Request {
    request(Source::Generated { n, distribution: Distribution::ALL[n % 3] }, labels)
}

fn numbers(path: &str) -> Vec<f64> {
    path.split(['M', 'L', 'A', 'Z', ' ']).filter_map(|number| number.parse().ok()).collect()
}

#[test]
fn every_size_gives_proven_optima_with_whole_distinct_names() {
    for (n, labels) in (2..=MAX_FEATURES).flat_map(|n| Labels::ALL.map(|labels| (n, labels))) {
        let pair = make_pair(&generated(n, labels)).unwrap();
        assert_eq!(pair.warnings, [""; 0]);
        assert_eq!(pair.sl.instance.clone().mirrored(), pair.or.instance);
        assert_eq!((pair.sl.mirrored, pair.or.mirrored, pair.sl.target), (false, true, pair.or.target));
        for stimulus in [pair.sl, pair.or] {
            let Stimulus { instance, solution, leader, .. } = &stimulus;
            assert_eq!(solution.status, Status::Optimal);
            Truth::new(instance, *leader, solution).check(solution);
            let names: Vec<&str> = solution.order.iter().map(|&i| instance.features[i].name.as_str()).collect();
            assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), n);
            let svg = draw(&stimulus, None, &Appearance::default()).svg;
            assert_eq!(lettering(&svg).replace("&#39;", "'"), names.concat());
        }
    }
}

#[test]
fn a_target_has_near_neighbours_but_room_to_be_picked() {
    for seed in 0..30 {
        let Stimulus { instance, target, .. } =
            make_pair(&Request { seed, ..generated(20, Labels::Uniform) }).unwrap().sl;
        let nearest = |index: usize| {
            let (at, others) = (&instance.features[index], instance.features.iter());
            others
                .filter(|&other| other != at)
                .map(|other| (other.x - at.x).hypot(other.y - at.y))
                .fold(f64::MAX, f64::min)
        };
        assert!(nearest(target) * 1.1 >= 10.0);
        assert!((0..20).filter(|&other| nearest(other) >= nearest(target)).count() > 5);
    }
}

/// Stored studies rely on this: a change here gives old seeds other stimuli.
#[test]
fn a_request_gives_the_same_pair_on_every_machine() {
    let stimulus = make_pair(&generated(5, Labels::Nonuniform)).unwrap().or;
    let stored = include_str!("../fixtures/stimulus.json");
    assert_eq!(stimulus, serde_json::from_str(stored).unwrap());
}

#[test]
fn overriding_the_target_changes_nothing_else() {
    let plain = make_pair(&generated(12, Labels::Nonuniform)).unwrap();
    for target in 0..12 {
        let pair = make_pair(&Request { target: Some(target), ..generated(12, Labels::Nonuniform) }).unwrap();
        assert_eq!(pair.or, Stimulus { target, ..plain.or.clone() });
    }
}

#[test]
fn the_markup_does_not_depend_on_how_features_are_numbered() {
    let stimulus = make_pair(&generated(15, Labels::Nonuniform)).unwrap().or;
    let mut renumbered = Stimulus { target: 14 - stimulus.target, mirrored: false, ..stimulus.clone() };
    renumbered.instance.features.reverse();
    renumbered.solution.ports.reverse();
    renumbered.solution.order.iter_mut().for_each(|feature| *feature = 14 - *feature);
    for task in Task::ALL {
        let [svg, other] =
            [&stimulus, &renumbered].map(|stimulus| draw(stimulus, Some(task), &Appearance::default()).svg);
        assert_eq!(svg, other);
        assert_eq!(svg.matches(" target\"").count(), 1);
        assert!(!svg.contains("style") && !svg.contains(" id="));
        // Nothing among the candidates changes with the target.
        let elsewhere = Stimulus { target: (stimulus.target + 1) % 15, ..stimulus.clone() };
        let elsewhere = draw(&elsewhere, Some(task), &Appearance::default()).svg;
        assert_eq!(between(&svg, "class=\"pick\"", "</g>"), between(&elsewhere, "class=\"pick\"", "</g>"));
    }
}

#[test]
fn a_leader_joins_the_two_candidates_of_its_feature() {
    let pair = make_pair(&generated(20, Labels::Nonuniform)).unwrap();
    for stimulus in [pair.sl, pair.or] {
        let [labels, features] = Task::ALL.map(|task| draw(&stimulus, Some(task), &Appearance::default()));
        let leaders = between(&labels.svg, "class=\"leader\" d=\"", "\"");
        assert_eq!((leaders.len(), labels.candidates.len(), features.candidates.len()), (20, 20, 20));
        for path in leaders.into_iter().map(numbers) {
            let feature_at = |drawing: &orbital_stimuli::study::Drawing, at: &[f64], reach: f64| {
                let near =
                    |c: &&orbital_stimuli::study::Candidate| (c.x - 240.0 - at[0]).hypot(c.y - 240.0 - at[1]) < reach;
                drawing.candidates.iter().find(near).unwrap().feature
            };
            assert_eq!(feature_at(&features, &path, 0.2), feature_at(&labels, &path[path.len() - 2..], 10.3));
        }
    }
}

#[test]
fn a_hit_area_ends_at_its_radius_or_halfway_to_a_neighbour() {
    let points = instance(&[(0.0, 100.0, 1.0), (10.0, 100.0, 1.0), (0.0, -50.0, 1.0)]);
    let stimulus = make_pair(&request(Source::Points(points), Labels::Uniform)).unwrap().sl;
    let svg = draw(&stimulus, Some(Task::Label), &Appearance::default()).svg;
    let corners = |pick: &str| -> Vec<(f64, f64)> {
        let commands = between(pick, "d=\"M", "Z")[0].split(['A', 'L']).map(numbers);
        commands.map(|command| (command[command.len() - 2], command[command.len() - 1])).collect()
    };
    let picks = between(&svg, "class=\"pick\"", "</g>");
    let (crowded, alone) = (corners(picks[0]), corners(picks[2]));
    assert!(crowded.iter().all(|&(x, y)| x <= 5.5 && (x.hypot(y + 110.0) - 12.0).abs() < 0.1));
    assert!(crowded.iter().filter(|corner| corner.0 == 5.5).count() >= 2);
    assert!(alone.len() == 4 && alone.iter().all(|&(x, y)| (x.hypot(y - 55.0) - 12.0).abs() < 0.1));
}

#[test]
fn given_points_get_another_anchor_and_shortened_names_with_warnings() {
    let case = crate::optima::cases().into_iter().find(|case| case.optima()[1].1.is_none());
    let mut points = case.unwrap().instance;
    points.features[0].name = "<b>".repeat(100);
    let pair = make_pair(&request(Source::Points(points), Labels::Nonuniform)).unwrap();
    assert!(pair.warnings[0].starts_with("The labels start at") && pair.warnings[1].contains("does not fit"));
    for stimulus in [pair.sl, pair.or] {
        Truth::new(&stimulus.instance, stimulus.leader, &stimulus.solution).check(&stimulus.solution);
        let svg = draw(&stimulus, None, &Appearance::default()).svg;
        assert!(svg.contains(">…<") && !svg.contains("<b>") && !svg.contains("><<"));
    }
}

#[test]
fn requests_out_of_range_say_what_to_change() {
    let base = generated(30, Labels::Nonuniform);
    let looking = |appearance| Request { appearance, ..base.clone() };
    for (request, expected) in [
        (generated(31, Labels::Uniform), "from 2 to 30 features"),
        (Request { target: Some(30), ..base.clone() }, "choose one from 0 to 29"),
        (looking(Appearance { ink: "red".into(), ..Appearance::default() }), "ink: \"red\" is not a colour"),
        (looking(Appearance { font_pt: f64::NAN, ..Appearance::default() }), "font_pt: NaN is not from 4 to 14"),
    ] {
        let message = make_pair(&request).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_example_shows_its_names_whole() {
    for (leader, labels) in Leader::ALL.into_iter().flat_map(|leader| Labels::ALL.map(|labels| (leader, labels))) {
        let drawing = draw(&example(leader, labels).unwrap(), None, &Appearance::default());
        let text = lettering(&drawing.svg);
        assert!(text.contains("Tower Bridge") && !text.contains('…'));
        assert!(drawing.candidates.is_empty() && !drawing.svg.contains("target"));
    }
}
