//! An instance that is labeled for each of its views, with its features rated as targets.

use super::{
    Appearance, Made, Showing, Stimulus, View,
    sizes::{LEGIBLE_MM, Sizes},
    target::{self, Rating},
};
use crate::{Error, Instance, Labeling, Options, Route, Status, solve};

/// Stimuli are made inside a server, and nearly all need less than a megabyte.
const MEMORY: usize = 128 << 20;

#[derive(Clone)]
pub(super) struct Solved {
    /// By view.
    pub showings: Vec<Showing>,
    /// By feature.
    pub ratings: Vec<Rating>,
    pub warnings: Vec<String>,
}

impl Solved {
    /// Proves the optima, or gives the status of the last search. That is one which proved none, or
    /// one after which no feature's rating is `wanted`. SL and OR are solved whether or not they are shown.
    pub fn new(
        instance: &Instance,
        views: &[View],
        anchor: f64,
        appearance: &Appearance,
        wanted: impl Fn(Rating) -> bool,
    ) -> Result<Result<Self, Status>, Error> {
        let feature_px = views.iter().map(|view| Sizes::of(view, appearance).feature_px).fold(0.0, f64::max);
        let mirrored = |route: Route| views.iter().find(|view| view.route == route).is_some_and(|view| view.mirrored);
        let judged = [Route::Or, Route::Sl].map(|route| View::new(route, mirrored(route)));
        let same = |a: &View, b: &View| (a.route, a.mirrored) == (b.route, b.mirrored);
        let (mut distinct, mut ratings) = (Vec::<Showing>::new(), Vec::new());
        for view in judged.iter().chain(views) {
            if distinct.iter().any(|showing| same(&showing.view, view)) {
                continue;
            }
            let showing = show(instance, view, anchor)?;
            let (status, items) = (showing.stimulus.solution.status, showing.items());
            if status != Status::Optimal {
                return Ok(Err(status));
            }
            if distinct.is_empty() {
                ratings = target::rate(&items, feature_px);
            }
            target::rate_leaders(&mut ratings, &items, feature_px);
            if !ratings.iter().copied().any(&wanted) {
                return Ok(Err(status));
            }
            distinct.push(showing);
        }
        let in_view = |view: &View| {
            let showing = distinct.iter().find(|showing| same(&showing.view, view))?;
            Some(Showing { view: view.clone(), ..showing.clone() })
        };
        Ok(Ok(Self { showings: views.iter().filter_map(in_view).collect(), ratings, warnings: Vec::new() }))
    }

    /// The features whose rating is wanted.
    pub fn features(&self, wanted: impl Fn(Rating) -> bool) -> Vec<usize> {
        (0..self.ratings.len()).filter(|&feature| wanted(self.ratings[feature])).collect()
    }

    /// Sets the text of each showing at the size that `font_px` gives for it.
    pub fn fit(&mut self, appearance: &Appearance, font_px: impl Fn(&Showing, &Sizes) -> f64) {
        let mut smallest_mm = f64::INFINITY;
        for showing in &mut self.showings {
            let sizes = Sizes::of(&showing.view, appearance);
            let font_px = font_px(showing, &sizes);
            showing.fit(font_px, appearance);
            smallest_mm =
                smallest_mm.min(showing.view.diameter_mm.map_or(f64::INFINITY, |_| font_px / sizes.px_per_mm));
        }
        if smallest_mm < 0.7 * LEGIBLE_MM {
            self.warnings.push(format!(
                "To fit its labels the text is only {smallest_mm:.1} mm high, which is hard to read; fewer features or a larger diameter help."
            ));
        }
    }

    pub fn with_target(mut self, target: usize) -> Made {
        self.showings.iter_mut().for_each(|showing| showing.stimulus.target = target);
        if !self.ratings[target].is_fair() {
            self.warnings.push(format!(
                "The target {:?} is isolated, crowded or has a leader close to another; look at the pictures before using it.",
                self.showings[0].stimulus.instance.features[target].name
            ));
        }
        Made { showings: self.showings, warnings: self.warnings }
    }
}

fn show(instance: &Instance, view: &View, anchor: f64) -> Result<Showing, Error> {
    let (leader, mirrored) = (view.route.leader(), view.mirrored);
    let (instance, anchor) =
        if mirrored { (instance.clone().mirrored(), 0.0 - anchor) } else { (instance.clone(), anchor) };
    let mut solution = solve(&instance, leader, &Options { anchor, memory_limit: MEMORY, ..Options::default() })?;
    solution.solve_ms = 0.0;
    let tracks = match view.route {
        Route::Ror => Labeling::new(leader, solution.clone()).with_tracks(&instance, 0.0).tracks,
        _ => Vec::new(),
    };
    let stimulus = Stimulus { instance, leader, mirrored, solution, target: 0 };
    Ok(Showing { stimulus, view: view.clone(), tracks, fitted: None })
}
