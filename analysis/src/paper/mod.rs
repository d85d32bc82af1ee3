//! All that is peculiar to the paper on orbital labeling. No other part of the report knows what a leader is.

mod analysis;
mod beside;
mod between;
mod design;
mod findings;
mod published;
mod released;
mod replication;

use serde_json::Value;

pub use design::{Design, adapt};
pub use published::CITATION;

use crate::document::Document;
use crate::error::{Error, Result};
use crate::results::Results;
use crate::results::contrast::Pending;
use analysis::Analysis;
use replication::Replication;

/// What a study with orbital trials gets beyond the results of any study.
pub struct Paper<'r, 'a> {
    analysis: Analysis<'r, 'a>,
    findings: Vec<Replication<'a>>,
}

impl<'r, 'a> Paper<'r, 'a> {
    pub fn of(results: &'r Results<'a>, design: &Design) -> Option<Self> {
        let mut analysis = Analysis::of(results, design)?;
        let mut findings = findings::all_of(&analysis);
        let mut pending = Pending::new(&results.study.analysis, results.seed);
        analysis.wait(&mut pending);
        findings.iter_mut().for_each(|finding| finding.wait(&mut pending));
        pending.draw();
        Some(Self { analysis, findings })
    }

    pub fn write_replication(&self, document: &mut Document) -> Result<()> {
        beside::write(document, &self.analysis, &self.findings)
    }

    pub fn write_classes(&self, document: &mut Document) {
        between::write(document, &self.analysis);
    }

    pub fn add_keys(&self, json: &mut Value) -> Result<()> {
        released::add_keys(json, &self.analysis);
        json["replication"] = serde_json::to_value(&self.findings).map_err(Error::render)?;
        Ok(())
    }
}
