//! An export of Orbital Study, read and checked.

mod answers;
mod participants;
pub mod study;
mod trials;

use std::path::{Path, PathBuf};

pub use answers::{Answer, Value};
pub use participants::Participant;
pub use trials::Trial;

use crate::error::{Error, Result};
use crate::input::{Field, Row, Sheet, Source, listed, quoted};
use crate::levels::{Class, Distribution, Variant};
use study::{Design, Study};

const MOST_BLOCKS: u32 = 64;
const MOST_SIZES: usize = 40;

pub struct Export {
    /// Its design also has the levels that only trials of older versions show.
    pub study: Study,
    /// In the order of their ids, so that the order of rows does not matter.
    pub participants: Vec<Participant>,
    /// Names of the bits of [`Trial::flags`].
    pub flags: Vec<String>,
    pub warnings: Vec<String>,
}

impl Export {
    pub fn read(dir: &Path) -> Result<Self> {
        let study = Study::read(dir)?;
        let mut export = Self { study, participants: Vec::new(), flags: Vec::new(), warnings: Vec::new() };
        participants::read(&mut export, dir)?;
        trials::read(&mut export, dir)?;
        answers::read(&mut export, dir)?;
        let design = &mut export.study.design;
        if !design.point_sets.is_empty() {
            design.distributions.insert(Distribution::Custom);
        }
        if design.sizes.len() > MOST_SIZES {
            return Err(Error::input(dir.display(), format!("there are more than {MOST_SIZES} instance sizes")));
        }
        Ok(export)
    }

    fn open_table(&mut self, dir: &Path, table: &str, columns: &[&str]) -> Result<Sheet> {
        let source = Source::open(&table_path(&dir.join("data"), table)?, None)?;
        self.warnings.extend(source.warning());
        Sheet::open(source, columns)
    }

    /// The index of the participant that a row belongs to.
    fn owner(&self, row: &Row, field: Field) -> Result<usize> {
        let id = row.unguarded(field);
        let found = self.participants.binary_search_by(|participant| participant.id.as_str().cmp(id));
        found.map_err(|_| row.error(field, format!("{} is not in the participants table", quoted(id))))
    }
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

impl Design {
    /// The classes of each factor that has more than one level.
    pub fn factors(&self) -> Vec<Vec<Class>> {
        let factors: [Vec<_>; 3] = [
            self.distributions.iter().copied().map(Class::Distribution).collect(),
            self.sizes.iter().copied().map(Class::Size).collect(),
            self.tasks.iter().copied().map(Class::Task).collect(),
        ];
        factors.into_iter().filter(|classes| classes.len() > 1).collect()
    }

    pub fn variants(&self) -> Vec<Variant> {
        self.labels
            .iter()
            .flat_map(|&labels| self.leaders.iter().map(move |&leader| Variant { labels, leader }))
            .collect()
    }
}
