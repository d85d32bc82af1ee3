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
//! writes files. They work from any study's factors; `paper` adds what is peculiar to the orbital one.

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
mod paper;
mod pilot;
mod power;
mod report;
mod results;
mod sections;
mod stats;

use std::path::Path;

pub use error::Error;

/// Analyses the export in `export_dir` and writes `report.html`, `results.json`, `analysis.R`,
/// `figures/` and `tables/` into `out_dir`, which is created if need be.
///
/// It runs on the calling thread. The same export and `seed` give the same bytes.
///
/// # Errors
///
/// [`Error::Input`] if the export is incomplete or malformed, before anything is written, and
/// [`Error::Write`] if a file cannot be stored. Too little data is no error: the report says what
/// it cannot compute.
pub fn report(export_dir: &Path, out_dir: &Path, seed: u64) -> Result<(), Error> {
    report::write(export_dir, out_dir, seed).map(drop)
}
