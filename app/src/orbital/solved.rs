//! A solved and drawn stimulus, and the item that it makes.

use super::set::CUSTOM;
use crate::item::{Choice, Item, Purpose, Shown};
use crate::strings::Strings;
use orbital_stimuli::study::{Highlight, Showing, Stimulus};
use orbital_stimuli::{Distribution, Labels, Task};
use serde::{Deserialize, Serialize};

/// Format 1 stored its items in this form. Without the SVG, it is an item's record.
#[derive(Serialize, Deserialize)]
pub(crate) struct Solved {
    pub purpose: Purpose,
    pub instance: String,
    pub labels: Labels,
    /// `None` for a picture that is only looked at.
    pub task: Option<Task>,
    /// `None` for a real place.
    pub distribution: Option<Distribution>,
    pub stimulus: Stimulus,
    /// For ROR leaders, the radius of each feature's arc. `stimulus` is then the OR labeling whose ports they keep.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracks: Vec<f64>,
    #[serde(skip_serializing)]
    pub svg: String,
    pub candidates: Vec<Candidate>,
}

/// Something to click on, and a point inside its hit area.
#[derive(Serialize, Deserialize)]
pub(crate) struct Candidate {
    pub feature: usize,
    pub x: f64,
    pub y: f64,
}

fn texts<const N: usize>(pairs: [(&str, Option<String>); N]) -> std::collections::BTreeMap<String, String> {
    pairs.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
}

impl Solved {
    /// For an item of format 1, whose stimulus says all about its showing.
    pub fn into_stored_item(self, strings: &Strings) -> Item {
        let showing = Showing::from(self.stimulus.clone());
        self.into_item(&showing, strings)
    }

    pub fn into_item(self, showing: &Showing, strings: &Strings) -> Item {
        let Self { purpose, instance, labels, task, distribution, stimulus, candidates, .. } = &self;
        let route = showing.view.route;
        let (leader_words, label_words) =
            (strings.get(&format!("leader_{}", route)), strings.get(&format!("labels_{labels}")));
        let measures = task.map(|task| showing.measures(task));
        let px = |length: f64| format!("{length:.1}");
        let option = |candidate: &Candidate| Choice {
            spot: Some((candidate.x, candidate.y)),
            ..Choice::new(candidate.feature.to_string())
        };
        Item {
            purpose: *purpose,
            set: 0,
            name: format!("{instance}-{}", route),
            // A variant is known by this in the questionnaire's form.
            item: if *purpose == Purpose::Picture { format!("{}.{labels}", route) } else { instance.clone() },
            levels: texts([
                ("leader", Some(route.to_string())),
                ("labels", (*purpose != Purpose::Example).then(|| labels.to_string())),
                ("task", task.map(|task| task.to_string())),
                ("n", task.map(|_| stimulus.instance.features.len().to_string())),
                (
                    "distribution",
                    task.map(|_| distribution.map_or(CUSTOM, |distribution| distribution.as_str()).to_owned()),
                ),
            ]),
            prompt: match task {
                Some(task) if showing.view.highlight == Highlight::Outline => {
                    strings.get(&format!("task_{task}_outline"))
                }
                Some(task) => strings.get(&format!("task_{task}")),
                None => strings.fill(
                    "picture",
                    &[("variant", &strings.fill("variant", &[("leader", &leader_words), ("labels", &label_words)]))],
                ),
            },
            caption: match purpose {
                Purpose::Example => leader_words,
                Purpose::Picture => strings.fill("variant", &[("leader", &leader_words), ("labels", &label_words)]),
                Purpose::Practice => label_words,
                Purpose::Trial | Purpose::Catch => String::new(),
            },
            options: candidates.iter().map(option).collect(),
            answer: task.map(|_| stimulus.target.to_string()),
            exposure_ms: None,
            time_limit_s: None,
            width_mm: task.and(showing.view.diameter_mm),
            step: None,
            columns: texts([
                ("instance", Some(instance.clone())),
                ("target", task.map(|_| stimulus.target.to_string())),
                ("mirrored", Some(u8::from(stimulus.mirrored).to_string())),
                ("leader_px", measures.as_ref().map(|measures| px(measures.leader_px))),
                ("arc_px", measures.as_ref().map(|measures| px(measures.arc_px))),
                ("start_distance_px", measures.as_ref().map(|measures| px(measures.start_to_answer_px))),
            ]),
            record: serde_json::value::to_raw_value(&self).ok(),
            shown: Shown::Drawing { svg: self.svg, width: showing.side_px(), height: showing.side_px() },
        }
    }
}

impl Item {
    /// The labeling behind an orbital item, for the researcher to inspect.
    pub fn labeling(&self) -> Option<Stimulus> {
        #[derive(Deserialize)]
        struct Record {
            stimulus: Stimulus,
        }
        serde_json::from_str::<Record>(self.record.as_ref()?.get()).ok().map(|record| record.stimulus)
    }
}
