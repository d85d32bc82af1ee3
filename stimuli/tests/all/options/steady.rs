//! Labels that stay near where they were.

use std::f64::consts::{PI, TAU};

use orbital_stimuli::{Distribution, Instance, LabelRequest, Labeling, Labels, Previous, Route, generate, label};
use proptest::prelude::*;

use super::{instances, picture::Picture, request, sl_or_or};

fn panned(instance: &Instance, dx: f64, dy: f64) -> Instance {
    let mut moved = instance.clone();
    moved.features.iter_mut().for_each(|f| (f.x, f.y) = (f.x + dx, f.y + dy));
    moved
}

fn mean_jump(before: &[f64], after: &[f64]) -> f64 {
    let jump = |(a, b): (&f64, &f64)| 220.0 * (PI - ((a - b).rem_euclid(TAU) - PI).abs());
    before.iter().zip(after).map(jump).sum::<f64>() / before.len() as f64
}

fn near(instance: &Instance, earlier: &Labeling, slack_percent: f64) -> LabelRequest {
    let mut previous = Previous::new(instance, &earlier.solution).unwrap();
    previous.slack_percent = slack_percent;
    request(earlier.route, |r| r.previous = Some(previous))
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    /// The search weighs length against movement, so no order beats its result in both.
    #[test]
    fn no_order_is_both_shorter_and_steadier(
        instance in instances(2..=6), route in sl_or_or(), dx in -35.0..35.0, dy in -35.0..35.0, slack in 0.0..20.0,
    ) {
        let earlier = label(&instance, &LabelRequest::new(route)).unwrap();
        prop_assume!(!earlier.solution.order.is_empty());
        let moved = panned(&instance, dx, dy);
        let mut asked = near(&instance, &earlier, slack);
        asked.previous.as_mut().unwrap().anchor = None;
        let steady = label(&moved, &asked).unwrap();
        let score = |picture: &Picture| (picture.length(), mean_jump(&earlier.solution.ports, &picture.ports));
        let all: Vec<_> = Picture::all(&moved, &steady).iter().map(score).collect();
        prop_assert_eq!(all.is_empty(), steady.solution.order.is_empty());
        prop_assume!(!all.is_empty());
        let (length, jump) = score(&Picture::checked(&moved, &steady));
        let shortest = all.iter().map(|other| other.0).fold(f64::INFINITY, f64::min);
        prop_assert!(length <= shortest * (1.0 + slack / 100.0) + 1e-6);
        prop_assert!((steady.mean_jump_px.unwrap() - jump).abs() < 1e-6);
        prop_assert!(steady.solution.lower_bound.unwrap() <= shortest + 1e-6);
        prop_assert!(!all.iter().any(|other| other.0 < length - 1e-6 && other.1 < jump - 1e-6));
    }

    #[test]
    fn a_ring_that_turns_keeps_to_its_slack_and_has_a_true_bound(
        instance in instances(2..=5), route in sl_or_or(), dx in -35.0..35.0, slack in 0.0..20.0,
    ) {
        let earlier = label(&instance, &request(route, |r| r.options.anchor = 1.0)).unwrap();
        prop_assume!(!earlier.solution.order.is_empty());
        let moved = panned(&instance, dx, 9.0);
        let afresh = label(&moved, &LabelRequest::new(route)).unwrap().solution;
        let steady = label(&moved, &near(&instance, &earlier, slack)).unwrap();
        let picture = Picture::checked(&moved, &steady);
        let shortest = Picture::all(&moved, &steady).iter().map(Picture::length).fold(f64::INFINITY, f64::min);
        prop_assert!((steady.solution.lower_bound.unwrap() - shortest).abs() < 1e-6);
        if let Some(length) = afresh.total_length {
            let [jump, plain] = [&picture.ports, &afresh.ports].map(|ports| mean_jump(&earlier.solution.ports, ports));
            prop_assert!(picture.length() <= length * (1.0 + slack / 100.0) + 1e-6 && jump <= plain + 1e-6);
        }
    }
}

#[test]
fn five_percent_of_length_halve_the_movement_of_a_pan() {
    let mut jumps = [0.0, 0.0];
    for (seed, route) in (0..12).zip(Route::ALL.iter().cycle()) {
        let instance = generate(15, Distribution::Uo, Labels::Nonuniform, seed).unwrap();
        let earlier = label(&instance, &LabelRequest::new(*route)).unwrap();
        let moved = panned(&instance, 20.0 * (seed as f64).cos(), 20.0 * (seed as f64).sin());
        for (sum, asked) in jumps.iter_mut().zip([LabelRequest::new(*route), near(&instance, &earlier, 5.0)]) {
            *sum +=
                mean_jump(&earlier.solution.ports, &Picture::checked(&moved, &label(&moved, &asked).unwrap()).ports);
        }
    }
    assert!(jumps[1] < jumps[0] / 2.0, "{jumps:?}");
}

#[test]
fn features_are_matched_by_name_and_strangers_are_solved_afresh() {
    let instance = generate(10, Distribution::U, Labels::Nonuniform, 3).unwrap();
    let earlier = label(&instance, &LabelRequest::new(Route::Or)).unwrap();
    let mut reversed = panned(&instance, 9.0, 0.0);
    reversed.features.reverse();
    let steady = label(&reversed, &near(&instance, &earlier, 50.0)).unwrap();
    let ports: Vec<f64> = steady.solution.ports.iter().rev().copied().collect();
    assert!(mean_jump(&earlier.solution.ports, &ports) < 1e-6);

    reversed.features.iter_mut().for_each(|feature| feature.name.push('x'));
    let afresh = label(&reversed, &near(&instance, &earlier, 50.0)).unwrap();
    assert!(afresh.mean_jump_px.is_none() && afresh.warnings[0].contains("afresh"));
}
