//! The options that say how to read a table.

use orbital_reader::Encoding;

use super::condition::Condition;
use crate::error::Error;
use crate::input::number::DecimalMark;
use crate::input::{Field, Sheet};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("values").args(["value", "wide", "scale"]).requires("subject")))]
pub struct Columns {
    /// The column that names the subject, or @file for the file's name. Repeat it if it takes
    /// several columns to tell people apart
    #[arg(long, value_name = "COL", requires = "values")]
    pub subject: Vec<String>,
    /// A column with levels that every subject has. Repeat it for more factors
    #[arg(long, value_name = "COL", requires = "subject")]
    pub factor: Vec<String>,
    /// A column with levels of which each subject has one. Repeat it for more factors
    #[arg(long, value_name = "COL")]
    pub between: Vec<String>,
    /// The column that names the stimulus, if conclusions are to hold for new stimuli too
    #[arg(long, value_name = "COL", requires = "subject")]
    pub item: Option<String>,
    /// The column with the measure: numbers, or TRUE and FALSE
    #[arg(long, value_name = "COL")]
    pub value: Option<String>,
    /// In place of --value, for a wide table: a column that holds one level. Repeat it for each
    #[arg(long, value_name = "COL")]
    pub wide: Vec<String>,
    /// In place of --value: a column with one question of a scale. Repeat it for each. The measure
    /// is their mean
    #[arg(long, value_name = "COL")]
    pub scale: Vec<String>,
    /// A further question of the scale, which points the other way
    #[arg(long, value_name = "COL", requires_all = ["scale", "ends"])]
    pub reversed: Vec<String>,
    /// The least and the greatest possible answer to a --reversed question
    #[arg(long, num_args = 2, value_names = ["LOW", "HIGH"], action = clap::ArgAction::Set)]
    #[arg(requires = "reversed", allow_negative_numbers = true, value_parser = finite)]
    pub ends: Vec<f64>,
    /// The column with the right answer. The measure is then the error of --value
    #[arg(long, value_name = "COL", requires = "value")]
    pub expected: Option<String>,
    /// The kind of that error [default: absolute]
    #[arg(long, value_enum, requires = "expected")]
    pub error: Option<ErrorKind>,
    /// The values are a staircase's, in the order of the trials. The measure is its threshold: the
    /// mean of its last N reversals
    #[arg(long, value_name = "N", requires = "value", conflicts_with_all = ["item", "expected"])]
    pub reversals: Option<std::num::NonZeroUsize>,
    /// Take the natural logarithm of each value, before any mean
    #[arg(long, requires = "subject")]
    pub log: bool,
    /// A further code for a missing value, such as -1 or timeout. It can be repeated
    #[arg(long, value_name = "VALUE", requires = "subject", allow_hyphen_values = true)]
    pub missing: Vec<String>,
    /// Use only such rows; also with !=, <, <=, > and >=, in quotes. Several values after = for one
    /// column are alternatives
    #[arg(long = "where", value_name = "COL=VALUE", requires = "subject")]
    pub conditions: Vec<Condition>,
    /// The decimal mark, if the values leave it open
    #[arg(long, value_enum, requires = "subject")]
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file that is not Unicode, such as windows-1252
    #[arg(long, value_parser = encoding, requires = "subject")]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum ErrorKind {
    /// The value minus the right answer
    Signed,
    /// The distance between them
    #[default]
    Absolute,
    /// log2(distance + 1/8)
    Log,
}

impl Columns {
    /// The columns that the measure is read from.
    pub(super) fn values(&self) -> impl Iterator<Item = &String> {
        self.value.iter().chain(&self.wide).chain(&self.scale).chain(&self.reversed)
    }

    /// The columns that say whose value a row holds, and of what.
    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        self.subject.iter().chain(&self.factor).chain(&self.between).chain(&self.item)
    }

    /// What the measure is, in words.
    pub fn measure(&self) -> String {
        let value = self.value.as_deref().unwrap_or(if self.wide.is_empty() { "scale mean" } else { "value" });
        let measure = match self.expected.as_ref().map(|_| self.error.unwrap_or_default()) {
            Some(ErrorKind::Signed) => format!("error of {value}"),
            Some(ErrorKind::Absolute) => format!("absolute error of {value}"),
            Some(ErrorKind::Log) => format!("log error of {value}"),
            None if self.reversals.is_some() => format!("threshold of {value}"),
            None => value.to_owned(),
        };
        if self.log { format!("ln({measure})") } else { measure }
    }

    pub(super) fn decimal_mark(&self, sheet: &Sheet, field: Field) -> Result<DecimalMark, Error> {
        self.decimal.map_or_else(|| sheet.decimal_mark(field, "say which with --decimal point or --decimal comma"), Ok)
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}

fn finite(text: &str) -> Result<f64, &'static str> {
    DecimalMark::Point.read(text).ok_or("expected a number")
}
