//! Turns a file of any format into a table, or into features with their geometries.

mod json;
mod xml;

use orbital_reader::text::quoted;
use orbital_reader::{Encoding, Source, Syntax, Wanted};

use super::{
    columns, geometry,
    options::{MAX_FILE_BYTES, Reading},
    table::{Item, Row, Table},
};
use crate::{Error, Instance};

/// Reading stops here, well past the limit on features, so that the count can still be told.
const MAX_ROWS: usize = 20 * Instance::MAX_FEATURES;

/// What a format that knows geometries holds.
#[derive(Default)]
pub(super) struct Features {
    pub items: Vec<Item>,
    pub has_shapes: bool,
    /// The reference system that the file names.
    pub system: Option<String>,
    /// Present if the file has the form of an instance.
    pub radius: Option<Result<f64, Error>>,
}

pub(super) fn table(bytes: &[u8], reading: &mut Reading) -> Result<Table, Error> {
    let source = open(bytes, reading)?;
    let mut features = match source.syntax() {
        Syntax::Json => json::read(&source)?,
        Syntax::Xml => xml::read(&source, true, reading)?,
        Syntax::Delimited => match bare_geometries(&source)? {
            Some(features) => features,
            None => return sheet(source, reading),
        },
        Syntax::Xlsx | Syntax::Ods => return sheet(source, reading),
    };
    if features.items.is_empty() || features.items.len() > MAX_ROWS {
        crate::instance::check_count(features.items.len())?;
    }
    let (system, radius) = (features.system.take(), features.radius.take());
    Ok(Table { system, radius, ..Table::of_items(features.items, features.has_shapes) })
}

/// The features of a file that is to lie under the points.
pub(super) fn features(bytes: &[u8], reading: &mut Reading) -> Result<Features, Error> {
    let source = open(bytes, reading)?;
    match source.syntax() {
        Syntax::Json => json::read(&source),
        Syntax::Xml => xml::read(&source, false, reading),
        _ => bare_geometries(&source)?
            .ok_or_else(|| Error::input("", "this is a table; a background is GeoJSON, KML or GPX")),
    }
}

fn open(bytes: &[u8], reading: &mut Reading) -> Result<Source, Error> {
    let known = |name: &str| {
        let unknown = || Error::input("encoding", format!("{} is not known; try windows-1252", quoted(name)));
        Encoding::for_label(name.as_bytes()).ok_or_else(unknown)
    };
    let encoding = reading.options.encoding.as_deref().map(known).transpose()?;
    let source = Source::of_bytes("", bytes, MAX_FILE_BYTES as u64, encoding).map_err(|mut error| {
        if error.cause.starts_with("this is not UTF-8") {
            error.cause += &format!(", or name its encoding with {}", reading.naming.option("encoding"));
        }
        placed(error)
    })?;
    if let Some(encoding) = source.guessed_encoding() {
        reading.warn(format!(
            "The file is not UTF-8 and was read as {encoding}. If names look wrong, save it as UTF-8 or use {}.",
            reading.naming.option("encoding")
        ));
    }
    Ok(source)
}

fn placed(error: orbital_reader::Error) -> Error {
    Error::input(error.place, error.cause)
}

/// A text with WKT on each line, and no header.
fn bare_geometries(source: &Source) -> Result<Option<Features>, Error> {
    if source.syntax() != Syntax::Delimited {
        return Ok(None);
    }
    let text = source.whole_text().map_err(placed)?;
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let item = |line: &str| {
        let shape = geometry::of_text(line).filter(|_| !line.ends_with(|c: char| c.is_ascii_digit()))?;
        Some(Item { properties: Vec::new(), shape })
    };
    let items = lines().map(item).collect::<Option<Vec<_>>>().filter(|items| !items.is_empty());
    let system = lines().next().and_then(|line| geometry::split_system(line).0).map(str::to_owned);
    Ok(items.map(|items| Features { items, has_shapes: true, system, radius: None }))
}

fn sheet(source: Source, reading: &mut Reading) -> Result<Table, Error> {
    let rate = |cells: &[String]| columns::rate_header(cells, reading.options);
    let wanted = Wanted { rate: Some(&rate), comments: true, ..Wanted::default() };
    let read = orbital_reader::Table::of(source, &wanted, MAX_ROWS).map_err(|error| {
        let limit = format!("there are too many rows; the limit is {} features", Instance::MAX_FEATURES);
        let cause = if error.cause.starts_with("there are more than") { limit } else { error.cause };
        Error::input(error.place.replace("line", "row"), cause)
    })?;
    let separator = read.separator();
    reading.warnings.extend(read.notes);
    let rows =
        read.rows.into_iter().map(|row| Row { place: format!("row {}", row.number), cells: row.cells }).collect();
    let place = format!("row {}", read.header_number);
    Ok(Table { header: read.header, header_place: place, rows, is_sheet: true, separator, ..Table::default() })
}
