//! Instances that are not in general position, and those without a labeling.

use orbital_stimuli::{Labels, Leader, Options, Status, solve, working_anchor};
use proptest::{collection::vec, prelude::*};

use crate::{
    instance, seeded,
    solving::agrees_with_brute_force,
    truth::{Truth, assert_close},
};

#[test]
fn one_feature_has_its_port_opposite_the_anchor() {
    let alone = instance(&[(0.0, 150.0, 2.0)]);
    assert_close(agrees_with_brute_force(&alone, Leader::Sl, 0.0).unwrap(), 250.0);
    let quarter_turn = 150.0 * std::f64::consts::FRAC_PI_2;
    assert_close(agrees_with_brute_force(&alone, Leader::Or, 0.0).unwrap(), 50.0 + quarter_turn);
}

#[test]
fn only_what_must_move_is_reported() {
    let moved = |points: &[(f64, f64, f64)], leader| -> Vec<usize> {
        let solution = solve(&instance(points), leader, &Options::default()).unwrap();
        for moved in &solution.perturbations {
            let (x, y, _) = points[moved.feature];
            assert!((moved.x - x).hypot(moved.y - y) < 1e-4);
        }
        solution.perturbations.iter().map(|moved| moved.feature).collect()
    };
    let centre_and_line = [(0.0, 0.0, 1.0), (10.0, 10.0, 2.0), (30.0, 30.0, 3.0)];
    let one_orbit = [(30.0, 40.0, 1.0), (-50.0, 0.0, 2.0), (7.0, 1.0, 1.0)];
    let one_place = [(5.0, 5.0, 1.0), (5.0, 5.0, 2.0), (5.0, 5.0, 1.5)];
    assert!(Leader::ALL.iter().all(|&leader| moved(&centre_and_line, leader).is_empty()));
    assert!(moved(&one_orbit, Leader::Sl).is_empty());
    assert_eq!(moved(&one_orbit, Leader::Or), [1]);
    assert!(Leader::ALL.iter().all(|&leader| moved(&one_place, leader) == [1, 2]));
}

#[test]
fn many_features_on_one_spot_line_or_orbit_are_labeled() {
    let shapes: [fn(f64) -> (f64, f64); 5] = [
        |_| (0.0, 0.0),
        |_| (0.0, 199.999_999),
        |k| (8.0 * k - 160.0, 0.0),
        |k| (100.0 * k.cos(), 100.0 * k.sin()),
        |k| (k % 7.0 * 30.0 - 90.0, (k / 7.0).floor() * 30.0 - 90.0),
    ];
    for (shape, leader) in shapes.into_iter().flat_map(|shape| Leader::ALL.map(|leader| (shape, leader))) {
        let points: Vec<_> = (0..41).map(|k| shape(f64::from(k))).map(|(x, y)| (x, y, 1.0)).collect();
        let solution = solve(&instance(&points), leader, &Options::default()).unwrap();
        assert_eq!(solution.status, Status::Optimal, "{leader} {:?}", points[1]);
        Truth::new(&instance(&points), leader, &solution).check(&solution);
    }
}

#[test]
fn without_a_labeling_another_anchor_or_uniform_labels_work() {
    let mut seen = 0;
    for case in crate::optima::cases() {
        for (leader, _) in case.optima().into_iter().filter(|(_, optimum)| optimum.is_none()) {
            seen += 1;
            assert_eq!(agrees_with_brute_force(&case.instance, leader, 0.0), None);
            let degrees = f64::from(working_anchor(&case.instance, leader).unwrap().unwrap());
            assert!(agrees_with_brute_force(&case.instance, leader, degrees.to_radians()).is_some());
            let uniform = case.instance.clone().with_labels(Labels::Uniform);
            assert!(agrees_with_brute_force(&uniform, leader, 0.0).is_some());
        }
    }
    assert_eq!(seen, 3);
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// A coarse grid is full of equal radii, collinear and coincident points, features in line with
    /// ports, and exact half turns.
    #[test]
    fn points_on_a_grid_match_brute_force(cells in vec((-2..=2, -2..=2, 1..=3), 1..=6)) {
        let point = |&(x, y, size): &(i32, i32, i32)| (60.0 * f64::from(x), 60.0 * f64::from(y), f64::from(size));
        let instance = instance(&cells.iter().map(point).collect::<Vec<_>>());
        for leader in Leader::ALL {
            agrees_with_brute_force(&instance, leader, 0.0);
        }
    }
}
