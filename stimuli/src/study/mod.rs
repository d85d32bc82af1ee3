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
//!
//! [`make_all`] makes all the instances of a study together, and shows each in any number of views.

mod appearance;
mod drawing;
mod example;
mod generated;
mod hit_area;
mod names;
mod own;
mod pair;
mod plan;
mod recipe;
mod showing;
mod sizes;
mod solved;
mod target;
mod view;

pub use crate::Error;
pub use crate::draw::font::{FONT_FAMILY, FONT_WOFF2, standalone};
pub use appearance::Appearance;
pub use drawing::{Candidate, Drawing, draw};
pub use example::example;
pub use pair::{Pair, Request, make_pair};
pub use plan::make_all;
pub use recipe::{MAX_FEATURES, Made, Recipe, Source};
pub use showing::{Measures, Showing, Stimulus};
pub use view::{Highlight, View};
