//! What participants wrote.

use super::asked::{file_name, heading};
use crate::document::format::counted;
use crate::document::{Block, Cell, Document, Table};
use crate::export::question::QuestionKind;
use crate::results::Results;
use crate::results::questions::QuestionResult;

pub fn write(document: &mut Document, results: &Results) {
    let asked: Vec<_> = results.questions.iter().filter(|result| result.question.kind == QuestionKind::Text).collect();
    if !asked.is_empty() {
        document.section("Free text");
    }
    for QuestionResult { question, groups, .. } in asked {
        let is_split = groups.iter().any(|group| !group.class.picks().is_empty());
        let columns: &[&str] = if is_split { &["Participant", "About", "Answer"] } else { &["Participant", "Answer"] };
        let mut table = Table::new(file_name(question), heading(question), columns);
        for group in groups {
            for answer in &group.texts {
                let about = is_split.then(|| Cell::Text(group.class.name()));
                table.row([Cell::text(answer.participant)].into_iter().chain(about).chain([Cell::text(answer.text)]));
            }
        }
        document.heading(heading(question));
        if table.rows.is_empty() {
            document.paragraph("No analysed participant answered this question.");
        } else {
            document.paragraph(format!(
                "{}, as written. Check for anything that identifies a person before you share \
                 this report.",
                counted(table.rows.len(), "answer")
            ));
            document.blocks.push(Block::Quotes(table));
        }
    }
}
