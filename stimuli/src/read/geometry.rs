//! Geometries from GeoJSON and WKT, and the one point that stands for each.

use geo::{
    Area, Centroid, Contains, Coord, CoordsIter, Euclidean, Geometry, InteriorPoint, InterpolateLine, Length,
    LineString, MapCoords, MultiPoint, Point, Polygon,
};
use orbital_reader::json::Value;
use orbital_reader::number::is_missing;
use orbital_reader::text::quoted;
use wkt::TryFromWkt;

use super::angle;

/// A geometry, none, or why it cannot be read.
pub(super) type Shape = Result<Option<Geometry>, String>;

const KINDS: [&str; 7] =
    ["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"];
/// The parser of WKT calls itself for each level.
const MAX_COLLECTIONS: usize = 20;

pub(super) fn is_kind(word: &str) -> bool {
    KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word))
}

/// A point from the texts of its coordinates.
pub(super) fn point(x: &str, y: &str) -> Shape {
    if is_missing(x) && is_missing(y) {
        return Ok(None);
    }
    let read = |cell, what| angle::read(cell).map_err(|cause| format!("the {what} {cause}"));
    Ok(Some(Point::new(read(x, "longitude")?.degrees, read(y, "latitude")?.degrees).into()))
}

pub(super) fn of_json(geometry: &Value) -> Shape {
    let text = |value: Option<&Value>| value.map(|value| value.cell().trim().to_owned()).unwrap_or_default();
    let kind = text(geometry.member("type"));
    match (geometry, geometry.member("coordinates").and_then(Value::list)) {
        (Value::Text(cell), _) => of_text(cell).unwrap_or(Ok(None)),
        (_, Some([])) => Ok(None),
        (_, Some(numbers)) if kind.eq_ignore_ascii_case("point") => {
            point(&text(numbers.first()), &text(numbers.get(1)))
        }
        // ArcGIS writes points so.
        _ if geometry.member("x").is_some() => point(&text(geometry.member("x")), &text(geometry.member("y"))),
        (_, None) if geometry.member("geometries").is_none() => Ok(None),
        _ => {
            let invalid = |cause: String| format!("its {} is not valid GeoJSON: {cause}", quoted(&kind));
            let parsed: geojson::GeometryValue =
                serde_json::from_value(standardised(geometry).map_err(invalid)?).map_err(|e| invalid(e.to_string()))?;
            checked(Geometry::try_from(&parsed).map_err(|error| invalid(error.to_string()))?)
        }
    }
}

/// With the letter case of the standard, and with two numbers in each position.
fn standardised(geometry: &Value) -> Result<serde_json::Value, String> {
    fn coordinates(value: &Value, depth: usize) -> Result<serde_json::Value, String> {
        match (value.list(), depth) {
            (Some([x, y, ..]), 0) => [x, y].iter().map(|n| Ok(angle::read(&n.cell())?.degrees)).collect(),
            (Some(items), 1..) => items.iter().map(|item| coordinates(item, depth - 1)).collect(),
            _ => Err(format!("is {}, not two numbers", quoted(&value.cell()))),
        }
    }
    let kind = geometry.member("type").map(Value::cell).unwrap_or_default();
    let index =
        KINDS.iter().position(|known| known.eq_ignore_ascii_case(kind.trim())).ok_or("no such type is known")?;
    let member = |key| geometry.member(key).unwrap_or(&Value::Null);
    Ok(match [0, 1, 2, 1, 2, 3].get(index) {
        Some(&depth) => {
            let list = coordinates(member("coordinates"), depth).map_err(|cause| format!("a position {cause}"))?;
            serde_json::json!({"type": KINDS[index], "coordinates": list})
        }
        None => {
            let parts = member("geometries").list().unwrap_or_default().iter().map(standardised);
            serde_json::json!({"type": KINDS[index], "geometries": parts.collect::<Result<Vec<_>, _>>()?})
        }
    })
}

/// The reference system in front of extended WKT or GeoSPARQL, and the rest.
pub(super) fn split_system(cell: &str) -> (Option<&str>, &str) {
    let is_extended = cell.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("SRID="));
    let split = if is_extended { cell.split_once(';') } else { cell.strip_prefix('<').and_then(|c| c.split_once('>')) };
    split.map_or((None, cell), |(system, rest)| (Some(system), rest.trim_start()))
}

/// The geometry in a cell, if it holds WKT or GeoJSON.
pub(super) fn of_text(cell: &str) -> Option<Shape> {
    if cell.starts_with('{') {
        let value: Value =
            serde_json::from_str(cell).or_else(|_| serde_json::from_str(&cell.replace('\'', "\""))).ok()?;
        let geometry = value.member("geometry").unwrap_or(&value);
        return geometry.member("type").filter(|_| !matches!(geometry, Value::Text(_))).map(|_| of_json(geometry));
    }
    if cell.len() >= 42 && cell.starts_with("010") && cell.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Some(Err("the geometry is in WKB; export it as WKT, in PostGIS with ST_AsText".to_owned()));
    }
    let text = split_system(cell.split("^^").next().unwrap_or_default().trim_matches('"')).1;
    let starts = |kind: &&str| text.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind));
    let kind = KINDS.into_iter().find(starts)?;
    let rest = text[kind.len()..].to_ascii_uppercase();
    let rest = rest.trim_start_matches([' ', 'Z', 'M']);
    if rest.trim_end() == "EMPTY" {
        return Some(Ok(None));
    }
    let inside = rest.strip_prefix('(')?.trim_end().trim_end_matches(')');
    // People also write points with a comma, or with decimal commas.
    if let Some((x, y)) = angle::split_pair(inside).filter(|_| kind == "Point") {
        return Some(point(x, y));
    }
    let invalid = |cause: &dyn std::fmt::Display| format!("{} is not valid WKT: {cause}", quoted(cell));
    if rest.matches("COLLECTION").count() > MAX_COLLECTIONS {
        return Some(Err(invalid(&"it has too many collections")));
    }
    Some(Geometry::try_from_wkt_str(&format!("{kind} {}", flattened(rest))).map_err(|e| invalid(&e)).and_then(checked))
}

/// WKT without heights and measures, which are often there without being declared.
fn flattened(text: &str) -> String {
    let flat = |piece: &str| {
        let (content, end) = piece.split_at(piece.trim_end_matches(['(', ')', ',']).len());
        let words = content.split_whitespace().filter(|word| !matches!(*word, "Z" | "M" | "ZM"));
        let words = words.map(|word| word.trim_end_matches(['Z', 'M']));
        words.take(2).collect::<Vec<_>>().join(" ") + end
    };
    text.split_inclusive(['(', ')', ',']).map(flat).collect()
}

/// Refuses coordinates with which areas and lengths could overflow.
pub(super) fn checked(geometry: Geometry) -> Shape {
    if geometry.coords_iter().any(|Coord { x, y }| !(x.abs() < 1e30 && y.abs() < 1e30)) {
        return Err("its geometry has a coordinate that is not a finite number below 1e30".to_owned());
    }
    Ok((geometry.coords_count() > 0).then_some(geometry))
}

/// A geometry taken apart.
#[derive(Default)]
pub(super) struct Parts {
    pub points: Vec<Point>,
    pub lines: Vec<LineString>,
    pub areas: Vec<Polygon>,
}

impl Parts {
    pub fn of(geometry: &Geometry) -> Self {
        let mut parts = Self::default();
        parts.add(geometry.clone());
        parts.lines.retain(|line| !line.0.is_empty());
        parts.areas.retain(|area| !area.exterior().0.is_empty());
        parts
    }

    fn add(&mut self, geometry: Geometry) {
        match geometry {
            Geometry::Point(point) => self.points.push(point),
            Geometry::MultiPoint(points) => self.points.extend(points),
            Geometry::Line(line) => self.lines.push(line.into()),
            Geometry::LineString(line) => self.lines.push(line),
            Geometry::MultiLineString(lines) => self.lines.extend(lines),
            Geometry::Polygon(area) => self.areas.push(area),
            Geometry::MultiPolygon(areas) => self.areas.extend(areas),
            Geometry::Rect(area) => self.areas.push(area.into()),
            Geometry::Triangle(area) => self.areas.push(area.into()),
            Geometry::GeometryCollection(parts) => parts.into_iter().for_each(|part| self.add(part)),
        }
    }
}

/// The most central of a geometry's points; or else a point inside its largest area, at its centre if
/// that is inside; or else the middle of its longest line. Also whether it is more than one point.
pub(super) fn anchor(geometry: &Geometry) -> Option<((f64, f64), bool)> {
    if let Geometry::Point(point) = geometry {
        return Some((point.x_y(), false));
    }
    let near_antimeridian = geometry.coords_iter().all(|c| (150.0..=180.0).contains(&c.x.abs()) && c.y.abs() <= 90.0);
    let eastwards = |Coord { x, y }| Coord { x: if near_antimeridian && x < 0.0 { x + 360.0 } else { x }, y };
    let is_extended = geometry.coords_count() > 1;
    let Parts { points, lines, areas } =
        Parts::of(&if is_extended { geometry.map_coords(eastwards) } else { geometry.clone() });
    let in_area = || {
        let area = largest(&areas, Area::unsigned_area)?;
        area.centroid().filter(|centre| area.contains(centre)).or_else(|| area.interior_point())
    };
    let on_line = || {
        let line = largest(&lines, |line| Euclidean.length(line))?;
        let middle = Euclidean.point_at_ratio_from_start(line, 0.5).filter(|middle| middle.x().is_finite());
        middle.or_else(|| line.points().next())
    };
    Some((MultiPoint(points).interior_point().or_else(in_area).or_else(on_line)?.x_y(), is_extended))
}

fn largest<T>(items: &[T], size: impl Fn(&T) -> f64) -> Option<&T> {
    items.iter().map(|item| (size(item), item)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}
