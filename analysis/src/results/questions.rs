//! Answers to the questionnaire, the demographic questions and the follow-ups of trials.

use serde::Serialize;

use super::class::Class;
use super::comparison::Comparison;
use super::contrast::Pending;
use super::count::{Count, tally};
use super::data::Data;
use super::measure::Measure;
use super::occasions;
use super::sample::Sample;
use super::test::holm;
use crate::export::question::{Question, QuestionKind, QuestionStage};
use crate::export::records::Value;
use crate::stats::Outcome;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::{Spread, mean_of};
use crate::stats::repeated::{Column, complete_cases};
use crate::stats::spearman::{Spearman, spearman};

/// More options than this have too many pairs to read.
const MOST_PAIRED: usize = 8;

#[derive(Serialize)]
pub struct QuestionResult<'a> {
    #[serde(flatten)]
    pub question: &'a Question,
    /// One for each variant, group of participants or level, or a single one.
    pub groups: Vec<Group<'a>>,
    /// Of the groups, if the answers are numbers.
    pub comparison: Option<Comparison<Class<'a>>>,
    /// Of the options of a ranking or multiple choice, over all groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub options: Option<Comparison<&'a str>>,
    pub correlations: Vec<Correlation<'a>>,
}

#[derive(Serialize)]
pub struct Group<'a> {
    #[serde(flatten)]
    pub class: Class<'a>,
    /// Participants, or after trials answers.
    pub answered: usize,
    pub unanswered: usize,
    /// For each point of a scale, or each option. Of a ranking, the first places.
    pub counts: Vec<Share>,
    /// Of the participants' answers, or after trials of their means.
    pub mean: Option<Estimate>,
    pub spread: Option<Spread>,
    /// For each option of a ranking, from 1 for the best.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mean_ranks: Vec<Estimate>,
    pub texts: Vec<Text<'a>>,
}

#[derive(Serialize)]
pub struct Share {
    pub value: String,
    pub count: usize,
    /// Of those who answered and those who did not.
    pub share: f64,
}

#[derive(Serialize)]
pub struct Text<'a> {
    pub participant: &'a str,
    pub text: &'a str,
}

/// Across participants: their rating of a variant against their performance with it.
#[derive(Serialize)]
pub struct Correlation<'a> {
    #[serde(flatten)]
    pub variant: Class<'a>,
    pub measure: Measure<'a>,
    pub participants: usize,
    pub spearman: Outcome<Spearman>,
    /// Corrected over the correlations of this question.
    pub p_holm: Option<f64>,
}

/// The answers of each subject in a class.
type Answers<'a> = Vec<Vec<&'a Value>>;

fn answers<'a>(sample: &Sample<'a>, question: &Question, class: &Class) -> Answers<'a> {
    let own = sample.subjects.iter().map(|subject| subject.answers(question.index));
    own.map(|own| own.filter(|a| class.holds(sample.export.condition(a.condition))).map(|a| &a.value).collect())
        .collect()
}

/// For each option, each subject's rank of it, or how often they ticked it.
fn option_columns(question: &Question, answers: &Answers) -> Vec<Column> {
    let value = |option: &String, value: &Value| {
        let Value::Options(chosen) = value else { return None };
        let place = chosen.iter().position(|other| other == option);
        if question.kind == QuestionKind::Ranking {
            Some(place? as f64 + 1.0)
        } else {
            Some(f64::from(place.is_some()))
        }
    };
    let column = |option| answers.iter().map(|own| mean_of(own.iter().filter_map(|v| value(option, v)))).collect();
    question.options.iter().map(column).collect()
}

impl<'a> QuestionResult<'a> {
    pub fn of(sample: &Sample<'a>, question: &'a Question) -> Self {
        let classes = occasions::of(sample.export, question);
        let sets: Vec<_> = sample.study().sets.iter().collect();
        let data = question.is_numeric().then(|| Data::of(sample, Measure::Question(question), &sets));
        let has_options = matches!(question.kind, QuestionKind::Multi | QuestionKind::Ranking);
        let options = (has_options && question.options.len() > 1).then(|| {
            let answers = answers(sample, question, &Class::default());
            let binary = question.kind == QuestionKind::Multi && answers.iter().all(|own| own.len() <= 1);
            let names = question.options.iter().map(String::as_str).collect();
            let comparison = Comparison::paired(names, option_columns(question, &answers), binary, sample.plan());
            if comparison.levels() <= MOST_PAIRED { comparison.with_pairs(sample.plan()) } else { comparison }
        });
        let rated = data.as_ref().filter(|_| question.per_variant);
        Self {
            question,
            comparison: data.as_ref().and_then(|data| occasions::compare(data, question, &classes)),
            options,
            correlations: rated.map(|data| correlate(sample, data, &classes)).unwrap_or_default(),
            groups: classes.into_iter().map(|class| Group::of(sample, question, class, data.as_ref())).collect(),
        }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add(self.groups.iter_mut().flat_map(|group| group.mean.iter_mut().chain(&mut group.mean_ranks)));
        self.comparison.iter_mut().for_each(|comparison| comparison.wait(pending));
        self.options.iter_mut().for_each(|comparison| comparison.wait(pending));
    }
}

impl<'a> Group<'a> {
    fn of(sample: &Sample<'a>, question: &Question, class: Class<'a>, data: Option<&Data>) -> Self {
        let answers = answers(sample, question, &class);
        let (values, group) = (answers.iter().flatten(), class.group());
        let answered = values.clone().count();
        let members = sample.participants().filter(|participant| group.holds(&participant.group)).count();
        let asked = if question.stage == QuestionStage::Trials { answered } else { members.max(answered) };
        let words = values.flat_map(|value| match value {
            Value::Number(number) => vec![number.to_string()],
            Value::Text(text) => vec![text.clone()],
            Value::Options(order) if question.kind == QuestionKind::Ranking => order.iter().take(1).cloned().collect(),
            Value::Options(ticked) => ticked.clone(),
        });
        let counts = match question.kind {
            QuestionKind::Likert => tally((1..=question.points).map(|point| point.to_string()), words),
            QuestionKind::Choice | QuestionKind::Multi | QuestionKind::Ranking => {
                tally(question.options.clone(), words)
            }
            QuestionKind::Number | QuestionKind::Slider | QuestionKind::Text => Vec::new(),
        };
        let texts = sample.participants().zip(&answers).flat_map(|(participant, own)| {
            own.iter().filter_map(|value| match value {
                Value::Text(text) if question.kind == QuestionKind::Text => {
                    Some(Text { participant: &participant.id, text })
                }
                _ => None,
            })
        });
        let ranks = (question.kind == QuestionKind::Ranking).then(|| option_columns(question, &answers));
        let mean = data.map(|data| Estimate::of_present(&data.means(&class)));
        let share = |Count { value, count }| Share { value, count, share: count as f64 / asked.max(1) as f64 };
        Self {
            class,
            answered,
            unanswered: asked - answered,
            counts: counts.into_iter().map(share).collect(),
            spread: mean.as_ref().and_then(|mean| Spread::of(&mean.values)),
            mean,
            mean_ranks: ranks.iter().flatten().map(|column| Estimate::of_present(column)).collect(),
            texts: texts.collect(),
        }
    }
}

fn correlate<'a>(sample: &Sample<'a>, ratings: &Data, variants: &[Class<'a>]) -> Vec<Correlation<'a>> {
    let study = sample.study();
    let sets: Vec<_> =
        study.sets.iter().filter(|set| study.variant_factors.iter().all(|name| set.factors.contains(name))).collect();
    let performance =
        [Measure::Accuracy, Measure::time_of(study, &sets)].map(|measure| Data::of(sample, measure, &sets));
    let mut correlations = Vec::new();
    for variant in variants.iter().filter(|variant| !variant.picks().is_empty()) {
        for data in &performance {
            let both = complete_cases(&[ratings.means(variant), data.means(variant)]);
            correlations.push(Correlation {
                variant: variant.clone(),
                measure: data.measure,
                participants: both[0].len(),
                spearman: spearman(&both[0], &both[1]).into(),
                p_holm: None,
            });
        }
    }
    holm(correlations.iter_mut().map(|found| (found.spearman.map(|test| test.p), &mut found.p_holm)));
    correlations
}
