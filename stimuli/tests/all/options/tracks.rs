//! ROR leaders.

use orbital_stimuli::{Distribution, LabelRequest, Labels, Route, Status, generate, label};
use proptest::prelude::*;

use super::{instances, picture::Picture};

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn tracks_keep_the_ports_and_never_narrow_the_least_gap(instance in instances(1..=28)) {
        let [or, ror] = [Route::Or, Route::Ror].map(|route| label(&instance, &LabelRequest::new(route)).unwrap());
        prop_assume!(!or.solution.order.is_empty());
        let [before, after] = [&or, &ror].map(|labeling| Picture::checked(&instance, labeling));
        prop_assert_eq!((&ror.solution.ports, ror.solution.status), (&or.solution.ports, Status::Feasible));
        prop_assert!(after.least_gap() >= before.least_gap().min(11.0) - 1e-6);
        prop_assert!(after.length() <= 1.05 * before.length());
    }

    #[test]
    fn the_bound_holds_for_every_order_of_straight_lines(instance in instances(2..=6)) {
        let bound = label(&instance, &LabelRequest::new(Route::Ror)).unwrap().solution.lower_bound.unwrap();
        let straight = label(&instance, &LabelRequest::new(Route::Sl)).unwrap();
        prop_assert!(Picture::all(&instance, &straight).iter().all(|picture| picture.length() >= bound - 1e-6));
    }
}

#[test]
fn tracks_part_close_leaders_on_the_papers_grid() {
    let (mut close, mut ink, mut gap_ratios) = ([0.0; 2], [0.0; 2], Vec::new());
    for n in 15..=20 {
        for (seed, distribution) in (0..6).zip(Distribution::ALL.into_iter().cycle()) {
            let instance = generate(n, distribution, Labels::Nonuniform, 100 * n as u64 + seed).unwrap();
            let pictures = [Route::Or, Route::Ror]
                .map(|route| Picture::checked(&instance, &label(&instance, &LabelRequest::new(route)).unwrap()));
            for (k, picture) in pictures.iter().enumerate() {
                close[k] += picture.close_length(6.0);
                ink[k] += picture.length();
            }
            gap_ratios.push(pictures[1].least_gap() / pictures[0].least_gap());
        }
    }
    gap_ratios.sort_by(f64::total_cmp);
    let (left, median) = (close[1] / close[0], gap_ratios[gap_ratios.len() / 2 - 1]);
    assert!(left <= 0.25 && median >= 1.5 && ink[1] <= 1.05 * ink[0], "{left} {median} {ink:?}");
}

#[test]
fn a_labeling_survives_json() {
    let instance = generate(9, Distribution::O, Labels::Uniform, 1).unwrap();
    let labeling = label(&instance, &LabelRequest::new(Route::Ror)).unwrap();
    let json = serde_json::to_string(&labeling).unwrap();
    assert_eq!(serde_json::from_str::<orbital_stimuli::Labeling>(&json).unwrap(), labeling);
    assert_eq!(serde_json::from_str::<orbital_stimuli::Solution>(&json).unwrap(), labeling.solution);
}
