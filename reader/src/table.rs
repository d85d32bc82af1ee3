//! A small table, held in memory.

use crate::error::{Error, Result};
use crate::number::DecimalMark;
use crate::sheet::mark_in_doubt;
use crate::text::{find_column, quoted};
use crate::{Sheet, Source, Wanted};

/// The limits of [`Table::read`].
const MOST_BYTES: u64 = 16 << 20;
const MOST_ROWS: usize = 100_000;
/// Short rows are filled up, so a wide header could make many cells of few bytes.
const MOST_CELLS: usize = 4_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub header: Vec<String>,
    /// The header's line, or its row in a workbook.
    pub header_number: u64,
    pub rows: Vec<Record>,
    /// What was guessed or skipped, in whole sentences.
    pub notes: Vec<String>,
    file: String,
    unit: &'static str,
    separator: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// The line on which it starts, or its number in a workbook or in JSON.
    pub number: u64,
    /// One for each column, trimmed and otherwise as written.
    pub cells: Vec<String>,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

impl Table {
    /// Reads a table that a person wrote, of up to 16 MiB unpacked and 100,000 rows. Its header is
    /// the row with the most of the `expected` names, none of which must be there.
    pub fn read(name: &str, bytes: &[u8], expected: &[&str]) -> Result<Self> {
        let source = Source::of_bytes(name, bytes, MOST_BYTES, None)?;
        let guessed = source.guessed_encoding();
        // Without names, the columns of all joined files are gathered.
        let rate = |cells: &[String]| expected.iter().filter(|name| find_column(cells, name) != Ok(None)).count();
        let mut table = Self::of(source, &Wanted { rate: Some(&rate), wordy: true, ..Wanted::default() }, MOST_ROWS)?;
        table.notes.extend(guessed.map(|encoding| {
            format!(
                "The file is not UTF-8 and was read as {encoding}. If letters look wrong, save it as UTF-8 or xlsx."
            )
        }));
        Ok(table)
    }

    pub fn of(source: Source, wanted: &Wanted, most_rows: usize) -> Result<Self> {
        let file = source.to_string();
        let sheet = Sheet::open(source, wanted)?;
        let header = sheet.header().to_vec();
        let most_rows = most_rows.min(MOST_CELLS / header.len().max(1));
        let mut rows = Vec::new();
        sheet.for_each(|row| {
            if rows.len() == most_rows {
                let cause = format!("there are more than {most_rows} rows, which is the limit for this table");
                return Err(Error::new(&file, format!("{} {}", sheet.unit(), row.number()), cause));
            }
            let cells = (0..header.len()).map(|column| row.text(column).to_owned()).collect();
            rows.push(Record { number: row.number(), cells });
            Ok(())
        })?;
        Ok(Self {
            header,
            header_number: sheet.header_number(),
            rows,
            notes: sheet.notes(),
            file,
            unit: sheet.unit(),
            separator: sheet.separator(),
        })
    }

    /// The column of that name. Letter case matters only where it tells two columns apart.
    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        find_column(&self.header, name).map_err(|cause| Error::new(&self.file, "", cause))
    }

    /// Where the user finds a row, such as `line 7`.
    pub fn place(&self, row: &Record) -> String {
        format!("{} {}", self.unit, row.number)
    }

    /// `None` for a workbook or JSON.
    pub fn separator(&self) -> Option<u8> {
        self.separator
    }

    /// The mark shown by the first number in these columns that can be read only one way. It is an
    /// error if there is none and it matters.
    pub fn decimal_mark(&self, columns: &[usize]) -> Result<DecimalMark> {
        let cells =
            || self.rows.iter().flat_map(|row| columns.iter().map(move |&column| (row, column, row.cell(column))));
        if let Some(mark) = cells().find_map(|(.., text)| DecimalMark::shown_by(text)) {
            return Ok(mark);
        }
        match cells().find(|(.., text)| DecimalMark::is_needed_for(text, self.separator)) {
            None => Ok(DecimalMark::Point),
            Some((row, column, text)) => {
                let place = format!("{}, column {}", self.place(row), quoted(&self.header[column]));
                let remedy = "add a zero to its decimals, or write it without the separator";
                Err(Error::new(&self.file, place, mark_in_doubt(text, remedy)))
            }
        }
    }
}
