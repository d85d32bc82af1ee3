//! An orbital design in general terms: its factors and its set.

use super::design::{Block, Design};
use super::look::Tutorial;
use crate::item::Levels;
use crate::respond::{Click, Response};
use crate::set::{Factor, Phases, SetTexts, Source, TrialSet};
use std::collections::BTreeSet;

/// The distribution of a real place.
pub(super) const CUSTOM: &str = "custom";

fn factor(name: &str, levels: impl IntoIterator<Item = impl ToString>) -> Factor {
    Factor { name: name.into(), levels: levels.into_iter().map(|level| level.to_string()).collect(), between: false }
}

pub(crate) fn factors(design: &Design) -> Vec<Factor> {
    let generated = !design.sizes.is_empty() && !design.distributions.is_empty();
    let own_sizes = design.point_sets.iter().map(|set| set.instance.features.len());
    let sizes: BTreeSet<usize> = design.sizes.iter().copied().filter(|_| generated).chain(own_sizes).collect();
    let distributions = design.distributions.iter().filter(|_| generated).map(|distribution| distribution.as_str());
    vec![
        factor("leader", &design.leaders),
        factor("labels", &design.labels),
        factor("task", &design.tasks),
        factor("n", sizes),
        factor("distribution", distributions.chain((!design.point_sets.is_empty()).then_some(CUSTOM))),
    ]
}

fn levels(block: Block) -> Levels {
    let levels = [("labels", block.labels.as_str()), ("leader", block.leader.as_str()), ("task", block.task.as_str())];
    levels.into_iter().map(|(factor, level)| (factor.to_owned(), level.to_owned())).collect()
}

pub(crate) fn set(design: &Design, tutorial: &Tutorial, texts: SetTexts) -> TrialSet {
    let factors: Vec<String> = factors(design).into_iter().map(|factor| factor.name).collect();
    TrialSet {
        name: Source::Orbital.to_string(),
        source: Source::Orbital,
        response: Response::Click(Click::default()),
        within: factors.clone(),
        factors,
        block_by: ["labels", "leader", "task"].map(str::to_owned).into(),
        blocks: design.blocks().into_iter().map(levels).collect(),
        // The design's repetitions are further instances, not further showings.
        repetitions: 1,
        draw: None,
        shuffle: true,
        phases: Phases { time_limit_s: design.time_limit_s, ..Phases::default() },
        width_mm: None,
        texts,
        practice_attempts: None,
        tells_answer: false,
        follow_up: Vec::new(),
        staircase: None,
        trials: design.trial_count(),
        practice: if tutorial.enabled { design.blocks().len() } else { 0 },
    }
}
