//! Reads point sets: instance files as they are, and CSV or GeoJSON fitted into the disk.
//!
//! Bytes become text (`decode`), text becomes a table (`delimited`, `json`), the table's columns
//! (`columns`, `number`) give places (`places`), and those are projected and fitted (`map`).

mod columns;
mod decode;
mod delimited;
mod json;
mod map;
mod number;
mod places;

use crate::{
    Error, Feature, Instance,
    draw::lettering::label_lengths,
    generate::{RADIUS, round},
};

/// The largest file that is read, in bytes.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// A point set, ready to solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    /// The points in their disk, in the file's order.
    pub instance: Instance,
    /// What was skipped, assumed or moved, in whole sentences.
    pub warnings: Vec<String>,
}

/// Names what a file does not make plain. Columns are matched without regard to case; in GeoJSON
/// they are properties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The column with the labels' texts.
    pub name: Option<String>,
    /// The column with latitudes. If `lon` names the same, it holds "latitude, longitude".
    pub lat: Option<String>,
    /// The column with longitudes.
    pub lon: Option<String>,
    /// The column with plane coordinates that grow to the right.
    pub x: Option<String>,
    /// The column with plane coordinates that grow upwards.
    pub y: Option<String>,
    /// The column with the labels' relative lengths.
    pub size: Option<String>,
    /// The encoding of a file without a byte-order mark, such as `windows-1251`.
    pub encoding: Option<String>,
}

/// Rows of text under named columns, whichever format they came from.
#[derive(Default)]
struct Table {
    header: Vec<String>,
    rows: Vec<Row>,
    /// `None` for JSON.
    separator: Option<u8>,
}

impl Table {
    /// Whether a CSV row starts with `#`, or has it below a heading that does.
    fn is_comment(&self, row: &Row) -> bool {
        let marked = self.header.iter().position(|heading| heading.starts_with('#'));
        self.separator.is_some() && row.cell(marked.unwrap_or(0)).starts_with('#')
    }
}

struct Row {
    /// Where the user finds the row: "row 7" or "feature 3".
    place: String,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }
}

/// Reads an instance, a CSV file or GeoJSON, telling them apart by their content.
///
/// Longitudes and latitudes are projected around their own centre. Points from CSV and GeoJSON are
/// fitted into a disk of radius 200, and their sizes follow their names unless a column gives them.
///
/// ```
/// let csv = "Name;Lat;Lon\nUlm;48,40;9,99\nAugsburg;48,37;10,90\n";
/// let points = orbital_stimuli::read_points("towns.csv", csv.as_bytes())?;
/// let [ulm, augsburg] = &points.instance.features[..] else { panic!() };
/// assert!(ulm.x < augsburg.x && ulm.size < augsburg.size);
/// # Ok::<(), orbital_stimuli::Error>(())
/// ```
///
/// # Errors
/// Names `file_name`, the row or feature, and the cause.
pub fn read_points(file_name: &str, bytes: &[u8]) -> Result<Points, Error> {
    read_points_with(file_name, bytes, &ReadOptions::default())
}

/// [`read_points`] for a file whose columns or encoding must be named.
///
/// # Errors
/// Names `file_name`, the row or feature, and the cause.
pub fn read_points_with(file_name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Points, Error> {
    let mut warnings = Vec::new();
    let instance = read(bytes, options, &mut warnings).map_err(|error| error.in_file(file_name))?;
    Ok(Points { instance, warnings })
}

fn read(bytes: &[u8], options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Instance, Error> {
    let text = decode::text(bytes, options.encoding.as_deref(), warnings)?;
    let (table, columns, radius) = if json::looks_like(&text) {
        json::read(&text, options, warnings)?
    } else {
        let (table, columns) = delimited::read(&text, options)?;
        (table, columns, None)
    };
    let places = places::collect(&table, &columns, radius.is_none(), warnings)?;
    let positions = match radius {
        Some(_) => places.iter().map(|place| place.position).collect(),
        None => map::fit(&places, columns.position.is_geographic(), warnings),
    };
    let sizes = match (radius, columns.size) {
        (None, None) => label_lengths(&places.iter().map(|place| place.name.as_str()).collect::<Vec<_>>()),
        _ => vec![1.0; places.len()],
    };
    let feature = |((place, (x, y)), size): ((&places::Place, _), f64)| Feature {
        name: place.name.clone(),
        x,
        y,
        size: place.size.unwrap_or(round(size)),
    };
    let features = places.iter().zip(positions).zip(sizes).map(feature).collect();
    let instance = Instance { radius: radius.unwrap_or(RADIUS), features };
    instance.validate_with(|index| places[index].place.clone())?;
    Ok(instance)
}

/// Text from a file as it is shown in a message: quoted, on one line and short.
fn quoted(text: &str) -> String {
    format!("\"{}\"", crate::draw::text::excerpt(text))
}
