//! Deals features to pages, so that each page is spread over the disk and has its share of text.

use std::{
    cmp::Reverse,
    f64::consts::{PI, TAU},
};

use crate::Instance;

/// Keeps the repulsion of two features at one place finite, as a squared share of the radius.
const SOFTENING: f64 = 1e-3;
/// What two features pay for the product of their labels' lengths, each relative to the mean.
const EVEN_TEXT: f64 = 4.0;
const MAX_SWEEPS: usize = 8;

/// How much two features would rather be on different pages.
fn repulsion(instance: &Instance) -> impl Fn(usize, usize) -> f64 {
    let (features, mean_width) = (&instance.features, TAU / instance.features.len() as f64);
    let lengths: Vec<f64> = instance.widths().iter().map(|width| width / mean_width).collect();
    move |a, b| {
        let (dx, dy) = (features[a].x - features[b].x, features[a].y - features[b].y);
        let squared = (dx / instance.radius).powi(2) + (dy / instance.radius).powi(2);
        1.0 / (squared + SOFTENING) + EVEN_TEXT * lengths[a] * lengths[b]
    }
}

/// The features of each page. Taken around the centre, each run of as many features as there are
/// pages gives one to every page. Within a run they then change places while that lowers repulsion.
pub(super) fn split(instance: &Instance, per_page: usize) -> Vec<Vec<usize>> {
    let (n, features) = (instance.features.len(), &instance.features);
    let count = n.div_ceil(per_page);
    let from_bottom = |k: usize| (libm::atan2(features[k].y, features[k].x) + PI / 2.0).rem_euclid(TAU);
    let mut around: Vec<usize> = (0..n).collect();
    around.sort_by(|&a, &b| from_bottom(a).total_cmp(&from_bottom(b)));
    let mut pages: Vec<Vec<usize>> =
        (0..count).map(|page| around[page..].iter().copied().step_by(count).collect()).collect();

    let repulsion = repulsion(instance);
    let strain = |feature: usize, page: &[usize], run: usize| {
        page.iter().take(run).chain(page.iter().skip(run + 1)).map(|&other| repulsion(feature, other)).sum::<f64>()
    };
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (run, members) in around.chunks(count).enumerate() {
            for (a, b) in (0..members.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let total = |on_a: usize, on_b: usize| strain(on_a, &pages[a], run) + strain(on_b, &pages[b], run);
                let (first, second) = (pages[a][run], pages[b][run]);
                if total(second, first) < total(first, second) - 1e-9 {
                    (pages[a][run], pages[b][run], changed) = (second, first, true);
                }
            }
        }
        if !changed {
            break;
        }
    }
    pages.iter_mut().for_each(|page| page.sort_unstable());
    pages.sort_unstable();
    pages
}

/// Pages on which features stay together that shared an `earlier` page, as far as there is room.
/// Each of the others joins the least repelling of the emptiest pages.
pub(crate) fn resplit(instance: &Instance, per_page: usize, earlier: &[Option<usize>]) -> Vec<Vec<usize>> {
    let n = instance.features.len();
    let count = n.div_ceil(per_page);
    let on_page = |page: usize| (0..n).filter(|&feature| earlier[feature] == Some(page)).collect::<Vec<_>>();
    let earlier_count = earlier.iter().flatten().max().map_or(0, |last| last + 1);
    let mut pages: Vec<Vec<usize>> = (0..count.max(earlier_count)).map(on_page).collect();
    while pages.len() > count {
        let emptiest = (0..pages.len()).min_by_key(|&page| (pages[page].len(), Reverse(page)));
        pages.remove(emptiest.unwrap_or(0));
    }
    pages.iter_mut().for_each(|page| page.truncate(n.div_ceil(count)));
    let homeless: Vec<usize> = (0..n).filter(|feature| !pages.iter().any(|page| page.contains(feature))).collect();
    let repulsion = repulsion(instance);
    for feature in homeless {
        let strain = |page: &[usize]| page.iter().map(|&other| repulsion(feature, other)).sum::<f64>();
        let best = pages.iter_mut().min_by(|a, b| a.len().cmp(&b.len()).then(strain(a).total_cmp(&strain(b))));
        if let Some(page) = best {
            page.push(feature);
        }
    }
    pages.iter_mut().for_each(|page| page.sort_unstable());
    pages
}
