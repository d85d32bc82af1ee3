//! The `compare` command: the report's statistics for anyone's table.
//!
//! `data` reads the trials, `comparison` computes every number, and `tables` arranges them, both for
//! the terminal's `text` and for the `report`.

mod comparison;
pub mod data;
mod effect;
mod figures;
mod options;
mod pairs;
mod prose;
mod report;
mod tables;
mod text;

use crate::error::Result;
use comparison::Comparison;
use data::Data;
pub use options::Options;

pub fn run(options: &Options) -> Result<Comparison> {
    let data = Data::read(&options.files, &options.columns)?;
    let comparison = Comparison::of(&data, options.columns.measure(), options.settings());
    if let Some(out) = &options.out {
        report::document(&comparison, &data, options)?.write(&comparison, out)?;
    }
    Ok(comparison)
}
