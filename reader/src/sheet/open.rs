//! Chooses how a source is read: with which separator, from which sheet, and below which header.

use super::body::{self, Body, Grid};
use super::head::{self, SAMPLE_ROWS, Score, Wanted};
use super::{objects, workbook};
use crate::error::Result;
use crate::text::{listed, quoted};
use crate::{Source, Syntax};

pub(super) struct Layout {
    pub body: Body,
    /// The first header.
    pub header: Vec<String>,
    /// Records above it.
    pub titles: usize,
    /// The rows below it that describe its columns.
    pub descriptions: Vec<Vec<String>>,
    pub row_names: bool,
}

/// The first records of one way to read a source, and the best header among them.
struct Candidate {
    sample: Vec<Vec<String>>,
    score: Score,
    index: usize,
}

impl Candidate {
    fn new(sample: Vec<Vec<String>>, wanted: &Wanted) -> Option<Self> {
        head::find(&sample, wanted).map(|(score, index)| Self { sample, score, index })
    }

    fn into_layout(mut self, body: Body, wanted: &Wanted) -> Layout {
        let mut below = self.sample.split_off(self.index + 1);
        let header = self.sample.pop().unwrap_or_default();
        below.truncate(head::descriptions(&below, wanted));
        Layout { body, header, titles: self.index, descriptions: below, row_names: false }
    }
}

impl Layout {
    pub fn find(source: &Source, wanted: &Wanted, notes: &mut Vec<String>) -> Result<Self> {
        let layout = match source.syntax() {
            Syntax::Delimited => delimited(&body::head(source)?, wanted, notes),
            Syntax::Xlsx | Syntax::Ods => best_sheet(workbook::read(source)?, wanted, notes),
            Syntax::Json => {
                let grid = objects::read(source, notes)?;
                let header = body::owned(&grid[0].1);
                Some(Self { body: Body::Objects(grid), header, titles: 0, descriptions: Vec::new(), row_names: false })
            }
            Syntax::Xml => return Err(source.error("this is XML; save the table as CSV or xlsx")),
        };
        layout.ok_or_else(|| source.error("the file is empty"))
    }
}

fn delimited(text: &[u8], wanted: &Wanted, notes: &mut Vec<String>) -> Option<Layout> {
    let with = |separator| Some((separator, Candidate::new(body::sample(text, separator, SAMPLE_ROWS), wanted)?));
    let (mut separator, mut best) = b"|\t;,".iter().copied().filter_map(with).max_by_key(|(_, found)| found.score)?;
    // Every sentence has spaces, so they separate only where nothing else shows a table.
    if let Some((space, found)) = Some(b' ').filter(|_| !best.score.fits).and_then(with)
        && found.score.rank > best.score.rank
        && found.sample.len() > found.index + 1
    {
        (separator, best) = (space, found);
    }
    let header = &best.sample[best.index];
    let is_quoted = text.starts_with(b"\"") && best.index == 0;
    let row_names = head::has_row_names(header, &best.sample[best.index + 1..], is_quoted, separator);
    if row_names {
        notes.push(
            "Each row has one cell more than the header, so its first cell was taken as a row name, as R does. \
             If it is a column, give it a heading."
                .to_owned(),
        );
    }
    Some(Layout { row_names, ..best.into_layout(Body::Delimited(separator), wanted) })
}

/// The first of the sheets that have the most of the wanted columns.
fn best_sheet(mut sheets: Vec<(String, Grid)>, wanted: &Wanted, notes: &mut Vec<String>) -> Option<Layout> {
    let candidate = |index: usize| {
        let sample = sheets[index].1.iter().take(SAMPLE_ROWS).map(|(_, record)| body::owned(record)).collect();
        Some((index, Candidate::new(sample, wanted)?))
    };
    let candidates = (0..sheets.len()).rev().filter_map(candidate);
    let (index, best) = candidates.max_by_key(|(_, found)| (found.score.rank, found.score.fits))?;
    let (name, grid) = sheets.remove(index);
    if !sheets.is_empty() {
        notes.push(format!(
            "The sheet {} was read, and not {}. To read another, save it as a file of its own.",
            quoted(&name),
            listed(sheets.iter().map(|(name, _)| name))
        ));
    }
    Some(best.into_layout(Body::Cells(grid), wanted))
}
