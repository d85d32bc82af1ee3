//! The area in which a click picks a feature: its Voronoi cell, cut to a radius.

use std::f64::consts::{PI, TAU};

use crate::draw::markup::{Point, Short};

/// The corners of the polygon that stands for the circle while it is cut.
const CORNERS: u32 = 48;

/// A corner of the cell, and whether the edge that leaves it is still part of the circle.
type Corner = (Point, bool);

/// Path data for the points within `radius` of `centre` that are nearer to it than to any other.
/// The centre itself may be among the others; it cuts nothing.
pub(super) fn outline(centre: Point, others: impl Iterator<Item = Point>, radius: f64) -> String {
    let on_circle = |k| {
        let offset = Point::polar(radius, TAU * f64::from(k) / f64::from(CORNERS));
        (Point { x: centre.x + offset.x, y: centre.y + offset.y }, true)
    };
    let cell = others.fold((0..CORNERS).map(on_circle).collect(), |cell: Vec<Corner>, other| cut(&cell, centre, other));
    let Some(&(first, _)) = cell.first() else {
        return String::new();
    };

    // Runs of edges along the circle are written as arcs of at most a third of a turn.
    let longest_run = (2.0 * PI / 3.0 / TAU * f64::from(CORNERS)).round() as u32;
    let (mut path, mut run, r) = (format!("M{first}"), 0, Short(radius));
    for (k, &(_, curved)) in cell.iter().enumerate() {
        let (end, next_curved) = cell[(k + 1) % cell.len()];
        run += 1;
        if !curved {
            path += &format!("L{end}");
        } else if !next_curved || run == longest_run || k + 1 == cell.len() {
            path += &format!("A{r} {r} 0 0 0 {end}");
        } else {
            continue;
        }
        run = 0;
    }
    path + "Z"
}

/// Removes the part of a convex cell that is nearer to `other` than to `centre`.
fn cut(cell: &[Corner], centre: Point, other: Point) -> Vec<Corner> {
    let middle = centre.towards(other, 0.5);
    let excess = |p: Point| (p.x - middle.x) * (other.x - centre.x) + (p.y - middle.y) * (other.y - centre.y);
    let mut kept = Vec::with_capacity(cell.len() + 1);
    for (k, &(from, curved)) in cell.iter().enumerate() {
        let (to, _) = cell[(k + 1) % cell.len()];
        let (before, after) = (excess(from), excess(to));
        if before <= 0.0 {
            kept.push((from, curved));
        }
        if (before <= 0.0) != (after <= 0.0) {
            kept.push((from.towards(to, before / (before - after)), curved && before > 0.0));
        }
    }
    kept
}
