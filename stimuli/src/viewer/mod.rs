//! One web page on which a map can be panned, zoomed and paged.
//!
//! The views form a grid (`grid`), each is labelled near its neighbours (`views`) and drawn here
//! (`document`). The page's script only swaps the pictures.

mod document;
mod grid;
mod views;

use crate::{Error, FigureOptions, Instance, LabelRequest};

/// The most features on a page that can be panned.
const MAX_FEATURES: usize = 500;
/// The most labels in one of its rings.
const MAX_RING: usize = 60;
/// More features than this are split into pages of `PER_PAGE` even if no pages were asked for.
const CROWDED: usize = 30;
const PER_PAGE: usize = 12;

/// A web page that needs no other file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Viewer {
    /// The whole document.
    pub html: String,
    /// What was decided or not reached, in whole sentences.
    pub warnings: Vec<String>,
}

/// Labels and draws a grid of views at three zoom levels, each near a neighbouring one.
///
/// The first view is the labeling of [`label`](crate::label), or with `per_page` that of
/// [`label_pages`](crate::label_pages). Of `look`, the orientation, background and theme are used.
///
/// # Errors
/// As those two; and for more than 500 features, more than 60 in a ring, or a theme on pages.
pub fn viewer(
    title: &str,
    instance: &Instance,
    per_page: Option<usize>,
    request: &LabelRequest,
    look: &FigureOptions,
) -> Result<Viewer, Error> {
    instance.validate()?;
    let (count, mut warnings) = (instance.features.len(), Vec::new());
    let refuse = |cause: String| Err(Error::input("html", cause));
    if count > MAX_FEATURES {
        return refuse(format!("there are {count} features, and the limit is {MAX_FEATURES}"));
    }
    if let Some(theme) = &look.theme {
        if per_page.is_some() {
            return refuse("the lengths of a thematic ring cannot be compared between pages".into());
        }
        if theme.sizes().len() != count {
            return refuse("the theme does not have a value for each feature".into());
        }
    }
    let is_free = !request.best_anchor && request.options.anchor == 0.0 && request.previous.is_none();
    let per_page = per_page.or_else(|| {
        (count > CROWDED && is_free && request.gap == 0.0 && look.theme.is_none()).then(|| {
            warnings.push(format!("The web page shows the {count} places on pages of {PER_PAGE}, to be readable."));
            PER_PAGE
        })
    });
    let ring = per_page.unwrap_or(count).min(count);
    if ring > MAX_RING {
        return refuse(format!("a ring would have {ring} labels, and the limit is {MAX_RING}; ask for smaller pages"));
    }
    let grid = grid::Grid::new(instance);
    let views = views::Plan { instance, grid: &grid, per_page, request, theme: look.theme.as_ref() }.solve()?;
    let html = document::write(title, instance, &grid, &views, look)?;
    let rings = || views.iter().flat_map(|view| &view.pages);
    let short =
        rings().filter_map(|page| page.labeling.least_clearance_px).filter(|&px| px < request.clearance_px - 1e-6);
    if let short @ 1.. = short.count() {
        warnings.push(format!("{short} of the web page's {} rings fall short of the clearance.", rings().count()));
    }
    Ok(Viewer { html, warnings })
}
