//! A labeling with its target, and the way in which it is shown.

use serde::{Deserialize, Serialize};

use super::{
    Appearance, View,
    sizes::{RING_PX, Sizes},
};
use crate::{
    Instance, Labeling, Leader, Solution, Task,
    draw::{
        scene::{self, Item, Ring, Slot},
        setting::Setting,
        text,
        wrap::Name,
    },
};

/// One labeling as a participant sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stimulus {
    /// The features as shown, so already mirrored if `mirrored` is set.
    pub instance: Instance,
    /// The shape of the leaders.
    pub leader: Leader,
    /// Whether `instance` is the mirror image of its source.
    pub mirrored: bool,
    /// A proven optimum of `instance`.
    pub solution: Solution,
    /// The index of the feature that is given or asked for.
    pub target: usize,
}

/// A stimulus in one view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Showing {
    /// With ROR leaders, this is the proven OR optimum whose order and ports they keep.
    pub stimulus: Stimulus,
    /// How it is shown.
    pub view: View,
    /// For ROR leaders, the radius of each feature's arc.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracks: Vec<f64>,
    /// `None` for the paper's ring, with text as the appearance has it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) fitted: Option<Fitted>,
}

/// The sizes to which the names were fitted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Fitted {
    font_px: f64,
    ring_px: f64,
}

/// What may make a trial hard, in the pixels of its SVG, whose boundary is 440 across.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measures {
    /// The length of the target's leader.
    pub leader_px: f64,
    /// The part of it that is an arc; zero for a straight leader.
    pub arc_px: f64,
    /// From the centre, where the Start button is, to the answer: a feature, or the middle of a label.
    pub start_to_answer_px: f64,
}

impl From<Stimulus> for Showing {
    /// Shown as in the paper.
    fn from(stimulus: Stimulus) -> Self {
        Self { view: View::new(stimulus.leader, stimulus.mirrored), stimulus, tracks: Vec::new(), fitted: None }
    }
}

impl Showing {
    /// The measures of the target in a task. They are NaN if the target is no labeled feature.
    pub fn measures(&self, task: Task) -> Measures {
        let items = self.items();
        let of_target = |measure: &dyn Fn(&Item) -> f64| items.get(self.stimulus.target).map_or(f64::NAN, measure);
        Measures {
            leader_px: of_target(&Item::leader_length),
            arc_px: of_target(&Item::arc_length),
            start_to_answer_px: of_target(&|item| match task {
                Task::Feature => self.setting(&Appearance::default()).ring.middle(),
                Task::Label => item.feature.radius(),
            }),
        }
    }

    pub(super) fn items(&self) -> Vec<Item> {
        let mut labeling = Labeling::new(self.stimulus.leader, self.stimulus.solution.clone());
        (labeling.route, labeling.tracks) = (self.view.route, self.tracks.clone());
        scene::items(&self.stimulus.instance, &labeling)
    }

    pub(super) fn slots(&self) -> Vec<Slot> {
        self.items().iter().map(|item| item.slot).collect()
    }

    pub(super) fn names(&self) -> Vec<Name> {
        self.stimulus.instance.features.iter().map(|feature| Name::new(text::tidy(&feature.name))).collect()
    }

    pub(super) fn setting(&self, appearance: &Appearance) -> Setting {
        let wanted = Sizes::of(&self.view, appearance).setting;
        self.fitted.map_or(wanted, |Fitted { font_px, ring_px }| Setting { font_px, ring: Ring::of(ring_px), ..wanted })
    }

    /// The width and height of the picture, in the pixels of its SVG.
    pub fn side_px(&self) -> f64 {
        2.0 * self.setting(&Appearance::default()).ring.outer
    }

    /// Sets the text at this size.
    pub(super) fn fit(&mut self, font_px: f64, appearance: &Appearance) {
        let ring_px = Sizes::of(&self.view, appearance).setting.ring.thickness();
        let plain = Fitted { font_px: appearance.font_px(), ring_px: RING_PX };
        self.fitted = Some(Fitted { font_px, ring_px }).filter(|&fitted| fitted != plain);
    }
}
