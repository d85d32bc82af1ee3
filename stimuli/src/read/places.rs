//! Takes names, positions and sizes from the rows of a table.

use orbital_reader::text::quoted;
use unicode_normalization::UnicodeNormalization;

use super::{
    columns::{self, Form, Headings, Position},
    options::Reading,
    positions::{self, Located},
    strays,
    table::{Row, Table},
};
use crate::{Error, Instance, draw::text};

/// The most characters in a name. A longer one is nearly always a quote that was never closed.
const MAX_NAME: usize = 500;

#[derive(Clone, Debug)]
pub(super) struct Place {
    row: usize,
    /// The row and name, for messages.
    pub place: String,
    pub name: String,
    /// x and y, or longitude and latitude.
    pub position: (f64, f64),
    pub size: Option<f64>,
}

/// At least one place, and whether their positions are degrees. In a map, comments and rows without a
/// position are skipped; in an instance nothing is.
pub(super) fn collect(
    table: &Table,
    position: &Position,
    is_map: bool,
    reading: &mut Reading,
) -> Result<(Vec<Place>, bool), Error> {
    let in_header = |cause| Error::input(&table.header_place, cause);
    let name_column = columns::name(table, position, is_map, reading).map_err(in_header)?;
    let size_column = columns::size(table, position, is_map, reading).map_err(in_header)?;
    let name = |row: usize| -> String {
        name_column.map_or("", |column| table.rows[row].cell(column)).nfc().take(MAX_NAME + 1).collect()
    };
    let mut rows = locate(table, position, is_map, &name, reading)?;
    let mut in_degrees = false;
    if is_map {
        in_degrees = positions::interpret(&mut rows, table, position, reading)?;
        strays::drop_zeros(&mut rows, in_degrees, reading);
        strays::warn_of_far(&rows, in_degrees, reading);
    } else {
        let used: Vec<usize> = position.columns().into_iter().chain(name_column).chain(size_column).collect();
        let unused = (0..table.header.len()).filter(|column| !used.contains(column));
        reading.warn_of(
            "These keys of features were ignored",
            &unused.map(|c| quoted(&table.header[c])).collect::<Vec<_>>(),
        );
    }
    if let Some(extra) = rows.get(Instance::MAX_FEATURES) {
        let (place, limit) = (&table.rows[extra.row].place, Instance::MAX_FEATURES);
        return Err(Error::input(place, format!("this is feature {}, and the limit is {limit}", limit + 1)));
    }
    let plane = if position.is_plane() { position.columns() } else { Vec::new() };
    let numbers = table.numbers(&plane.into_iter().chain(size_column).collect::<Vec<_>>());
    let remedy = match (is_map, &reading.options.size) {
        (true, None) => {
            format!("; if this column is not the labels' lengths, use {}", reading.naming.set(&[("size", "none")]))
        }
        _ => String::new(),
    };
    let size = |cell: &str| match numbers.read(cell) {
        Ok(size) if size <= 0.0 => Err(format!("the size must be a number above zero, not {size}{remedy}")),
        read => read.map_err(|cause| format!("the size {cause}{remedy}")),
    };
    let place = |(index, Located { row, place, at, .. }): (usize, Located)| {
        let name = if is_map && name_column.is_none() { (index + 1).to_string() } else { name(row) };
        if name.chars().count() > MAX_NAME {
            return Err(Error::input(
                place,
                format!("the name is longer than {MAX_NAME} characters; is a quote left open?"),
            ));
        }
        let cell = size_column.map(|column| table.rows[row].cell(column)).filter(|cell| is_map || !cell.is_empty());
        let size = cell.map(size).transpose().map_err(|cause| Error::input(&place, cause))?;
        Ok(Place { row, place, name: text::tidy(&name), position: at, size })
    };
    let places = rows.into_iter().enumerate().map(place).collect::<Result<Vec<_>, _>>()?;
    let unnamed = places.iter().filter(|place| is_map && place.name.is_empty());
    reading.warn_of("Without a name", &unnamed.map(|place| &place.place).collect::<Vec<_>>());
    Ok((places, in_degrees))
}

/// The rows that have a position, of which there must be one.
fn locate(
    table: &Table,
    position: &Position,
    is_map: bool,
    name: &dyn Fn(usize) -> String,
    reading: &mut Reading,
) -> Result<Vec<Located>, Error> {
    let mut count = table.rows.len();
    if let Some(last) = table.rows.last().filter(|last| table.is_sheet && is_total(last)) {
        reading.warn(format!("The total in {} was skipped.", last.place));
        count -= 1;
    }
    let (mut rows, mut skipped, mut marked) = (Vec::new(), Vec::new(), Vec::new());
    for (index, row) in table.rows[..count].iter().enumerate() {
        let place = match name(index) {
            name if name.is_empty() => row.place.clone(),
            name => format!("{} ({})", row.place, text::excerpt(&name)),
        };
        match (position.read(table, index), table.is_comment(row)) {
            (Ok(Some(spot)), is_comment) if !(is_map && strays::is_code(spot.at)) => {
                marked.extend(is_comment.then_some(&row.place));
                rows.push(Located { row: index, place, at: spot.at, form: spot.form });
            }
            (_, true) => {}
            (Ok(_), _) if is_map => skipped.push(place),
            (Ok(_), _) => return Err(Error::input(place, "x and y are missing, or not finite numbers")),
            (Err(cause), _) => return Err(Error::input(place, cause)),
        }
    }
    if rows.is_empty() {
        return Err(Error::input("", "there is no feature with a position"));
    }
    // Among named places, an area or a line without a name is their surroundings.
    let has_names = rows.iter().any(|row| !name(row.row).is_empty());
    let has_points = rows.iter().any(|row| row.form != Form::Extended);
    let is_surroundings =
        |row: &mut Located| (has_names || has_points) && row.form == Form::Extended && name(row.row).is_empty();
    let surroundings: Vec<String> = rows.extract_if(.., is_surroundings).map(|row| row.place).collect();
    let extended: Vec<&String> = rows.iter().filter(|row| row.form == Form::Extended).map(|row| &row.place).collect();
    reading.warn_of("Skipped for lack of a point", &skipped);
    reading.warn_of("Areas and lines without a name were skipped for lack of a point", &surroundings);
    reading.warn_of("Areas, lines and groups of points are labeled at a point inside or on them", &extended);
    reading.warn_of("Marked with # but kept, as there is a position", &marked);
    Ok(rows)
}

/// Whether a row's first text is one that spreadsheets put beside their sums.
fn is_total(row: &Row) -> bool {
    let mut cells = row.cells.iter().map(|cell| cell.trim().trim_end_matches(':').to_lowercase());
    let first = cells.find(|cell| !cell.is_empty()).unwrap_or_default();
    ["total", "grand total", "sum", "summe", "итого", "合計"].contains(&first.as_str())
}

/// Each place's number in a column.
pub(super) fn values(table: &Table, places: &[Place], name: &str) -> Result<Vec<f64>, Error> {
    let column = Headings::new(&table.header).named(name).map_err(|cause| Error::input(&table.header_place, cause))?;
    let numbers = table.numbers(&[column]);
    let value = |place: &Place| {
        let read = numbers.read(table.rows[place.row].cell(column));
        read.map_err(|cause| Error::input(&place.place, format!("its {} {cause}", quoted(&table.header[column]))))
    };
    places.iter().map(value).collect()
}
