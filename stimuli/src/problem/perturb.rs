//! Moves features into general position, as little as will do.

use crate::Leader;

/// The least distance between two features, or two orbits, as a share of the boundary's radius.
const GAP: f64 = 1e-7;

/// Separates coincident points of the unit disk, and for OR leaders equal radii, by moving points
/// along their rays. Returns the indices of the moved ones in ascending order.
pub(super) fn separate(points: &mut [(f64, f64)], leader: Leader) -> Vec<usize> {
    let radii: Vec<f64> = points.iter().map(|&(x, y)| libm::hypot(x, y)).collect();
    let mut inner_first: Vec<usize> = (0..points.len()).collect();
    // Radii that differ by rounding alone count as equal, so that the file's order decides.
    inner_first.sort_by_key(|&i| (radii[i] * 1e11).round() as u64);
    // Points move away from the centre or the boundary, whichever is nearer, so none leaves the disk.
    let (inner, outer) = inner_first.split_at(inner_first.partition_point(|&i| radii[i] < 0.5));
    let outwards = inner.iter().map(|&i| (i, GAP));
    let inwards = outer.iter().rev().map(|&i| (i, -GAP));

    let mut settled: Vec<((f64, f64), f64)> = Vec::with_capacity(points.len());
    let mut moved = Vec::new();
    for (i, step) in outwards.chain(inwards) {
        let (x, y) = points[i];
        let direction = if radii[i] > 1e-100 { (x / radii[i], y / radii[i]) } else { (1.0, 0.0) };
        let mut radius = radii[i];
        // Settled points are ordered as this one moves, so a pass mostly clears them all.
        let mut clear = false;
        while !clear {
            clear = true;
            for &(other, other_radius) in &settled {
                let (x, y) = points[i];
                if (radius - other_radius).abs() < GAP / 2.0
                    && (leader == Leader::Or || libm::hypot(x - other.0, y - other.1) < GAP / 2.0)
                {
                    radius = other_radius + step;
                    points[i] = (direction.0 * radius, direction.1 * radius);
                    clear = false;
                }
            }
        }
        if radius != radii[i] {
            moved.push(i);
        }
        settled.push((points[i], radius));
    }
    moved.sort_unstable();
    moved
}
