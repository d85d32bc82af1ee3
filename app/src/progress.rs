//! Where a participant is in the study, and the one function that moves them on.

use crate::definition::{Definition, QuestionStage};
use crate::item::Levels;
use crate::materials::Materials;
use std::ops::Range;

crate::words!(
    /// Each kind of run has its own places, numbers and export.
    Kind { Live = "live", Pilot = "pilot", Simulated = "simulated", Preview = "preview" }
);

crate::words!(
    /// In the order in which they are first met. Each set has a tutorial and trials of its own.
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
    /// Whether a study has the stage at all.
    pub fn is_in(self, definition: &Definition) -> bool {
        let asks = |stage| definition.questions_at(stage).next().is_some();
        match self {
            Self::Introduction => definition.design.is_some() || !definition.texts.introduction.trim().is_empty(),
            Self::Tutorial => definition.practice_count() > 0,
            Self::Questionnaire => asks(QuestionStage::Questionnaire),
            Self::Demographics => asks(QuestionStage::Demographics),
            _ => true,
        }
    }

    pub fn is_over(self) -> bool {
        self >= Self::Finished
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub stage: Stage,
    /// Steps done within the stage, over all sets.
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

/// What one page covers: a form, or the practice or the trials of one set.
#[derive(Clone, Debug)]
pub struct Leg {
    pub stage: Stage,
    /// From 0, within the stage.
    pub steps: Range<usize>,
}

/// All the steps of one run.
pub struct Course {
    pub legs: Vec<Leg>,
    /// Stimulus numbers, by practice trial.
    pub practice: Vec<usize>,
}

impl Course {
    /// `sequence` has the stimulus numbers of the run's trials.
    pub fn new(materials: &Materials, group: &Levels, sequence: &[usize]) -> Self {
        let practice = materials.practice(group);
        let forms = |stages: [Stage; 3]| {
            stages
                .into_iter()
                .filter(|stage| !stage.is_over() && stage.is_in(&materials.definition))
                .map(|stage| Leg { stage, steps: 0..1 })
        };
        let tasks = (0..materials.definition.sets.len()).flat_map(|set| {
            let steps = |numbers: &[usize]| {
                let before = |set| numbers.partition_point(|number| materials.items[*number].set < set);
                before(set)..before(set + 1)
            };
            [
                Leg { stage: Stage::Tutorial, steps: steps(&practice) },
                Leg { stage: Stage::Trials, steps: steps(sequence) },
            ]
        });
        let opening = forms([Stage::Consent, Stage::Setup, Stage::Introduction]);
        let closing = forms([Stage::Questionnaire, Stage::Demographics, Stage::Finished]);
        Self { legs: opening.chain(tasks).chain(closing).filter(|leg| !leg.steps.is_empty()).collect(), practice }
    }

    fn index(&self, progress: Progress) -> Option<usize> {
        self.legs.iter().position(|leg| leg.stage == progress.stage && leg.steps.contains(&progress.done))
    }

    /// `None` once the run is over.
    pub fn leg(&self, progress: Progress) -> Option<&Leg> {
        self.legs.get(self.index(progress)?)
    }

    /// The first step of a stage, or of the next one that this run has.
    pub fn start(&self, stage: Stage) -> Progress {
        let later = self.legs.iter().map(|leg| leg.stage).filter(|each| *each >= stage).min();
        Progress::at(later.unwrap_or(stage.max(Stage::Finished)))
    }
}

impl Progress {
    pub fn at(stage: Stage) -> Self {
        Self { stage, done: 0 }
    }

    pub fn apply(self, step: Step, course: &Course) -> Result<Transition, OutOfOrder> {
        let taken = match (self.stage, step) {
            (Stage::Setup, Step::Leave) => return Ok(Transition::To(Self::at(Stage::ScreenedOut))),
            (Stage::ScreenedOut, Step::Leave | Step::Complete(Stage::Consent | Stage::Setup, 1)) => {
                return Ok(Transition::Repeat);
            }
            (Stage::ScreenedOut, _) | (_, Step::Leave) => return Err(OutOfOrder(self)),
            (_, Step::Complete(stage, number)) => Self { stage, done: number.wrapping_sub(1) },
        };
        let index = course.index(taken).ok_or(OutOfOrder(self))?;
        match (index, taken.done).cmp(&(course.index(self).unwrap_or(course.legs.len()), self.done)) {
            std::cmp::Ordering::Less => Ok(Transition::Repeat),
            std::cmp::Ordering::Greater => Err(OutOfOrder(self)),
            std::cmp::Ordering::Equal if course.legs[index].steps.contains(&(self.done + 1)) => {
                Ok(Transition::To(Self { done: self.done + 1, ..self }))
            }
            std::cmp::Ordering::Equal => {
                let next = course.legs.get(index + 1).map(|leg| Self { stage: leg.stage, done: leg.steps.start });
                Ok(Transition::To(next.unwrap_or(Self::at(Stage::Finished))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dealt, paper, study};

    fn course(materials: &Materials) -> Course {
        Course::new(materials, &Levels::new(), &dealt(materials, 1).1.stimuli)
    }

    fn walk(course: &Course) -> Vec<Step> {
        let steps: Vec<Step> = course
            .legs
            .iter()
            .flat_map(|leg| leg.steps.clone().map(|done| Step::Complete(leg.stage, done + 1)))
            .collect();
        let mut progress = Progress::at(Stage::Consent);
        for (index, step) in steps.iter().enumerate() {
            assert!(steps[..index].iter().all(|s| progress.apply(*s, course) == Ok(Transition::Repeat)));
            assert!(steps[index + 1..].iter().all(|s| progress.apply(*s, course).is_err()));
            let Ok(Transition::To(next)) = progress.apply(*step, course) else { panic!("stuck at {progress:?}") };
            progress = next;
        }
        assert_eq!(progress, Progress::at(Stage::Finished));
        assert!(steps.iter().all(|s| progress.apply(*s, course) == Ok(Transition::Repeat)));
        steps
    }

    #[test]
    fn at_every_point_one_step_goes_on_earlier_ones_repeat_and_later_ones_are_refused() {
        assert_eq!(walk(&course(paper())).len(), 85);
    }

    #[test]
    fn each_set_has_its_practice_right_before_its_trials() {
        let set = |name| format!("[[trial_sets]]\nname = \"{name}\"\nfile = \"t.csv\"\nresponse = \"number\"\n");
        let materials = study(&(set("a") + &set("b")), "text,role\nx,\ny,practice\nz,");
        let steps: Vec<String> =
            walk(&course(&materials)).iter().map(|step| format!("{step:?}").replace("Complete", "")).collect();
        assert_eq!(
            steps.join(""),
            "(Consent, 1)(Setup, 1)(Tutorial, 1)(Trials, 1)(Trials, 2)(Tutorial, 2)(Trials, 3)(Trials, 4)"
        );
    }

    #[test]
    fn nothing_follows_screening_out() {
        let (course, out) = (course(paper()), Progress::at(Stage::ScreenedOut));
        assert_eq!(Progress::at(Stage::Setup).apply(Step::Leave, &course), Ok(Transition::To(out)));
        assert!(out.apply(Step::Complete(Stage::Trials, 1), &course).is_err());
        assert!(Progress::at(Stage::Trials).apply(Step::Leave, &course).is_err());
    }
}
