//! From an export's folder to a report's.

use std::path::Path;

use crate::error::{Error, Result};
use crate::export::study::Study;
use crate::paper::{self, Paper};
use crate::results::Results;
use crate::{export, sections};

/// Writes the report, and gives what was odd in the export.
pub fn write(export_dir: &Path, out_dir: &Path, seed: u64) -> Result<Vec<String>> {
    let mut study = Study::read(export_dir)?;
    let design = paper::adapt(&mut study, export_dir)?;
    let export = export::read(study, export_dir)?;
    let results = Results::of(&export, seed)?;
    let paper = design.and_then(|design| Paper::of(&results, &design));
    let shown = paper.as_ref().filter(|_| results.flow.analysed > 0);

    let mut document = sections::opening(&results)?;
    if let Some(paper) = shown {
        paper.write_replication(&mut document)?;
    }
    sections::measures(&mut document, &results)?;
    if let Some(paper) = shown {
        paper.write_classes(&mut document);
    }
    sections::closing(&mut document, &results)?;

    let mut json = serde_json::to_value(&results).map_err(Error::render)?;
    if let Some(paper) = &paper {
        paper.add_keys(&mut json)?;
    }
    document.write(&json, out_dir)?;
    Ok(export.warnings.clone())
}
