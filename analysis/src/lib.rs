//! Statistics, figures and reports for exports of Orbital Study.
//!
//! ```no_run
//! use std::path::Path;
//!
//! orbital_analysis::report(Path::new("export"), Path::new("report"), 1)?;
//! # Ok::<(), orbital_analysis::Error>(())
//! ```
//!
//! Data flow one way: `input` reads CSV, `export` checks an export's tables, `results` computes
//! every number with `stats`, `sections` words them and draws `figure`s, and `document`
//! writes files.

#[doc(hidden)]
pub mod cli;
mod compare;
mod document;
mod error;
mod experiment;
mod export;
mod figure;
mod input;
mod levels;
mod power;
mod results;
mod sections;
mod stats;

use std::path::Path;

pub use error::Error;

/// Analyses the export in `export_dir` and writes `report.html`, `results.json`, `figures/` and
/// `tables/` into `out_dir`, which is created if need be.
///
/// It runs on the calling thread. The same export and `seed` give the same bytes.
///
/// # Errors
///
/// [`Error::Input`] if the export is incomplete or malformed, before anything is written, and
/// [`Error::Write`] if a file cannot be stored. Too little data is no error: the report says what
/// it cannot compute.
pub fn report(export_dir: &Path, out_dir: &Path, seed: u64) -> Result<(), Error> {
    report_with_warnings(export_dir, out_dir, seed).map(drop)
}

/// As [`report`], and gives what was odd in the export.
fn report_with_warnings(export_dir: &Path, out_dir: &Path, seed: u64) -> Result<Vec<String>, Error> {
    let export = export::Export::read(export_dir)?;
    let results = results::Results::of(&export, seed);
    sections::document(&results)?.write(&results, out_dir)?;
    Ok(export.warnings)
}
