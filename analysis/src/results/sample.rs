//! Which participants and trials are analysed, and each participant's means.

use serde::Serialize;

use crate::export::study::Plan;
use crate::export::{Export, Participant, Trial};
use crate::levels::Status;
use crate::stats::describe::{mean_of, median};
use crate::stats::repeated::Column;

/// A reason to leave out participants or trials.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "rule", rename_all = "snake_case")]
pub enum Rule {
    Unfinished,
    Researcher,
    MinAccuracy {
        limit: f64,
    },
    MaxFailedAttentionChecks {
        limit: u32,
    },
    MaxFlaggedShare {
        limit: f64,
    },
    MinRtMs {
        limit: f64,
    },
    MaxRtMs {
        limit: f64,
    },
    DropFlag {
        flag: String,
        #[serde(skip)]
        bit: usize,
    },
}

impl Rule {
    /// The rules of an export, in the order in which they apply.
    pub fn all_of(export: &Export) -> Vec<Self> {
        let set = &export.study.exclusion;
        let limits = [
            set.min_accuracy.map(|limit| Self::MinAccuracy { limit }),
            set.max_failed_attention_checks.map(|limit| Self::MaxFailedAttentionChecks { limit }),
            set.max_flagged_share.map(|limit| Self::MaxFlaggedShare { limit }),
            set.min_rt_ms.map(|limit| Self::MinRtMs { limit }),
            set.max_rt_ms.map(|limit| Self::MaxRtMs { limit }),
        ];
        let flags = export.flags.iter().cloned().zip(0..).filter(|(flag, _)| set.drop_flags.contains(flag));
        [Self::Unfinished, Self::Researcher]
            .into_iter()
            .chain(limits.into_iter().flatten())
            .chain(flags.map(|(flag, bit)| Self::DropFlag { flag, bit }))
            .collect()
    }

    pub fn is_about_trials(&self) -> bool {
        matches!(self, Self::MinRtMs { .. } | Self::MaxRtMs { .. } | Self::DropFlag { .. })
    }

    /// Judges a participant on all their trials, whatever the trial rules drop.
    pub fn drops_participant(&self, participant: &Participant) -> bool {
        let share =
            |counts: fn(&Trial) -> bool| mean_of(participant.trials.iter().map(|trial| f64::from(counts(trial))));
        match *self {
            Self::Unfinished => participant.status == Status::Unfinished,
            Self::Researcher => participant.excluded.is_some(),
            Self::MinAccuracy { limit } => share(|trial| trial.correct).is_some_and(|share| share < limit),
            Self::MaxFailedAttentionChecks { limit } => participant.attention_failed > limit,
            Self::MaxFlaggedShare { limit } => share(|trial| trial.flags != 0).is_some_and(|share| share > limit),
            Self::MinRtMs { .. } | Self::MaxRtMs { .. } | Self::DropFlag { .. } => false,
        }
    }

    pub fn drops_trial(&self, trial: &Trial) -> bool {
        match *self {
            Self::MinRtMs { limit } => trial.rt_ms < limit,
            Self::MaxRtMs { limit } => trial.rt_ms > limit,
            Self::DropFlag { bit, .. } => trial.has_flag(bit),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// The share of correct answers
    Accuracy,
    /// Response time as a multiple of the participant's median
    Time,
    /// Response time in seconds
    Seconds,
}

pub struct Subject<'a> {
    pub participant: &'a Participant,
    /// The trials that no rule drops.
    pub trials: Vec<&'a Trial>,
    /// Over all formal trials, dropped ones too. A median of zero is no unit.
    pub median_ms: Option<f64>,
}

pub struct Sample<'a> {
    pub export: &'a Export,
    pub subjects: Vec<Subject<'a>>,
}

impl<'a> Sample<'a> {
    pub fn select(export: &'a Export, rules: &[Rule]) -> Self {
        let subjects = (export.participants.iter())
            .filter(|participant| !rules.iter().any(|rule| rule.drops_participant(participant)))
            .map(|participant| Subject {
                participant,
                trials: participant
                    .trials
                    .iter()
                    .filter(|trial| !rules.iter().any(|rule| rule.drops_trial(trial)))
                    .collect(),
                median_ms: median(participant.trials.iter().map(|trial| trial.rt_ms)).filter(|&ms| ms > 0.0),
            })
            .filter(|subject| !subject.trials.is_empty())
            .collect();
        Self { export, subjects }
    }

    pub fn plan(&self) -> &'a Plan {
        &self.export.study.analysis
    }

    pub fn participants(&self) -> impl Iterator<Item = &'a Participant> + Clone {
        self.subjects.iter().map(|subject| subject.participant)
    }

    pub fn trial_count(&self) -> usize {
        self.subjects.iter().map(|subject| subject.trials.len()).sum()
    }

    /// Each subject's mean over their trials that are `wanted`.
    pub fn means(&self, measure: Measure, wanted: impl Fn(&Trial) -> bool) -> Column {
        self.subjects.iter().map(|subject| self.mean(subject, measure, &wanted)).collect()
    }

    pub fn mean(&self, subject: &Subject, measure: Measure, wanted: impl Fn(&Trial) -> bool) -> Option<f64> {
        let trials = subject.trials.iter().filter(|trial| wanted(trial));
        let unit_ms = match measure {
            Measure::Accuracy => return mean_of(trials.map(|trial| f64::from(trial.correct))),
            Measure::Time => subject.median_ms?,
            Measure::Seconds => 1000.0,
        };
        let timed = trials.filter(|trial| trial.correct || !self.plan().correct_only);
        mean_of(timed.map(|trial| trial.rt_ms)).map(|ms| ms / unit_ms)
    }
}
