//! Finds the cheapest labeling under given tolls, at the request's anchor or at any.

use std::{f64::consts::TAU, time::Instant};

use super::request::{LabelRequest, PX};
use crate::{
    Instance, Method, Options,
    problem::{Link, Problem, Toll},
    solve::{Best, TIE, search},
};

/// The turns to each side that are tried for the labeling at each anchor.
const TURNS: i32 = 100;
/// A turn may bring a leader this near to another feature, and no nearer.
const KEEP_OFF: f64 = 3.0 * PX;

/// What to minimise: the length plus these tolls, among labelings that cost less than the ceiling.
#[derive(Clone)]
pub(super) struct Goal {
    /// By feature, with angles from the x-axis; or empty.
    pub tolls: Vec<Toll>,
    pub ceiling: f64,
}

impl Goal {
    pub const SHORTEST: Self = Self { tolls: Vec::new(), ceiling: f64::INFINITY };
}

/// What a search came to at one anchor.
#[derive(Clone)]
pub(super) struct Found {
    pub anchor: f64,
    pub best: Best,
}

/// The anchors to solve for, if the anchor is free: at most so many, from the first on.
#[derive(Clone, Copy)]
pub(super) struct Anchors {
    pub first: f64,
    pub most: usize,
}

/// The searches for one request, which share its time.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub instance: &'a Instance,
    pub request: &'a LabelRequest,
    pub anchors: Option<Anchors>,
    pub started: Instant,
}

impl Search<'_> {
    pub fn problem(&self, goal: &Goal, anchor: f64) -> Problem {
        let mut problem = Problem::with_gap(self.instance, self.request.route.leader(), anchor, self.request.gap);
        problem.tolls = goal.tolls.iter().map(|toll| toll.turned(anchor)).collect();
        problem
    }

    /// The leaders of what was found, with the tolls of `goal`.
    pub fn links(&self, goal: &Goal, found: &Found) -> Vec<Link> {
        self.problem(goal, found.anchor).links(found.best.order().unwrap_or_default())
    }

    /// The request's method, for a search of which no proof is wanted.
    pub fn quick(&self) -> Method {
        if self.request.options.method == Method::Paper { Method::Paper } else { Method::Heuristic }
    }

    /// The result is no worse than `known`.
    pub fn cheapest(&self, goal: &Goal, method: Method, known: Option<&Found>) -> Found {
        let anchor = known.map_or(self.request.options.anchor.rem_euclid(TAU), |known| known.anchor);
        let order = known.and_then(|known| known.best.order());
        let Some(Anchors { first, most }) = self.anchors else { return self.at(goal, anchor, method, order) };
        // Every labeling has a label that starts within any arc as long as the widest label, so
        // anchors beyond one such arc bring nothing new.
        let widths = self.instance.widths();
        let count = (40_000 / widths.len().pow(2)).max(4).min(most);
        let spacing = widths.into_iter().fold(0.0, f64::max) / count as f64;
        let mut best = self.at(goal, anchor, self.quick(), order);
        for k in (0..count).take_while(|_| self.time_left().is_none_or(|left| !left.is_zero())) {
            let anchor = if k == 0 { first.rem_euclid(TAU) } else { round(first + k as f64 * spacing) };
            let found = self.turned(goal, self.at(goal, anchor, self.quick(), None), 2.0 * spacing);
            if found.best.length() < best.best.length() - TIE {
                best = found;
            }
        }
        if method == self.quick() { best } else { self.at(goal, best.anchor, method, best.best.order()) }
    }

    fn time_left(&self) -> Option<std::time::Duration> {
        self.request.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn at(&self, goal: &Goal, anchor: f64, method: Method, known: Option<&[usize]>) -> Found {
        let problem = self.problem(goal, anchor);
        let mut best = Best::below(&problem, goal.ceiling);
        if let Some(order) = known {
            best.offer(&problem, order.to_vec());
        }
        let more_follow = self.request.clearance_px > 0.0 || self.request.previous.is_some();
        let time_limit = self.time_left().map(|left| if more_follow { left / 2 } else { left });
        Found { anchor, best: search(&problem, &Options { method, time_limit, ..self.request.options }, best) }
    }

    /// The same order, turned by up to `reach` to where it is cheapest. The very cheapest turn often
    /// ends where a leader touches a feature, and is passed over.
    fn turned(&self, goal: &Goal, found: Found, reach: f64) -> Found {
        let Some(order) = found.best.order() else { return found };
        let problem = self.problem(goal, found.anchor);
        let links = problem.links(order);
        let grazes = |links: &[Link], limit: f64| {
            let pairs = links.iter().flat_map(|link| (0..links.len()).map(move |other| (link, other)));
            let others = pairs.filter(|(link, other)| link.site != *other);
            others.filter(|(link, other)| problem.passes(link.site, link.port, *other) < limit).count()
        };
        let turn_by = |step: i32| {
            let anchor = round(found.anchor + reach * f64::from(step) / f64::from(TURNS));
            let turn = |link: &Link| problem.link(link.site, (link.port + anchor - found.anchor).rem_euclid(TAU));
            let turned: Vec<Link> = links.iter().map(turn).collect();
            (turned.iter().map(|link| link.length).sum::<f64>(), anchor, turned)
        };
        let mut turns: Vec<_> =
            (-TURNS..=TURNS).map(turn_by).filter(|turn| turn.0 < found.best.length() - TIE).collect();
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        let limits = [KEEP_OFF, KEEP_OFF / 3.0].map(|limit| (limit, grazes(&links, limit)));
        let is_fit = |links: &[Link]| {
            problem.first_crossing(links).is_none() && limits.iter().all(|&(limit, most)| grazes(links, limit) <= most)
        };
        let Some(&(_, anchor, _)) = turns.iter().find(|turn| is_fit(&turn.2)) else { return found };
        let problem = self.problem(goal, anchor);
        let mut best = Best::below(&problem, goal.ceiling);
        best.offer(&problem, order.to_vec());
        if best.length() < found.best.length() { Found { anchor, best } } else { found }
    }
}

/// To a hundredth of a degree, so that the anchor can be typed again.
fn round(anchor: f64) -> f64 {
    ((anchor.to_degrees() * 100.0).round().rem_euclid(36_000.0) / 100.0).to_radians()
}
