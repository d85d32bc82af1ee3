//! Where a participant is in the study, and the one function that moves them on.

use crate::definition::{Definition, QuestionStage};

crate::words!(
    /// Each kind of run has its own places, numbers and export.
    Kind { Live = "live", Pilot = "pilot", Simulated = "simulated", Preview = "preview" }
);

crate::words!(
    /// In the order in which they are met.
    Stage {
        /// Only a preview is stored at this stage: a real run begins with its consent.
        Consent = "consent",
        Setup = "setup",
        Introduction = "introduction",
        Tutorial = "tutorial",
        Trials = "trials",
        Questionnaire = "questionnaire",
        Demographics = "demographics",
        Finished = "finished",
        ScreenedOut = "screened_out",
    }
);

impl Stage {
    /// How many steps the stage has in this study. One with none is skipped.
    pub fn length(self, definition: &Definition) -> usize {
        let asks = |stage| definition.questions_at(stage).take(1).count();
        match self {
            Self::Tutorial => definition.practice_count(),
            Self::Trials => definition.design.trial_count(),
            Self::Questionnaire => asks(QuestionStage::Questionnaire),
            Self::Demographics => asks(QuestionStage::Demographics),
            _ => 1,
        }
    }

    pub fn is_over(self) -> bool {
        self >= Self::Finished
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progress {
    pub stage: Stage,
    /// Steps done within the stage.
    pub done: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Completes the numbered step, from 1, of a stage.
    Complete(Stage, usize),
    /// The participant finds their device unsuitable.
    Leave,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Transition {
    To(Progress),
    /// The step was taken before. It is acknowledged, and the first one stands.
    Repeat,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("That step is out of order: this run is at step {} of the stage `{}`.", .0.done + 1, .0.stage)]
pub struct OutOfOrder(pub Progress);

impl Progress {
    pub fn at(stage: Stage) -> Self {
        Self { stage, done: 0 }
    }

    pub fn apply(self, step: Step, definition: &Definition) -> Result<Transition, OutOfOrder> {
        let (stage, number) = match (self.stage, step) {
            (Stage::Setup, Step::Leave) => return Ok(Transition::To(Self::at(Stage::ScreenedOut))),
            (Stage::ScreenedOut, Step::Leave | Step::Complete(Stage::Consent | Stage::Setup, 1)) => {
                return Ok(Transition::Repeat);
            }
            (Stage::ScreenedOut, _) | (_, Step::Leave) => return Err(OutOfOrder(self)),
            (_, Step::Complete(stage, number)) => (stage, number),
        };
        if stage.is_over() || !(1..=stage.length(definition)).contains(&number) {
            return Err(OutOfOrder(self));
        }
        match (Self { stage, done: number - 1 }).cmp(&self) {
            std::cmp::Ordering::Less => Ok(Transition::Repeat),
            std::cmp::Ordering::Greater => Err(OutOfOrder(self)),
            std::cmp::Ordering::Equal if number < stage.length(definition) => {
                Ok(Transition::To(Self { stage, done: number }))
            }
            std::cmp::Ordering::Equal => {
                let next = Stage::ALL.iter().find(|next| **next > stage && next.length(definition) > 0);
                Ok(Transition::To(Self::at(next.copied().unwrap_or(Stage::Finished))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::definition::{Files, check};

    #[test]
    fn at_every_point_one_step_goes_on_earlier_ones_repeat_and_later_ones_are_refused() {
        let mut definition = check(&Files::default_study()).unwrap().definition;
        for (tutorial, expected) in [(true, 85), (false, 77)] {
            definition.tutorial.enabled = tutorial;
            let stages = Stage::ALL.iter().filter(|stage| !stage.is_over());
            let steps: Vec<Step> =
                stages.flat_map(|&s| (1..=s.length(&definition)).map(move |n| Step::Complete(s, n))).collect();
            assert_eq!(steps.len(), expected);
            let mut progress = Progress::at(Stage::Consent);
            for (index, step) in steps.iter().enumerate() {
                assert!(steps[..index].iter().all(|s| progress.apply(*s, &definition) == Ok(Transition::Repeat)));
                assert!(steps[index + 1..].iter().all(|s| progress.apply(*s, &definition).is_err()));
                let Ok(Transition::To(next)) = progress.apply(*step, &definition) else {
                    panic!("stuck at {progress:?}")
                };
                progress = next;
            }
            assert_eq!(progress, Progress::at(Stage::Finished));
        }
    }

    #[test]
    fn nothing_follows_screening_out() {
        let definition = check(&Files::default_study()).unwrap().definition;
        let out = Progress::at(Stage::ScreenedOut);
        assert_eq!(Progress::at(Stage::Setup).apply(Step::Leave, &definition), Ok(Transition::To(out)));
        assert!(out.apply(Step::Complete(Stage::Trials, 1), &definition).is_err());
        assert!(Progress::at(Stage::Trials).apply(Step::Leave, &definition).is_err());
    }
}
