//! Cuts lines and rings to a disk around the origin, and drops corners that cannot be seen.

use std::f64::consts::{PI, TAU};

use crate::draw::markup::Point;

/// Rings are cut to an inscribed polygon, which at 220 px stays within 0.07 px of the circle.
const SIDES: u32 = 128;

/// The pieces of a line that lie in the disk.
pub(super) fn line(points: &[Point], radius: f64) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let mut continues = false;
    for ends in points.windows(2).filter(|ends| ends[0] != ends[1]) {
        let (from, to) = (ends[0], ends[1]);
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let square = dx * dx + dy * dy;
        let nearest = -(from.x * dx + from.y * dy) / square;
        let reach = ((radius.powi(2) - from.towards(to, nearest).radius().powi(2)) / square).sqrt();
        let (enters, leaves) = ((nearest - reach).max(0.0), (nearest + reach).min(1.0));
        if reach.is_nan() || enters >= leaves {
            continues = false;
            continue;
        }
        match pieces.last_mut() {
            Some(piece) if continues => piece.push(from.towards(to, leaves)),
            _ => pieces.push(vec![from.towards(to, enters), from.towards(to, leaves)]),
        }
        continues = leaves == 1.0;
    }
    pieces
}

/// The part of a polygon's ring that lies in the disk (Sutherland and Hodgman).
pub(super) fn ring(points: Vec<Point>, radius: f64) -> Vec<Point> {
    let apothem = radius * libm::cos(PI / f64::from(SIDES));
    if points.iter().all(|point| point.radius() <= apothem) {
        return points;
    }
    // Sides that lie far apart come first, so that most of a large ring is gone after a few.
    (0..SIDES).map(|side| side * 49 % SIDES).fold(points, |points, side| {
        let normal = Point::polar(1.0, TAU * f64::from(side) / f64::from(SIDES));
        let excess = |point: Point| point.x * normal.x + point.y * normal.y - apothem;
        let mut kept = Vec::with_capacity(points.len() + 1);
        for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
            let (before, after) = (excess(from), excess(to));
            if before <= 0.0 {
                kept.push(from);
            }
            if (before <= 0.0) != (after <= 0.0) {
                kept.push(from.towards(to, before / (before - after)));
            }
        }
        kept
    })
}

/// The corners that keep a line within `tolerance` of itself (Douglas and Peucker).
pub(super) fn thinned(points: &[Point], tolerance: f64) -> Vec<Point> {
    // Stretches of bounded length keep the time linear on a line that zigzags.
    const STRETCH: usize = 512;
    let mut kept: Vec<Point> = points.first().copied().into_iter().collect();
    let last = points.len().saturating_sub(1);
    let mut open: Vec<_> = (0..last).step_by(STRETCH).map(|from| (from, last.min(from + STRETCH))).rev().collect();
    while let Some((from, to)) = open.pop() {
        let strays = (from + 1..to).map(|k| (points[k].distance_to_segment(points[from], points[to]), k));
        match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, corner)) if distance > tolerance => open.extend([(corner, to), (from, corner)]),
            _ => kept.push(points[to]),
        }
    }
    kept
}
