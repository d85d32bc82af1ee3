//! The free anchor.

use orbital_stimuli::{Distribution, LabelRequest, Labels, Options, Route, Status, generate, label, solve};
use proptest::prelude::*;

use super::{instances, picture::Picture, request, sl_or_or};
use crate::truth::assert_close;

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn the_result_is_optimal_at_its_anchor_and_no_longer_than_at_the_given_one(
        instance in instances(1..=6), route in sl_or_or(), anchor in -7.0..7.0,
    ) {
        let fixed = label(&instance, &request(route, |r| r.options.anchor = anchor)).unwrap();
        let free = label(&instance, &request(route, |r| (r.options.anchor, r.best_anchor) = (anchor, true))).unwrap();
        let length = Picture::checked(&instance, &free).length();
        assert_close(length, Picture::all(&instance, &free).iter().map(Picture::length).fold(f64::INFINITY, f64::min));
        prop_assert!(fixed.solution.total_length.is_none_or(|fixed| length <= fixed + 1e-9));
    }
}

#[test]
fn the_search_is_about_as_good_as_every_third_degree() {
    let (mut found, mut scanned, mut fixed) = (0.0, 0.0, 0.0);
    for (seed, route) in (0..6).zip([Route::Sl, Route::Or].into_iter().cycle()) {
        let instance = generate(9, Distribution::Uo, Labels::Nonuniform, seed).unwrap();
        let at = |degrees: u16| {
            let options = Options { anchor: f64::from(degrees).to_radians(), ..Options::default() };
            solve(&instance, route.leader(), &options).unwrap().total_length
        };
        found += label(&instance, &request(route, |r| r.best_anchor = true)).unwrap().solution.total_length.unwrap();
        scanned += (0..360).step_by(3).filter_map(at).fold(f64::INFINITY, f64::min);
        fixed += at(0).unwrap();
    }
    assert!(found <= 1.001 * scanned && scanned < 0.995 * fixed, "{found} {scanned} {fixed}");
}

#[test]
fn an_instance_without_a_labeling_gets_one() {
    let case = crate::optima::cases().into_iter().find(|case| case.optima()[0].1.is_none()).unwrap();
    assert_eq!(label(&case.instance, &LabelRequest::new(Route::Sl)).unwrap().solution.status, Status::Infeasible);
    Picture::checked(&case.instance, &label(&case.instance, &request(Route::Sl, |r| r.best_anchor = true)).unwrap());
}
