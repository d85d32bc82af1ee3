//! Leaders that keep away from other features.

use orbital_stimuli::{Distribution, LabelRequest, Labels, Route, Status, generate, label};
use proptest::prelude::*;

use super::{instances, picture::Picture, request, sl_or_or};
use crate::truth::assert_close;

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn the_shortest_clear_order_is_found_if_there_is_one(
        mut instance in instances(2..=6), route in sl_or_or(), px in 2.0..30.0, anchor in -7.0..7.0,
        gap in prop_oneof![Just(0.0), 0.0..2.0], radius in prop_oneof![Just(200.0), Just(151.0)],
    ) {
        instance.radius = radius;
        let asked = request(route, |r| (r.clearance_px, r.options.anchor, r.gap) = (px, anchor, gap));
        let labeling = label(&instance, &asked).unwrap();
        let all = Picture::all(&instance, &labeling);
        let clear = all.iter().filter(|picture| picture.least_clearance() >= px).map(Picture::length).reduce(f64::min);
        if all.is_empty() {
            prop_assert_eq!(labeling.solution.status, Status::Infeasible);
            return Ok(());
        }
        let picture = Picture::checked(&instance, &labeling);
        assert_close(labeling.least_clearance_px.unwrap(), picture.least_clearance());
        if let Some(shortest) = clear {
            assert_close(picture.length(), shortest);
            prop_assert!(labeling.solution.status == Status::Optimal && labeling.warnings.is_empty());
        } else {
            prop_assert!(labeling.warnings[0].starts_with("No order keeps"), "{:?}", labeling.warnings);
            let shortest = all.iter().map(Picture::length).fold(f64::INFINITY, f64::min);
            assert_close(labeling.solution.lower_bound.unwrap(), shortest);
        }
    }
}

#[test]
fn where_no_order_is_clear_there_are_still_fewer_grazes() {
    let mut grazes = [0, 0];
    for (seed, route) in (0..6).zip(Route::ALL.iter().cycle()) {
        let instance = generate(22, Distribution::O, Labels::Nonuniform, seed).unwrap();
        for (count, asked) in
            grazes.iter_mut().zip([LabelRequest::new(*route), request(*route, |r| r.clearance_px = 9.0)])
        {
            let labeling = label(&instance, &asked).unwrap();
            let found = Picture::checked(&instance, &labeling).clearances().filter(|&px| px < 9.0 - 1e-6).count();
            let told = labeling.warnings.iter().any(|warning| warning.contains(&format!("in {found} places")));
            assert_eq!(told, asked.clearance_px > 0.0 && found > 1, "{:?}", labeling.warnings);
            *count += found;
        }
    }
    assert!(0 < grazes[1] && grazes[1] < grazes[0], "{grazes:?}");
}

#[test]
fn tracks_keep_a_clearance_that_the_order_has() {
    let mut kept = 0;
    for seed in 0..30 {
        let instance = generate(12, Distribution::U, Labels::Nonuniform, seed).unwrap();
        let [or, ror] = [Route::Or, Route::Ror].map(|route| {
            let labeling = label(&instance, &request(route, |r| r.clearance_px = 13.0)).unwrap();
            Picture::checked(&instance, &labeling).least_clearance()
        });
        assert!(ror >= or.min(13.0) - 1e-6, "{seed}: {or} {ror}");
        kept += usize::from(or >= 13.0);
    }
    assert!(kept >= 3, "{kept}");
}
