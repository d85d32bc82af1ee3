//! Which participants and trials are analysed.

use serde::Serialize;

use crate::export::Export;
use crate::export::plan::Plan;
use crate::export::records::{Answer, Participant, Trial, numbered};
use crate::export::study::Study;
use crate::levels::Status;
use crate::stats::describe::{mean_of, median};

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
    MaxFailedCatchTrials {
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
            set.max_failed_catch_trials.map(|limit| Self::MaxFailedCatchTrials { limit }),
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
            |counts: fn(&Trial) -> Option<bool>| mean_of(participant.trials.iter().filter_map(counts).map(f64::from));
        match *self {
            Self::Unfinished => participant.status == Status::Unfinished,
            Self::Researcher => participant.excluded.is_some(),
            Self::MinAccuracy { limit } => share(|trial| trial.correct).is_some_and(|share| share < limit),
            Self::MaxFailedAttentionChecks { limit } => participant.attention_failed > limit,
            Self::MaxFailedCatchTrials { limit } => participant.catch_failed > limit,
            Self::MaxFlaggedShare { limit } => share(|trial| Some(trial.flags != 0)).is_some_and(|share| share > limit),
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

#[derive(Clone)]
pub struct Subject<'a> {
    pub participant: &'a Participant,
    /// The trials that no rule drops.
    pub trials: Vec<&'a Trial>,
    /// For each set, over all its trials, dropped ones too. A median of zero is no unit.
    pub median_ms: Vec<Option<f64>>,
}

impl<'a> Subject<'a> {
    /// The answers to a question, except those that followed a dropped trial.
    pub fn answers(&self, question: usize) -> impl Iterator<Item = &'a Answer> + Clone {
        let all = &self.participant.answers;
        let own = all[all.partition_point(|answer| answer.question < question)..].iter();
        own.take_while(move |answer| answer.question == question)
            .filter(|answer| answer.trial.is_none_or(|number| numbered(&self.trials, number).is_some()))
    }
}

pub struct Sample<'a> {
    pub export: &'a Export,
    pub subjects: Vec<Subject<'a>>,
}

impl<'a> Sample<'a> {
    pub fn select(export: &'a Export, rules: &[Rule]) -> Self {
        let sets = export.study.sets.len() as u32;
        let subject = |participant: &'a Participant| {
            let all = participant.trials.iter();
            let median = |set| median(all.clone().filter(|trial| trial.set == set).map(|trial| trial.rt_ms));
            Subject {
                participant,
                median_ms: (0..sets).map(|set| median(set).filter(|&ms| ms > 0.0)).collect(),
                trials: all.filter(|trial| !rules.iter().any(|rule| rule.drops_trial(trial))).collect(),
            }
        };
        let subjects = (export.participants.iter())
            .filter(|participant| !rules.iter().any(|rule| rule.drops_participant(participant)))
            .map(subject)
            .filter(|subject| sets == 0 || !subject.trials.is_empty())
            .collect();
        Self { export, subjects }
    }

    pub fn only(&self, wanted: impl Fn(&Participant) -> bool) -> Self {
        let own = self.subjects.iter().filter(|subject| wanted(subject.participant));
        Self { export: self.export, subjects: own.cloned().collect() }
    }

    pub fn study(&self) -> &'a Study {
        &self.export.study
    }

    pub fn plan(&self) -> &'a Plan {
        &self.export.study.analysis
    }

    pub fn participants(&self) -> impl Iterator<Item = &'a Participant> + Clone {
        self.subjects.iter().map(|subject| subject.participant)
    }

    pub fn trials(&self) -> impl Iterator<Item = &'a Trial> + Clone {
        self.subjects.iter().flat_map(|subject| subject.trials.iter().copied())
    }

    pub fn trial_count(&self) -> usize {
        self.subjects.iter().map(|subject| subject.trials.len()).sum()
    }

    /// The versions that were taken, in order.
    pub fn versions(&self) -> Vec<u32> {
        let versions: std::collections::BTreeSet<_> = self.participants().map(|p| p.version).collect();
        versions.into_iter().collect()
    }
}
