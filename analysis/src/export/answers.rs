//! The questionnaire table.

use std::path::Path;

use super::Export;
use super::study::{Question, QuestionKind};
use crate::error::Result;
use crate::input::number::{DecimalMark, unambiguous};
use crate::input::{Row, quoted};
use crate::levels::{Leader, Variant};

const REQUIRED: [&str; 5] = ["participant", "question", "leader", "labels", "value"];

#[derive(Debug)]
pub struct Answer {
    /// An index into the study's questions.
    pub question: usize,
    pub variant: Option<Variant>,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    Number(f64),
    Text(String),
}

pub(super) fn read(export: &mut Export, dir: &Path) -> Result<()> {
    let sheet = export.open_table(dir, "questionnaire", &REQUIRED)?;
    let [participant, question, leader, labels, value] = sheet.fields(REQUIRED)?;
    let newest = export.study.versions.iter().map(|version| version.version).max();
    let variants = export.study.design.variants();
    let mut outdated = 0;
    sheet.for_each(|row| {
        let owner = export.owner(row, participant)?;
        if row.text(value).is_empty() {
            return Ok(());
        }
        let questions = &export.study.questions;
        let parse = || {
            let index = questions.iter().position(|known| known.id == row.unguarded(question));
            let index = index.ok_or_else(|| row.unexpected(question, "a question of study.json"))?;
            let asked = &questions[index];
            let variant = match (asked.per_variant, row.optional(leader, Row::level::<Leader>)?) {
                (false, None) => None,
                (false, Some(_)) => {
                    return Err(row.unexpected(leader, "no leader for this question"));
                }
                (true, _) => Some(Variant { leader: row.level(leader)?, labels: row.level(labels)? }),
            };
            if variant.is_some_and(|variant| !variants.contains(&variant)) {
                return Err(row.error(leader, "this variant is not in the study's design"));
            }
            let value = parse_value(asked, row.unguarded(value)).map_err(|expected| row.unexpected(value, expected))?;
            Ok(Answer { question: index, variant, value })
        };
        let participant = &mut export.participants[owner];
        match parse() {
            Ok(answer)
                if participant.answers.iter().any(|a| (a.question, a.variant) == (answer.question, answer.variant)) =>
            {
                return Err(
                    row.error(question, format!("{} has a second answer to this question", quoted(&participant.id)))
                );
            }
            Ok(answer) => participant.answers.push(answer),
            Err(_) if Some(participant.version) < newest => outdated += 1,
            Err(error) => return Err(error),
        }
        Ok(())
    })?;
    if outdated > 0 {
        export.warnings.push(format!(
            "Answers left out because the newest version no longer asks their question that way: \
             {outdated}."
        ));
    }
    Ok(())
}

/// The error says what was expected.
fn parse_value(question: &Question, text: &str) -> std::result::Result<Value, String> {
    match question.kind {
        QuestionKind::Likert => unambiguous(text)
            .filter(|point| point.fract() == 0.0 && (1.0..=f64::from(question.points)).contains(point))
            .map(Value::Number)
            .ok_or_else(|| format!("a rating from 1 to {}", question.points)),
        // The export never groups thousands, and a spreadsheet does not add groups to a
        // column of mixed text.
        QuestionKind::Number => (unambiguous(text).or_else(|| DecimalMark::Point.read(&text.replace(',', "."))))
            .map(Value::Number)
            .ok_or_else(|| "a number".to_owned()),
        QuestionKind::Choice => {
            let exact = question.options.iter().find(|option| *option == text);
            let loose = || question.options.iter().find(|option| option.trim().to_lowercase() == text.to_lowercase());
            Ok(Value::Text(exact.or_else(loose).map_or(text, String::as_str).to_owned()))
        }
        QuestionKind::Text => Ok(Value::Text(text.to_owned())),
    }
}
