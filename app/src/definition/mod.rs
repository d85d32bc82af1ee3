//! A study's definition: its files, and the checked settings read from them.
//!
//! [`Definition`] is stored as JSON with every published version, texts and
//! defaults resolved. A field added to it needs `#[serde(default)]`.

mod design;
mod files;
mod problem;
mod questions;
mod read;
mod recruitment;
mod rules;
mod strings;
mod table;
#[cfg(test)]
mod tests;

pub use design::{Block, BlockOrder, Cell, Design, Origin, PointSet};
pub use files::{Files, MAIN_FILE, MAX_BYTES, MAX_FILES, is_safe_path};
pub use problem::Problem;
pub use questions::{Question, QuestionKind, QuestionStage};
pub use read::{Checked, check, is_slug, referenced_files, with_slug};
pub use recruitment::{Access, Outcome, QuotaCounts, Recruitment, Service};
pub use rules::{Analysis, Exclusion};
pub use strings::Strings;

use crate::device::Pointer;
use orbital_stimuli::{Instance, study::Appearance};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub slug: String,
    pub title: String,
    pub language: String,
    pub seed: u64,
    /// Name, institution and email in one line; `None` until they are filled in.
    pub contact: Option<String>,
    pub texts: Texts,
    pub screening: Screening,
    pub design: Design,
    pub appearance: Appearance,
    pub tutorial: Tutorial,
    pub questions: Vec<Question>,
    pub analysis: Analysis,
    pub exclusion: Exclusion,
    pub recruitment: Recruitment,
    pub strings: Strings,
}

/// Markdown, with its placeholders filled in.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Texts {
    pub consent: String,
    pub introduction: String,
    pub tutorial: String,
    pub instructions: String,
    pub debrief: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Screening {
    pub confirm: Vec<String>,
    pub min_width: u32,
    pub min_height: u32,
    pub pointers: Vec<Pointer>,
    pub fullscreen: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tutorial {
    pub enabled: bool,
    pub size: usize,
    pub example: Option<Instance>,
}

impl Definition {
    pub fn practice_count(&self) -> usize {
        if self.tutorial.enabled { self.design.blocks().len() } else { 0 }
    }

    pub fn questions_at(&self, stage: QuestionStage) -> impl Iterator<Item = &Question> {
        self.questions.iter().filter(move |question| question.stage == stage)
    }

    /// A planning figure from allowances for each step, not a measurement.
    pub fn estimated_minutes(&self) -> usize {
        const READING_S: usize = 60;
        const PRACTICE_S: usize = 12;
        const BLOCK_S: usize = 12;
        const TRIAL_S: usize = 6;
        const ANSWER_S: usize = 8;
        let variants = self.design.variants().len();
        let answers: usize = self.questions.iter().map(|q| if q.per_variant { variants } else { 1 }).sum();
        let seconds = READING_S
            + PRACTICE_S * self.practice_count()
            + BLOCK_S * self.design.blocks().len()
            + TRIAL_S * self.design.trial_count()
            + ANSWER_S * answers;
        (seconds + 30) / 60
    }

    /// The exact words that a participant agrees to.
    pub fn consent_text(&self) -> String {
        let statements: String = self.screening.confirm.iter().map(|each| format!("[x] {each}\n")).collect();
        format!("{}\n\n{}\n\n{statements}", self.title, self.texts.consent.trim())
    }

    pub fn contact_line(&self) -> String {
        self.contact.clone().unwrap_or_else(|| self.strings.get("contact_missing"))
    }
}
