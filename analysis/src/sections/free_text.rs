//! What participants wrote.

use super::questions::Numbered;
use crate::document::format::counted;
use crate::document::{Block, Cell, Document, Table};
use crate::export::study::QuestionKind;
use crate::results::Results;
use crate::results::questions::QuestionResult;

pub fn write(document: &mut Document, results: &Results) {
    let asked: Vec<Numbered> =
        results.questions.iter().zip(1..).filter(|(r, _)| r.question.kind == QuestionKind::Text).collect();
    if !asked.is_empty() {
        document.section("Free text");
    }
    for (QuestionResult { question, groups, .. }, position) in asked {
        let columns: &[&str] =
            if question.per_variant { &["Participant", "About", "Answer"] } else { &["Participant", "Answer"] };
        let mut table = Table::new(question.file_name(position), question.heading(), columns);
        for group in groups {
            for answer in &group.texts {
                table.row(
                    [Cell::text(answer.participant)]
                        .into_iter()
                        .chain(group.variant.map(Cell::text))
                        .chain([Cell::text(answer.text)]),
                );
            }
        }
        document.heading(question.heading());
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
