//! The targets of a whole study, measured in the drawn pictures.

use std::collections::BTreeSet;

use orbital_stimuli::study::{Appearance, Made, Recipe, Request, Showing, Source, View, draw, make_all, make_pair};
use orbital_stimuli::{Distribution, Instance, Labels, Leader, Route, Task, generate, read_points};

use crate::picture::{Path, distance, ems, radius, target_leader};

fn recipe(source: Source, labels: Labels, seed: u64, matched: String) -> Recipe {
    let views = Leader::ALL.map(|leader| View::new(leader, (leader == Leader::Sl) == seed.is_multiple_of(2)));
    let mut recipe = Recipe::new(source, labels, seed, views.into());
    recipe.matched = Some(matched);
    recipe
}

fn made(recipes: &[Recipe]) -> Vec<Made> {
    make_all(recipes, &Appearance::default()).map(Result::unwrap).collect()
}

fn leader(showing: &Showing, task: Task) -> Path {
    target_leader(&showing.draw(Some(task), &Appearance::default()).svg)
}

/// Nine cells for one task, and then for the other.
fn grid(labels: Labels, seed: u64) -> Vec<Recipe> {
    let cell = |k: u64| {
        let (n, distribution) = ([10, 15, 20][k as usize % 3], Distribution::ALL[k as usize / 3 % 3]);
        recipe(Source::Generated { n, distribution }, labels, 100 * seed + k, format!("{n}-{distribution}"))
    };
    (0..18).map(cell).collect()
}

#[test]
fn generated_targets_bend_visibly_and_alike_in_both_tasks() {
    for (seed, labels) in (0..4).flat_map(|seed| Labels::ALL.map(|labels| (seed, labels))) {
        let made = made(&grid(labels, seed));
        let bends = |made: &[Made], task| -> Vec<f64> {
            let leaders: Vec<Path> = made.iter().map(|made| leader(&made.showings[1], task)).collect();
            assert!(leaders.iter().all(|leader| leader.arc >= 15.0 && radius(leader.corners[0]) >= 30.0));
            leaders.iter().map(|leader| leader.arc).collect()
        };
        let (first, second) = (bends(&made[..9], Task::Feature), bends(&made[9..], Task::Label));
        assert!(
            first.iter().zip(&second).all(|(a, b)| (a - b).abs() <= (0.05 * a).max(2.0) + 0.3),
            "{first:?} {second:?}"
        );
        assert!(first.iter().any(|bend| (bend - first[0]).abs() > 10.0), "bends still vary over the cells");
        assert!(made.iter().all(|made| made.warnings.is_empty()));
    }
}

#[test]
fn a_single_pair_has_a_good_target_too() {
    for seed in 0..40 {
        let source = Source::Generated { n: 15, distribution: Distribution::U };
        let appearance = Appearance::default();
        let request = Request { source, labels: Labels::Uniform, seed, mirrored: None, target: None, appearance };
        let leader =
            target_leader(&draw(&make_pair(&request).unwrap().or, Some(Task::Feature), &request.appearance).svg);
        assert!(leader.arc >= 15.0 && radius(leader.corners[0]) >= 30.0);
    }
}

#[test]
fn the_two_showings_have_other_names_of_like_width() {
    for labels in Labels::ALL {
        let (mut widths, mut shared, mut count) = ([0.0; 2], 0, 0);
        for Made { showings, .. } in made(&grid(labels, 7)) {
            let [sl, or] = [0, 1].map(|k| &showings[k].stimulus.instance.features);
            for (a, b) in sl.iter().zip(or) {
                assert!(a.name != b.name && (a.x, a.y, a.size) == (b.x, -b.y, b.size));
                widths = [widths[0] + ems(&a.name), widths[1] + ems(&b.name)];
                shared += usize::from(or.iter().any(|other| other.name == a.name));
                count += 1;
            }
        }
        assert!(shared * 10 < count, "{shared} of {count}");
        assert!((widths[0] / widths[1] - 1.0).abs() < 0.03, "{widths:?}");
    }
}

#[test]
fn measures_are_those_of_the_picture() {
    let views = Route::ALL.iter().map(|&route| View::new(route, route == Route::Or)).collect::<Vec<_>>();
    let source = Source::Generated { n: 15, distribution: Distribution::O };
    let recipes: Vec<_> =
        (0..4).map(|seed| Recipe::new(source.clone(), Labels::Nonuniform, seed, views.clone())).collect();
    let released = Showing::from(
        serde_json::from_str::<orbital_stimuli::study::Stimulus>(include_str!("../fixtures/stimulus.json")).unwrap(),
    );
    for showing in made(&recipes).into_iter().flat_map(|made| made.showings).chain([released]) {
        let stored: Showing = serde_json::from_str(&serde_json::to_string(&showing).unwrap()).unwrap();
        for task in Task::ALL {
            let (drawing, measures) = (showing.draw(Some(task), &Appearance::default()), stored.measures(task));
            let leader = target_leader(&drawing.svg);
            let answer =
                drawing.candidates.iter().find(|candidate| candidate.feature == showing.stimulus.target).unwrap();
            assert!((measures.leader_px - leader.length).abs() < 0.4 && (measures.arc_px - leader.arc).abs() < 0.3);
            assert!((measures.start_to_answer_px - distance((answer.x, answer.y), (240.0, 240.0))).abs() < 0.1);
        }
    }
}

#[test]
fn an_override_changes_its_target_alone() {
    let mut recipes = grid(Labels::Uniform, 1);
    let mut expected = made(&recipes);
    recipes[0].target = Some((expected[0].showings[0].stimulus.target + 1) % 10);
    expected[0].showings.iter_mut().for_each(|showing| showing.stimulus.target = recipes[0].target.unwrap());
    assert!(made(&recipes).iter().zip(expected).all(|(made, expected)| made.showings == expected.showings));
}

fn on_map(map: &Instance, labels: &[Labels], count: u64, seed: u64) -> Vec<Made> {
    let each = |k: u64| {
        let labels = labels[k as usize / 2 % labels.len()];
        recipe(Source::Points(map.clone()), labels, (seed + k).wrapping_mul(0x9e37_79b9_7f4a_7c15), (k / 2).to_string())
    };
    made(&(0..count).map(each).collect::<Vec<_>>())
}

fn targets(made: &[Made]) -> BTreeSet<usize> {
    made.iter().map(|made| made.showings[0].stimulus.target).collect()
}

#[test]
fn a_map_repeats_no_target_until_its_fair_ones_are_used_up() {
    let london = read_points("london.csv", include_bytes!("../../data/london.csv")).unwrap().instance;
    let many = on_map(&london, &[Labels::Uniform], 40, 0);
    let fair = targets(&many).len();
    assert!(fair >= 4 && many[0].warnings.iter().any(|warning| warning.contains("too few good targets for its 40")));
    assert!(many.iter().all(|made| made.warnings.iter().all(|warning| !warning.contains("isolated"))));
    for seed in [0, 50, 100] {
        assert_eq!(targets(&on_map(&london, &[Labels::Uniform], fair as u64, seed)).len(), fair);
        assert_eq!(targets(&on_map(&london, &Labels::ALL, 4, seed)).len(), 4);
    }
}

#[test]
fn a_map_gives_its_good_targets_first_and_warns_when_they_run_out() {
    let map = generate(20, Distribution::Uo, Labels::Uniform, 2).unwrap();
    let is_good = |made: &&Made| {
        let leader = leader(&made.showings[1], Task::Feature);
        leader.arc >= 15.0 && radius(leader.corners[0]) >= 30.0
    };
    let all: Vec<Made> = on_map(&map, &[Labels::Uniform], 20, 0);
    let good = targets(&all.iter().filter(is_good).cloned().collect::<Vec<_>>()).len();
    assert!(good >= 2 && good < targets(&all).len(), "{good}");
    let enough = on_map(&map, &[Labels::Uniform], good as u64, 9);
    assert!(enough.iter().all(|made| is_good(&made) && made.warnings.is_empty()));
    let warnings = &on_map(&map, &[Labels::Uniform], good as u64 + 1, 9)[0].warnings;
    assert!(warnings[0].contains("in 1 the target bends by less than 15 px"), "{warnings:?}");
}
