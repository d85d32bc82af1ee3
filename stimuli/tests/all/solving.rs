//! Every method against brute force, and the properties that hold at any size.

use std::{f64::consts::TAU, time::Duration};

use orbital_stimuli::{Distribution, Instance, Labels, Leader, Method, Options, Status, generate, solve};
use proptest::{collection::vec, prelude::*};

use crate::{
    instance, seeded,
    truth::{Truth, assert_close},
    using,
};

/// Checks all that each method claims against brute force, and returns the optimum.
pub fn agrees_with_brute_force(instance: &Instance, leader: Leader, anchor: f64) -> Option<f64> {
    let run = |method| solve(instance, leader, &Options { anchor, ..using(method) }).unwrap();
    let truth = Truth::new(instance, leader, &run(Method::Paper));
    let optimum = truth.brute_force();
    for method in Method::ALL {
        let solution = run(method);
        match (solution.status, optimum) {
            (Status::Optimal, Some(optimum)) => assert_close(solution.total_length.unwrap(), optimum),
            (Status::Infeasible, None) => assert_eq!(solution.lower_bound, None),
            (Status::Feasible | Status::Unknown, _) if matches!(method, Method::Paper | Method::Heuristic) => {}
            other => panic!("{method} {leader}: {other:?} for {instance:?}"),
        }
        if solution.total_length.is_some() {
            truth.check(&solution);
        }
        if let Some(optimum) = optimum {
            assert!(solution.lower_bound.unwrap() <= optimum * (1.0 + 1e-9));
        }
    }
    optimum
}

/// Anywhere in the disk, with sizes up to `ratio` apart.
fn any_instance(max: usize, ratio: f64) -> impl Strategy<Value = Instance> {
    let feature = (0.0..199.9, 0.0..TAU, 0.0..1.0).prop_map(move |(radius, angle, size): (f64, f64, f64)| {
        (radius * angle.cos(), radius * angle.sin(), ratio.powf(size))
    });
    vec(feature, 1..=max).prop_map(|points| instance(&points))
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn small_instances_match_brute_force(instance in any_instance(8, 5.0), anchor in -7.0..7.0) {
        for leader in Leader::ALL {
            agrees_with_brute_force(&instance, leader, anchor);
        }
    }

    #[test]
    fn very_uneven_labels_match_brute_force(instance in any_instance(7, 1e4)) {
        for leader in Leader::ALL {
            agrees_with_brute_force(&instance, leader, 0.0);
        }
    }

    #[test]
    fn uniform_labels_always_have_a_labeling(instance in any_instance(7, 1.0), anchor in 0.0..TAU) {
        for leader in Leader::ALL {
            prop_assert!(agrees_with_brute_force(&instance, leader, anchor).is_some());
        }
    }
}

fn grid(sizes: impl IntoIterator<Item = usize>, replicates: u64) -> impl Iterator<Item = (Instance, Leader)> {
    let classes = sizes.into_iter().flat_map(|n| Distribution::ALL.map(|distribution| (n, distribution)));
    classes
        .flat_map(move |(n, distribution)| {
            let seed = move |replicate| 100 * n as u64 + 10 * distribution as u64 + replicate;
            (0..replicates).map(move |k| generate(n, distribution, Labels::Nonuniform, seed(k)).unwrap())
        })
        .flat_map(|instance| Leader::ALL.map(|leader| (instance.clone(), leader)))
}

fn optimum(instance: &Instance, leader: Leader) -> Option<f64> {
    let solution = solve(instance, leader, &using(Method::Exact)).unwrap();
    assert!(matches!(solution.status, Status::Optimal | Status::Infeasible));
    if solution.status == Status::Optimal {
        Truth::new(instance, leader, &solution).check(&solution);
    }
    solution.total_length
}

#[test]
fn generated_instances_of_eleven_match_brute_force() {
    for (instance, leader) in grid([11], 1) {
        agrees_with_brute_force(&instance, leader, 0.0);
    }
}

#[test]
fn the_papers_grid_is_proven_and_the_heuristic_is_close() {
    let mut ratios = Vec::new();
    for (instance, leader) in grid(5..=20, 5) {
        let heuristic = solve(&instance, leader, &using(Method::Heuristic)).unwrap();
        Truth::new(&instance, leader, &heuristic).check(&heuristic);
        ratios.push(heuristic.total_length.unwrap() / optimum(&instance, leader).unwrap());
    }
    assert_eq!(ratios.len(), 480);
    assert!(ratios.iter().all(|ratio| (1.0 - 1e-9..1.05).contains(ratio)));
    assert!(ratios.iter().sum::<f64>() / 480.0 < 1.005);
}

/// The search runs counter-clockwise, so a mirror image takes it through other states altogether.
#[test]
fn mirroring_scaling_and_renumbering_keep_the_optimum() {
    for (instance, leader) in grid([12, 18, 24, 30], 2) {
        let mut image = instance.clone().mirrored();
        image.features.reverse();
        image.radius *= 3.0;
        image.features.iter_mut().for_each(|f| (f.x, f.y, f.size) = (3.0 * f.x, 3.0 * f.y, 7.0 * f.size));
        assert_close(optimum(&image, leader).unwrap(), 3.0 * optimum(&instance, leader).unwrap());
    }
}

#[test]
fn at_a_limit_the_labeling_and_the_bound_enclose_the_optimum() {
    let mut unproven = 0;
    for (instance, leader) in grid([16, 28], 3) {
        let optimum = optimum(&instance, leader).unwrap();
        let exact = using(Method::Exact);
        for options in [
            Options { time_limit: Some(Duration::ZERO), ..exact.clone() },
            Options { memory_limit: 0, ..exact.clone() },
            Options { memory_limit: 20_000, ..exact },
        ] {
            let solution = solve(&instance, leader, &options).unwrap();
            Truth::new(&instance, leader, &solution).check(&solution);
            assert!(solution.lower_bound.unwrap() <= optimum * (1.0 + 1e-9));
            assert!(solution.total_length.unwrap() >= optimum * (1.0 - 1e-9));
            unproven += usize::from(solution.status == Status::Feasible);
        }
    }
    assert!(unproven > 50, "the limits were reached only {unproven} times");
}

#[test]
fn large_instances_get_a_labeling_shorter_than_the_papers() {
    for (instance, leader) in grid([128, 129], 1) {
        let [ours, papers] =
            [Method::Heuristic, Method::Paper].map(|method| solve(&instance, leader, &using(method)).unwrap());
        Truth::new(&instance, leader, &ours).check(&ours);
        Truth::new(&instance, leader, &papers).check(&papers);
        assert!(ours.total_length < papers.total_length);
    }
}

#[test]
fn no_exchange_shortens_a_large_uniform_labeling() {
    let instance = generate(300, Distribution::O, Labels::Uniform, 1).unwrap();
    let solution = solve(&instance, Leader::Sl, &Options::default()).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    Truth::new(&instance, Leader::Sl, &solution).check(&solution);
    let length = |feature: usize, owner: usize| {
        let (feature, (sin, cos)) = (&instance.features[feature], solution.ports[owner].sin_cos());
        (200.0 * cos - feature.x).hypot(200.0 * sin - feature.y)
    };
    for (a, b) in (0..300).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!(length(a, a) + length(b, b) <= length(a, b) + length(b, a) + 1e-9);
    }
}
