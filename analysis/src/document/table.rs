//! A table of typed cells: rounded for reading, at full precision in CSV.

use super::format;
use crate::stats::bootstrap::Estimate;
use crate::stats::wilcoxon::Wilcoxon;
use crate::stats::{Gap, Outcome};

pub struct Table {
    /// The files' name without an extension.
    pub name: String,
    pub caption: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// Whether the first column names groups of rows, and is shown once above each.
    pub grouped: bool,
}

#[derive(Clone)]
pub enum Cell {
    Blank,
    Text(String),
    Count(usize),
    Number { value: f64, decimals: usize },
    P { p: f64, significant: bool },
    Mean { value: f64, ci: Result<[f64; 2], Gap>, decimals: usize },
    Missing(Gap),
}

impl Table {
    pub fn new(name: impl Into<String>, caption: impl Into<String>, columns: &[&str]) -> Self {
        let columns = columns.iter().map(|&column| column.to_owned()).collect();
        Self { name: name.into(), caption: caption.into(), columns, rows: Vec::new(), grouped: false }
    }

    pub fn grouped(self) -> Self {
        Self { grouped: true, ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut cells: Vec<_> = cells.into_iter().collect();
        debug_assert!(cells.len() <= self.columns.len(), "too many cells in {}", self.name);
        cells.resize(self.columns.len(), Cell::Blank);
        self.rows.push(cells);
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row[index])
    }

    pub fn is_text(&self, column: usize) -> bool {
        self.column(column).any(|cell| matches!(cell, Cell::Text(_)))
    }

    /// The indices of the columns that a reader sees as columns.
    pub fn shown_columns(&self) -> std::ops::Range<usize> {
        usize::from(self.grouped)..self.columns.len()
    }

    /// The rows in runs, each with its heading if the table is grouped.
    pub fn groups(&self) -> impl Iterator<Item = (Option<String>, &[Vec<Cell>])> {
        let heading = |row: &[Cell]| self.grouped.then(|| row[0].display().0);
        self.rows.chunk_by(move |a, b| heading(a) == heading(b)).map(move |rows| (heading(&rows[0]), rows))
    }

    /// The footnotes, each with its letter.
    pub fn notes(&self) -> Vec<(char, String)> {
        let mut notes: Vec<String> = Vec::new();
        for note in self.rows.iter().flatten().filter_map(Cell::note) {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        ('a'..='z').zip(notes).collect()
    }
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn number(value: Result<f64, Gap>, decimals: usize) -> Self {
        value.map_or_else(Self::Missing, |value| Self::Number { value, decimals })
    }

    pub fn p(p: Result<f64, Gap>, alpha: f64) -> Self {
        p.map_or_else(Self::Missing, |p| Self::P { p, significant: p < alpha })
    }

    /// A corrected p. Where there is none, the cell of the raw p gives the reason.
    pub fn adjusted(p: Option<f64>, alpha: f64) -> Self {
        p.map_or(Self::Blank, |p| Self::p(Ok(p), alpha))
    }

    /// A mean with its interval, both multiplied by `scale`.
    pub fn estimate(estimate: &Estimate, scale: f64, decimals: usize) -> Self {
        let gap = estimate.not_computed.unwrap_or(Gap::NoData);
        let ci = estimate.ci.map(|ci| ci.map(|end| end * scale)).ok_or(gap);
        estimate.mean.map_or(Self::Missing(gap), |mean| Self::Mean { value: mean * scale, ci, decimals })
    }

    /// W, r and p.
    pub fn wilcoxon(test: &Outcome<Wilcoxon>, alpha: f64) -> [Self; 3] {
        [
            Self::number(test.map(|test| test.statistic), 1),
            Self::number(test.map(|test| test.rank_biserial), 2),
            Self::p(test.map(|test| test.p), alpha),
        ]
    }

    /// The value as it is printed, and its interval.
    pub fn display(&self) -> (String, Option<String>) {
        match *self {
            Self::Blank => (String::new(), None),
            Self::Text(ref text) => (text.clone(), None),
            Self::Count(count) => (format::count(count), None),
            Self::Number { value, decimals } => (format::number(value, decimals), None),
            Self::P { p, .. } => (format::p_value(p), None),
            Self::Mean { value, ci, decimals } => {
                (format::number(value, decimals), ci.ok().map(|ci| format::interval(ci, decimals)))
            }
            Self::Missing(_) => ("–".to_owned(), None),
        }
    }

    pub fn is_significant(&self) -> bool {
        matches!(self, Self::P { significant: true, .. })
    }

    pub fn note(&self) -> Option<String> {
        match self {
            Self::Missing(gap) => Some(format!("Not computed: {gap}.")),
            Self::Mean { ci: Err(gap), .. } => Some(format!("No interval: {gap}.")),
            _ => None,
        }
    }

    /// The letter of this cell's footnote among its table's `notes`.
    pub fn note_letter(&self, notes: &[(char, String)]) -> Option<char> {
        let own = self.note()?;
        notes.iter().find(|(_, note)| *note == own).map(|&(letter, _)| letter)
    }
}
