//! Labels many features on pages, each with a gap at the bottom of its ring.

use std::f64::consts::PI;

use super::{labeling::Labeling, request::LabelRequest, ring::label, split::split};
use crate::{Error, Instance};

/// The gap for a page's controls, in degrees. A page without a labeling tries the next one.
const GAPS: [f64; 12] = [36.0, 38.0, 40.0, 42.0, 44.0, 47.0, 50.0, 54.0, 58.0, 64.0, 72.0, 80.0];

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
