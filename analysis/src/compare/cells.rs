//! Reduces a long-format table to one mean for each subject and level.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Columns;
use super::filter::Filter;
use crate::document::format::counted;
use crate::error::{Error, Result};
use crate::input::number::{is_missing_name, truth, unambiguous};
use crate::input::{Sheet, Source, composed, listed, quoted};
use crate::stats::describe::median;
use crate::stats::repeated::Levels;

const MOST_LEVELS: usize = 30;
const MOST_SUBJECTS: usize = 100_000;

pub struct Cells {
    pub levels: Levels<String>,
    pub rows_used: usize,
    /// Rows without a subject, level or value.
    pub rows_missing: usize,
    /// Subjects that lack a level.
    pub subjects_dropped: usize,
    pub warnings: Vec<String>,
}

/// One subject's rows at one level.
#[derive(Default)]
struct Tally {
    rows: usize,
    values: usize,
    sum: f64,
}

#[derive(Default)]
struct Tallies {
    subjects: BTreeMap<Vec<String>, BTreeMap<String, Tally>>,
    /// With the line on which each first has a value.
    levels: BTreeMap<String, u64>,
    rows_missing: usize,
}

impl Cells {
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let (Some(factor), Some(value)) = (&columns.factor, &columns.value) else {
            return Err(Error::input(path.display(), "name the table's columns with --subject, --factor and --value"));
        };
        let named = columns.subject.iter().chain([factor, value]).chain(columns.conditions.iter().map(|c| &c.column));
        let sheet = Sheet::open(Source::open(path, columns.encoding)?, &named.map(String::as_str).collect::<Vec<_>>())?;
        let tallies = Tallies::read(&sheet, columns, [factor, value])?;
        let mut cells = tallies.pair(&quoted(factor)).map_err(|cause| sheet.source.error(cause))?;
        cells.warnings.extend(sheet.source.warning().map(|warning| warning + " --encoding sets another."));
        cells.warnings.extend(sheet.notes());
        Ok(cells)
    }
}

impl Tallies {
    fn read(sheet: &Sheet, columns: &Columns, names: [&str; 2]) -> Result<Self> {
        let subject = columns.subject.iter().map(|name| sheet.field(name)).collect::<Result<Vec<_>>>()?;
        let [factor, value] = sheet.fields(names)?;
        if factor == value || subject.contains(&factor) || subject.contains(&value) {
            return Err(sheet.source.error("--subject, --factor and --value must name different columns"));
        }
        let mut filter = Filter::new(sheet, &columns.conditions)?;
        let mark = columns
            .decimal
            .map_or_else(|| sheet.decimal_mark(value, "say which with --decimal point or --decimal comma"), Ok)?;
        let mut tallies = Self::default();
        sheet.for_each(|row| {
            if !filter.keeps(row) {
                return Ok(());
            }
            if subject.iter().chain([&factor]).any(|&field| is_missing_name(row.text(field))) {
                tallies.rows_missing += 1;
                return Ok(());
            }
            let number = row.optional(value, |row, field| {
                truth(row.text(field)).map_or_else(|| row.number(field, mark), |yes| Ok(f64::from(yes)))
            })?;
            let (id, level) =
                (subject.iter().map(|&field| composed(row.text(field))).collect(), composed(row.text(factor)));
            let tally = tallies.subjects.entry(id).or_default().entry(level.clone()).or_default();
            tally.rows += 1;
            match number {
                Some(number) => {
                    tally.values += 1;
                    tally.sum += number;
                    tallies.levels.entry(level).or_insert_with(|| row.line());
                }
                None => tallies.rows_missing += 1,
            }
            if tallies.levels.len() > MOST_LEVELS || tallies.subjects.len() > MOST_SUBJECTS {
                let limits = format!(
                    "there are more than {MOST_LEVELS} levels or 100,000 subjects; check \
                     --factor and --subject, or select with --where"
                );
                return Err(row.error(factor, limits));
            }
            Ok(())
        })?;
        filter.check(sheet)?;
        Ok(tallies)
    }

    fn pair(self, factor: &str) -> std::result::Result<Cells, String> {
        let mut names: Vec<_> = self.levels.keys().cloned().collect();
        names.sort_by(|a, b| unambiguous(a).unwrap_or(f64::MAX).total_cmp(&unambiguous(b).unwrap_or(f64::MAX)));
        match names.as_slice() {
            [] => return Err("no row has a subject, a level and a value".to_owned()),
            [only] => {
                return Err(format!(
                    "column {factor} has only the level {}; there is nothing to compare",
                    quoted(only)
                ));
            }
            _ => {}
        }
        self.check_within(factor)?;
        let all = self.subjects.len();
        let mean = |tally: &Tally| (tally.values > 0).then(|| tally.sum / tally.values as f64);
        let columns: Vec<_> =
            names.iter().map(|name| self.subjects.values().map(|levels| mean(levels.get(name)?)).collect()).collect();
        let levels = Levels::new(names, &columns);
        if levels.subjects() == 0 {
            return Err(format!(
                "no subject has a value at every level of {factor}: {}; select levels with --where",
                listed(&levels.names)
            ));
        }
        let complete = self
            .subjects
            .values()
            .enumerate()
            .filter(|(index, _)| columns.iter().all(|column| column[*index].is_some()));
        let rows_used = complete.flat_map(|(_, levels)| levels.values()).map(|tally| tally.values).sum();
        let subjects_dropped = all - levels.subjects();
        let mut warnings = self.suspicions();
        if subjects_dropped > levels.subjects() {
            warnings.push(format!(
                "Most subjects ({subjects_dropped} of {all}) lack one of the levels {} and were \
                 dropped.",
                listed(&levels.names)
            ));
        }
        Ok(Cells { levels, rows_used, rows_missing: self.rows_missing, subjects_dropped, warnings })
    }

    /// Refuses a factor whose levels are not given to the same subjects.
    fn check_within(&self, factor: &str) -> std::result::Result<(), String> {
        let all = self.subjects.len();
        let single = self.subjects.values().filter(|levels| levels.len() == 1).count();
        // Not only if all are single: ids that repeat across groups would pair strangers.
        if 4 * single > 3 * all {
            return Err(format!(
                "column {factor} varies between subjects: {single} of {all} have only one of its \
                 levels, so they cannot be paired; compare a within-subjects factor, and select \
                 a group with --where"
            ));
        }
        for (level, line) in &self.levels {
            let holders = self.subjects.values().filter(|levels| levels.contains_key(level));
            if all > 2 && holders.count() == 1 {
                return Err(format!(
                    "only one of {all} subjects has the level {} of {factor}, first on line \
                     {line}; correct it if it is misspelt, or select levels with --where",
                    quoted(level)
                ));
            }
        }
        Ok(())
    }

    /// Signs that one id stands for two people, or two spellings for one level.
    fn suspicions(&self) -> Vec<String> {
        let rows = |levels: &BTreeMap<String, Tally>| levels.values().map(|tally| tally.rows).sum::<usize>();
        let usual = median(self.subjects.values().map(|levels| rows(levels) as f64)).unwrap_or(0.0);
        let doubled: Vec<_> = self
            .subjects
            .iter()
            .filter(|(_, levels)| rows(levels) as f64 >= 1.9 * usual)
            .map(|(id, _)| id.join(" "))
            .collect();
        let mut warnings = Vec::new();
        if !doubled.is_empty() {
            warnings.push(format!(
                "Twice the usual {} or more belong to subject {}. If an id stands for several \
                 people, add a second --subject column.",
                counted(usual as usize, "row"),
                listed(doubled),
            ));
        }
        if self.levels.keys().map(|level| level.to_lowercase()).collect::<BTreeSet<_>>().len() < self.levels.len() {
            warnings.push(format!(
                "Some levels differ only in letter case and are kept apart: {}.",
                listed(self.levels.keys())
            ));
        }
        warnings
    }
}
