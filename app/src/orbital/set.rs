//! An orbital design in general terms: its factors and its set.

use super::design::Design;
use super::look::Tutorial;
use crate::item::Levels;
use crate::respond::{Click, Response};
use crate::set::{Factor, Phases, SetTexts, Source, TrialSet, combinations};
use std::collections::BTreeSet;

/// The distribution of a real place.
pub(super) const CUSTOM: &str = "custom";

const BLOCK_BY: [&str; 3] = ["labels", "leader", "task"];

fn words(levels: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    levels.into_iter().map(|level| level.to_string()).collect()
}

pub(crate) fn factors(design: &Design) -> Vec<Factor> {
    let own_sizes = design.point_sets.iter().map(|set| set.instance.features.len());
    let sizes: BTreeSet<usize> = design.sizes.iter().copied().filter(|_| design.generates()).chain(own_sizes).collect();
    let distributions = design.distributions.iter().filter(|_| design.generates()).map(|level| level.as_str());
    let mut diameters = design.diameters_mm.clone();
    diameters.sort_by(f64::total_cmp);
    let all = [
        ("leader", words(&design.leaders)),
        ("labels", words(&design.labels)),
        ("task", words(&design.tasks)),
        ("n", words(sizes)),
        ("distribution", words(distributions.chain((!design.point_sets.is_empty()).then_some(CUSTOM)))),
        ("background", words(design.backgrounds.iter().map(|backdrop| &backdrop.name))),
        ("orientation", words(&design.orientations)),
        ("diameter_mm", words(diameters)),
        ("highlight", words(&design.highlights)),
    ];
    let factor = |(name, levels): (&str, _)| Factor { name: name.into(), levels, between: design.is_between(name) };
    all.into_iter().filter(|(_, levels)| !levels.is_empty()).map(factor).collect()
}

/// One participant's blocks. All other factors are mixed within them.
pub(super) fn blocks(design: &Design) -> Vec<Levels> {
    let factors = factors(design);
    combinations(BLOCK_BY.iter().filter_map(|name| factors.iter().find(|each| each.name == *name && !each.between)))
}

pub(crate) fn set(design: &Design, tutorial: &Tutorial, texts: SetTexts) -> TrialSet {
    let factors: Vec<String> = factors(design).into_iter().map(|factor| factor.name).collect();
    let blocks = blocks(design);
    TrialSet {
        name: Source::Orbital.to_string(),
        source: Source::Orbital,
        response: Response::Click(Click::default()),
        within: factors.iter().filter(|name| !design.is_between(name)).cloned().collect(),
        factors,
        block_by: words(BLOCK_BY.into_iter().filter(|name| !design.is_between(name))),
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
        practice: if tutorial.enabled { blocks.len() } else { 0 },
        blocks,
    }
}
