//! Turns an instance file, GeoJSON or a list of objects into a table.

use serde_json::Value;

use super::{
    ReadOptions, Row, Table,
    columns::{Columns, Position},
    number::{DecimalMark, number},
    quoted,
};
use crate::{Error, Instance, draw::text};

/// Properties beyond this many different ones are not looked at.
const MAX_COLUMNS: usize = 500;
/// Parts of the names of reference systems whose coordinates are longitude and latitude.
const GEOGRAPHIC: [&str; 8] = ["CRS84", "CRS83", ":4326", ":4258", ":4269", ":4283", ":4612", ":6668"];

pub(super) fn looks_like(text: &str) -> bool {
    // A comment or a code fence above it makes JSON invalid, but does not make it CSV.
    let mut text = text.trim_start();
    while text.starts_with("//") || text.starts_with("```") {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    text.starts_with('{') || text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
}

/// The table, its columns, and for an instance file its radius.
pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<(Table, Columns, Option<f64>), Error> {
    let root: Value = serde_json::from_str(&quote_non_numbers(text)).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        Error::input(
            format!("line {}, column {}", error.line(), error.column()),
            format!("this is not valid JSON: {cause}"),
        )
    })?;
    let features = match (&root, member(&root, "features")) {
        (Value::Array(list), _) | (_, Some(Value::Array(list))) => list.as_slice(),
        _ if member(&root, "geometry").is_some() => std::slice::from_ref(&root),
        _ => {
            return Err(Error::input(
                "",
                "there is no list \"features\", as in an instance or a GeoJSON FeatureCollection",
            ));
        }
    };
    let limit = Instance::MAX_FEATURES;
    if features.is_empty() || features.len() > 20 * limit {
        crate::instance::check_count(features.len())?;
    }
    if let Some(index) = features.iter().position(|feature| !feature.is_object()) {
        return Err(Error::input(format!("feature {}", index + 1), "it is not an object"));
    }
    let in_features = |cause| Error::input("features", cause);
    if features.iter().any(|feature| member(feature, "geometry").is_some()) {
        let (table, position) = geojson(&root, features, warnings);
        let named = [&options.lat, &options.lon, &options.x, &options.y].iter().any(|name| name.is_some());
        let columns = if named {
            Columns::find(&table.header, options)
        } else {
            Columns::around(position, &table.header, options)
        };
        return Ok((table, columns.map_err(in_features)?, None));
    }
    let table = tabulate(features.iter().map(Some));
    let columns = Columns::find(&table.header, options).map_err(in_features)?;
    let radius = match columns.position {
        Position::Plane { x, y } if root.is_object() => {
            let used = [Some(x), Some(y), columns.name, columns.size];
            let unused = (0..table.header.len()).filter(|&column| !used.contains(&Some(column)));
            let unused: Vec<_> = unused.map(|column| quoted(&table.header[column])).collect();
            if !unused.is_empty() {
                warnings.push(format!("These keys of features were ignored: {}.", text::list(&unused)));
            }
            let radius = number(&cell(member(&root, "radius")), DecimalMark::Point);
            Some(radius.map_err(|cause| Error::input("radius", format!("it {cause}")))?)
        }
        _ => None,
    };
    Ok((table, columns, radius))
}

fn member<'a>(object: &'a Value, key: &str) -> Option<&'a Value> {
    object.as_object()?.iter().find(|(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value)
}

fn cell(value: Option<&Value>) -> String {
    match value {
        None => String::new(),
        Some(Value::String(text)) => text.clone(),
        Some(other) => other.to_string(),
    }
}

/// A row for each object, and a column for each key.
fn tabulate<'a>(objects: impl Iterator<Item = Option<&'a Value>>) -> Table {
    let mut table = Table::default();
    for (index, object) in objects.enumerate() {
        let mut cells = vec![String::new(); table.header.len()];
        let entries = object.and_then(Value::as_object).into_iter().flatten().take(MAX_COLUMNS);
        for (key, value) in entries.filter(|(_, value)| !value.is_null()) {
            match table.header.iter().position(|known| known.eq_ignore_ascii_case(key)) {
                Some(column) => cells[column] = cell(Some(value)),
                None if table.header.len() < MAX_COLUMNS => {
                    table.header.push(key.clone());
                    cells.push(cell(Some(value)));
                }
                None => {}
            }
        }
        table.rows.push(Row { place: format!("feature {}", index + 1), cells });
    }
    table
}

/// The features' properties, followed by two columns without a heading for their points.
fn geojson(root: &Value, features: &[Value], warnings: &mut Vec<String>) -> (Table, Position) {
    let mut table = tabulate(features.iter().map(|feature| member(feature, "properties")));
    let (x, y) = (table.header.len(), table.header.len() + 1);
    for (row, feature) in table.rows.iter_mut().zip(features) {
        row.cells.resize(x, String::new());
        if let Some(point) = point(feature) {
            row.cells.extend([0, 1].map(|axis| cell(Some(point.get(axis).unwrap_or(&Value::Null)))));
        }
    }
    let system = member(root, "crs").and_then(|crs| member(member(crs, "properties")?, "name")?.as_str());
    let is_plane = |name: &&str| !GEOGRAPHIC.iter().any(|known| name.to_uppercase().contains(known));
    if let Some(name) = system.filter(is_plane) {
        warnings.push(format!("Coordinates in {} were taken as x and y in a plane.", quoted(name)));
        return (table, Position::Plane { x, y });
    }
    (table, Position::Geographic { lon: x, lat: y })
}

/// The coordinates of a `Point`, or of a `MultiPoint` of one.
fn point(feature: &Value) -> Option<&Value> {
    let geometry = member(feature, "geometry")?;
    let coordinates = member(geometry, "coordinates")?;
    match (
        member(geometry, "type")?.as_str()?.trim().to_lowercase().as_str(),
        coordinates.as_array().map(Vec::as_slice),
    ) {
        ("point", Some([])) => None,
        ("point", _) => Some(coordinates),
        ("multipoint", Some([only])) => Some(only),
        _ => None,
    }
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. As strings they are refused by feature.
fn quote_non_numbers(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let (mut rest, mut in_string, mut escaped) = (text, false, false);
    while let Some(letter) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| !in_string && rest.starts_with(word));
        match word {
            Some(word) => result.extend(["\"", word, "\""]),
            None => result.push(letter),
        }
        in_string ^= letter == '"' && !escaped;
        escaped = letter == '\\' && !escaped;
        rest = &rest[word.map_or(letter.len_utf8(), str::len)..];
    }
    result
}
