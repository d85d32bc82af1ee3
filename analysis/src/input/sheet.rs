//! A file, and the table in it.

use std::fmt::{self, Display};
use std::io::{self, Read};
use std::path::Path;

use orbital_reader::{Encoding, Wanted};

use super::number::DecimalMark;
use super::{Field, Row};
use crate::error::{Error, Result};

pub struct Source(orbital_reader::Source);

impl Source {
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self> {
        Ok(Self(orbital_reader::Source::open(path, encoding)?))
    }

    /// The text from its start, as UTF-8.
    pub fn text(&self) -> io::Result<impl Read> {
        self.0.text()
    }

    /// What to tell the reader of the results if the encoding had to be guessed.
    pub fn warning(&self) -> Option<String> {
        let (file, encoding) = (self.file_name(), self.0.guessed_encoding()?);
        Some(format!("{file} is not UTF-8 and was read as {encoding}. Check that accented letters look right."))
    }

    pub fn file_name(&self) -> String {
        Path::new(&self.to_string()).file_name().unwrap_or_default().display().to_string()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.0.error(cause).into()
    }
}

impl Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

pub struct Sheet {
    pub source: Source,
    table: orbital_reader::Sheet,
}

impl Sheet {
    /// The header is the first row that has the most of the `expected` names.
    pub fn open(source: Source, expected: &[&str]) -> Result<Self> {
        let table = orbital_reader::Sheet::open(source.0.clone(), &Wanted { names: expected, ..Wanted::default() })?;
        Ok(Self { source, table })
    }

    pub fn header(&self) -> &[String] {
        self.table.header()
    }

    /// The column of that name. Letter case matters only where it tells two columns apart.
    pub fn optional_field(&self, name: &str) -> Result<Option<Field>> {
        Ok(self.table.column(name)?.map(Field))
    }

    pub fn field(&self, name: &str) -> Result<Field> {
        Ok(Field(self.table.required_column(name)?))
    }

    pub fn fields<const N: usize>(&self, names: [&str; N]) -> Result<[Field; N]> {
        let mut fields = [Field(0); N];
        for (field, name) in fields.iter_mut().zip(names) {
            *field = self.field(name)?;
        }
        Ok(fields)
    }

    /// The mark shown by the first number in the column that can be read only one way.
    /// `remedy` ends the message if there is none and it matters.
    pub fn decimal_mark(&self, field: Field, remedy: &str) -> Result<DecimalMark> {
        Ok(self.table.decimal_mark(field.0, remedy)?)
    }

    /// Visits the rows of data.
    pub fn for_each(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        self.table.for_each(|row| visit(&Row(row)))
    }

    /// What was guessed or skipped, other than the encoding. Complete once all rows have been visited.
    pub fn notes(&self) -> Vec<String> {
        self.table.notes().into_iter().map(|note| format!("{}: {note}", self.source.file_name())).collect()
    }
}
