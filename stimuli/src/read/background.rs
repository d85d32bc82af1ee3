//! Reads lines and areas into the coordinates of an instance.

use std::f64::consts::{PI, TAU};

use geo::{Contains, CoordsIter, Geometry, LineString, Polygon};

use super::{
    columns::on_globe,
    fit::box_centre,
    formats,
    geometry::Parts,
    options::{Naming, ReadOptions, Reading},
    positions::System,
    projection::{Azimuthal, Frame, Zoom},
};
use crate::{Background, Error, generate::RADIUS};

type Point = (f64, f64);

/// A line that is straight in degrees is bent by the projection, so longer steps are divided.
const STEP_DEGREES: f64 = 2.0;
const MAX_POINTS: usize = 4_000_000;

/// What OpenStreetMap's tags and Natural Earth's classes say that a feature is.
#[derive(Clone, Copy)]
enum Kind {
    Water,
    Green,
    Road,
    Other,
}

impl Kind {
    fn of(properties: &[(String, String)]) -> Self {
        let kind = |(key, value): &(String, String)| {
            let key = key.rsplit('.').next().unwrap_or_default().to_lowercase();
            match (key.as_str(), value.to_lowercase().as_str()) {
                (_, "" | "no") => None,
                ("water" | "waterway", _) => Some(Self::Water),
                (
                    "natural" | "landuse" | "leisure" | "highway" | "featurecla" | "fclass" | "class" | "kind" | "type",
                    value,
                ) => match value {
                    "water" | "bay" | "lake" | "river" | "stream" | "canal" | "ocean" | "sea" | "reservoir" => {
                        Some(Self::Water)
                    }
                    "park" | "garden" | "wood" | "forest" | "grass" | "meadow" | "nature_reserve" => Some(Self::Green),
                    "motorway" | "trunk" | "primary" | "secondary" => Some(Self::Road),
                    _ => None,
                },
                _ => None,
            }
        };
        properties.iter().find_map(kind).unwrap_or(Self::Other)
    }
}

/// A file's lines and areas in its own coordinates.
struct Shapes {
    parts: Vec<(Kind, Parts)>,
    points: Vec<Point>,
    in_degrees: bool,
    warnings: Vec<String>,
}

impl Shapes {
    fn read(bytes: &[u8], naming: Naming) -> Result<Self, Error> {
        let mut reading = Reading { options: &ReadOptions::default(), naming, warnings: Vec::new() };
        let features = formats::features(bytes, &mut reading)?;
        // No text of a background is shown, so its encoding does not matter.
        reading.warnings.clear();
        let (mut parts, mut points) = (Vec::new(), Vec::new());
        for (item, number) in features.items.into_iter().zip(1..) {
            let shape: Option<Geometry> =
                item.shape.map_err(|cause| Error::input(format!("feature {number}"), cause))?;
            let own = shape.as_ref().map(Parts::of).unwrap_or_default();
            let lines = own.lines.iter().flat_map(CoordsIter::coords_iter);
            points.extend(lines.chain(own.areas.iter().flat_map(CoordsIter::coords_iter)).map(|c| c.x_y()));
            parts.push((Kind::of(&item.properties), own));
        }
        if points.is_empty() {
            return Err(Error::input("", "there are no lines or areas to draw as a background"));
        }
        // World maps overshoot the edge by a rounding error.
        let in_degrees = points.iter().all(|&(x, y)| on_globe((x * 0.9999, y * 0.9999)))
            && features.system.is_none_or(|name| System::called(&name) != System::Plane);
        Ok(Self { parts, points, in_degrees, warnings: reading.warnings })
    }

    fn placed(&self, frame: &Frame) -> Result<Background, Error> {
        let mut background = Background::default();
        let mut placer = Placer { frame, room: MAX_POINTS };
        for (kind, parts) in &self.parts {
            let (areas, lines) = match kind {
                Kind::Water => (&mut background.waters, &mut background.rivers),
                Kind::Green => (&mut background.greens, &mut background.lines),
                Kind::Road => (&mut background.areas, &mut background.roads),
                Kind::Other => (&mut background.areas, &mut background.lines),
            };
            for area in &parts.areas {
                areas.push(placer.area(area)?);
            }
            for line in &parts.lines {
                lines.push(placer.line(line)?);
            }
        }
        Ok(background)
    }
}

struct Placer<'a> {
    frame: &'a Frame,
    room: usize,
}

impl Placer<'_> {
    fn line(&mut self, line: &LineString) -> Result<Vec<Point>, Error> {
        let mut points: Vec<Point> = line.points().take(1).map(|start| self.frame.place(start.x_y())).collect();
        for step in line.lines() {
            let geo::Coord { x: mut dx, y: dy } = step.delta();
            let mut pieces = 1.0;
            if self.frame.projection.is_some() {
                // A step across the antimeridian goes the short way; one along the whole edge of the world does not.
                dx -= if (300.0..359.9).contains(&dx.abs()) { 360.0_f64.copysign(dx) } else { 0.0 };
                pieces = (dx.abs().max(dy.abs()) / STEP_DEGREES).ceil().max(1.0);
            }
            let too_many = || {
                Error::input(
                    "",
                    format!("it has more than {MAX_POINTS} points; simplify it, for example with mapshaper"),
                )
            };
            self.room = self.room.checked_sub(pieces as usize).ok_or_else(too_many)?;
            let at = |piece| (step.start.x + dx * piece / pieces, step.start.y + dy * piece / pieces);
            points.extend((1..=pieces as u32).map(|piece| self.frame.place(at(f64::from(piece)))));
        }
        Ok(points)
    }

    fn area(&mut self, area: &Polygon) -> Result<Vec<Vec<Point>>, Error> {
        let mut rings = Vec::new();
        // The projection turns an area around the antipode inside out, so the rim becomes its outer ring.
        if self.frame.projection.is_some_and(|projection| area.contains(&geo::Point::from(projection.antipode()))) {
            let rim = (0..=90).map(|k| libm::sincos(f64::from(k) * TAU / 90.0));
            rings.push(rim.map(|(sin, cos)| self.frame.zoom((PI * cos, PI * sin))).collect());
        }
        for ring in [area.exterior()].into_iter().chain(area.interiors()) {
            rings.push(self.line(ring)?);
        }
        Ok(rings)
    }
}

/// A background for points that went through `frame` into a disk of `radius`.
pub(super) fn under(
    frame: &Frame,
    radius: f64,
    bytes: &[u8],
    naming: Naming,
) -> Result<(Background, Vec<String>), Error> {
    let mut shapes = Shapes::read(bytes, naming)?;
    if frame.projection.is_some() && !shapes.in_degrees {
        let cause = "the points are in degrees, but the background is not; save it in WGS 84 (EPSG:4326)";
        return Err(Error::input("", cause));
    }
    let placed: Vec<Point> = shapes.points.iter().map(|&point| frame.place(point)).collect();
    if placed.iter().any(|point| !(point.0.abs() < 1e100 && point.1.abs() < 1e100)) {
        return Err(Error::input("", "the points are all in one place, which gives the background no scale"));
    }
    let sides: [fn(&Point) -> f64; 4] = [|p| p.0, |p| -p.0, |p| p.1, |p| -p.1];
    if sides.iter().any(|side| placed.iter().all(|point| side(point) > radius)) {
        if frame.projection.is_none() && shapes.in_degrees {
            let cause =
                "the background is in degrees, but the points are in a plane; save both in one reference system";
            return Err(Error::input("", cause));
        }
        shapes
            .warnings
            .push("The background lies outside the disk. Is it of another place, or are its axes swapped?".into());
    }
    Ok((shapes.placed(frame)?, shapes.warnings))
}

/// Reads the lines and areas of a GeoJSON, KML or GPX file for generated points: projected around
/// their own centre, and scaled so that their extent just covers a disk of radius 200.
///
/// # Errors
/// Names `file_name`, the feature, and the cause.
pub fn read_background(file_name: &str, bytes: &[u8]) -> Result<Background, Error> {
    let read = || {
        let shapes = Shapes::read(bytes, Naming::Settings)?;
        let projection = shapes.in_degrees.then(|| Azimuthal::around(&shapes.points));
        let mut frame = Frame { projection, zooms: Vec::new() };
        let points: Vec<Point> = shapes.points.iter().map(|&point| frame.place(point)).collect();
        let centre = box_centre(&points);
        let reach = |offset: &dyn Fn(&Point) -> f64| points.iter().map(offset).fold(0.0, f64::max);
        let (wide, high) = (reach(&|point| point.0 - centre.0), reach(&|point| point.1 - centre.1));
        // A lone street has next to no width.
        let from = wide.min(high).max(wide.max(high) / 4.0).max(1e-60);
        frame.zooms.push(Zoom { centre, from, to: RADIUS });
        shapes.placed(&frame)
    };
    read().map_err(|error| error.in_file(file_name))
}
