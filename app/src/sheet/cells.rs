//! A table of trials as cells that are found by their column's name, and that name their place in a problem.

use crate::reading::problem::{Fault, Problem};
use crate::reading::table::Reading;
use orbital_reader::{Record, Table};

const MAX_ROWS: usize = 20_000;
const MAX_COLUMNS: usize = 100;
const MAX_CELL: usize = 2_000;

/// The columns that an export has of its own. No factor can be called so, and any other column gets `table_` in front.
pub const EXPORT_COLUMNS: &str = "participant trial block set item stimulus expected response role correct rt_ms \
    planned_ms shown_ms staircase_level width_px onset_method click_x click_y pointer_type pixel_ratio zoom received_at list answer \
    kind version status stage excluded exclusion_reason block_order seed trials_done practice_errors attention_failed \
    catch_failed started_at finished_at duration_s screen_width screen_height refresh_hz timer_resolution_ms user_agent \
    px_per_mm row_id threshold reversals trials converged";

/// Likewise, in a study with orbital trials.
pub const ORBITAL_COLUMNS: &str = "leader labels task n distribution background orientation diameter_mm highlight instance \
    target mirrored leader_px arc_px start_distance_px";

pub(super) fn is_taken(name: &str, orbital: bool) -> bool {
    let among = |columns: &str| columns.split(' ').any(|column| column == name);
    among(EXPORT_COLUMNS) || name.starts_with("flag_") || orbital && among(ORBITAL_COLUMNS)
}

/// The name by which a heading is known: `Set size` is `set_size`.
pub fn column_key(heading: &str) -> String {
    let words = heading.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

pub(super) struct Cells<'a> {
    pub reading: &'a Reading<'a>,
    pub file: String,
    table: Table,
    /// By position. Empty for a column without a heading.
    pub keys: Vec<String>,
    marks: Vec<Result<orbital_reader::number::DecimalMark, String>>,
}

pub(super) struct Row<'a> {
    pub cells: &'a Cells<'a>,
    record: &'a Record,
}

impl<'a> Cells<'a> {
    pub fn read(reading: &'a Reading<'a>, file: String, content: &[u8]) -> Result<Self, Fault> {
        let unreadable =
            |cause: &dyn std::fmt::Display| Fault::new(format!("`{file}` cannot be read"), format!("{cause}."));
        let table = Table::read(&file, content, &["stimulus", "text"]).map_err(|error| unreadable(&error))?;
        if table.rows.len() > MAX_ROWS || table.header.len() > MAX_COLUMNS {
            return Err(Fault::new(
                format!("`{file}` is too large"),
                format!("Keep it to {MAX_ROWS} rows and {MAX_COLUMNS} columns."),
            ));
        }
        let keys: Vec<String> = table.header.iter().map(|heading| column_key(heading)).collect();
        if let Some((_, twice)) =
            keys.iter().enumerate().find(|(index, key)| !key.is_empty() && keys[..*index].contains(key))
        {
            return Err(Fault::new(format!("`{file}` has two columns called `{twice}`"), "Rename or remove one."));
        }
        for note in &table.notes {
            reading.advise(Problem::new(&file, 1, note.trim_end_matches('.'), "Check that this is right."));
        }
        let marks = (0..keys.len()).map(|column| table.decimal_mark(&[column]).map_err(|error| error.cause)).collect();
        Ok(Self { reading, file, table, keys, marks })
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|each| each == key)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.table.rows.iter().map(|record| Row { cells: self, record })
    }
}

pub(super) fn problem(file: &str, row: usize, column: &str, fault: Fault) -> Problem {
    Problem { column: Some(column.to_owned()), ..Problem::new(file, row, fault.cause, fault.remedy) }
}

impl Row<'_> {
    pub fn number(&self) -> usize {
        self.record.number as usize
    }

    pub fn reject(&self, column: &str, fault: Fault) {
        self.cells.reading.note(problem(&self.cells.file, self.number(), column, fault));
    }

    /// `None` for an empty cell, and where there is no such column.
    pub fn text(&self, key: &str) -> Option<&str> {
        let cell = self.record.cell(self.cells.keys.iter().position(|each| each == key)?);
        if cell.len() > MAX_CELL && cell.chars().count() > MAX_CELL {
            self.reject(key, Fault::new("this cell is too long", format!("Use at most {MAX_CELL} characters.")));
        }
        Some(cell).filter(|cell| !cell.is_empty())
    }

    /// Like [`Self::text`], but the `NA` that R writes is empty too.
    pub fn given(&self, key: &str) -> Option<&str> {
        self.text(key).filter(|cell| *cell != "NA")
    }

    /// The cell, if it is a number as this table writes them.
    pub fn as_number(&self, key: &str) -> Option<f64> {
        let (column, cell) = (self.cells.keys.iter().position(|each| each == key)?, self.given(key)?);
        self.cells.marks[column].as_ref().ok()?.read(cell)
    }

    /// Why numbers in this column cannot be read with certainty, if they cannot.
    pub fn doubt(&self, key: &str) -> Option<Fault> {
        let cause = self.cells.marks[self.cells.keys.iter().position(|each| each == key)?].as_ref().err()?;
        Some(Fault::new(cause, "Write all its numbers with a decimal point and no other mark."))
    }

    /// A cell that must be empty or a number in a range.
    pub fn measure(&self, key: &str, range: std::ops::RangeInclusive<f64>) -> Option<f64> {
        let cell = self.given(key)?;
        let number = self.as_number(key).filter(|number| range.contains(number));
        if number.is_none() {
            let remedy = format!("Write a number from {} to {}.", range.start(), range.end());
            self.reject(key, self.doubt(key).unwrap_or(Fault::new(format!("`{cell}` will not do"), remedy)));
        }
        number
    }

    /// The cell as it goes into the export: a decimal comma becomes a point.
    pub fn value(&self, key: &str) -> Option<String> {
        let cell = self.text(key)?;
        let is_decimal = cell.matches(',').count() == 1 && cell.chars().all(|c| c.is_ascii_digit() || "-,".contains(c));
        Some(
            self.as_number(key)
                .filter(|number| is_decimal && cell.replace(',', ".").parse() == Ok(*number))
                .map_or(cell.to_owned(), |_| cell.replace(',', ".")),
        )
    }
}
