//! An instance as the solvers see it: in the unit disk, turned so that the anchor is at angle 0,
//! and in general position. Leader lengths and the crossing rule are defined here and only here.

mod perturb;

use std::f64::consts::{PI, TAU};

use robust::{Coord, orient2d};

use crate::{Instance, Leader, Perturbation};

/// A feature in the solvers' frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub x: f64,
    pub y: f64,
    pub radius: f64,
    /// From 0 to 2π.
    pub angle: f64,
    /// The angle that its label spans.
    pub width: f64,
}

/// The leader of one site to one port.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub site: usize,
    /// The port's angle.
    pub port: f64,
    /// The port's position; only set for straight leaders.
    end: Coord<f64>,
    pub length: f64,
}

pub(crate) struct Problem {
    pub leader: Leader,
    pub sites: Vec<Site>,
    pub perturbations: Vec<Perturbation>,
}

/// An OR leader that passes another within this angle touches it. Rounding cannot then decide
/// whether a feature exactly in line with a port is hit.
const TOUCH: f64 = 1e-12;

impl Problem {
    /// Prepares a valid instance whose first label starts at `anchor` radians.
    pub fn new(instance: &Instance, leader: Leader, anchor: f64) -> Self {
        let scale = instance.radius;
        let mut points: Vec<_> =
            instance.features.iter().map(|f| (f.x / scale, f.y / scale)).collect();
        let perturbations = perturb::separate(&mut points, leader)
            .into_iter()
            .map(|feature| {
                let (x, y) = points[feature];
                Perturbation { feature, x: x * scale, y: y * scale }
            })
            .collect();
        let (sin, cos) = libm::sincos(anchor);
        let sites = (points.into_iter().zip(instance.widths()))
            .map(|((x, y), width)| {
                let (x, y) = (x * cos + y * sin, y * cos - x * sin);
                let angle = libm::atan2(y, x).rem_euclid(TAU);
                Site { x, y, radius: libm::hypot(x, y), angle, width }
            })
            .collect();
        Self { leader, sites, perturbations }
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    pub fn is_uniform(&self) -> bool {
        self.sites.iter().all(|site| site.width == self.sites[0].width)
    }

    pub fn link(&self, site: usize, port: f64) -> Link {
        let Site { x, y, radius, angle, .. } = self.sites[site];
        let (end, length) = match self.leader {
            Leader::Sl => {
                let (sin, cos) = libm::sincos(port);
                let (dx, dy) = (cos - x, sin - y);
                (Coord { x: cos, y: sin }, (dx * dx + dy * dy).sqrt())
            }
            Leader::Or => {
                (Coord { x: 0.0, y: 0.0 }, 1.0 - radius + radius * turn(angle, port).abs())
            }
        };
        Link { site, port, end, length }
    }

    /// The leaders of an order, in that order.
    pub fn links(&self, order: &[usize]) -> Vec<Link> {
        let mut start = 0.0;
        let place = |&site: &usize| {
            let width = self.sites[site].width;
            let link = self.link(site, start + width / 2.0);
            start += width;
            link
        };
        order.iter().map(place).collect()
    }

    pub fn length(&self, order: &[usize]) -> f64 {
        self.links(order).iter().map(|link| link.length).sum()
    }

    /// Whether two leaders have a point in common.
    pub fn cross(&self, a: &Link, b: &Link) -> bool {
        let (site_a, site_b) = (&self.sites[a.site], &self.sites[b.site]);
        match self.leader {
            Leader::Sl => {
                let start = |site: &Site| Coord { x: site.x, y: site.y };
                segments_meet([start(site_a), a.end], [start(site_b), b.end])
            }
            // Only the outer feature's arc can meet the inner one's radial part.
            Leader::Or if site_a.radius < site_b.radius => arc_covers(site_b.angle, b.port, a.port),
            Leader::Or => arc_covers(site_a.angle, a.port, b.port),
        }
    }

    /// The positions in `links` of the first two that cross.
    pub fn first_crossing(&self, links: &[Link]) -> Option<(usize, usize)> {
        (0..links.len()).find_map(|a| {
            let b = (a + 1..links.len()).find(|&b| self.cross(&links[a], &links[b]))?;
            Some((a, b))
        })
    }
}

/// The shorter turn between two angles from 0 to 2π, positive if counter-clockwise. A half turn
/// goes the way that does not pass the anchor.
pub(crate) fn turn(from: f64, to: f64) -> f64 {
    let difference = to - from;
    if difference > PI + TOUCH {
        difference - TAU
    } else if difference < -PI - TOUCH {
        difference + TAU
    } else {
        difference
    }
}

fn arc_covers(from: f64, to: f64, angle: f64) -> bool {
    let (span, offset) = (turn(from, to), turn(from, angle));
    span.min(0.0) - TOUCH <= offset && offset <= span.max(0.0) + TOUCH
}

fn segments_meet(a: [Coord<f64>; 2], b: [Coord<f64>; 2]) -> bool {
    let apart = |[p, q]: [Coord<f64>; 2], [r, s]: [Coord<f64>; 2]| {
        let (side_r, side_s) = (orient2d(p, q, r), orient2d(p, q, s));
        let boxes_apart = || p.x.max(q.x) < r.x.min(s.x) || p.y.max(q.y) < r.y.min(s.y);
        (side_r > 0.0 && side_s > 0.0) || (side_r < 0.0 && side_s < 0.0) || boxes_apart()
    };
    !apart(a, b) && !apart(b, a)
}
