//! Pages, and the gap in their rings.

use std::f64::consts::{PI, TAU};

use orbital_stimuli::{Distribution, Instance, LabelRequest, Labels, Route, Status, generate, label, label_pages};
use proptest::prelude::*;

use super::{instances, picture::Picture, request, sl_or_or};
use crate::truth::assert_close;

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn a_ring_with_a_gap_is_solved_exactly(instance in instances(1..=6), route in sl_or_or(), gap in 0.0..PI) {
        let labeling = label(&instance, &request(route, |r| r.gap = gap)).unwrap();
        match Picture::all(&instance, &labeling).iter().map(Picture::length).reduce(f64::min) {
            Some(shortest) => assert_close(Picture::checked(&instance, &labeling).length(), shortest),
            None => prop_assert_eq!(labeling.solution.status, Status::Infeasible),
        }
    }

    #[test]
    fn each_feature_is_on_one_page_and_the_bottom_stays_free(
        instance in instances(1..=60), per_page in 1..=16_usize, route in 0..3_usize,
    ) {
        let (n, pages) = (instance.features.len(), label_pages(&instance, per_page, &LabelRequest::new(Route::ALL[route])).unwrap());
        let mut all: Vec<usize> = pages.iter().flat_map(|page| page.features.clone()).collect();
        all.sort_unstable();
        prop_assert_eq!((all, pages.len()), ((0..n).collect::<Vec<_>>(), n.div_ceil(per_page)));
        for page in &pages {
            prop_assert!((n / pages.len()..=n.div_ceil(pages.len())).contains(&page.features.len()));
            prop_assert!(page.features.iter().map(|&k| &instance.features[k]).eq(&page.instance.features));
            let ports = Picture::checked(&page.instance, &page.labeling).ports;
            for (port, width) in ports.iter().zip(page.labeling.widths(&page.instance)) {
                let from_bottom = PI - ((port - 1.5 * PI).rem_euclid(TAU) - PI).abs();
                prop_assert!(from_bottom - width / 2.0 >= 18_f64.to_radians() - 1e-9);
            }
        }
    }
}

/// The mean distance from a feature to the nearest other one.
fn spacing(instance: &Instance) -> f64 {
    let features = &instance.features;
    let nearest = |a: &orbital_stimuli::Feature| {
        features.iter().filter(|b| a != *b).map(|b| (a.x - b.x).hypot(a.y - b.y)).fold(f64::INFINITY, f64::min)
    };
    features.iter().map(nearest).sum::<f64>() / features.len() as f64
}

#[test]
fn every_page_of_200_places_is_spread_wider_than_a_random_one() {
    let instance = generate(200, Distribution::U, Labels::Nonuniform, 1).unwrap();
    let random = instance.features.chunks(10).map(|part| spacing(&Instance { radius: 200.0, features: part.to_vec() }));
    let random = random.sum::<f64>() / 20.0;
    for page in label_pages(&instance, 10, &LabelRequest::new(Route::Sl)).unwrap() {
        let mut quadrants: Vec<_> = page.instance.features.iter().map(|f| (f.x < 0.0, f.y < 0.0)).collect();
        quadrants.sort_unstable();
        quadrants.dedup();
        assert!(quadrants.len() == 4 && spacing(&page.instance) > random, "{} {random}", spacing(&page.instance));
    }
}
