//! The options that say how to read a long-format table.

use encoding_rs::Encoding;

use super::filter::Condition;
use crate::input::number::DecimalMark;

#[derive(clap::Args)]
pub struct Columns {
    /// The column that names the subject. Repeat it if it takes several columns to tell
    /// people apart
    #[arg(long, value_name = "COL", requires_all = ["factor", "value"])]
    pub subject: Vec<String>,
    /// The column with the levels to compare
    #[arg(long, value_name = "COL", requires = "subject")]
    pub factor: Option<String>,
    /// The column with the measure: numbers, or TRUE and FALSE
    #[arg(long, value_name = "COL", requires = "subject")]
    pub value: Option<String>,
    /// Use only such rows. Several values for one column are alternatives
    #[arg(long = "where", value_name = "COL=VALUE", requires = "subject")]
    pub conditions: Vec<Condition>,
    /// The decimal mark, if the values leave it open
    #[arg(long, value_enum, requires = "subject")]
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file that is not Unicode, such as windows-1252
    #[arg(long, value_parser = encoding, requires = "subject")]
    pub encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}
