//! Fits a table's columns into a column of the paper or across its page.

use super::text;
use crate::document::{Cell, Table};

/// The widths of a column and of the page in LaTeX's two-column `article`, less a margin, in points.
/// Those of journals are wider.
pub const COLUMN: f64 = 218.0;
pub const PAGE: f64 = 448.0;
/// Between two columns.
pub const GAP: f64 = 7.0;
/// A longer word may be broken.
const LONGEST_WORD: f64 = 75.0;
/// A table stays in one column of the paper if no text then takes more lines than this.
const MOST_LINES_IN_COLUMN: f64 = 2.0;

pub struct Column {
    pub index: usize,
    pub is_text: bool,
    pub width: f64,
    /// With every cell on one line.
    natural: f64,
    least: f64,
}

/// Columns that stand in one float.
pub struct Layout {
    pub columns: Vec<Column>,
    pub spans_page: bool,
}

/// A cell's text on one line.
pub fn shown(cell: &Cell) -> String {
    match cell.display() {
        (value, Some(interval)) => format!("{value} {interval}"),
        (value, None) => value,
    }
}

impl Column {
    fn of(table: &Table, index: usize) -> Self {
        let is_text = table.is_text(index);
        let longest_word = |text: &str| text::words(text).map(text::width).fold(0.0, f64::max);
        let (mut natural, mut least) = (0.0_f64, 0.0_f64);
        for cell in table.column(index) {
            let (text, extra) = (shown(cell), if cell.is_significant() || cell.note().is_some() { 5.0 } else { 0.0 });
            let longest = if matches!(cell, Cell::Text(_)) { LONGEST_WORD } else { 2.0 * LONGEST_WORD };
            natural = natural.max(text::width(&text) + extra);
            least = least.max(longest_word(&text).min(longest) + extra);
        }
        // A heading takes about three lines before it widens its column.
        let heading = &table.columns[index];
        let for_heading = longest_word(heading).max(text::width(heading) / 2.6).min(LONGEST_WORD);
        let least = least.max(for_heading).max(natural.min(if is_text { LONGEST_WORD } else { 0.0 })).max(text::SIZE);
        Self { index, is_text, width: 0.0, natural: natural.max(least), least }
    }
}

impl Layout {
    /// One layout or, for very many columns, several that each repeat the first.
    pub fn of(table: &Table) -> Vec<Self> {
        let mut rest = table.shown_columns().map(|index| Column::of(table, index)).peekable();
        let mut layouts = Vec::new();
        while rest.peek().is_some() {
            let repeated = (!layouts.is_empty()).then(|| Column::of(table, table.shown_columns().start));
            let mut columns: Vec<Column> = repeated.into_iter().chain(rest.next()).collect();
            while let Some(next) =
                rest.next_if(|next| total(&columns, |column| column.least) + GAP + next.least <= PAGE)
            {
                columns.push(next);
            }
            layouts.push(Self::fitted(columns, table));
        }
        layouts
    }

    fn fitted(mut columns: Vec<Column>, table: &Table) -> Self {
        let squeezed = |column: &Column| {
            if column.is_text { (column.natural / MOST_LINES_IN_COLUMN).max(column.least) } else { column.natural }
        };
        let spans_page = total(&columns, squeezed) > COLUMN;
        let room = if spans_page { PAGE } else { COLUMN };
        // Numbers keep their intervals on the same line as long as texts can give way.
        let keeps_numbers = total(&columns, |c| if c.is_text { c.least } else { c.natural }) <= room;
        let capped = |column: &Column, cap: f64| match column.is_text {
            true => column.natural.min(cap).max(column.least),
            false if keeps_numbers => column.natural,
            false => column.least,
        };
        let caps = (0..=room as u32).rev().map(f64::from);
        let cap = caps.into_iter().find(|&cap| total(&columns, |column| capped(column, cap)) <= room).unwrap_or(0.0);
        columns.iter_mut().for_each(|column| column.width = capped(column, cap));
        // What room is left puts headings on one line, those that need the least first.
        let lack = |column: &Column| (text::width(&table.columns[column.index]) - column.width).max(0.0);
        let mut spare = room - total(&columns, |column| column.width);
        let mut by_lack: Vec<&mut Column> = columns.iter_mut().collect();
        by_lack.sort_by(|a, b| lack(a).total_cmp(&lack(b)));
        for column in by_lack {
            let more = lack(column).min(spare).max(0.0);
            (column.width, spare) = (column.width + more, spare - more);
        }
        Self { columns, spans_page }
    }

    pub fn width(&self) -> f64 {
        total(&self.columns, |column| column.width)
    }
}

fn total(columns: &[Column], width: impl Fn(&Column) -> f64) -> f64 {
    columns.iter().map(|column| width(column) + GAP).sum::<f64>() - GAP
}
