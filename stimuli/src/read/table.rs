//! Rows of text under named columns, whichever format they came from.

use std::collections::HashMap;

use orbital_reader::number::{DecimalMark, is_missing};
use orbital_reader::text::quoted;

use super::geometry::Shape;
use crate::Error;

/// Properties beyond this many different ones are not looked at.
const MAX_COLUMNS: usize = 500;

/// A feature of a format that knows geometries.
#[derive(Clone, Debug)]
pub(super) struct Item {
    pub properties: Vec<(String, String)>,
    pub shape: Shape,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    pub header: Vec<String>,
    /// Where the user finds the header.
    pub header_place: String,
    pub rows: Vec<Row>,
    /// Whether it is a sheet of cells, which may have comments and a total.
    pub is_sheet: bool,
    pub separator: Option<u8>,
    /// If the rows have shapes of their own, these stand in the first column.
    pub shapes: Vec<Shape>,
    /// The reference system that the file names.
    pub system: Option<String>,
    /// Present if the file has the form of an instance.
    pub radius: Option<Result<f64, Error>>,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Where the user finds the row: "row 7" or "feature 3".
    pub place: String,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }
}

impl Table {
    /// A row for each item, and a column for each property.
    pub fn of_items(items: Vec<Item>, has_shapes: bool) -> Self {
        let header = Vec::from_iter(has_shapes.then(|| "geometry".to_owned()));
        let mut table = Self { header, header_place: "features".to_owned(), ..Self::default() };
        let mut columns = HashMap::new();
        for (index, item) in items.into_iter().enumerate() {
            let mut cells = Vec::new();
            for (key, value) in item.properties.into_iter().filter(|(_, value)| !value.is_empty()) {
                let known = key.to_ascii_lowercase();
                if table.header.len() < MAX_COLUMNS && !columns.contains_key(&known) {
                    columns.insert(known.clone(), table.header.len());
                    table.header.push(key);
                }
                if let Some(&column) = columns.get(&known) {
                    cells.resize(cells.len().max(column + 1), String::new());
                    cells[column] = value;
                }
            }
            table.rows.push(Row { place: format!("feature {}", index + 1), cells });
            table.shapes.extend(has_shapes.then_some(item.shape));
        }
        table
    }

    pub fn has_shapes_in(&self, column: usize) -> bool {
        column == 0 && !self.shapes.is_empty()
    }

    /// Whether a row starts with `#`, or has it below a heading that does.
    pub fn is_comment(&self, row: &Row) -> bool {
        let marked = || self.header.iter().position(|heading| heading.starts_with('#'));
        self.is_sheet && row.cell(marked().unwrap_or(0)).starts_with('#')
    }

    /// The indices of the first rows that are no comments, by which columns are judged.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.rows.len()).filter(|&row| !self.is_comment(&self.rows[row])).take(500)
    }

    /// The first values of a column that are not missing.
    pub fn values(&self, column: usize) -> Vec<&str> {
        self.sample().map(|row| self.rows[row].cell(column)).filter(|cell| !is_missing(cell)).collect()
    }

    /// What the numbers in these columns show their decimal mark to be.
    pub fn numbers(&self, columns: &[usize]) -> Numbers {
        let cells = || self.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        let comma_is_likely = || self.separator == Some(b';') && cells().any(|cell| cell.contains(','));
        Numbers(cells().find_map(DecimalMark::shown_by).or_else(|| comma_is_likely().then_some(DecimalMark::Comma)))
    }
}

/// Reads numbers with a decimal mark, if one is known.
#[derive(Clone, Copy)]
pub(super) struct Numbers(pub Option<DecimalMark>);

impl Numbers {
    /// A finite number. The error is a cause that follows the column's name.
    pub fn read(self, cell: &str) -> Result<f64, String> {
        let mark = self.0.unwrap_or(DecimalMark::Point);
        match (mark.read_any_size(cell), mark.other().read_any_size(cell)) {
            (Some(whole), Some(decimal)) if self.0.is_none() && cell.contains(',') => {
                Err(format!("is {}, which may mean {decimal} or {whole}; write it one of these ways", quoted(cell)))
            }
            (Some(value), _) | (_, Some(value)) => Ok(value),
            _ => Err(no_number(cell)),
        }
    }
}

pub(super) fn no_number(cell: &str) -> String {
    if cell.is_empty() { "is missing".into() } else { format!("is {}, not a finite number", quoted(cell)) }
}
