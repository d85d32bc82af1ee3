//! The features of KML and GPX.

use geo::{Coord, Geometry, GeometryCollection, LineString, Point, Polygon};
use orbital_reader::text::quoted;
use orbital_reader::{Source, xml::Element};

use super::{Features, placed};
use crate::Error;
use crate::read::{
    geometry::{self, Shape},
    options::Reading,
    table::Item,
};

/// With `for_points`, a GPX file's tracks give way to its named points.
pub(super) fn read(source: &Source, for_points: bool, reading: &mut Reading) -> Result<Features, Error> {
    let root = orbital_reader::xml::root(source).map_err(placed)?;
    let items = match root.name.as_str() {
        "gpx" => gpx(&root, for_points, reading),
        "kml" | "Document" | "Folder" => kml(&root)?,
        other => {
            let name = match other {
                "osm" => "OpenStreetMap XML",
                "svg" => "an SVG picture",
                "FeatureCollection" => "GML",
                _ => "XML, but neither KML nor GPX",
            };
            return Err(Error::input("", format!("this is {name}; save the places as GeoJSON or CSV")));
        }
    };
    Ok(Features { items, has_shapes: true, ..Features::default() })
}

/// The texts of an element's children, by their names.
fn texts(element: &Element) -> Vec<(String, String)> {
    element.children.iter().map(|child| (child.name.clone(), child.text.trim().to_owned())).collect()
}

fn kml(root: &Element) -> Result<Vec<Item>, Error> {
    let placemarks = root.find(&["Placemark"]);
    if placemarks.is_empty() && !root.find(&["NetworkLink"]).is_empty() {
        return Err(Error::input("", "this KML only links to a map elsewhere; export it again with its data"));
    }
    let item = |placemark: &Element| {
        let mut properties = texts(placemark);
        for data in placemark.find(&["Data", "SimpleData"]) {
            let value = data.child("value").unwrap_or(data).text.trim();
            properties.extend(data.attribute("name").map(|name| (name.to_owned(), value.to_owned())));
        }
        Item {
            properties,
            shape: collected(
                placemark.find(&["Point", "LineString", "LinearRing", "Polygon", "Track"]).into_iter().map(kml_part),
            ),
        }
    };
    Ok(placemarks.into_iter().map(item).collect())
}

fn collected(parts: impl Iterator<Item = Result<Geometry, String>>) -> Shape {
    geometry::checked(Geometry::GeometryCollection(parts.collect::<Result<GeometryCollection, _>>()?))
}

fn kml_part(part: &Element) -> Result<Geometry, String> {
    Ok(match part.name.as_str() {
        "Point" => kml_line(part)?.points().take(1).collect::<geo::MultiPoint>().into(),
        "Polygon" => {
            let rings = |side| part.find(&[side]).into_iter().flat_map(|side| side.find(&["LinearRing"])).map(kml_line);
            let outer = rings("outerBoundaryIs").next().transpose()?.unwrap_or(LineString(Vec::new()));
            Polygon::new(outer, rings("innerBoundaryIs").collect::<Result<_, _>>()?).into()
        }
        _ => kml_line(part)?.into(),
    })
}

/// Tuples of longitude, latitude and perhaps height, with white space between them.
fn kml_line(element: &Element) -> Result<LineString, String> {
    let text = |child: &Element| match child.name.as_str() {
        "coord" => child.text.split_whitespace().collect::<Vec<_>>().join(","),
        _ => child.text.split(',').map(str::trim).collect::<Vec<_>>().join(","),
    };
    let text = element.find(&["coordinates", "coord"]).into_iter().map(text).collect::<Vec<_>>().join(" ");
    let tuple = |tuple: &str| {
        let mut numbers = tuple.split(',');
        coordinate(numbers.next(), numbers.next())
            .ok_or_else(|| format!("{} is not a longitude and a latitude", quoted(tuple)))
    };
    text.split_whitespace().map(tuple).collect()
}

fn coordinate(x: Option<&str>, y: Option<&str>) -> Option<Coord> {
    Some(Point::new(x?.trim().parse().ok()?, y?.trim().parse().ok()?).0)
}

fn gpx(root: &Element, for_points: bool, reading: &mut Reading) -> Vec<Item> {
    let mut points = root.find(&["wpt"]);
    if points.is_empty() {
        points = root.find(&["rtept", "trkpt"]).into_iter().filter(|point| point.child("name").is_some()).collect();
    }
    let ways = root.find(&["trk", "rte"]);
    if for_points && !points.is_empty() {
        if !ways.is_empty() {
            reading.warn("The file's points were read, and not its tracks and routes, which can be a background.");
        }
        let shape = |point: &Element| {
            geometry::point(point.attribute("lon").unwrap_or_default(), point.attribute("lat").unwrap_or_default())
        };
        return points.into_iter().map(|point| Item { properties: texts(point), shape: shape(point) }).collect();
    }
    let line = |part: &Element| {
        let points =
            part.find(&["rtept", "trkpt"]).into_iter().map(|p| coordinate(p.attribute("lon"), p.attribute("lat")));
        let line: Option<LineString> = points.collect();
        line.map(Geometry::from).ok_or_else(|| "one of its points has no numbers as lat and lon".to_owned())
    };
    let item = |way: &Element| {
        let parts = if way.name == "trk" { way.find(&["trkseg"]) } else { vec![way] };
        Item { properties: texts(way), shape: collected(parts.into_iter().map(line)) }
    };
    ways.into_iter().map(item).collect()
}
