//! The checked settings of a study.

use super::hypotheses::Hypothesis;
use super::recruitment::Recruitment;
use super::rules::{Analysis, Exclusion};
use super::scales::Scale;
use crate::device::Screening;
use crate::item::Levels;
use crate::orbital::{Design, Tutorial};
use crate::question::{Question, QuestionStage};
use crate::set::{self, BlockOrder, Factor, Span, TrialSet};
use crate::strings::Strings;
use crate::williams;
use orbital_stimuli::study::Appearance;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Stored as JSON with every published version, texts and defaults resolved. A field added to it
/// needs `#[serde(default)]`.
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
    /// These three are the orbital source's. Without a design there are no orbital trials.
    pub design: Option<Design>,
    pub appearance: Appearance,
    pub tutorial: Tutorial,
    #[serde(default)]
    pub factors: Vec<Factor>,
    #[serde(default)]
    pub lists: Vec<String>,
    /// In the order in which they are taken. Empty only as format 1 stored it.
    #[serde(default)]
    pub sets: Vec<TrialSet>,
    pub questions: Vec<Question>,
    #[serde(default)]
    pub scales: Vec<Scale>,
    #[serde(default)]
    pub hypotheses: Vec<Hypothesis>,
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
    /// The hash of each picture that a text shows, by what the text calls it.
    #[serde(default)]
    pub pictures: BTreeMap<String, String>,
}

impl Definition {
    /// The most that one participant gets.
    pub fn trial_count(&self) -> usize {
        self.sets.iter().map(|set| set.trials).sum()
    }

    pub fn practice_count(&self) -> usize {
        self.sets.iter().map(|set| set.practice).sum()
    }

    pub fn block_count(&self) -> usize {
        self.sets.iter().map(|set| set.blocks.len()).sum()
    }

    pub fn block_order(&self) -> BlockOrder {
        self.design.as_ref().map_or(BlockOrder::Balanced, |design| design.block_order)
    }

    /// How many block orders there are to deal; none if blocks are shuffled.
    pub fn orders(&self) -> usize {
        match self.block_order() {
            BlockOrder::Balanced => williams::orders(self.sets.iter().map(|set| set.blocks.len())),
            BlockOrder::Shuffled => 0,
        }
    }

    /// Each combination of between levels and list. Without any, there is one group, of no levels.
    pub fn groups(&self) -> Vec<Levels> {
        set::combinations(&set::dividers(&self.factors, &self.lists))
    }

    pub fn questions_at(&self, stage: QuestionStage) -> impl Iterator<Item = &Question> {
        self.questions.iter().filter(move |question| question.stage == stage)
    }

    /// A planning figure from allowances for each step, not a measurement.
    pub fn estimated_minutes(&self) -> usize {
        const READING_S: f64 = 60.0;
        const BLOCK_S: f64 = 12.0;
        const ANSWER_S: f64 = 8.0;
        const FOLLOW_UP_S: f64 = 4.0;
        let of_set = |set: &TrialSet| {
            let mean_s = |span: Option<Span>| span.map_or(0.0, |(least, most)| (least + most) / 2_000.0);
            let phases = [set.phases.gap_ms, set.phases.fixation_ms, set.phases.exposure_ms].map(mean_s);
            let response = if set.response.way().keys().is_empty() { 6.0 } else { 1.5 };
            let trial = response + phases.iter().sum::<f64>();
            let asked = FOLLOW_UP_S * set.follow_up.len() as f64;
            BLOCK_S * set.blocks.len() as f64 + 2.0 * trial * set.practice as f64 + (trial + asked) * set.trials as f64
        };
        let variants = self.design.as_ref().map_or(1, Design::variant_count);
        let closing = self.questions.iter().filter(|question| question.stage != QuestionStage::Trials);
        let answers: usize = closing.map(|question| if question.per_variant { variants } else { 1 }).sum();
        ((READING_S + self.sets.iter().map(of_set).sum::<f64>() + ANSWER_S * answers as f64) / 60.0).round() as usize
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
