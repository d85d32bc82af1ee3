//! ROR leaders, clearance, a free anchor, pages and steady labels, each judged by `picture`.

mod anchor;
mod clearance;
mod command;
mod pages;
mod picture;
mod steady;
mod together;
mod tracks;

use orbital_stimuli::{Distribution, Instance, LabelRequest, Labels, Route, generate};
use proptest::prelude::*;

fn request(route: Route, change: impl FnOnce(&mut LabelRequest)) -> LabelRequest {
    let mut request = LabelRequest::new(route);
    change(&mut request);
    request
}

fn instances(sizes: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Instance> {
    (sizes, 0..3_usize, 0..4_usize, any::<u64>()).prop_map(|(n, distribution, labels, seed)| {
        generate(n, Distribution::ALL[distribution], Labels::ALL[labels.min(1)], seed).unwrap()
    })
}

fn sl_or_or() -> impl Strategy<Value = Route> {
    prop_oneof![Just(Route::Sl), Just(Route::Or)]
}
