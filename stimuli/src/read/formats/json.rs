//! The features of an instance file, of GeoJSON in any of its forms, or of a list of objects.

use orbital_reader::json::{self, Value};
use orbital_reader::{Source, number::DecimalMark};

use super::{Features, placed};
use crate::Error;
use crate::read::{
    geometry,
    table::{Item, Numbers},
};

pub(super) fn read(source: &Source) -> Result<Features, Error> {
    let values = json::values(source).map_err(placed)?;
    let values = match &values[..] {
        [only] => scattered(only).or_else(|| solved(only)).unwrap_or(values),
        _ => values,
    };
    let mut features = Vec::new();
    for value in &values {
        features.extend(features_of(value, values.len() == 1)?);
    }
    if let Some(index) = features.iter().position(|feature| !matches!(feature, Value::Object(_))) {
        return Err(Error::input(format!("feature {}", index + 1), "it is not an object"));
    }
    let has_shapes = features.iter().any(|feature| geometry_of(feature).is_some());
    let item = |feature: &&Value| {
        let properties = feature.member("properties").or_else(|| feature.member("attributes")).filter(|_| has_shapes);
        let cells = properties.unwrap_or(feature).cells().into_iter();
        let is_shape = |key: &str| {
            has_shapes
                && properties.is_none()
                && ["geometry", "coordinates", "type"].iter().any(|own| key.starts_with(own))
        };
        Item {
            properties: cells.filter(|(key, _)| !is_shape(key)).map(|(key, cell)| (key.into(), cell.into())).collect(),
            shape: geometry_of(feature).map_or(Ok(None), geometry::of_json),
        }
    };
    let root = values.first().unwrap_or(&Value::Null);
    let radius = (!has_shapes && root.member("features").is_some()).then(|| {
        let cell = root.member("radius").map(Value::cell).unwrap_or_default();
        Numbers(Some(DecimalMark::Point)).read(&cell).map_err(|cause| Error::input("radius", format!("it {cause}")))
    });
    Ok(Features { items: features.iter().map(item).collect(), has_shapes, system: system(root), radius })
}

/// The instance in a line of `solve --with-instance`.
fn solved(value: &Value) -> Option<Vec<Value>> {
    let instance = value.member("instance").filter(|instance| instance.member("features").is_some())?;
    value.member("features").is_none().then(|| vec![instance.clone()])
}

/// The points of a file that is nothing but a `MultiPoint`.
fn scattered(value: &Value) -> Option<Vec<Value>> {
    let list =
        value.member("coordinates").filter(|_| value.member("type").is_some_and(|kind| kind.cell() == "MultiPoint"))?;
    let kind = ("type".to_owned(), Value::Text("Point".to_owned()));
    Some(
        list.list()?
            .iter()
            .map(|at| Value::Object(vec![kind.clone(), ("coordinates".to_owned(), at.clone())]))
            .collect(),
    )
}

fn features_of(value: &Value, is_alone: bool) -> Result<&[Value], Error> {
    if value.member("type").is_some_and(|kind| kind.cell() == "Topology") {
        return Err(Error::input("", "this is TopoJSON; convert it to GeoJSON, for example with mapshaper or ogr2ogr"));
    }
    let known =
        value.list().or_else(|| value.member("features")?.list()).or_else(|| value.member("geometries")?.list());
    let single = (geometry_of(value).is_some() || !is_alone).then(|| std::slice::from_ref(value));
    // Such as the "elements" of Overpass.
    let lists = value.members().iter().filter_map(|(_, member)| member.list());
    let longest = lists.filter(|list| list.iter().any(|item| !item.members().is_empty())).max_by_key(|list| list.len());
    known.or(single).or(longest).ok_or_else(|| {
        Error::input("", "there is no list \"features\", as in an instance or a GeoJSON FeatureCollection")
    })
}

/// A feature's geometry, or a bare geometry itself.
fn geometry_of(feature: &Value) -> Option<&Value> {
    let is_bare = feature.member("type").is_some_and(|kind| geometry::is_kind(&kind.cell()));
    feature.member("geometry").or(is_bare.then_some(feature))
}

fn system(root: &Value) -> Option<String> {
    let properties = root.member("crs").and_then(|crs| crs.member("properties"));
    let code =
        properties.and_then(|own| own.member("code")).or_else(|| root.member("spatialReference")?.member("wkid"));
    let name = properties.and_then(|own| own.member("name")).map(|name| name.cell().into_owned());
    name.or(code.map(|code| format!("EPSG:{}", code.cell())))
}
