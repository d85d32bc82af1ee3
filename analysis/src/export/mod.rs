//! An export of Orbital Study, read and checked.

mod answers;
pub mod factor;
mod json;
mod participants;
pub mod pictures;
pub mod plan;
pub mod question;
pub mod records;
pub mod set;
pub mod study;
mod tables;
mod thresholds;
mod trials;

use std::path::Path;

pub use tables::Export;

use crate::error::{Error, Result};
use records::Register;
use study::Study;

/// Reads the tables in `dir` that belong to `study`.
pub fn read(mut study: Study, dir: &Path) -> Result<Export> {
    study.link().map_err(|cause| Error::input(dir.join("study.json").display(), cause))?;
    let mut export = Export {
        study,
        participants: Vec::new(),
        conditions: Register::default(),
        items: Vec::new(),
        choices: Register::default(),
        flags: Vec::new(),
        warnings: Vec::new(),
        dir: dir.to_owned(),
    };
    participants::read(&mut export)?;
    trials::read(&mut export)?;
    answers::read(&mut export)?;
    if export.study.sets.iter().any(|set| set.staircase.is_some() && !set.retired) {
        thresholds::read(&mut export)?;
    }
    Ok(export)
}
