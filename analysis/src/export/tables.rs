//! An export while it is read, and what the readers of its tables share.

use std::path::{Path, PathBuf};

use super::records::{Condition, Participant, Register};
use super::study::Study;
use crate::error::{Error, Result};
use crate::input::{Field, Row, Sheet, Source, listed, quoted};

pub(super) const DECIMAL_REMEDY: &str = "save the table again without thousands separators, or export it anew";

pub struct Export {
    pub study: Study,
    /// In the order of their ids, so that the order of rows does not matter.
    pub participants: Vec<Participant>,
    pub conditions: Register<Condition>,
    /// The names of the items, in order.
    pub items: Vec<String>,
    /// The options chosen in trials in which nothing is right.
    pub choices: Register<String>,
    /// Names of the bits of a trial's flags.
    pub flags: Vec<String>,
    pub warnings: Vec<String>,
    pub dir: PathBuf,
}

impl Export {
    pub fn condition(&self, index: u32) -> &Condition {
        &self.conditions.values[index as usize]
    }

    pub(super) fn open_table(&mut self, table: &str, columns: &[&str]) -> Result<Sheet> {
        let source = Source::open(&table_path(&self.dir.join("data"), table)?, None)?;
        self.warnings.extend(source.warning());
        Sheet::open(source, columns)
    }

    /// The index of the participant that a row belongs to.
    pub(super) fn owner(&self, row: &Row, field: Field) -> Result<usize> {
        let id = row.unguarded(field);
        let found = self.participants.binary_search_by(|participant| participant.id.as_str().cmp(id));
        found.map_err(|_| row.error(field, format!("{} is not in the participants table", quoted(id))))
    }

    /// The index of the set that a row belongs to. A study with one set needs no column for it.
    pub(super) fn set_of(&self, row: &Row, field: Option<Field>) -> Result<usize> {
        let (sets, Some(field)) = (&self.study.sets, field) else { return Ok(0) };
        let name = row.unguarded(field);
        (sets.iter().position(|set| set.name == name))
            .or_else(|| sets.iter().position(|set| set.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| row.unexpected(field, format!("one of {}", listed(sets.iter().map(|set| &set.name)))))
    }

    pub(super) fn set_field(&self, sheet: &Sheet) -> Result<Option<Field>> {
        field_if(sheet, "set", self.study.sets.len() != 1)
    }

    /// Puts a row's levels into `condition`. An empty cell changes nothing, but format 1 has none.
    pub(super) fn read_levels(
        &mut self,
        row: &Row,
        fields: &[(usize, Field)],
        condition: &mut Condition,
    ) -> Result<()> {
        for &(factor, field) in fields {
            let text = row.unguarded(field);
            if !text.is_empty() || self.study.format < 2 {
                let level = self.study.factors[factor].see(text).map_err(|expected| row.unexpected(field, expected))?;
                condition.levels[factor] = Some(level);
            }
        }
        Ok(())
    }
}

/// A column that may be missing unless it is `needed`.
pub(super) fn field_if(sheet: &Sheet, name: &str, needed: bool) -> Result<Option<Field>> {
    if needed { sheet.field(name).map(Some) } else { sheet.optional_field(name) }
}

/// The index and column of each factor for which `needed` has an answer, and the table a column.
pub(super) fn factor_fields(
    sheet: &Sheet,
    study: &Study,
    needed: impl Fn(&super::factor::Factor) -> Option<bool>,
) -> Result<Vec<(usize, Field)>> {
    let mut fields = Vec::new();
    for factor in &study.factors {
        if let Some(needed) = needed(factor) {
            fields.extend(field_if(sheet, &factor.name, needed && !factor.retired)?.map(|field| (factor.index, field)));
        }
    }
    Ok(fields)
}

fn table_path(data_dir: &Path, table: &str) -> Result<PathBuf> {
    let ending = format!("_table-{table}_data.csv");
    let entries = data_dir.read_dir().map_err(|cause| Error::input(data_dir.display(), cause))?;
    let mut names: Vec<String> = (entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()))
        .filter(|name| name.starts_with("study-") && name.to_lowercase().ends_with(&ending))
        .collect();
    names.sort();
    let cause = match names.as_slice() {
        [name] => return Ok(data_dir.join(name)),
        [] => format!("the {table} table, study-…{ending}, is missing"),
        _ => format!("there is more than one {table} table: {}", listed(&names)),
    };
    Err(Error::input(data_dir.display(), cause))
}
