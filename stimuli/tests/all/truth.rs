//! Labelings worked out the plain way, sharing no code or idea with the solver.

use std::f64::consts::{PI, TAU};

use orbital_stimuli::{Instance, Leader, Solution};

type Point = (f64, f64);

/// Leaders that come this close touch.
const NEAR: f64 = 1e-11;

#[derive(Clone, Copy)]
struct Line {
    feature: Point,
    port: f64,
}

pub struct Truth {
    leader: Leader,
    radius: f64,
    anchor: f64,
    /// In the unit disk, with the anchor turned to angle 0.
    points: Vec<Point>,
    widths: Vec<f64>,
}

impl Truth {
    /// The problem that a solution claims to solve: the instance with any reported moves.
    pub fn new(instance: &Instance, leader: Leader, solution: &Solution) -> Self {
        let mut points: Vec<Point> = instance.features.iter().map(|f| (f.x, f.y)).collect();
        for moved in &solution.perturbations {
            points[moved.feature] = (moved.x, moved.y);
        }
        let (radius, (sin, cos)) = (instance.radius, solution.anchor.sin_cos());
        let total: f64 = instance.features.iter().map(|f| f.size).sum();
        Self {
            leader,
            radius,
            anchor: solution.anchor,
            points: points.iter().map(|&(x, y)| ((x * cos + y * sin) / radius, (y * cos - x * sin) / radius)).collect(),
            widths: instance.features.iter().map(|f| f.size / total * TAU).collect(),
        }
    }

    /// Panics unless the solution is a crossing-free labeling with the ports and length it states.
    pub fn check(&self, solution: &Solution) {
        let mut sorted = solution.order.clone();
        sorted.sort_unstable();
        assert_eq!(sorted, (0..self.points.len()).collect::<Vec<_>>());
        let (mut lines, mut start) = (Vec::new(), 0.0);
        for &feature in &solution.order {
            let line = self.line(feature, start);
            let off = ((solution.ports[feature] - self.anchor - line.port) / 2.0).sin();
            assert!(off.abs() < 1e-9, "the port of {feature} is misplaced");
            assert!(!lines.iter().any(|&other| self.meet(line, other)), "{feature} crosses");
            lines.push(line);
            start += self.widths[feature];
        }
        let length: f64 = lines.iter().map(|&line| self.length(line)).sum();
        assert_close(solution.total_length.unwrap(), length);
        assert!(solution.lower_bound.unwrap() <= solution.total_length.unwrap());
    }

    /// The least length of all crossing-free orders, by trying them all.
    pub fn brute_force(&self) -> Option<f64> {
        let best = self.complete(&mut Vec::new(), (1 << self.points.len()) - 1, 0.0);
        best.is_finite().then_some(best)
    }

    fn complete(&self, lines: &mut Vec<Line>, left: u32, start: f64) -> f64 {
        let mut best = if left == 0 { 0.0 } else { f64::INFINITY };
        for feature in (0..self.points.len()).filter(|feature| left >> feature & 1 == 1) {
            let line = self.line(feature, start);
            if !lines.iter().any(|&other| self.meet(line, other)) {
                lines.push(line);
                let rest = self.complete(lines, left ^ 1 << feature, start + self.widths[feature]);
                best = best.min(self.length(line) + rest);
                lines.pop();
            }
        }
        best
    }

    fn line(&self, feature: usize, start: f64) -> Line {
        Line { feature: self.points[feature], port: start + self.widths[feature] / 2.0 }
    }

    fn length(&self, line: Line) -> f64 {
        let ((x, y), (sin, cos)) = (line.feature, line.port.sin_cos());
        self.radius
            * match self.leader {
                Leader::Sl => (cos - x).hypot(sin - y),
                Leader::Or => 1.0 - x.hypot(y) + x.hypot(y) * arc(line).1,
            }
    }

    fn meet(&self, a: Line, b: Line) -> bool {
        match self.leader {
            Leader::Sl => {
                // Solve a.feature + s * u = b.feature + t * v.
                let direction = |line: Line| (line.port.cos() - line.feature.0, line.port.sin() - line.feature.1);
                let cross = |p: Point, q: Point| p.0 * q.1 - p.1 * q.0;
                let (u, v, w) = (direction(a), direction(b), (b.feature.0 - a.feature.0, b.feature.1 - a.feature.1));
                if cross(u, v).abs() < NEAR {
                    return cross(u, w).abs() < NEAR && u.0 * w.0 + u.1 * w.1 > 0.0;
                }
                [cross(w, v), cross(w, u)].iter().all(|part| (-NEAR..=1.0).contains(&(part / cross(u, v))))
            }
            Leader::Or => [(a, b), (b, a)].into_iter().any(|(orbital, radial)| {
                let radius = |line: Line| line.feature.0.hypot(line.feature.1);
                let (from, span) = arc(orbital);
                radius(radial) <= radius(orbital) && (radial.port - from + NEAR).rem_euclid(TAU) <= span + 2.0 * NEAR
            }),
        }
    }
}

/// An OR leader's arc as its clockwise end and its span. A half turn avoids the anchor.
fn arc(line: Line) -> (f64, f64) {
    let angle = line.feature.1.atan2(line.feature.0).rem_euclid(TAU);
    let (low, high) = (angle.min(line.port), angle.max(line.port));
    if high - low <= PI + NEAR { (low, high - low) } else { (high, TAU - (high - low)) }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}
