//! Answers to the questionnaire and the demographic questions.

use serde::Serialize;

use super::sample::{Measure, Sample};
use super::{Count, tally};
use crate::export::study::{Question, QuestionKind};
use crate::export::{Participant, Value};
use crate::levels::Variant;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::Spread;
use crate::stats::repeated::{Column, Levels, Omnibus, Pair, complete_cases};
use crate::stats::spearman::{Spearman, spearman};
use crate::stats::{Outcome, adjust};

#[derive(Serialize)]
pub struct QuestionResult<'a> {
    #[serde(flatten)]
    pub question: &'a Question,
    /// One for each variant, or a single one if the question is asked once.
    pub groups: Vec<Group<'a>>,
    /// For ratings and numbers that were asked for several variants.
    pub comparison: Option<Comparison>,
    pub correlations: Vec<Correlation>,
}

#[derive(Serialize)]
pub struct Group<'a> {
    #[serde(flatten)]
    pub variant: Option<Variant>,
    pub answered: usize,
    pub unanswered: usize,
    /// For each point of a scale, or each option of a choice.
    pub counts: Vec<Share>,
    pub mean: Option<Estimate>,
    pub spread: Option<Spread>,
    pub texts: Vec<Text<'a>>,
}

#[derive(Serialize)]
pub struct Share {
    pub value: String,
    pub count: usize,
    /// Of all analysed participants.
    pub share: f64,
}

#[derive(Serialize)]
pub struct Text<'a> {
    pub participant: &'a str,
    pub text: &'a str,
}

#[derive(Serialize)]
pub struct Comparison {
    pub participants: usize,
    pub omnibus: Outcome<Omnibus>,
    pub pairs: Vec<Pair<Variant>>,
}

/// Across participants: their rating of a variant against their performance with it.
#[derive(Serialize)]
pub struct Correlation {
    #[serde(flatten)]
    pub variant: Variant,
    pub measure: Measure,
    pub participants: usize,
    pub spearman: Outcome<Spearman>,
    /// Corrected over the correlations of this question.
    pub p_holm: Option<f64>,
}

/// One question about one variant.
#[derive(Clone, Copy)]
struct Item {
    question: usize,
    variant: Option<Variant>,
}

impl Item {
    fn answer(self, participant: &Participant) -> Option<&Value> {
        let answer = participant.answers.iter().find(|a| a.question == self.question && a.variant == self.variant);
        answer.map(|answer| &answer.value)
    }

    fn numbers(self, sample: &Sample) -> Column {
        let number = |participant| match self.answer(participant)? {
            Value::Number(number) => Some(*number),
            Value::Text(_) => None,
        };
        sample.participants().map(number).collect()
    }

    fn texts<'a>(self, sample: &Sample<'a>) -> impl Iterator<Item = Text<'a>> {
        sample.participants().filter_map(move |participant| match self.answer(participant)? {
            Value::Text(text) => Some(Text { participant: &participant.id, text }),
            Value::Number(_) => None,
        })
    }
}

pub fn summarise<'a>(sample: &Sample<'a>) -> Vec<QuestionResult<'a>> {
    let study = &sample.export.study;
    let summary = |(index, question): (usize, &'a Question)| {
        let variants = if question.per_variant { study.design.variants() } else { Vec::new() };
        let mut items: Vec<_> =
            variants.iter().map(|&variant| Item { question: index, variant: Some(variant) }).collect();
        if items.is_empty() {
            items.push(Item { question: index, variant: None });
        }
        let groups = items.iter().map(|&item| Group::of(sample, question, item)).collect();
        let mut result = QuestionResult { question, groups, comparison: None, correlations: Vec::new() };
        if matches!(question.kind, QuestionKind::Likert | QuestionKind::Number) {
            let columns: Vec<_> = items.iter().map(|item| item.numbers(sample)).collect();
            result.correlations = correlate(sample, &variants, &columns);
            result.comparison = (variants.len() > 1).then(|| {
                let (levels, zero_method) = (Levels::new(variants, &columns), sample.plan().zero_method);
                Comparison {
                    participants: levels.subjects(),
                    omnibus: levels.omnibus(zero_method).into(),
                    pairs: levels.pairs(zero_method),
                }
            });
        }
        result
    };
    study.questions.iter().enumerate().map(summary).collect()
}

impl<'a> Group<'a> {
    fn of(sample: &Sample<'a>, question: &Question, item: Item) -> Self {
        let answered = sample.participants().filter(|participant| item.answer(participant).is_some()).count();
        let numbers = Estimate::of_present(&item.numbers(sample));
        let (mut counts, mut texts) = (Vec::new(), Vec::new());
        match question.kind {
            QuestionKind::Likert => {
                counts = tally(
                    (1..=question.points).map(|point| point.to_string()),
                    numbers.values.iter().map(f64::to_string),
                )
            }
            QuestionKind::Choice => {
                counts =
                    tally(question.options.iter().cloned(), item.texts(sample).map(|answer| answer.text.to_owned()))
            }
            QuestionKind::Text => texts = item.texts(sample).collect(),
            QuestionKind::Number => {}
        }
        Self {
            variant: item.variant,
            answered,
            unanswered: sample.subjects.len() - answered,
            counts: counts
                .into_iter()
                .map(|Count { value, count }| Share {
                    value,
                    count,
                    share: count as f64 / sample.subjects.len().max(1) as f64,
                })
                .collect(),
            spread: Spread::of(&numbers.values),
            mean: matches!(question.kind, QuestionKind::Likert | QuestionKind::Number).then_some(numbers),
            texts,
        }
    }
}

fn correlate(sample: &Sample, variants: &[Variant], ratings: &[Column]) -> Vec<Correlation> {
    let mut correlations = Vec::new();
    for (&variant, ratings) in variants.iter().zip(ratings) {
        for measure in [Measure::Accuracy, Measure::Time] {
            let performance =
                sample.means(measure, |trial| trial.leader == variant.leader && trial.labels == variant.labels);
            let both = complete_cases(&[ratings, &performance]);
            let spearman = spearman(&both[0], &both[1]).into();
            correlations.push(Correlation { variant, measure, participants: both[0].len(), spearman, p_holm: None });
        }
    }
    let p: Vec<_> = correlations.iter().map(|correlation| correlation.spearman.map(|test| test.p)).collect();
    for (correlation, adjusted) in correlations.iter_mut().zip(adjust::holm(&p)) {
        correlation.p_holm = adjusted;
    }
    correlations
}

impl QuestionResult<'_> {
    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        let pairs = self.comparison.iter_mut().flat_map(|comparison| &mut comparison.pairs);
        self.groups.iter_mut().flat_map(|group| &mut group.mean).chain(pairs.map(|pair| &mut pair.difference))
    }
}
