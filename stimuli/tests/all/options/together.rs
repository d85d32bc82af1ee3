//! All options at once, on awkward features; and the options that do not go together.

use orbital_stimuli::{
    Distribution, LabelRequest, Labels, Method, Options, Previous, Route, Solution, generate, label, label_pages, solve,
};
use proptest::prelude::*;

use super::{instances, picture::Picture, request, sl_or_or};

/// Points of a coarse lattice share places, orbits and rays, and lie in line with ports.
fn on_lattice() -> impl Strategy<Value = orbital_stimuli::Instance> {
    let point =
        (-3..=3, -3..=3, 1..=3).prop_map(|(x, y, size)| (47.0 * f64::from(x), 47.0 * f64::from(y), f64::from(size)));
    prop::collection::vec(point, 1..12).prop_map(|points| crate::instance(&points))
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn no_mix_of_options_gives_a_crossing(
        instance in prop_oneof![6 => on_lattice(), 1 => instances(21..=22)], route in 0..3_usize,
        best_anchor in prop::bool::weighted(0.25), gap in prop_oneof![Just(0.0), Just(0.6)],
        px in prop_oneof![Just(0.0), 1.0..20.0], steady in any::<bool>(),
    ) {
        let mut asked = request(Route::ALL[route], |r| (r.clearance_px, r.gap) = (px, gap));
        asked.best_anchor = best_anchor && gap == 0.0 && instance.features.len() < 12;
        asked.options.method = Method::Heuristic;
        if steady {
            let mirrored = instance.clone().mirrored().with_labels(Labels::Uniform);
            let earlier = solve(&mirrored, asked.route.leader(), &Options::default()).unwrap();
            asked.previous = Previous::new(&mirrored, &earlier).ok();
            asked.previous.iter_mut().for_each(|previous| previous.anchor = previous.anchor.filter(|_| instance.features.len() < 9));
        }
        let labeling = label(&instance, &asked).unwrap();
        prop_assume!(!labeling.solution.order.is_empty());
        Picture::checked(&instance, &labeling);
    }

    #[test]
    fn a_plain_request_is_the_plain_solver(instance in instances(1..=25), route in sl_or_or(), method in 0..4_usize) {
        let asked = request(route, |r| (r.options.method, r.options.anchor) = (Method::ALL[method], -1.0));
        let [labelled, solved] = [label(&instance, &asked).unwrap().solution, solve(&instance, route.leader(), &asked.options).unwrap()]
            .map(|solution| Solution { solve_ms: 0.0, ..solution });
        prop_assert_eq!(labelled, solved);
    }
}

#[test]
fn wishes_that_do_not_go_together_are_refused() {
    let [small, large] = [5, 251].map(|n| generate(n, Distribution::U, Labels::Uniform, 1).unwrap());
    let earlier = label(&small, &LabelRequest::new(Route::Sl)).unwrap();
    let previous = Previous::new(&small, &earlier.solution).ok();
    let sl = |change: &dyn Fn(&mut LabelRequest)| request(Route::Sl, change);
    for (outcome, message) in [
        (label(&small, &sl(&|r| r.clearance_px = f64::NAN)).err(), "clearance: NaN is not from 0 to 100"),
        (label(&small, &sl(&|r| r.gap = 4.0)).err(), "gap: 4 is not from 0 to π"),
        (label(&small, &sl(&|r| (r.gap, r.best_anchor) = (1.0, true))).err(), "would move the gap"),
        (label(&small, &sl(&|r| (r.clearance_px, r.options.method) = (4.0, Method::Paper))).err(), "paper's heuristic"),
        (label(&large, &LabelRequest::new(Route::Ror)).err(), "split them into pages"),
        (label_pages(&small, 0, &sl(&|_| ())).err(), "at least one"),
        (label_pages(&small, 2, &sl(&|r| r.best_anchor = true)).err(), "give no anchor"),
        (label_pages(&small, 2, &sl(&|r| r.previous.clone_from(&previous))).err(), "previous labeling"),
        (Previous::new(&large, &earlier.solution).err(), "no labeling"),
    ] {
        assert!(outcome.as_ref().is_some_and(|error| error.to_string().contains(message)), "{message}: {outcome:?}");
    }
}
