//! The sheets of an xlsx or ods workbook, with each cell as text.

use std::io::{BufReader, Cursor};

use calamine::{Data, Ods, Reader, Xlsx};
use csv::StringRecord;
use quick_xml::events::{BytesStart, Event};

use super::body::{Grid, is_blank};
use crate::source::too_large;
use crate::{Source, Syntax, error::Result};

/// What an empty cell is counted as against the limit, in bytes.
const CELL_BYTES: u64 = 8;

type Failure = Box<dyn std::error::Error>;

/// The sheets that are not empty, with their names.
pub(super) fn read(source: &Source) -> Result<Vec<(String, Grid)>> {
    let bytes = source.bytes().and_then(|bytes| source.hold(bytes)).map_err(|cause| source.failure(&cause))?;
    let mut room = Room { left: source.held_limit(), exceeded: false };
    let sheets = if source.syntax() == Syntax::Xlsx { xlsx(&bytes, &mut room) } else { ods(&bytes, &mut room) };
    match sheets {
        Ok(sheets) => Ok(sheets.into_iter().filter(|(_, grid)| !grid.is_empty()).collect()),
        Err(_) if room.exceeded => Err(source.error(too_large(source.held_limit(), true))),
        Err(cause) => Err(source.error(format!("this workbook cannot be read ({cause}); save it again, or as CSV"))),
    }
}

/// A few bytes can stand for many cells: a shared text, a repeated row, a cell far from the others.
struct Room {
    left: u64,
    exceeded: bool,
}

impl Room {
    fn take(&mut self, bytes: u64) -> std::result::Result<(), Failure> {
        self.exceeded |= bytes > self.left;
        self.left = self.left.checked_sub(bytes).ok_or("too large")?;
        Ok(())
    }
}

fn xlsx(bytes: &[u8], room: &mut Room) -> std::result::Result<Vec<(String, Grid)>, Failure> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let mut reader = workbook.worksheet_cells_reader(&sheet.name)?;
        let mut cells = Vec::new();
        while let Some(cell) = reader.next_cell()? {
            let text = text(cell.get_value().clone().into());
            room.take(text.len() as u64)?;
            if !text.is_empty() {
                cells.push((cell.get_position(), text));
            }
        }
        sheets.push((sheet.name, grid(cells, room)?));
    }
    Ok(sheets)
}

fn ods(bytes: &[u8], room: &mut Room) -> std::result::Result<Vec<(String, Grid)>, Failure> {
    check_repeats(bytes, room)?;
    let mut sheets = Vec::new();
    for (name, range) in Ods::new(Cursor::new(bytes))?.worksheets() {
        let (top, left) = range.start().unwrap_or_default();
        let cell = |(row, column, value): (usize, usize, &Data)| {
            ((top + row as u32, left + column as u32), text(value.clone()))
        };
        sheets.push((name, grid(range.used_cells().map(cell).collect(), room)?));
    }
    Ok(sheets)
}

/// Calamine expands an ods file's repeated rows and cells as it opens it, so they are counted first.
fn check_repeats(bytes: &[u8], room: &mut Room) -> std::result::Result<(), Failure> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    reader.config_mut().expand_empty_elements = true;
    let count = |tag: &BytesStart, name: &str| {
        tag.try_get_attribute(name)
            .ok()
            .flatten()
            .and_then(|count| count.value.parse::<u32>().ok())
            .map_or(1, u64::from)
    };
    let mut budget = Room { left: room.left, exceeded: false };
    // The place after the current cell, how often the cell stands, and the extent of those with a value.
    let (mut row, mut column, mut repeats, mut extent) = (0, 0, (1, 1), (0_u64, 0_u64));
    let mut buffer = Vec::new();
    loop {
        let before = extent.0.saturating_mul(extent.1);
        let size = match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => match tag.local_name().into_inner() {
                "table" => {
                    (row, extent) = (0, (0, 0));
                    0
                }
                "table-row" => {
                    repeats.0 = count(&tag, "table:number-rows-repeated");
                    (row, column) = (row + repeats.0, 0);
                    0
                }
                "table-cell" | "covered-table-cell" => {
                    repeats.1 = count(&tag, "table:number-columns-repeated");
                    column += repeats.1;
                    let has_value = tag.attributes_raw().contains("value") || tag.attributes_raw().contains("formula");
                    extent = if has_value { (row, column.max(extent.1)) } else { extent };
                    if has_value { tag.len() as u64 / CELL_BYTES } else { 0 }
                }
                "s" => count(&tag, "text:c"),
                _ => 0,
            },
            Event::Text(text) => text.trim().len() as u64,
            Event::Eof => return Ok(()),
            _ => 0,
        };
        let cells = extent.0.saturating_mul(extent.1).saturating_sub(before).saturating_mul(CELL_BYTES);
        let taken = budget.take(cells.saturating_add(size.saturating_mul(repeats.0 * repeats.1)));
        room.exceeded = budget.exceeded;
        taken?;
        buffer.clear();
    }
}

/// Rows of equal width from cells at (row, column), counted from zero.
fn grid(mut cells: Vec<((u32, u32), String)>, room: &mut Room) -> std::result::Result<Grid, Failure> {
    cells.sort_by_key(|(place, _)| *place);
    let columns = || cells.iter().map(|((_, column), _)| *column);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let width = (right - left) as usize + 1;
    let mut grid = Vec::new();
    for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
        room.take(width as u64 * CELL_BYTES)?;
        let mut texts = vec![""; width];
        row.iter().for_each(|((_, column), text)| texts[(column - left) as usize] = text);
        let record = StringRecord::from(texts);
        if !is_blank(&record) {
            grid.push((u64::from(row[0].0.0) + 1, record));
        }
    }
    Ok(grid)
}

fn text(value: Data) -> String {
    match value {
        Data::String(text) if text.contains('\r') => text.replace("\r\n", "\n"),
        Data::String(text) => text,
        Data::Bool(truth) => if truth { "TRUE" } else { "FALSE" }.to_owned(),
        // A spreadsheet shows 15 digits, which hide the noise of its sums.
        Data::Float(number) => match format!("{number:.14e}").parse::<f64>() {
            Ok(shown) if shown.to_string().len() + 3 < number.to_string().len() => shown.to_string(),
            _ => number.to_string(),
        },
        Data::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            let hour = if time.is_duration() { time.as_f64() as u32 * 24 } else { 0 } + u32::from(hour);
            let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
            let clock = format!("{hour:02}:{minute:02}:{second:02}{fraction}");
            match (time.is_duration() || time.as_f64() < 1.0, time.as_f64().fract() == 0.0) {
                (true, _) => clock,
                (_, true) => date,
                _ => format!("{date} {clock}"),
            }
        }
        other => other.to_string(),
    }
}
