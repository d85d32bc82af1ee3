//! What can be measured in a study, and its value in one trial.

use serde::{Serialize, Serializer};

use super::sample::Subject;
use crate::export::plan::Plan;
use crate::export::question::{Question, QuestionStage, Scale, Scoring};
use crate::export::records::{Reply, Trial};
use crate::export::set::Set;
use crate::export::study::Study;

#[derive(Clone, Copy, Debug)]
pub enum Measure<'a> {
    Accuracy,
    /// The share of trials in which time ran out.
    Timeouts,
    /// Response time as a multiple of the participant's median in the set.
    Time,
    Seconds,
    /// The natural logarithm of seconds.
    LogTime,
    /// Response minus answer.
    Error,
    AbsError,
    /// log₂(|error| + 1/8), after Cleveland and McGill.
    LogError,
    /// The number that was given.
    Response,
    Threshold,
    Question(&'a Question),
    Score(Score<'a>),
}

/// The total of a scale, or one of its subscales.
#[derive(Clone, Copy, Debug)]
pub struct Score<'a> {
    pub scale: &'a Scale,
    pub subscale: Option<&'a str>,
}

impl<'a> Measure<'a> {
    /// The measure that a hypothesis calls `name`.
    pub fn named(name: &str, study: &'a Study) -> Option<Self> {
        let plain = [Self::Accuracy, Self::Error, Self::AbsError, Self::LogError, Self::Response, Self::Threshold];
        let questions = study.questions.iter().filter(|question| question.is_numeric()).map(Self::Question);
        let totals = study.scales.iter().map(|scale| Score { scale, subscale: None });
        let scores = totals.chain(study.scales.iter().flat_map(Score::all_of)).map(Self::Score);
        let mut all = plain.into_iter().chain(scores).chain(questions);
        if name == "time" { Some(Self::Seconds) } else { all.find(|measure| measure.key() == name) }
    }

    /// Dividing by one's own median would erase any difference between groups of participants.
    pub fn time_of(study: &Study, sets: &[&Set]) -> Self {
        let grouped = study.factors.iter().any(|factor| factor.between && factor.picks().len() > 1);
        let normalised = !grouped && !sets.is_empty() && sets.iter().all(|set| set.protocol.normalises_time);
        if normalised { Self::Time } else { Self::Seconds }
    }

    pub fn key(self) -> String {
        let word = match self {
            Self::Accuracy => "accuracy",
            Self::Timeouts => "timeouts",
            Self::Time => "time",
            Self::Seconds => "seconds",
            Self::LogTime => "log_time",
            Self::Error => "error",
            Self::AbsError => "abs_error",
            Self::LogError => "log_error",
            Self::Response => "response",
            Self::Threshold => "threshold",
            Self::Question(question) => &question.id,
            Self::Score(Score { scale, subscale: None }) => &scale.id,
            Self::Score(Score { scale, subscale: Some(name) }) => return format!("{}.{name}", scale.id),
        };
        word.to_owned()
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::Seconds)
    }

    pub fn is_share(self) -> bool {
        matches!(self, Self::Accuracy | Self::Timeouts)
    }

    /// The question that it is, or the first that it is scored from.
    pub fn question(self, study: &'a Study) -> Option<&'a Question> {
        match self {
            Self::Question(question) => Some(question),
            Self::Score(score) => score.items(study).first().copied(),
            _ => None,
        }
    }

    /// Whether each value belongs to one trial, and so to one stimulus.
    pub fn is_per_trial(self, study: &Study) -> bool {
        self != Self::Threshold && self.question(study).is_none_or(|question| question.stage == QuestionStage::Trials)
    }

    /// None if the trial has no value, and for measures that do not come from the trials table.
    pub fn of_trial(self, trial: &Trial, subject: &Subject, plan: &Plan) -> Option<f64> {
        let ms = || (!plan.correct_only || trial.correct.unwrap_or(!trial.timed_out)).then_some(trial.rt_ms);
        match (self, trial.reply) {
            (Self::Accuracy, _) => trial.correct.map(f64::from),
            (Self::Timeouts, _) => Some(f64::from(trial.timed_out)),
            (Self::Time, _) => Some(ms()? / subject.median_ms[trial.set as usize]?),
            (Self::Seconds, _) => Some(ms()? / 1000.0),
            (Self::LogTime, _) => ms().filter(|&ms| ms > 0.0).map(|ms| (ms / 1000.0).ln()),
            (Self::Error, Reply::Estimate { response, expected }) => Some(response - expected),
            (Self::AbsError, Reply::Estimate { response, expected }) => Some((response - expected).abs()),
            (Self::LogError, Reply::Estimate { response, expected }) => {
                Some(((response - expected).abs() + 0.125).log2())
            }
            (Self::Response, Reply::Number(response) | Reply::Estimate { response, .. }) => Some(response),
            _ => None,
        }
    }
}

impl PartialEq for Measure<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other) && self.key() == other.key()
    }
}

impl Serialize for Measure<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.key())
    }
}

impl<'a> Score<'a> {
    /// The scores of a scale that are reported.
    pub fn all_of(scale: &'a Scale) -> impl Iterator<Item = Self> {
        let total = scale.total.unwrap_or(true).then_some(None);
        let parts = scale.subscales.keys().map(|name| Some(name.as_str()));
        total.into_iter().chain(parts).map(move |subscale| Self { scale, subscale })
    }

    pub fn items(self, study: &'a Study) -> Vec<&'a Question> {
        let ids = self.subscale.and_then(|name| self.scale.subscales.get(name)).unwrap_or(&self.scale.items);
        ids.iter().filter_map(|id| study.question(id)).collect()
    }

    /// An answer, reversed if its item is.
    pub fn oriented(self, item: &Question, answer: f64) -> f64 {
        item.ends().filter(|_| self.scale.reversed.contains(&item.id)).map_or(answer, |[low, high]| low + high - answer)
    }

    /// The score whose oriented answers add up to `sum`.
    pub fn of_sum(self, items: &[&Question], sum: f64) -> f64 {
        let end = |side: usize| items.iter().filter_map(|item| item.ends()).map(|ends| ends[side]).sum::<f64>();
        match (self.scale.range, self.scale.score) {
            (Some([low, high]), _) => low + (high - low) * (sum - end(0)) / (end(1) - end(0)),
            (None, Scoring::Mean) => sum / items.len() as f64,
            (None, Scoring::Sum) => sum,
        }
    }
}
