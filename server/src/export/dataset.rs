//! Everything enters an export through here, so that no secret gets in and no column goes undescribed.

use super::sink::Sink;
use super::table::{self, Cell, Column};
use super::workbook::Workbook;
use crate::error::{Error, Result};
use futures_util::{Stream, TryStreamExt};
use orbital_app::secrets::Secrets;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

const WORKBOOK: &str = "tables.xlsx";

pub struct Dataset<'a, S> {
    sink: &'a mut S,
    slug: String,
    secrets: Secrets,
    workbook: Option<Workbook>,
    meanings: BTreeMap<String, String>,
}

impl<'a, S: Sink> Dataset<'a, S> {
    pub fn new(sink: &'a mut S, slug: &str, secrets: Secrets, workbook: Option<Workbook>) -> Self {
        // Psych-DS allows only letters and digits in the values of a file's name.
        let slug = slug.chars().filter(char::is_ascii_alphanumeric).collect();
        Self { sink, slug, secrets, workbook, meanings: BTreeMap::new() }
    }

    pub fn file(&mut self, path: &str, content: Vec<u8>) -> Result<()> {
        self.sink.put(path, &self.secrets.blank_file(path, content))
    }

    /// A picture goes in byte for byte, since its hash names it.
    pub fn picture(&mut self, path: &str, content: &[u8]) -> Result<()> {
        self.sink.put(path, content)
    }

    pub fn json(&mut self, path: &str, mut content: Value) -> Result<()> {
        self.secrets.blank_json(&mut content);
        self.sink.put(path, &serde_json::to_vec_pretty(&content)?)
    }

    /// Writes a table as CSV and as a sheet, and gives its number of rows. `complete` makes a row of what is stored.
    pub async fn table<Stored, Row>(
        &mut self,
        name: &str,
        columns: &[Column<Row>],
        mut rows: impl Stream<Item = Result<Stored, sqlx::Error>> + Unpin,
        mut complete: impl FnMut(Stored) -> Result<Row>,
    ) -> Result<usize> {
        let header: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
        if header.iter().collect::<BTreeSet<_>>().len() < header.len() {
            return Err(Error::Failed(format!("The {name} table would have two columns of one name.")));
        }
        self.meanings.extend(columns.iter().map(|column| (column.name.clone(), column.meaning.clone())));
        let path = format!("data/study-{}_table-{name}_data.csv", self.slug);
        let mut csv = table::start(self.sink.file(&path)?, header.iter().map(String::as_str))?;
        if let Some(workbook) = &mut self.workbook {
            workbook.start(name, header);
        }
        let (mut count, mut cells) = (0, Vec::new());
        while let Some(stored) = rows.try_next().await? {
            let row = complete(stored)?;
            cells.extend(columns.iter().map(|column| match (column.cell)(&row) {
                Cell::Text(text) => Cell::Text(self.secrets.blank_value(&text)),
                other => other,
            }));
            if let Some(workbook) = &mut self.workbook {
                workbook.add(&cells);
            }
            csv.write_record(cells.drain(..).map(Cell::into_csv))?;
            count += 1;
        }
        csv.flush()?;
        Ok(count)
    }

    /// Adds the columns' meanings to the Psych-DS `description` and writes it and the workbook. Gives warnings.
    pub fn finish(mut self, mut description: Value) -> Result<Vec<String>> {
        let variable = |(name, meaning)| json!({ "@type": "PropertyValue", "name": name, "description": meaning });
        description["variableMeasured"] = self.meanings.iter().map(variable).collect();
        self.json("dataset_description.json", description)?;
        match self.workbook {
            Some(workbook) => workbook.finish(&self.meanings.iter().collect::<Vec<_>>(), self.sink.file(WORKBOOK)?),
            None => Ok(Vec::new()),
        }
    }
}
