//! Positions that stand for "unknown", and those that lie far from all others.

use super::{options::Reading, positions::Located, projection::arc_degrees};

type Point = (f64, f64);

const KM_PER_DEGREE: f64 = 111.195;
/// A point is far off if it is so many times as far from the middle as four in five of the others.
const FAR: f64 = 15.0;

/// Whether both coordinates are one of the codes that databases have for no value.
pub(super) fn is_code((a, b): Point) -> bool {
    a == b && [-99.0, -999.0, -9999.0, -99_999.0, 999.0, 9999.0].contains(&a)
}

fn distance(a: Point, b: Point, in_degrees: bool) -> f64 {
    if in_degrees { arc_degrees(a, b) } else { libm::hypot(a.0 - b.0, a.1 - b.1) }
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get((share * values.len().saturating_sub(1) as f64) as usize).copied().unwrap_or(0.0)
}

/// The point nearest to the median of each coordinate.
fn middle(points: &[Point]) -> Point {
    let median = (quantile(points.iter().map(|p| p.0), 0.5), quantile(points.iter().map(|p| p.1), 0.5));
    let by_distance = |a: &Point, b: &Point| distance(*a, median, false).total_cmp(&distance(*b, median, false));
    points.iter().copied().min_by(by_distance).unwrap_or(median)
}

/// Drops the rows at 0, 0 if all others lie elsewhere.
pub(super) fn drop_zeros(rows: &mut Vec<Located>, in_degrees: bool, reading: &mut Reading) {
    const ZERO: Point = (0.0, 0.0);
    let zeros: Vec<String> = rows.iter().filter(|row| row.at == ZERO).map(|row| row.place.clone()).collect();
    let others: Vec<Point> = rows.iter().map(|row| row.at).filter(|&at| at != ZERO).collect();
    if zeros.is_empty() || others.len() < if in_degrees { 2 } else { 3 } {
        return;
    }
    let centre = middle(&others);
    let reach = quantile(others.iter().map(|&at| distance(at, centre, in_degrees)), 1.0);
    let nearest = quantile(others.iter().map(|&at| distance(at, ZERO, in_degrees)), 0.0);
    if nearest > 3.0 && nearest > reach * if in_degrees { 1.0 } else { FAR } {
        reading
            .warn_of("Skipped, as 0, 0 far from the rest stands for no position (write 0.000001 to keep it)", &zeros);
        rows.retain(|row| row.at != ZERO);
    } else if in_degrees && nearest > 3.0 {
        reading.warn_of("At 0, 0 in the Atlantic, which often stands for no position (empty both to skip it)", &zeros);
    }
}

/// Warns of points that squeeze the others into a clump.
pub(super) fn warn_of_far(rows: &[Located], in_degrees: bool, reading: &mut Reading) {
    let points: Vec<Point> = rows.iter().map(|row| row.at).collect();
    let centre = middle(&points);
    let away = |at| distance(at, centre, in_degrees);
    let usual = quantile(points.iter().map(|&at| away(at)), 0.8);
    let describe = |row: &Located| {
        let (x, y) = row.at;
        let is_near = |at| away(at) < 3.0 * usual;
        let hint = match () {
            () if is_near((y, x)) => ", perhaps with swapped coordinates",
            () if is_near((-x, y)) || is_near((x, -y)) => ", perhaps with a wrong sign",
            () => "",
        };
        let km = if in_degrees { format!(" at {:.0} km", away(row.at) * KM_PER_DEGREE) } else { String::new() };
        format!("{}{km}{hint}", row.place)
    };
    if rows.len() >= 4 && usual > 0.0 {
        let far: Vec<String> = rows.iter().filter(|row| away(row.at) > FAR * usual).map(describe).collect();
        reading.warn_of("Far from the other points, which are drawn close together as a result", &far);
    }
}
