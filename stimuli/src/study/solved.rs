//! An instance that is labeled for each of its views, with its features rated as targets.

use super::{
    Appearance, Made, Showing, Stimulus, View,
    sizes::{LEGIBLE_MM, Sizes},
    target::{self, Rating},
};
use crate::{Error, Instance, Labeling, Leader, Options, Route, Status, draw::scene::Item, solve};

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
    /// Proves the optima, or gives the status of the first search that proved none. SL and OR are
    /// solved whether or not they are shown. OR comes first, and ends the work if `promising` fails
    /// for each of its items.
    pub fn new(
        instance: &Instance,
        views: &[View],
        anchor: f64,
        appearance: &Appearance,
        promising: impl Fn(&Item) -> bool,
    ) -> Result<Result<Self, Status>, Error> {
        let mirrored =
            |leader: Leader| views.iter().find(|view| view.route == leader.into()).is_some_and(|view| view.mirrored);
        let judged = [Leader::Or, Leader::Sl].map(|leader| View::new(leader, mirrored(leader)));
        let same = |a: &View, b: &View| (a.route, a.mirrored) == (b.route, b.mirrored);
        let (mut distinct, mut showings) = (Vec::<Showing>::new(), Vec::new());
        for (k, view) in judged.iter().chain(views).enumerate() {
            let known = distinct.iter().position(|showing| same(&showing.view, view));
            if known.is_none() {
                let showing = show(instance, view, anchor)?;
                match showing.stimulus.solution.status {
                    Status::Optimal if k > 0 || showing.items().iter().any(&promising) => distinct.push(showing),
                    status => return Ok(Err(status)),
                }
            }
            if k >= judged.len() {
                showings.push(Showing { view: view.clone(), ..distinct[known.unwrap_or(distinct.len() - 1)].clone() });
            }
        }
        let feature_px = views.iter().map(|view| Sizes::of(view, appearance).feature_px).fold(0.0, f64::max);
        let ratings = target::rate(&distinct.iter().map(Showing::items).collect::<Vec<_>>(), feature_px);
        Ok(Ok(Self { showings, ratings, warnings: Vec::new() }))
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
