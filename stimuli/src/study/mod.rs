//! Stimuli for a user study: pairs of proven optimal labelings with a fair target, and their SVG.
//!
//! ```
//! use orbital_stimuli::study::{Appearance, Request, Source, draw, make_pair};
//! use orbital_stimuli::{Distribution, Labels, Leader, Task};
//!
//! let request = Request {
//!     source: Source::Generated { n: 10, distribution: Distribution::Uo },
//!     labels: Labels::Nonuniform,
//!     seed: 1,
//!     mirrored: Some(Leader::Sl),
//!     target: None,
//!     appearance: Appearance::default(),
//! };
//! let pair = make_pair(&request)?;
//! let drawing = draw(&pair.or, Some(Task::Feature), &request.appearance);
//! assert_eq!(drawing.candidates.len(), 10);
//! # Ok::<(), orbital_stimuli::Error>(())
//! ```

mod appearance;
mod drawing;
mod example;
mod hit_area;
mod names;
mod pair;
mod target;

use serde::{Deserialize, Serialize};

pub use crate::Error;
pub use crate::draw::font::{FONT_FAMILY, FONT_WOFF2, standalone};
use crate::{
    Instance, Leader, Solution,
    draw::scene::{self, Item, Ring},
};
pub use appearance::Appearance;
pub use drawing::{Candidate, Drawing, draw};
pub use example::example;
pub use pair::{Pair, Request, Source, make_pair};

/// The most features in a stimulus. Beyond it, names no longer fit the narrowest labels.
pub const MAX_FEATURES: usize = 30;

/// A boundary 440 px across and labels 20 px high.
const RING: Ring = Ring { inner: 220.0, outer: 240.0 };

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

impl Stimulus {
    fn items(&self) -> Vec<Item> {
        scene::items(&self.instance, self.leader, &self.solution, RING)
    }
}
