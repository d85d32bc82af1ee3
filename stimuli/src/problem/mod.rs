//! An instance as the solvers see it: in the unit disk, turned so that the anchor is at angle 0,
//! and in general position. Leader lengths and the crossing rule are defined here and only here.

mod arc;
pub(crate) mod course;
mod graze;
mod perturb;
mod toll;

use std::f64::consts::{PI, TAU};

use robust::{Coord, orient2d};

use crate::{Instance, Leader, Perturbation};
pub(crate) use toll::Toll;

/// A feature in the solvers' frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub position: Coord<f64>,
    /// The position, turned clockwise by half the label's width.
    turned_back: Coord<f64>,
    pub radius: f64,
    /// From 0 to 2π.
    pub angle: f64,
    /// The angle that its label spans: a multiple of `WIDTH_STEP`, so sums of widths are exact and
    /// the same set of labels ends at the same angle in whatever order it is added up.
    pub width: f64,
    /// The least and the greatest angle that its port may have.
    pub ports: (f64, f64),
}

impl Site {
    /// The feature at `(x, y)` in a frame that is turned by `anchor`.
    fn new(x: f64, y: f64, width: f64, anchor: f64) -> Self {
        let radius = libm::hypot(x, y);
        let (sin, cos) = libm::sincos(anchor);
        let position = Coord { x: x * cos + y * sin, y: y * cos - x * sin };
        let angle = libm::atan2(position.y, position.x).rem_euclid(TAU);
        let (sin, cos) = libm::sincos(angle - width / 2.0);
        let turned_back = Coord { x: radius * cos, y: radius * sin };
        Self { position, turned_back, radius, angle, width, ports: (0.0, TAU) }
    }
}

/// The leader of one site to one port.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub site: usize,
    /// The port's angle.
    pub port: f64,
    /// The port's position; only set for straight leaders.
    end: Coord<f64>,
    /// With the toll, if the problem has any.
    pub length: f64,
}

pub(crate) struct Problem {
    pub leader: Leader,
    pub sites: Vec<Site>,
    pub perturbations: Vec<Perturbation>,
    /// The angle that the labels fill, without the rounding of their widths.
    pub span: f64,
    /// By site, or empty. The searches count a toll as part of a leader's length.
    pub tolls: Vec<Toll>,
}

const WIDTH_STEP: f64 = 1.0 / (1_u64 << 47) as f64;

/// A leader that misses a feature by less than this angle touches it. Ports are rounded, and that
/// must not decide whether a feature exactly in line with a port is hit.
const TOUCH: f64 = 1e-10;

/// The angle by which the searches keep clear of touching, so that [`Problem::cross`] agrees with
/// them although it rounds differently.
pub(crate) const CLEARANCE: f64 = 1e-9;

impl Problem {
    /// Prepares a valid instance whose first label starts at `anchor` radians.
    pub fn new(instance: &Instance, leader: Leader, anchor: f64) -> Self {
        Self::with_gap(instance, leader, anchor, 0.0)
    }

    /// As [`Problem::new`], but the last label ends `gap` radians before the anchor.
    pub fn with_gap(instance: &Instance, leader: Leader, anchor: f64, gap: f64) -> Self {
        let scale = instance.radius;
        let mut points: Vec<_> = instance.features.iter().map(|f| (f.x / scale, f.y / scale)).collect();
        let perturbations = perturb::separate(&mut points, leader)
            .into_iter()
            .map(|feature| {
                let (x, y) = points[feature];
                Perturbation { feature, x: x * scale, y: y * scale }
            })
            .collect();
        let site = |((x, y), width): (_, f64)| Site::new(x, y, (width / WIDTH_STEP).round() * WIDTH_STEP, anchor);
        let sites = points.into_iter().zip(instance.widths_beside(gap)).map(site).collect();
        Self { leader, sites, perturbations, span: TAU - gap, tolls: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    /// Where the last label ends: for a whole ring, 2π but for rounding.
    pub fn end(&self) -> f64 {
        self.sites.iter().map(|site| site.width).sum()
    }

    pub fn is_uniform(&self) -> bool {
        self.sites.iter().all(|site| site.width == self.sites[0].width)
    }

    /// The point of the boundary at an angle, if this kind of leader needs it; it is slow to find.
    pub fn point_at(&self, angle: f64) -> Coord<f64> {
        let (y, x) = if self.leader == Leader::Sl { libm::sincos(angle) } else { (0.0, 0.0) };
        Coord { x, y }
    }

    pub fn link(&self, site: usize, port: f64) -> Link {
        let (found, end) = (&self.sites[site], self.point_at(port));
        Link { site, port, end, length: self.leader_length(found, port, found.position, end) + self.toll(site, port) }
    }

    pub fn toll(&self, site: usize, port: f64) -> f64 {
        self.tolls.get(site).map_or(0.0, |toll| toll.pull(port) + toll.fine(port))
    }

    /// The length without toll of a site's leader if its label starts at `start`, which is at `point`.
    /// One point thus serves for all the labels that could start there.
    pub fn length_from(&self, site: usize, start: f64, point: Coord<f64>) -> f64 {
        let found = &self.sites[site];
        self.leader_length(found, start + found.width / 2.0, found.turned_back, point)
    }

    fn leader_length(&self, site: &Site, port: f64, from: Coord<f64>, to: Coord<f64>) -> f64 {
        match self.leader {
            Leader::Sl => {
                let (dx, dy) = (to.x - from.x, to.y - from.y);
                (dx * dx + dy * dy).sqrt()
            }
            Leader::Or => 1.0 - site.radius + site.radius * turn(site.angle, port).abs(),
        }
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

    /// Where a leader's label starts.
    pub fn start_of(&self, link: &Link) -> f64 {
        link.port - self.sites[link.site].width / 2.0
    }

    /// Moves the ports of `links` so that their labels follow each other from `start` on.
    pub fn lay_out(&self, links: &mut [Link], mut start: f64) {
        for link in links {
            let width = self.sites[link.site].width;
            *link = self.link(link.site, start + width / 2.0);
            start += width;
        }
    }

    pub fn length(&self, order: &[usize]) -> f64 {
        self.links(order).iter().map(|link| link.length).sum()
    }

    /// Whether two leaders have a point in common.
    pub fn cross(&self, a: &Link, b: &Link) -> bool {
        let (site_a, site_b) = (&self.sites[a.site], &self.sites[b.site]);
        match self.leader {
            Leader::Sl => segments_meet([site_a.position, a.end], [site_b.position, b.end]),
            // Only the outer feature's arc can meet the inner one's radial part.
            Leader::Or if site_a.radius < site_b.radius => arc_covers(site_b.angle, b.port, a.port),
            Leader::Or => arc_covers(site_a.angle, a.port, b.port),
        }
    }

    /// The *mark* of one site for another. The two marks of a pair split the boundary into two
    /// arcs, and the pair's leaders cross exactly if both ports are on the same arc and each is the
    /// nearer one to its own site's mark. A port on the mark itself is never possible.
    ///
    /// The mark is the port at which the leader runs through the other feature. An outer feature's
    /// OR leader cannot do so; its mark is where its arc changes from one way round to the other.
    pub fn mark(&self, site: usize, other: usize) -> f64 {
        let (from, through) = (&self.sites[site], &self.sites[other]);
        match self.leader {
            Leader::Sl => {
                let Coord { x, y } = through.position;
                let (dx, dy) = (x - from.position.x, y - from.position.y);
                let (square, along) = (dx * dx + dy * dy, x * dx + y * dy);
                let room = 1.0 - through.radius * through.radius;
                let reach = ((along * along + square * room).sqrt() - along) / square;
                libm::atan2(y + reach * dy, x + reach * dx).rem_euclid(TAU)
            }
            Leader::Or if from.radius < through.radius => through.angle,
            // A half turn is allowed, and goes the way that does not pass the anchor.
            Leader::Or if from.angle < PI => from.angle + PI + 2.0 * CLEARANCE,
            Leader::Or => from.angle - PI - 2.0 * CLEARANCE,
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

/// Whether two straight leaders, each given as feature and port, meet.
fn segments_meet([a, a_port]: [Coord<f64>; 2], [b, b_port]: [Coord<f64>; 2]) -> bool {
    // Seen along the line from `a` to `b`: how far to its left each port is.
    let (a_side, b_side) = (orient2d(a, b, a_port), orient2d(a, b, b_port));
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let ahead = |port: Coord<f64>| (port.x - a.x) * dx + (port.y - a.y) * dy > 0.0;
    let in_line = |side: f64| side * side <= TOUCH * TOUCH * (dx * dx + dy * dy);
    if in_line(a_side) || in_line(b_side) {
        return (in_line(a_side) && ahead(a_port)) || (in_line(b_side) && !ahead(b_port));
    }
    a_side * b_side > 0.0 && orient2d(a, a_port, b_port) * a_side >= 0.0
}
