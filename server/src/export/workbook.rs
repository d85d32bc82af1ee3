//! The same tables as an Excel workbook. Rows go to temporary files, so memory stays constant.

use super::table::Cell;
use crate::error::{Error, Result};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, XlsxError};
use std::io::{BufWriter, Seek, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// Excel's limits. The rows include the header.
const MAX_ROWS: u32 = 1 << 20;
const MAX_CHARACTERS: usize = 32_767;

/// A failure here must not cost the CSV tables, so it only leaves the workbook empty, and says why.
pub struct Workbook {
    sheets: Result<Sheets, String>,
    heading: String,
    folder: PathBuf,
}

struct Sheets {
    book: rust_xlsxwriter::Workbook,
    max_rows: u32,
    table: String,
    header: Vec<String>,
    /// How many sheets the table has, and the next row on the last of them.
    parts: u32,
    row: u32,
    notes: Vec<String>,
}

/// The writer panics when its temporary file cannot be written.
fn guarded<T>(work: impl FnOnce() -> Result<T, XlsxError>) -> Result<T, String> {
    let outcome = catch_unwind(AssertUnwindSafe(work)).map_err(|_| "a temporary file could not be written")?;
    outcome.map_err(|cause| cause.to_string())
}

impl Workbook {
    /// Keeps its temporary files in `folder`, or else in the system's.
    pub fn new(heading: String, folder: &Path) -> Self {
        let usable = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)).is_ok();
        let folder = if usable { folder.to_owned() } else { std::env::temp_dir() };
        let sheets = guarded(|| {
            let mut sheets = Sheets::new()?;
            sheets.book.set_tempdir(&folder)?;
            Ok(sheets)
        });
        Self { sheets, heading, folder }
    }

    fn change(&mut self, work: impl FnOnce(&mut Sheets) -> Result<(), XlsxError>) {
        if let Ok(sheets) = &mut self.sheets
            && let Err(cause) = guarded(|| work(sheets))
        {
            self.sheets = Err(cause);
        }
    }

    pub fn start(&mut self, table: &str, header: Vec<String>) {
        self.change(|sheets| {
            (sheets.table, sheets.header, sheets.parts) = (table.to_owned(), header, 0);
            sheets.next_sheet()
        });
    }

    pub fn add(&mut self, cells: &[Cell]) {
        self.change(|sheets| sheets.add(cells));
    }

    /// Writes the file, and gives what its first sheet warns of.
    pub fn finish(self, meanings: &[(&String, &String)], mut out: impl Write) -> Result<Vec<String>> {
        let whole = self.sheets.and_then(|mut sheets| {
            guarded(|| {
                let mut file = tempfile::tempfile_in(&self.folder)?;
                sheets.describe(&self.heading, meanings)?;
                let mut buffered = BufWriter::new(&mut file);
                sheets.book.save_to_writer(&mut buffered)?;
                buffered.into_inner().map_err(|cause| cause.into_error())?.rewind()?;
                Ok((file, sheets.notes))
            })
        });
        let cause = match whole {
            Ok((mut file, notes)) => return Ok(std::io::copy(&mut file, &mut out).map(|_| notes)?),
            Err(cause) => cause,
        };
        let note = format!("The workbook lacks its tables: {cause}. The CSV files are whole.");
        let empty = guarded(|| {
            let mut sheets = Sheets { notes: vec![note.clone()], ..Sheets::new()? };
            sheets.describe(&self.heading, &[])?;
            sheets.book.save_to_buffer()
        });
        out.write_all(&empty.map_err(Error::Failed)?)?;
        Ok(vec![note])
    }
}

impl Sheets {
    fn new() -> Result<Self, XlsxError> {
        let mut book = rust_xlsxwriter::Workbook::new();
        // With a fixed date, the same data gives the same file.
        book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
        book.add_worksheet().set_name("about")?;
        let (table, header, notes) = Default::default();
        Ok(Self { book, max_rows: MAX_ROWS, table, header, parts: 0, row: 0, notes })
    }

    fn next_sheet(&mut self) -> Result<(), XlsxError> {
        self.parts += 1;
        let name = if self.parts == 1 { self.table.clone() } else { format!("{} {}", self.table, self.parts) };
        if self.parts > 1 {
            let limit = self.max_rows;
            self.notes.push(format!(
                "Past Excel's limit of {limit} rows, the {} table goes on in the sheet “{name}”.",
                self.table
            ));
        }
        let sheet = self.book.add_worksheet_with_constant_memory()?.set_name(name)?.set_freeze_panes(1, 0)?;
        for (column, title) in (0..).zip(&self.header) {
            sheet.set_column_width(column, title.len().clamp(9, 30) as f64 + 2.0)?;
            sheet.write_string_with_format(0, column, title, &Format::new().set_bold())?;
        }
        self.row = 1;
        Ok(())
    }

    fn add(&mut self, cells: &[Cell]) -> Result<(), XlsxError> {
        if self.row == self.max_rows {
            self.next_sheet()?;
        }
        let last = self.book.worksheets().len() - 1;
        let sheet = self.book.worksheet_from_index(last)?;
        for (column, cell) in (0..).zip(cells) {
            let (Cell::Number(value) | Cell::Word(value) | Cell::Text(value)) = cell;
            if let (Cell::Number(_), Ok(number)) = (cell, value.parse::<f64>()) {
                sheet.write_number(self.row, column, number)?;
            } else if value.len() > MAX_CHARACTERS && value.chars().count() > MAX_CHARACTERS {
                sheet.write_string(self.row, column, "(Too long for Excel. See the CSV file.)")?;
            } else if !value.is_empty() {
                sheet.write_string(self.row, column, value)?;
            }
        }
        self.row += 1;
        Ok(())
    }

    fn describe(&mut self, heading: &str, meanings: &[(&String, &String)]) -> Result<(), XlsxError> {
        let (about, bold) = (self.book.worksheet_from_index(0)?, Format::new().set_bold());
        about.set_column_width(0, 24)?.write_string_with_format(0, 0, heading, &bold)?;
        about.write_string(1, 0, "Each further sheet is one of the CSV tables. Text stands here as it was written, with no apostrophe added.")?;
        for (row, note) in (2..).zip(&self.notes) {
            about.write_string_with_format(row, 0, note, &bold)?;
        }
        for (row, (name, meaning)) in (3 + self.notes.len() as u32..).zip(meanings) {
            about.write_string(row, 0, *name)?.write_string(row, 1, *meaning)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{Cursor, Read};

    fn written(prepare: impl FnOnce(&mut Workbook)) -> (Vec<String>, impl FnMut(u32) -> String) {
        let mut workbook = Workbook::new("Heading".into(), &std::env::temp_dir());
        prepare(&mut workbook);
        workbook.start("trials", vec!["n".into()]);
        (1..=5).for_each(|n| workbook.add(&[Cell::Number(n.to_string())]));
        let mut bytes = Vec::new();
        let notes = workbook.finish(&[], &mut bytes).unwrap();
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        (notes, move |sheet| {
            let mut xml = String::new();
            archive.by_name(&format!("xl/worksheets/sheet{sheet}.xml")).unwrap().read_to_string(&mut xml).unwrap();
            xml.split("<v>").skip(1).map(|value| &value[..1]).collect()
        })
    }

    #[test]
    fn past_the_row_limit_a_table_goes_on_in_further_sheets_and_says_so() {
        let (notes, mut numbers) = written(|workbook| workbook.sheets.as_mut().unwrap().max_rows = 3);
        assert_eq!([2, 3, 4].map(&mut numbers), ["12", "34", "5"]);
        assert!(notes.len() == 2 && notes[1].contains("limit of 3 rows") && notes[1].contains("trials 3"));
    }

    #[test]
    fn without_room_for_temporary_files_the_workbook_says_why_it_is_empty() {
        let (notes, _) = written(|workbook| workbook.folder = "no/such/folder".into());
        assert!(notes[0].contains("lacks its tables"));
    }
}
