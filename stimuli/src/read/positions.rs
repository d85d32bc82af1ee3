//! Decides what a table's coordinates mean: degrees or a plane, and which axis comes first.

use orbital_reader::text::quoted;

use super::{
    columns::{Form, Layout, Position, on_globe},
    geometry,
    options::Reading,
    table::Table,
};
use crate::Error;

type Point = (f64, f64);

/// A row that has a position.
pub(super) struct Located {
    pub row: usize,
    /// The row and name, for messages.
    pub place: String,
    pub at: Point,
    pub form: Form,
}

fn swap((a, b): Point) -> Point {
    (b, a)
}

/// Puts x or the longitude first in each position, and returns whether they are degrees.
pub(super) fn interpret(
    rows: &mut [Located],
    table: &Table,
    position: &Position,
    reading: &mut Reading,
) -> Result<bool, Error> {
    let naming = reading.naming;
    let [mut first, mut second] = position.names(table);
    let mut is_settled = position.stated;
    match position.layout {
        Layout::Plane(..) => {
            suspect_degrees(rows, [&first, &second], position.stated, reading);
            return Ok(false);
        }
        Layout::Angles(_) => {}
        Layout::Joined { column, swapped, in_degrees } => {
            is_settled = swapped.is_some();
            let in_degrees = in_degrees.unwrap_or_else(|| are_degrees(rows, table, column, [&first, &second], reading));
            let swaps_pairs = swapped.unwrap_or_else(|| in_degrees && latitude_first(rows, table, column, reading));
            let is_swapped = |row: &Located| swaps_pairs && (swapped.is_some() || row.form == Form::Pair);
            if rows.iter().any(is_swapped) {
                std::mem::swap(&mut first, &mut second);
            }
            rows.iter_mut().filter(|row| is_swapped(row)).for_each(|row| row.at = swap(row.at));
            if !in_degrees {
                return Ok(false);
            }
        }
    }
    let off: Vec<&Located> = rows.iter().filter(|row| !on_globe(row.at)).collect();
    let Some(example) = off.first() else { return Ok(true) };
    let can_swap = rows.iter().all(|row| on_globe(swap(row.at)));
    // One impossible latitude among many is more likely a slip.
    if can_swap && !is_settled && (off.len() == rows.len() || off.len() > 1 && 5 * off.len() >= rows.len()) {
        let (value, place) = (example.at.1, &example.place);
        reading.warn(format!("Latitude and longitude were swapped, since {value:?} in {place} cannot be a latitude."));
        rows.iter_mut().for_each(|row| row.at = swap(row.at));
        return Ok(true);
    }
    let (lon, lat) = example.at;
    let fault = if lat.abs() > 90.0 {
        format!("the latitude {lat:?} is not from -90 to 90")
    } else {
        format!("the longitude {lon:?} is not from -180 to 360")
    };
    let remedy = if can_swap {
        format!("if the axes are swapped in all rows, use {}", naming.set(&[("lat", &first), ("lon", &second)]))
    } else if 2 * off.len() > rows.len() {
        format!("if these are metres or other plane coordinates, use {}", naming.set(&[("x", &first), ("y", &second)]))
    } else {
        "correct it, or empty both coordinates to skip the row".to_owned()
    };
    Err(Error::input(&example.place, format!("{fault}; {remedy}")))
}

/// What the name of a reference system says of coordinates that could be degrees.
#[derive(PartialEq, Eq)]
pub(super) enum System {
    /// WGS 84 or one of the common datums that agree with it.
    Degrees,
    /// Another registered one. Projections put their origin far from the area that they serve, so
    /// values within the range of degrees are degrees.
    Registered,
    Plane,
}

impl System {
    pub fn called(name: &str) -> Self {
        let name = name.to_uppercase();
        let code = name.rsplit(|c: char| !c.is_ascii_digit()).next().and_then(|code| code.parse::<u32>().ok());
        match code {
            _ if ["CRS84", "CRS83", "CRS:84", "WGS84", "WGS 84"].iter().any(|known| name.ends_with(known)) => {
                Self::Degrees
            }
            Some(4326 | 4258 | 4269 | 4283 | 4612 | 6668 | 4979) => Self::Degrees,
            // Web Mercator has its origin in the middle, and 0 is PostGIS's plane.
            Some(0 | 3857 | 900_913 | 102_100) | None => Self::Plane,
            Some(_) => Self::Registered,
        }
    }
}

/// Whether geometries or pairs are degrees, going by the reference system and by the values.
fn are_degrees(rows: &[Located], table: &Table, column: usize, [x, y]: [&str; 2], reading: &mut Reading) -> bool {
    let of_cell = rows.first().and_then(|row| geometry::split_system(table.rows[row.row].cell(column)).0);
    let name = table.system.as_deref().filter(|_| table.has_shapes_in(column)).or(of_cell);
    let fit = 2 * rows.iter().filter(|row| on_globe(row.at) || on_globe(swap(row.at))).count() >= rows.len();
    let naming = reading.naming;
    match (name, name.map(System::called), fit) {
        (_, None | Some(System::Degrees), true) => return true,
        (Some(name), Some(System::Registered), true) => {
            let remedy = naming.set(&[("x", x), ("y", y)]);
            reading.warn(format!("Coordinates in {} were taken as degrees. If they are in a plane, use {remedy}.", quoted(name)));
            return true;
        }
        (Some(name), Some(System::Plane | System::Registered), _) => {
            let remedy = if fit { format!(" If they are degrees, use {}.", naming.set(&[("lon", x), ("lat", y)])) } else { String::new() };
            reading.warn(format!("Coordinates in {} were taken as x and y in a plane.{remedy}", quoted(name)));
        }
        _ => reading.warn(format!(
            "The coordinates are too large for degrees, and were taken as x and y in a plane. If the second points east, use {}.",
            naming.set(&[("x", y), ("y", x)])
        )),
    }
    false
}

/// The order of two numbers in a cell, by the heading, then by a value that cannot be a latitude, and then by custom.
fn latitude_first(rows: &[Located], table: &Table, column: usize, reading: &mut Reading) -> bool {
    let heading = &table.header[column];
    let lower = heading.to_lowercase();
    if let (Some(lat), Some(lon)) = (lower.find("lat"), lower.find("lon").or(lower.find("lng"))) {
        return lat < lon;
    }
    let pairs = || rows.iter().filter(|row| row.form == Form::Pair).map(|row| row.at);
    if pairs().next().is_none() || pairs().any(|pair| pair.1.abs() > 90.0) {
        return true;
    }
    let is_shown = pairs().any(|pair| pair.0.abs() > 90.0);
    if !is_shown {
        let remedy = reading.naming.set(&[("lon", &format!("{heading}.x")), ("lat", &format!("{heading}.y"))]);
        reading.warn(format!(
            "The column {} was read as latitude, then longitude. If it is the other way round, use {remedy}.",
            quoted(heading)
        ));
    }
    !is_shown
}

/// Warns of a patch of fractional values that would be distorted or mirrored if they were degrees.
fn suspect_degrees(rows: &[Located], [x, y]: [&str; 2], is_stated: bool, reading: &mut Reading) {
    let points: Vec<Point> = rows.iter().map(|row| row.at).filter(|&at| at != (0.0, 0.0)).collect();
    let Some(&start) = points.first() else { return };
    let is_patch = points.iter().any(|at| at.0.fract() != 0.0)
        && points.iter().any(|at| at.1.fract() != 0.0)
        && points.iter().all(|at| libm::hypot(at.0 - start.0, at.1 - start.1) < 40.0);
    if is_stated || !is_patch || start.0.abs().max(start.1.abs()) < 20.0 {
        return;
    }
    let way = |lon, lat, fits: bool| fits.then(|| reading.naming.set(&[("lon", lon), ("lat", lat)]));
    let fits = |at: Point| at.0.abs() <= 180.0 && on_globe(at);
    let ways = [way(x, y, points.iter().all(|&at| fits(at))), way(y, x, points.iter().all(|&at| fits(swap(at))))];
    let ways: Vec<String> = ways.into_iter().flatten().collect();
    if !ways.is_empty() {
        reading
            .warn(format!("x and y were taken as plane coordinates. If they are degrees, use {}.", ways.join(", or ")));
    }
}
