//! Finds the header among a table's first records, and what stands between it and the data.

use std::collections::HashSet;

use super::joined::Known;
use crate::number::{DecimalMark, is_missing, looks_numeric};
use crate::text::name_key;

/// The header is looked for in this many records, and judged by as many below them.
const HEAD_ROWS: usize = 100;
pub(super) const SAMPLE_ROWS: usize = 2 * HEAD_ROWS;
const MOST_DESCRIPTIONS: usize = 3;

type Rate<'a> = &'a dyn Fn(&[String]) -> usize;

/// What a caller knows of its table.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// Columns that it is going to read. The header is the row that has the most of them.
    pub names: &'a [&'a str],
    /// Rates a row as a header, where names alone cannot.
    pub rate: Option<Rate<'a>>,
    /// The cells are words of the author's choice, so a row of words is data unless it plainly is a header.
    pub wordy: bool,
    /// Rows with a cell that starts with `#` are passed on whatever their shape.
    pub comments: bool,
}

impl Wanted<'_> {
    fn rank(&self, cells: &[String]) -> usize {
        let keys: Vec<String> =
            if self.names.is_empty() { Vec::new() } else { cells.iter().map(|c| name_key(c)).collect() };
        self.names.iter().filter(|name| keys.contains(&name_key(name))).count()
            + self.rate.map_or(0, |rate| rate(cells))
    }
}

/// How good a header is. Earlier fields count for more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub rank: usize,
    /// Whether it has several cells, and most records below it have about as many.
    pub fits: bool,
    words: usize,
}

/// The index of the header among `records`.
pub(super) fn find(records: &[Vec<String>], wanted: &Wanted) -> Option<(Score, usize)> {
    let score = |index: usize| {
        let (cells, below) = (&records[index], &records[index + 1..]);
        let alike = below.iter().filter(|row| (cells.len()..=cells.len() + 1).contains(&row.len())).count();
        let words = cells.iter().filter(|cell| !cell.is_empty() && !looks_numeric(cell)).count();
        // R and pandas leave the heading of their row names empty.
        let words = words + usize::from(words > 1 && cells[0].is_empty());
        let rank = wanted.rank(cells);
        Score { rank, fits: words > 1 && (rank > 1 || 2 * alike >= below.len().max(1)), words }
    };
    let (score, best) =
        (0..records.len().min(HEAD_ROWS)).rev().map(|i| (score(i), i)).max_by_key(|(score, _)| *score)?;
    // The best may be that of the second of joined files.
    let known = Known::new(&records[best], !wanted.wordy);
    let is_earlier = |&index: &usize| {
        let is_header = |index: usize| known.is_header(records[index].iter().map(String::as_str));
        is_header(index) && !is_header(index + 1) && records[index + 1].len() + 1 >= records[index].len()
    };
    Some((score, (0..best).find(is_earlier).unwrap_or(best)))
}

/// Whether each row starts with a name that has no heading, as R's `write.table` leaves it.
pub(super) fn has_row_names(header: &[String], rows: &[Vec<String>], is_quoted: bool, separator: u8) -> bool {
    let rows = || rows.iter().take_while(|row| *row != header);
    // The sample's last record may be cut short.
    let count = rows().count().min(HEAD_ROWS / 2);
    let rows = || rows().take(count);
    let is_whole = |cell: &String| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let may_be_decimal =
        |row: &Vec<String>| separator == b',' && row[1..].windows(2).any(|two| two.iter().all(is_whole));
    rows().all(|row| row.len() == header.len() + 1)
        && rows().any(|row| !row[header.len()].is_empty())
        && rows().map(|row| &row[0]).collect::<HashSet<_>>().len() == count
        && (is_quoted || rows().all(|row| is_whole(&row[0])) && !rows().all(may_be_decimal))
}

/// How many rows below the header describe the columns, as those of Qualtrics and SoSci Survey do.
pub(super) fn descriptions(rows: &[Vec<String>], wanted: &Wanted) -> usize {
    let first = || rows.iter().take(MOST_DESCRIPTIONS);
    if let Some(last) = first().position(|row| row.iter().any(|cell| cell.starts_with("{\"ImportId\""))) {
        return last + 1;
    }
    if wanted.wordy || rows.len() <= 2 {
        return 0;
    }
    let is_number = |cell: &str| DecimalMark::Point.read(cell).or(DecimalMark::Comma.read(cell)).is_some();
    let is_prose = |cell: &str| !is_missing(cell) && 3 * cell.bytes().filter(u8::is_ascii_digit).count() < cell.len();
    let describes = |index: usize, count: usize| {
        let (mut over_numbers, row) = (0, &rows[index]);
        for (column, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            // Joined files repeat the header and its descriptions.
            let data = rows[count..].iter().take_while(|other| *other != row).collect::<Vec<_>>();
            let data = &data[..data.len() - usize::from(data.len() + count < rows.len()) * (index + 1).min(data.len())];
            let below = || data.iter().filter_map(|row| row.get(column)).filter(|cell| !is_missing(cell));
            let is_numeric = below().next().is_some() && below().all(|cell| is_number(cell));
            let is_comment = wanted.comments && cell.starts_with('#');
            if is_comment || is_number(cell) || is_numeric && !is_prose(cell) || below().any(|other| other == cell) {
                return false;
            }
            over_numbers += usize::from(is_numeric);
        }
        over_numbers > 0
    };
    let most = MOST_DESCRIPTIONS.min(rows.len() - 2);
    (1..=most).rev().find(|&count| (0..count).all(|index| describes(index, count))).unwrap_or(0)
}
