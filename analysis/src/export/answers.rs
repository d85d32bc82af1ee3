//! The questionnaire table.

use std::collections::HashSet;

use super::factor::plain_number;
use super::question::{Question, QuestionKind, QuestionStage};
use super::records::{Answer, Value, numbered};
use super::tables::{Export, factor_fields, field_if};
use crate::error::Result;
use crate::input::number::unambiguous;
use crate::input::{Field, Row, listed, quoted};

const REQUIRED: [&str; 3] = ["participant", "question", "value"];

struct Fields {
    question: Field,
    value: Field,
    trial: Option<Field>,
    variant: Vec<(usize, Field)>,
}

pub(super) fn read(export: &mut Export) -> Result<()> {
    let sheet = export.open_table("questionnaire", &REQUIRED)?;
    let [participant, question, value] = sheet.fields(REQUIRED)?;
    let study = &export.study;
    let fields = Fields {
        question,
        value,
        trial: field_if(&sheet, "trial", study.questions.iter().any(|asked| asked.stage == QuestionStage::Trials))?,
        variant: factor_fields(&sheet, study, |factor| study.variant_factors.contains(&factor.name).then_some(true))?,
    };
    let newest = study.newest().map(|version| version.version);
    let (mut outdated, mut known) = (0, HashSet::new());
    sheet.for_each(|row| {
        let owner = export.owner(row, participant)?;
        if row.text(value).is_empty() {
            return Ok(());
        }
        let parsed = parse(export, row, &fields, owner);
        let participant = &mut export.participants[owner];
        match parsed {
            Ok(None) => {}
            Ok(Some(answer)) if known.insert((owner, answer.question, answer.trial, answer.condition)) => {
                participant.answers.push(answer);
            }
            Ok(_) => {
                let cause = format!("{} has a second answer to this question", quoted(&participant.id));
                return Err(row.error(question, cause));
            }
            Err(_) if Some(participant.version) < newest => outdated += 1,
            Err(error) => return Err(error),
        }
        Ok(())
    })?;
    export.warnings.extend(sheet.notes());
    let conditions = &export.conditions.values;
    for participant in &mut export.participants {
        participant
            .answers
            .sort_by_key(|answer| (answer.question, answer.trial, &conditions[answer.condition as usize]));
    }
    if outdated > 0 {
        export.warnings.push(format!(
            "Answers left out because the newest version no longer asks their question that way: \
             {outdated}."
        ));
    }
    Ok(())
}

/// None for what followed a catch trial, or a trial whose row is gone.
fn parse(export: &mut Export, row: &Row, fields: &Fields, owner: usize) -> Result<Option<Answer>> {
    let (study, participant) = (&export.study, &export.participants[owner]);
    let asked = study.question(row.unguarded(fields.question));
    let asked = asked.ok_or_else(|| row.unexpected(fields.question, "a question of study.json"))?;
    let value =
        parse_value(asked, row.unguarded(fields.value)).map_err(|wanted| row.unexpected(fields.value, wanted))?;
    if let Some(field) = fields.trial.filter(|_| asked.stage == QuestionStage::Trials) {
        return Ok(numbered(&participant.trials, row.whole(field)?).map(|trial| Answer {
            question: asked.index,
            trial: Some(trial.number),
            condition: trial.condition,
            value,
        }));
    }
    let mut condition = participant.group.clone();
    for &(factor, field) in &fields.variant {
        let factor = &study.factors[factor];
        if asked.per_variant {
            let pick = factor.pick(row.unguarded(field)).filter(|pick| pick.is_used());
            let expected = || format!("one of {}", listed(factor.picks().into_iter().map(|pick| pick.key())));
            condition.levels[factor.index] = Some(pick.ok_or_else(|| row.unexpected(field, expected()))?.index);
        } else if row.optional(field, |_, _| Ok(()))?.is_some() && !factor.between {
            return Err(row.unexpected(field, format!("no {} for this question", factor.name)));
        }
    }
    Ok(Some(Answer { question: asked.index, trial: None, condition: export.conditions.number(&condition), value }))
}

/// The error says what was expected.
fn parse_value(question: &Question, text: &str) -> std::result::Result<Value, String> {
    let option = |text: &str| {
        let exact = question.options.iter().find(|option| *option == text);
        let folded = |text: &str| text.trim().to_lowercase();
        let loose = || question.options.iter().find(|option| folded(option) == folded(text));
        exact.or_else(loose).map_or(text, String::as_str).to_owned()
    };
    match question.kind {
        QuestionKind::Likert => unambiguous(text)
            .filter(|point| point.fract() == 0.0 && (1.0..=f64::from(question.points)).contains(point))
            .map(Value::Number)
            .ok_or_else(|| format!("a rating from 1 to {}", question.points)),
        QuestionKind::Number => plain_number(text).map(Value::Number).ok_or_else(|| "a number".to_owned()),
        QuestionKind::Slider => {
            let [min, max] = question.ends().unwrap_or([f64::MIN, f64::MAX]);
            let on_it = plain_number(text).filter(|number| (min..=max).contains(number));
            on_it.map(Value::Number).ok_or_else(|| "a number between the slider’s ends".to_owned())
        }
        QuestionKind::Choice => Ok(Value::Text(option(text))),
        QuestionKind::Multi => Ok(Value::Options(text.split('|').map(option).collect())),
        QuestionKind::Ranking => {
            let order: Vec<_> = text.split('|').map(option).collect();
            let whole = order.len() == question.options.len() && question.options.iter().all(|o| order.contains(o));
            whole.then_some(Value::Options(order)).ok_or_else(|| format!("an order of {}", listed(&question.options)))
        }
        QuestionKind::Text => Ok(Value::Text(text.to_owned())),
    }
}
