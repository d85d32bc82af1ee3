//! Leaders as segments and arcs in the plane, in pixels. The solver thinks in angles and radii;
//! nothing here does but the arcs themselves.

use std::f64::consts::{PI, TAU};

use orbital_stimuli::{Instance, Labeling, Route};

type Point = (f64, f64);

const RIM: f64 = 220.0;
/// Pieces that come this close touch.
const NEAR: f64 = 1e-9;

#[derive(Clone, Copy)]
enum Piece {
    Segment(Point, Point),
    /// Radius, first angle and signed turn.
    Arc(f64, f64, f64),
}

fn polar(radius: f64, angle: f64) -> Point {
    (radius * angle.cos(), radius * angle.sin())
}

fn apart(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

impl Piece {
    fn at(self, share: f64) -> Point {
        match self {
            Self::Segment(a, b) => (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1)),
            Self::Arc(radius, from, turn) => polar(radius, from + share * turn),
        }
    }

    fn length(self) -> f64 {
        match self {
            Self::Segment(a, b) => apart(a, b),
            Self::Arc(radius, _, turn) => radius * turn.abs(),
        }
    }

    fn distance(self, p: Point) -> f64 {
        let share = match self {
            Self::Segment(a, b) => ((p.0 - a.0) * (b.0 - a.0) + (p.1 - a.1) * (b.1 - a.1)) / apart(a, b).powi(2),
            Self::Arc(_, from, turn) => ((p.1.atan2(p.0) - from) * turn.signum()).rem_euclid(TAU) / turn.abs(),
        };
        if (0.0..=1.0).contains(&share) {
            return apart(self.at(share), p);
        }
        apart(self.at(0.0), p).min(apart(self.at(1.0), p))
    }

    /// Its points that may be nearest to another piece: the ends, and where it meets the other's
    /// whole line or circle.
    fn suspects(self, other: Self) -> Vec<Point> {
        let mut shares = vec![0.0, 1.0];
        if let Self::Segment(a, b) = self {
            let (dx, dy) = (b.0 - a.0, b.1 - a.1);
            match other {
                Self::Segment(c, d) => {
                    let (ex, ey) = (d.0 - c.0, d.1 - c.1);
                    shares.push(((c.0 - a.0) * ey - (c.1 - a.1) * ex) / (dx * ey - dy * ex));
                }
                Self::Arc(radius, ..) => {
                    let (square, along) = (dx * dx + dy * dy, a.0 * dx + a.1 * dy);
                    let root = (along * along - square * (a.0 * a.0 + a.1 * a.1 - radius * radius)).sqrt();
                    shares.extend([(root - along) / square, (-root - along) / square]);
                }
            }
        }
        shares.into_iter().filter(|share| (0.0..=1.0).contains(share)).map(|share| self.at(share)).collect()
    }
}

#[derive(Clone)]
struct Line(Vec<Piece>);

impl Line {
    fn distance(&self, p: Point) -> f64 {
        self.0.iter().map(|piece| piece.distance(p)).fold(f64::INFINITY, f64::min)
    }

    fn gap(&self, other: &Self) -> f64 {
        let pairs = self.0.iter().flat_map(|&a| other.0.iter().flat_map(move |&b| [(a, b), (b, a)]));
        pairs.flat_map(|(a, b)| a.suspects(b).into_iter().map(move |p| b.distance(p))).fold(f64::INFINITY, f64::min)
    }
}

/// A labeling as it would be drawn.
pub struct Picture {
    features: Vec<Point>,
    lines: Vec<Line>,
    pub ports: Vec<f64>,
    /// The instance's units in a pixel.
    scale: f64,
}

impl Picture {
    /// Panics unless the labeling is crossing-free and has the ports and the length that it states.
    #[track_caller]
    pub fn checked(instance: &Instance, labeling: &Labeling) -> Self {
        let solution = &labeling.solution;
        let mut sorted = solution.order.clone();
        sorted.sort_unstable();
        assert_eq!(sorted, (0..instance.features.len()).collect::<Vec<_>>());
        assert_eq!(labeling.tracks.len(), if labeling.route == Route::Ror { sorted.len() } else { 0 });
        assert!(labeling.tracks.iter().all(|track| (0.0..instance.radius).contains(track)));
        let picture = Self::new(instance, labeling, &solution.order);
        for (found, port) in solution.ports.iter().zip(&picture.ports) {
            assert!(((found - port) / 2.0).sin().abs() < 1e-9, "a port is misplaced");
        }
        assert!(picture.least_gap() > NEAR, "leaders cross");
        crate::truth::assert_close(solution.total_length.unwrap(), picture.length());
        assert!(solution.lower_bound.unwrap() <= solution.total_length.unwrap());
        picture
    }

    /// The labeling with another order.
    pub fn new(instance: &Instance, labeling: &Labeling, order: &[usize]) -> Self {
        let (scale, anchor) = (instance.radius / RIM, labeling.solution.anchor);
        let mut features: Vec<Point> = instance.features.iter().map(|f| (f.x / scale, f.y / scale)).collect();
        for moved in &labeling.solution.perturbations {
            features[moved.feature] = (moved.x / scale, moved.y / scale);
        }
        let total: f64 = instance.features.iter().map(|f| f.size).sum();
        let (mut ports, mut start) = (vec![0.0; order.len()], anchor);
        for &feature in order {
            let width = instance.features[feature].size / total * (TAU - labeling.gap);
            ports[feature] = start + width / 2.0;
            start += width;
        }
        let line = |(index, (&p, &port)): (usize, (&Point, &f64))| {
            if labeling.route == Route::Sl {
                return Line(vec![Piece::Segment(p, polar(RIM, port))]);
            }
            let track = labeling.tracks.get(index).map_or(p.0.hypot(p.1), |track| track / scale);
            let angle = anchor + (p.1.atan2(p.0) - anchor).rem_euclid(TAU);
            let turn = if (port - angle).abs() > PI + 1e-10 {
                port - angle - TAU.copysign(port - angle)
            } else {
                port - angle
            };
            let outwards = Piece::Segment(polar(track, port), polar(RIM, port));
            Line(vec![Piece::Segment(p, polar(track, angle)), Piece::Arc(track, angle, turn), outwards])
        };
        let lines = features.iter().zip(&ports).enumerate().map(line).collect();
        Self { features, lines, ports, scale }
    }

    /// Every crossing-free order at the labeling's anchor and gap.
    pub fn all(instance: &Instance, labeling: &Labeling) -> Vec<Self> {
        let mut orders = vec![Vec::new()];
        for feature in 0..instance.features.len() {
            let with = |order: &Vec<usize>, at: usize| [&order[..at], &[feature], &order[at..]].concat();
            orders = orders.iter().flat_map(|order| (0..=feature).map(move |at| with(order, at))).collect();
        }
        let pictures = orders.iter().map(|order| Self::new(instance, labeling, order));
        pictures.filter(|picture| picture.gaps().all(|gap| gap > NEAR)).collect()
    }

    /// In the instance's units.
    pub fn length(&self) -> f64 {
        self.lines.iter().flat_map(|line| &line.0).map(|piece| piece.length()).sum::<f64>() * self.scale
    }

    fn gaps(&self) -> impl Iterator<Item = f64> {
        self.lines.iter().enumerate().flat_map(|(k, line)| self.lines[..k].iter().map(|other| line.gap(other)))
    }

    pub fn least_gap(&self) -> f64 {
        self.gaps().fold(f64::INFINITY, f64::min)
    }

    fn others(&self, own: usize) -> impl Iterator<Item = &Line> {
        self.lines[..own].iter().chain(&self.lines[own + 1..])
    }

    /// From each feature to each leader but its own.
    pub fn clearances(&self) -> impl Iterator<Item = f64> {
        self.features.iter().enumerate().flat_map(|(k, &p)| self.others(k).map(move |line| line.distance(p)))
    }

    pub fn least_clearance(&self) -> f64 {
        self.clearances().fold(f64::INFINITY, f64::min)
    }

    /// The pixels of leader that run within `reach` of another, in steps of at most one.
    pub fn close_length(&self, reach: f64) -> f64 {
        let mut length = 0.0;
        for (own, line) in self.lines.iter().enumerate() {
            let near: Vec<&Line> = self.others(own).filter(|other| other.gap(line) < reach).collect();
            for piece in &line.0 {
                let steps = piece.length().ceil().max(1.0);
                let points = (0..steps as u32).map(|k| piece.at((f64::from(k) + 0.5) / steps));
                let close = points.filter(|&p| near.iter().any(|other| other.distance(p) < reach));
                length += close.count() as f64 * piece.length() / steps;
            }
        }
        length
    }
}

#[test]
fn the_test_itself_tells_crossings_as_the_reference_solver_does() {
    let small = crate::optima::cases().into_iter().filter(|case| case.instance.features.len() <= 6);
    let mut compared = 0;
    for case in small {
        for (leader, optimum) in case.optima() {
            let labeling = orbital_stimuli::label(&case.instance, &orbital_stimuli::LabelRequest::new(leader)).unwrap();
            let least = Picture::all(&case.instance, &labeling).iter().map(Picture::length).reduce(f64::min);
            assert_eq!(least.is_some(), optimum.is_some());
            assert!(least.zip(optimum).is_none_or(|(least, optimum)| (least / optimum - 1.0).abs() < 1e-7));
            compared += 1;
        }
    }
    assert!(compared >= 10, "{compared}");
}
