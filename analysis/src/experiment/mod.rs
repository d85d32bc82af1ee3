//! The `experiment` command: runtime and leader length of the solvers, tested as in the paper.

mod levels;
mod quantity;
mod results;
mod runs;
mod sections;
mod tables;

use std::path::Path;

use crate::error::Result;
use results::Results;

pub fn report(csv: &Path, out_dir: &Path, seed: u64) -> Result<()> {
    let results = Results::of(&runs::read(csv)?, seed);
    sections::document(&results)?.write(&results, out_dir)
}
