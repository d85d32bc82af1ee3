//! Splits many features into pages that are each spread over the disk, and labels each page.

use std::f64::consts::{PI, TAU};

use super::{labeling::Labeling, request::LabelRequest, ring::label};
use crate::{Error, Instance};

/// The gap for a page's controls, in degrees. A page without a labeling tries the next one.
const GAPS: [f64; 12] = [36.0, 38.0, 40.0, 42.0, 44.0, 47.0, 50.0, 54.0, 58.0, 64.0, 72.0, 80.0];
/// Keeps the repulsion of two features at one place finite, as a squared share of the radius.
const SOFTENING: f64 = 1e-3;
/// What a page pays for the square of its summed label lengths, each relative to the mean.
const EVEN_TEXT: f64 = 2.0;
const MAX_SWEEPS: usize = 8;

/// Some of an instance's features, labelled on their own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// The index in the whole instance of each of the page's features, ascending.
    pub features: Vec<usize>,
    /// The page's features alone.
    pub instance: Instance,
    /// The labeling of `instance`, with its gap at the bottom.
    pub labeling: Labeling,
}

/// Labels the features on as few pages of at most `per_page` as will do. Pages differ in size by at
/// most one feature. The time limit and the clearance hold for each page on its own.
///
/// The gap is 36 degrees wide, and wider on a page that has no labeling otherwise.
///
/// # Errors
/// As [`label`], and if `per_page` is zero or the request has an anchor, a gap or a previous labeling.
pub fn label_pages(instance: &Instance, per_page: usize, request: &LabelRequest) -> Result<Vec<Page>, Error> {
    instance.validate()?;
    if per_page == 0 {
        return Err(Error::input("per page", "a page needs at least one feature"));
    }
    if request.best_anchor || request.options.anchor != 0.0 || request.gap != 0.0 {
        return Err(Error::input("anchor", "on pages the labels start beside the gap at the bottom; give no anchor"));
    }
    if request.previous.is_some() {
        let cause =
            "a feature may change its page, so pages cannot stay near a previous labeling; choose one of the two";
        return Err(Error::input("previous", cause));
    }
    let page = |features: Vec<usize>| {
        let instance = part(instance, &features);
        Ok(Page { labeling: label_beside_gap(&instance, request)?, features, instance })
    };
    split(instance, per_page).into_iter().map(page).collect()
}

/// The instance with only these features.
pub(crate) fn part(instance: &Instance, features: &[usize]) -> Instance {
    Instance { radius: instance.radius, features: features.iter().map(|&k| instance.features[k].clone()).collect() }
}

/// Labels a ring with the narrowest gap at the bottom that has a labeling.
pub(crate) fn label_beside_gap(instance: &Instance, request: &LabelRequest) -> Result<Labeling, Error> {
    let with_gap = |degrees: f64| {
        let mut request = LabelRequest { gap: degrees.to_radians(), ..request.clone() };
        request.options.anchor = 1.5 * PI + request.gap / 2.0;
        label(instance, &request)
    };
    let narrowest = with_gap(GAPS[0])?;
    if narrowest.solution.order.is_empty() {
        for &degrees in &GAPS[1..] {
            let labeling = with_gap(degrees)?;
            if !labeling.solution.order.is_empty() {
                return Ok(labeling);
            }
        }
    }
    Ok(narrowest)
}

/// The features of each page. Taken around the centre, each run of as many features as there are
/// pages gives one to every page. Within a run they then change places while that moves the
/// features of a page apart or evens out the pages' amounts of text.
pub(crate) fn split(instance: &Instance, per_page: usize) -> Vec<Vec<usize>> {
    let (n, features) = (instance.features.len(), &instance.features);
    let count = n.div_ceil(per_page);
    let from_bottom = |k: usize| (libm::atan2(features[k].y, features[k].x) + PI / 2.0).rem_euclid(TAU);
    let mut around: Vec<usize> = (0..n).collect();
    around.sort_by(|&a, &b| from_bottom(a).total_cmp(&from_bottom(b)));
    let mut pages: Vec<Vec<usize>> =
        (0..count).map(|page| around[page..].iter().copied().step_by(count).collect()).collect();

    let lengths: Vec<f64> = instance.widths().iter().map(|width| width / TAU * n as f64).collect();
    let strain = |feature: usize, page: &[usize], run: usize| {
        let with = |&other: &usize| {
            let (dx, dy) = (features[feature].x - features[other].x, features[feature].y - features[other].y);
            let squared = (dx / instance.radius).powi(2) + (dy / instance.radius).powi(2);
            1.0 / (squared + SOFTENING) + 2.0 * EVEN_TEXT * lengths[feature] * lengths[other]
        };
        page.iter().take(run).chain(page.iter().skip(run + 1)).map(with).sum::<f64>()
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
