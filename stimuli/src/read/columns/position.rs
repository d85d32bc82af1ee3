//! Where a table keeps its positions, and what one row's position is.

use orbital_reader::number::is_missing;
use orbital_reader::text::quoted;

use super::parts::AngleColumns;
use crate::read::{
    angle::{self, Angle, Axis},
    geometry,
    options::Naming,
    table::{Numbers, Table},
};

#[derive(Clone)]
pub(in crate::read) enum Layout {
    /// Longitude and latitude.
    Angles([AngleColumns; 2]),
    Plane([usize; 2], Numbers),
    /// A geometry, or two numbers in one cell.
    Joined {
        column: usize,
        /// Whether the second number is x or the longitude, if the user has said so.
        swapped: Option<bool>,
        /// Whether they are degrees, if the user has said so.
        in_degrees: Option<bool>,
    },
}

#[derive(Clone)]
pub(in crate::read) struct Position {
    pub layout: Layout,
    /// Whether the user named the columns.
    pub stated: bool,
}

/// A row's coordinates: in the order of a joined cell, and otherwise x or the longitude first.
#[derive(Clone, Copy)]
pub(in crate::read) struct Spot {
    pub at: (f64, f64),
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Form {
    /// Its format puts x or the longitude first.
    Point,
    /// It stands for an area, a line or several points.
    Extended,
    /// Two numbers in a cell, in an order that nothing tells.
    Pair,
}

impl Position {
    pub fn is_plane(&self) -> bool {
        matches!(self.layout, Layout::Plane(..))
    }

    pub fn columns(&self) -> Vec<usize> {
        match &self.layout {
            Layout::Angles(axes) => axes.iter().rev().flat_map(AngleColumns::columns).collect(),
            Layout::Plane(columns, _) => columns.to_vec(),
            Layout::Joined { column, .. } => vec![*column],
        }
    }

    /// The names by which options choose the first and the second coordinate.
    pub fn names(&self, table: &Table) -> [String; 2] {
        match &self.layout {
            Layout::Angles(axes) => axes.each_ref().map(|axis| table.header[axis.degrees].clone()),
            Layout::Plane(columns, _) => columns.map(|column| table.header[column].clone()),
            Layout::Joined { column, .. } => ["x", "y"].map(|axis| format!("{}.{axis}", table.header[*column])),
        }
    }

    /// The options that choose these columns.
    pub(super) fn choice(&self, table: &Table, naming: Naming) -> String {
        let [first, second] = self.names(table);
        match &self.layout {
            Layout::Angles(_) => naming.set(&[("lat", &second), ("lon", &first)]),
            Layout::Plane(..) => naming.set(&[("x", &first), ("y", &second)]),
            Layout::Joined { column, .. } => {
                naming.set(&[("lat", &table.header[*column]), ("lon", &table.header[*column])])
            }
        }
    }

    /// `None` if the row has no position at all.
    pub fn read(&self, table: &Table, index: usize) -> Result<Option<Spot>, String> {
        let row = &table.rows[index];
        let is_void = |column| is_missing(row.cell(column)) || !row.cell(column).contains(char::is_numeric);
        let spot = match &self.layout {
            Layout::Joined { column, .. } if table.has_shapes_in(*column) => return of_shape(&table.shapes[index]),
            Layout::Angles([lon, lat]) if is_void(lon.degrees) && is_void(lat.degrees) => return Ok(None),
            _ if self.columns().into_iter().all(is_void) => return Ok(None),
            Layout::Angles([lon, lat]) => {
                let lat = lat.read(row).map_err(|cause| format!("the latitude {cause}"))?;
                let lon = lon.read(row).map_err(|cause| format!("the longitude {cause}"))?;
                Spot { form: Form::Point, ..of_angles(lon, lat)? }
            }
            Layout::Plane([x, y], numbers) => {
                let read = |column, what| numbers.read(row.cell(column)).map_err(|cause| format!("{what} {cause}"));
                Spot { at: (read(*x, "x")?, read(*y, "y")?), form: Form::Point }
            }
            Layout::Joined { column, .. } => return of_cell(row.cell(*column)),
        };
        Ok(Some(spot))
    }
}

fn of_shape(shape: &geometry::Shape) -> Result<Option<Spot>, String> {
    let anchor = shape.as_ref().map_err(String::clone)?.as_ref().and_then(geometry::anchor);
    Ok(anchor.map(|(at, is_extended)| Spot { at, form: if is_extended { Form::Extended } else { Form::Point } }))
}

fn of_cell(cell: &str) -> Result<Option<Spot>, String> {
    if let Some(shape) = geometry::of_text(cell) {
        return of_shape(&shape);
    }
    let unfit = || format!("{} is not a latitude and a longitude", quoted(cell));
    let (first, second) = angle::split_pair(cell).ok_or_else(unfit)?;
    let read = |part| angle::read(part).map_err(|cause| format!("{}: one part {cause}", unfit()));
    let spot = of_angles(read(first)?, read(second)?)?;
    // R's package sf writes points so.
    Ok(Some(if cell.starts_with("c(") { Spot { form: Form::Point, ..spot } } else { spot }))
}

/// Hemispheres tell which angle is which.
fn of_angles(first: Angle, second: Angle) -> Result<Spot, String> {
    let at = (first.degrees, second.degrees);
    match (first.axis, second.axis) {
        (None, None) => Ok(Spot { at, form: Form::Pair }),
        (a, b) if a == b => Err("its hemispheres are not one of N and S and one of E and W".to_owned()),
        (Some(Axis::Latitude), _) | (_, Some(Axis::Longitude)) => Ok(Spot { at: (at.1, at.0), form: Form::Point }),
        _ => Ok(Spot { at, form: Form::Point }),
    }
}

/// Whether a longitude and a latitude are within their ranges.
pub(in crate::read) fn on_globe((lon, lat): (f64, f64)) -> bool {
    (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0
}
