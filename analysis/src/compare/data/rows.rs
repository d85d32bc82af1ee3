//! Sorts the rows of one or more files by subject and levels.

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::design::Trial;
use super::filter::{Experience, Filter, same_text};
use super::measure::{Measure, is_word};
use crate::error::Result;
use crate::input::number::is_missing_name;
use crate::input::{Field, Row, Sheet, Source, composed, quoted};
use crate::stats::describe::mean;

const MOST_LEVELS: usize = 30;
const MOST_SUBJECTS: usize = 100_000;
/// Stands for the file's name wherever a column of labels is asked for.
const FILE: &str = "@file";
/// The factor whose levels are the columns of a wide table.
const WIDE: &str = "column";

/// Numbers names in the order in which they appear.
#[derive(Default)]
pub struct Names {
    numbers: FxHashMap<String, usize>,
    pub names: Vec<String>,
}

impl Names {
    fn number(&mut self, text: &str) -> usize {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        let number = *self.numbers.entry(composed(text)).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() - 1
        });
        self.numbers.insert(text.to_owned(), number);
        number
    }
}

pub struct Levels {
    pub factor: String,
    pub names: Names,
    /// The levels that have a value, each with the place of its first.
    pub valued: BTreeMap<usize, String>,
}

/// One subject's rows at one combination of levels.
#[derive(Default)]
pub struct Tally {
    pub rows: usize,
    pub trials: Vec<Trial>,
    /// The sum of each question of a scale.
    pub answers: Vec<f64>,
}

pub struct Rows<'a> {
    pub columns: &'a Columns,
    pub ids: Names,
    pub items: Names,
    /// Within subjects, then between.
    pub factors: Vec<Levels>,
    /// For each subject, by their level of each factor.
    pub tallies: Vec<BTreeMap<Vec<usize>, Tally>>,
    pub missing: usize,
    pub filtered: usize,
    /// The numbers in each column of values, as they were written.
    pub numbers: Vec<Vec<f64>>,
    pub experiences: Vec<Experience>,
}

pub fn open(path: &Path, columns: &Columns) -> Result<Sheet> {
    let named = columns.labels().chain(columns.values()).chain(&columns.expected).map(String::as_str);
    let named = named.chain(columns.conditions.iter().map(|condition| condition.column()));
    Sheet::open(Source::open(path, columns.encoding)?, &named.filter(|&name| name != FILE).collect::<Vec<_>>())
}

impl<'a> Rows<'a> {
    pub fn new(columns: &'a Columns) -> Self {
        let wide = (!columns.wide.is_empty()).then_some(WIDE);
        let factors = wide.into_iter().chain(columns.factor.iter().chain(&columns.between).map(String::as_str));
        let levels = |name: &str| Levels { factor: name.to_owned(), names: Names::default(), valued: BTreeMap::new() };
        Self {
            columns,
            ids: Names::default(),
            items: Names::default(),
            factors: factors.map(levels).collect(),
            tallies: Vec::new(),
            missing: 0,
            filtered: 0,
            numbers: columns.values().map(|_| Vec::new()).collect(),
            experiences: columns.conditions.iter().map(|_| Experience::default()).collect(),
        }
    }

    /// `several` says whether other files are read too.
    pub fn read(&mut self, sheet: &Sheet, several: bool) -> Result<()> {
        let columns = self.columns;
        let label = |name: &String| if name == FILE { Ok(None) } else { sheet.field(name).map(Some) };
        let labels = columns.labels().map(label).collect::<Result<Vec<_>>>()?;
        let mut measure = Measure::new(sheet, columns)?;
        check_distinct(sheet, columns, &labels, &measure)?;
        let mut experiences = std::mem::take(&mut self.experiences);
        let mut filter = Filter::new(sheet, columns, &mut experiences)?;
        let words: Vec<_> = columns.missing.iter().filter(|code| is_word(code)).collect();
        let (file, wide) = (sheet.source.to_string(), usize::from(!columns.wide.is_empty()));
        let (mut id, mut levels) = (String::new(), vec![0; self.factors.len()]);
        sheet.for_each(|row| {
            if !filter.keeps(row)? {
                self.filtered += 1;
                return Ok(());
            }
            let mut texts = labels.iter().map(|label| label.map_or(file.as_str(), |field| row.text(field)));
            if texts.clone().any(|text| is_missing_name(text) || words.iter().any(|code| same_text(code, text))) {
                self.missing += 1;
                return Ok(());
            }
            id.clear();
            texts.by_ref().take(columns.subject.len()).for_each(|part| id.extend([part, "\0"]));
            let subject = self.ids.number(&id);
            for ((level, factor), text) in levels.iter_mut().zip(&mut self.factors).skip(wide).zip(texts.by_ref()) {
                *level = factor.names.number(text);
            }
            let item = texts.next().map_or(0, |text| self.items.number(text));
            let place =
                || format!("line {}{}", row.line(), if several { format!(" of {file}") } else { String::new() });
            measure.read(row)?;
            self.numbers.iter_mut().zip(&measure.cells).for_each(|(numbers, cell)| numbers.extend(cell));
            let answers = if columns.scale.is_empty() { None } else { Some(measure.answers(row)?.unwrap_or_default()) };
            for column in 0..columns.wide.len().max(1) {
                if let Some(name) = columns.wide.get(column) {
                    levels[0] = self.factors[0].names.number(name);
                }
                let value = answers.as_ref().map_or(measure.cells[column], |all| mean(all));
                let value = value.map(|value| measure.derive(row, column, value)).transpose()?.flatten();
                self.add(subject, &levels, value.map(|value| Trial { item, value }), answers.as_deref(), place);
            }
            self.check_limits(sheet, row)
        })?;
        self.experiences = experiences;
        Ok(())
    }

    fn add(
        &mut self,
        subject: usize,
        levels: &[usize],
        trial: Option<Trial>,
        answers: Option<&[f64]>,
        place: impl Fn() -> String,
    ) {
        self.tallies.resize_with(self.ids.names.len(), BTreeMap::new);
        let own = &mut self.tallies[subject];
        let tally = match own.get_mut(levels) {
            Some(tally) => tally,
            None => own.entry(levels.to_vec()).or_default(),
        };
        tally.rows += 1;
        let Some(trial) = trial else {
            self.missing += 1;
            return;
        };
        if tally.trials.is_empty() {
            for (factor, &level) in self.factors.iter_mut().zip(levels) {
                factor.valued.entry(level).or_insert_with(&place);
            }
        }
        tally.trials.push(trial);
        if let Some(answers) = answers {
            tally.answers.resize(answers.len(), 0.0);
            tally.answers.iter_mut().zip(answers).for_each(|(sum, answer)| *sum += answer);
        }
    }

    fn check_limits(&self, sheet: &Sheet, row: &Row) -> Result<()> {
        let cause = match self.factors.iter().find(|levels| levels.valued.len() > MOST_LEVELS) {
            Some(levels) => format!("{} has more than {MOST_LEVELS} levels", quoted(&levels.factor)),
            None if self.tallies.len() > MOST_SUBJECTS => "there are more than 100,000 subjects".to_owned(),
            None => return Ok(()),
        };
        let remedy = "check the columns that were named, or select with --where";
        Err(sheet.source.error(format!("by line {}, {cause}; {remedy}", row.line())))
    }
}

/// A column has one role, except that a group may be part of a subject's id and the right answer
/// may be a factor or the item.
fn check_distinct(sheet: &Sheet, columns: &Columns, labels: &[Option<Field>], measure: &Measure) -> Result<()> {
    let (subject, rest) = labels.split_at(columns.subject.len());
    let (factors, item) = rest.split_at(columns.factor.len() + columns.between.len());
    let numbers: Vec<_> = measure.fields().map(Some).collect();
    let values = &numbers[..columns.values().count()];
    let repeats = |all: &[Option<Field>]| (1..all.len()).any(|place| all[..place].contains(&all[place]));
    let with_subject =
        factors[..columns.factor.len()].iter().chain(item).chain(values).any(|own| subject.contains(own));
    if with_subject || repeats(&numbers) || repeats(&[factors, item, values].concat()) {
        return Err(sheet.source.error("the subject, each factor, the item and the value must name different columns"));
    }
    Ok(())
}
