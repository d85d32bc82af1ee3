//! Takes names, positions and sizes from the rows of a table.

use unicode_normalization::UnicodeNormalization;

use super::{
    Row, Table,
    columns::{Columns, Position},
    number::{DecimalMark, degrees, number, split_pair},
    quoted,
};
use crate::{Error, Instance, draw::text};

/// The most characters in a name. A longer one is nearly always a quote that was never closed.
const MAX_NAME: usize = 500;

pub(super) struct Place {
    /// The row and name, for messages.
    pub place: String,
    pub name: String,
    /// x and y, or longitude and latitude.
    pub position: (f64, f64),
    pub size: Option<f64>,
}

/// In a map, comments and rows without any coordinates are skipped; in an instance nothing is.
pub(super) fn collect(
    table: &Table,
    columns: &Columns,
    is_map: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Place>, Error> {
    let reader = Reader::new(table, columns, warnings);
    let (mut places, mut skipped, mut marked) = (Vec::new(), Vec::new(), Vec::new());
    let mut rows = &table.rows[..];
    if let [above @ .., last] = rows
        && table.separator.is_some()
        && is_total(last)
    {
        warnings.push(format!("The total in {} was skipped.", last.place));
        rows = above;
    }
    for row in rows {
        let place = reader.place(row, places.len(), is_map);
        let is_comment = table.is_comment(row);
        if is_comment && place.is_err() {
            continue;
        }
        if is_map && reader.position_columns.iter().all(|&column| row.cell(column).is_empty()) {
            skipped.push(row.place.as_str());
            continue;
        }
        if is_comment {
            marked.push(row.place.as_str());
        }
        if places.len() == Instance::MAX_FEATURES {
            let cause = format!("this is feature {}, and the limit is {}", places.len() + 1, places.len());
            return Err(Error::input(&row.place, cause));
        }
        places.push(place?);
    }
    if places.is_empty() {
        return Err(Error::input("", "there is no feature with a point as its position"));
    }
    let unnamed = places.iter().filter(|place| is_map && place.name.is_empty());
    let unnamed = unnamed.map(|place| place.place.as_str()).collect();
    for (what, rows) in [
        ("Skipped for lack of a point", skipped),
        ("Marked with # but kept, as there is a position", marked),
        ("Without a name", unnamed),
    ] {
        if !rows.is_empty() {
            warnings.push(format!("{what}: {}.", text::list(&rows)));
        }
    }
    if is_map && columns.name.is_none() {
        warnings
            .push("No column of names was recognised, so the features are numbered; choose one with --name.".into());
    }
    Ok(places)
}

/// Whether a row's first text is one that spreadsheets put beside their sums.
fn is_total(row: &Row) -> bool {
    let mut cells = row.cells.iter().map(|cell| cell.trim().trim_end_matches(':').to_lowercase());
    let first = cells.find(|cell| !cell.is_empty()).unwrap_or_default();
    ["total", "grand total", "sum", "summe", "итого", "合計"].contains(&first.as_str())
}

struct Reader<'a> {
    columns: &'a Columns,
    position_columns: [usize; 2],
    mark: DecimalMark,
    /// Whether a cell with both coordinates starts with the longitude.
    longitude_first: bool,
}

impl<'a> Reader<'a> {
    fn new(table: &Table, columns: &'a Columns, warnings: &mut Vec<String>) -> Self {
        let (position_columns, longitude_first) = match columns.position {
            Position::Geographic { lon: x, lat: y } | Position::Plane { x, y } => ([x, y], true),
            Position::Joined(both) => ([both, both], longitude_first(table, both, warnings)),
        };
        let plane = if columns.position.is_geographic() { &[][..] } else { &position_columns };
        let numeric = || plane.iter().copied().chain(columns.size);
        let cells = table.rows.iter().flat_map(|row| numeric().map(|column| row.cell(column)));
        Self { columns, position_columns, mark: DecimalMark::of(cells, table.separator == Some(b';')), longitude_first }
    }

    fn place(&self, row: &Row, index: usize, is_map: bool) -> Result<Place, Error> {
        let name: String = self.columns.name.map_or("", |column| row.cell(column)).nfc().take(MAX_NAME + 1).collect();
        let place =
            if name.is_empty() { row.place.clone() } else { format!("{} ({})", row.place, text::excerpt(&name)) };
        let fail = |cause: String| Error::input(&place, cause);
        if name.chars().count() > MAX_NAME {
            return Err(fail(format!("the name is longer than {MAX_NAME} characters; is a quote left open?")));
        }
        let position = self.position(row).map_err(fail)?;
        let size = match self.columns.size.map(|column| row.cell(column)) {
            Some(cell) if is_map || !cell.is_empty() => {
                Some(number(cell, self.mark).map_err(|cause| fail(format!("the size {cause}")))?)
            }
            _ => None,
        };
        let name = if is_map && self.columns.name.is_none() { (index + 1).to_string() } else { text::tidy(&name) };
        Ok(Place { place, name, position, size })
    }

    fn position(&self, row: &Row) -> Result<(f64, f64), String> {
        let [first, second] = self.position_columns.map(|column| row.cell(column));
        let (lon, lat) = match self.columns.position {
            Position::Plane { .. } => {
                let read = |cell, what| number(cell, self.mark).map_err(|cause| format!("{what} {cause}"));
                return Ok((read(first, "x")?, read(second, "y")?));
            }
            Position::Geographic { .. } => (first, second),
            Position::Joined(_) => {
                let point = well_known_text(first);
                let (a, b) = split_pair(point.unwrap_or(first)).ok_or_else(|| {
                    format!(
                        "{} is not a latitude and a longitude; name the right columns with --lat and --lon",
                        quoted(first)
                    )
                })?;
                if point.is_some() || self.longitude_first { (a, b) } else { (b, a) }
            }
        };
        let read = |cell, what, hemispheres, range: std::ops::RangeInclusive<f64>| {
            let value = degrees(cell, hemispheres).map_err(|cause| format!("the {what} {cause}"))?;
            let (least, most) = (range.start(), range.end());
            range.contains(&value).then_some(value).ok_or_else(|| {
                format!("the {what} {value:?} is not from {least} to {most}; are the columns swapped, or in metres (use --x and --y)?")
            })
        };
        let lat = read(lat, "latitude", ['N', 'S'], -90.0..=90.0)?;
        Ok((read(lon, "longitude", ['E', 'W'], -180.0..=360.0)?, lat))
    }
}

/// What follows the word in `POINT (16.4 48.2)`.
fn well_known_text(cell: &str) -> Option<&str> {
    let (word, rest) = cell.split_at_checked("POINT".len())?;
    word.eq_ignore_ascii_case("POINT").then_some(rest)
}

/// Goes by the heading, then by a value that cannot be a latitude, and then by custom.
fn longitude_first(table: &Table, column: usize, warnings: &mut Vec<String>) -> bool {
    let heading = table.header[column].to_lowercase();
    if let (Some(lat), Some(lon)) = (heading.find("lat"), heading.find("lon").or(heading.find("lng"))) {
        return lon < lat;
    }
    let cells = table.rows.iter().map(|row| row.cell(column)).filter(|cell| well_known_text(cell).is_none());
    let pairs: Vec<_> = cells.filter_map(split_pair).collect();
    let is_longitude = |cell| degrees(cell, ['E', 'W']).is_ok_and(|value| value.abs() > 90.0);
    if pairs.is_empty() || pairs.iter().any(|pair| is_longitude(pair.1)) {
        return false;
    }
    let shown = pairs.iter().any(|pair| is_longitude(pair.0));
    if !shown {
        warnings.push(format!(
            "The column {} was read as latitude, then longitude. If it is the other way round, head it lon_lat.",
            quoted(&table.header[column])
        ));
    }
    shown
}
