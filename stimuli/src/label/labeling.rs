//! A solution with all that is needed to draw it.

use serde::{Deserialize, Serialize};

use super::{route::Route, tracks};
use crate::{Instance, Leader, Solution, Status, problem::Problem, solve::bound_with_crossings};

/// The answer to a [`LabelRequest`](crate::LabelRequest). As JSON it is a [`Solution`] with further keys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Labeling {
    /// Order, ports and length. Status and bound hold for its anchor and gap and, if a clearance was
    /// asked for and some order keeps it, among the orders that do.
    #[serde(flatten)]
    pub solution: Solution,
    /// The shape of the leaders.
    #[serde(rename = "leader")]
    pub route: Route,
    /// For ROR leaders, the radius of each feature's arc. Empty for the others.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracks: Vec<f64>,
    /// The radians that stay free between the last label and the anchor.
    #[serde(default)]
    pub gap: f64,
    /// If a clearance was asked for, the least distance from a leader to another feature.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub least_clearance_px: Option<f64>,
    /// How far the labels of a previous labeling moved along the boundary, on average.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_jump_px: Option<f64>,
    /// What was not reached or not proven, in whole sentences.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

impl Labeling {
    /// What [`solve`](crate::solve) returned for this leader.
    pub fn new(leader: Leader, solution: Solution) -> Self {
        Self {
            solution,
            route: leader.into(),
            tracks: Vec::new(),
            gap: 0.0,
            least_clearance_px: None,
            mean_jump_px: None,
            warnings: Vec::new(),
        }
    }

    /// The angle that each feature's label spans, in radians.
    pub fn widths(&self, instance: &Instance) -> Vec<f64> {
        instance.widths_beside(self.gap)
    }

    /// The instance as it was solved, but with this leader.
    pub(super) fn problem(&self, instance: &Instance, leader: Leader) -> Problem {
        Problem::with_gap(instance, leader, self.solution.anchor, self.gap)
    }

    /// Turns an OR labeling of `instance` into the ROR labeling with the same ports. No leader comes
    /// nearer to a feature than `clearance`, a share of the radius, unless it already is.
    pub(crate) fn with_tracks(mut self, instance: &Instance, clearance: f64) -> Self {
        self.route = Route::Ror;
        // No leader is shorter than the straight line to its port. That is all that is proven of ROR.
        let bound = bound_with_crossings(&self.problem(instance, Leader::Sl)) * instance.radius;
        if self.solution.order.is_empty() {
            (self.solution.status, self.solution.lower_bound) = (Status::Unknown, Some(bound));
            return self;
        }
        let problem = self.problem(instance, Leader::Or);
        let mut links = problem.links(&self.solution.order);
        links.sort_by_key(|link| link.site);
        let courses: Vec<_> = links.iter().map(|link| problem.course(link.site, link.port)).collect();
        let tracks = tracks::spread(&courses, clearance);
        let length = courses.iter().zip(&tracks).map(|(course, &track)| course.length(track)).sum::<f64>();
        let length = length * instance.radius;
        self.tracks = tracks.iter().map(|track| track * instance.radius).collect();
        self.solution.status = Status::Feasible;
        (self.solution.total_length, self.solution.lower_bound) = (Some(length), Some(bound.min(length)));
        self
    }
}
