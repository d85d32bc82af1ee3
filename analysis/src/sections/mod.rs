//! Turns results into the words, figures and tables of the report.

mod asked;
mod browsers;
mod claims;
pub mod classes;
mod factors;
mod findings;
mod free_text;
mod interactions;
mod limits;
mod measures;
mod methods;
mod options;
mod participants;
mod passages;
mod procedure;
mod quality;
mod questions;
mod rating_tests;
mod reasons;
mod scales;
mod script;
pub mod statistics;
mod stimuli;
mod subgroups;
mod topic;
pub mod unit;
mod verdicts;
mod versions;

use crate::document::Document;
use crate::document::format::counted;
use crate::error::Result;
use crate::export::question::QuestionStage;
use crate::results::Results;

/// The title and the findings.
pub fn opening(results: &Results) -> Result<Document> {
    let (study, flow) = (results.study, &results.flow);
    let (participants, trials) = (counted(flow.analysed, "participant"), counted(flow.trials_analysed, "trial"));
    let mut document = Document {
        title: study.title.clone(),
        subtitle: format!("Statistical report on {participants} and {trials}"),
        kind: study.kind,
        blocks: Vec::new(),
    };
    findings::write(&mut document, results)?;
    stimuli::write(&mut document, results)?;
    Ok(document)
}

/// Each measure in detail.
pub fn measures(document: &mut Document, results: &Results) -> Result<()> {
    measures::write(document, results)
}

/// The answers to questions, then who took part, the data's quality and the methods.
pub fn closing(document: &mut Document, results: &Results) -> Result<()> {
    let has_data = results.flow.analysed > 0;
    if has_data {
        questions::write(document, results, QuestionStage::Trials)?;
        questions::write(document, results, QuestionStage::Questionnaire)?;
        free_text::write(document, results);
    }
    versions::write(document, results);
    participants::write(document, results);
    if has_data {
        questions::write(document, results, QuestionStage::Demographics)?;
        quality::write(document, results)?;
    }
    methods::write(document, results);
    script::write(document, results);
    Ok(())
}
