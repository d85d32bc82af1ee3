//! Reads point sets: instance files as they are, and maps fitted into the disk.
//!
//! A file of any of the `formats` becomes a `table`. Its `columns` give `positions` and `places`,
//! which go through a `projection` and are `fit` into the disk. A `background` follows them there.

mod angle;
mod background;
mod columns;
mod fit;
mod formats;
mod geometry;
mod options;
mod places;
mod positions;
mod projection;
mod strays;
mod table;

use crate::{
    Background, Error, Feature, Instance,
    draw::lettering::label_lengths,
    generate::{RADIUS, round},
};
pub use background::read_background;
use options::Reading;
pub use options::{MAX_FILE_BYTES, Naming, ReadOptions};
use places::Place;
use projection::Frame;
use table::Table;

/// A point set, ready to solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    /// The points in their disk, in the file's order.
    pub instance: Instance,
    /// What was skipped, assumed or moved, in whole sentences.
    pub warnings: Vec<String>,
}

/// A point set that remembers its file, so that more can be taken from it or laid under it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// What [`read_points_with`] gives.
    pub points: Points,
    file_name: String,
    table: Table,
    places: Vec<Place>,
    frame: Frame,
    naming: Naming,
}

impl Map {
    /// Each feature's number in a column or property of the file.
    ///
    /// # Errors
    /// Lists the columns if there is no such one, or names a row without a number.
    pub fn values(&self, column: &str) -> Result<Vec<f64>, Error> {
        places::values(&self.table, &self.places, column).map_err(|error| error.in_file(&self.file_name))
    }

    /// Reads the lines and areas of a GeoJSON, KML or GPX file into the instance's coordinates.
    /// The warnings are about that file.
    ///
    /// # Errors
    /// Names `file_name` and the cause, such as metres under points in degrees.
    pub fn background(&self, file_name: &str, bytes: &[u8]) -> Result<(Background, Vec<String>), Error> {
        background::under(&self.frame, self.points.instance.radius, bytes, self.naming)
            .map_err(|e| e.in_file(file_name))
    }
}

/// Reads an instance, a table (CSV, xlsx, ods), GeoJSON, KML or GPX, telling them apart by their content.
///
/// Longitudes and latitudes are projected around their own centre. The points of a map are fitted
/// into a disk of radius 200, and their sizes follow their names unless a column gives them.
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
    read_map(file_name, bytes, options, Naming::Flags).map(|map| map.points)
}

/// [`read_points_with`] for a map that needs a background, further columns, or messages that name
/// the settings of a study's definition.
///
/// # Errors
/// Names `file_name`, the row or feature, and the cause.
pub fn read_map(file_name: &str, bytes: &[u8], options: &ReadOptions, naming: Naming) -> Result<Map, Error> {
    read(file_name, bytes, Reading { options, naming, warnings: Vec::new() }).map_err(|error| error.in_file(file_name))
}

fn read(file_name: &str, bytes: &[u8], mut reading: Reading) -> Result<Map, Error> {
    let table = formats::table(bytes, &mut reading)?;
    let position = columns::position(&table, &mut reading)?;
    let radius = table.radius.clone().filter(|_| position.is_plane()).transpose()?;
    let (places, in_degrees) = places::collect(&table, &position, radius.is_none(), &mut reading)?;
    let (positions, frame) = match radius {
        Some(_) => (places.iter().map(|place| place.position).collect(), Frame::default()),
        None => fit::fit(&places, in_degrees, &mut reading.warnings),
    };
    let sizes = match radius {
        None if places[0].size.is_none() => label_lengths(&places.iter().map(|p| p.name.as_str()).collect::<Vec<_>>()),
        _ => vec![1.0; places.len()],
    };
    let feature = |((place, (x, y)), size): ((&Place, _), f64)| Feature {
        name: place.name.clone(),
        x,
        y,
        size: place.size.unwrap_or(round(size)),
    };
    let features = places.iter().zip(positions).zip(sizes).map(feature).collect();
    let instance = Instance { radius: radius.unwrap_or(RADIUS), features };
    instance.validate_with(|index| places[index].place.clone())?;
    let points = Points { instance, warnings: reading.warnings };
    Ok(Map { points, file_name: file_name.to_owned(), table, places, frame, naming: reading.naming })
}
