//! Solves and draws orbital boundary labelings.
//!
//! Point features lie in a disk, their labels fill a ring around it, and a leader joins each
//! feature to the port in the middle of its label. A labeling is an order of the labels in which
//! no two leaders meet; the best one has the least total leader length. The problem is that of
//! Wallinger, Bonerath, Terziadis, Wulms and Nöllenburg, *Clarity and Computational Efficiency of
//! Orbital Boundary Labeling*, called "the paper" here.
//!
//! ```
//! use orbital_stimuli::{Distribution, Labels, Leader, Options, Status, generate, solve};
//!
//! let instance = generate(12, Distribution::O, Labels::Nonuniform, 7)?;
//! let solution = solve(&instance, Leader::Or, &Options::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.order.len(), 12);
//! # Ok::<(), orbital_stimuli::Error>(())
//! ```

#![warn(missing_docs)]

mod background;
mod draw;
mod error;
mod generate;
mod instance;
mod kinds;
mod label;
mod model;
mod problem;
mod read;
mod solution;
mod solve;
pub mod study;
mod viewer;

pub use background::Background;
pub use draw::figure::{Figure, figure, figure_series, figure_with};
pub use draw::options::{FigureOptions, Orientation, PageNumber};
pub use draw::theme::Theme;
pub use error::Error;
pub use generate::generate;
pub use instance::{Feature, Instance};
pub use kinds::{Distribution, Labels, Leader, Method, Status, Task};
pub use label::{LabelRequest, Labeling, Page, Previous, Route, label, label_pages};
pub use model::{ModelOptions, model};
pub use read::{
    MAX_FILE_BYTES, Map, Naming, Points, ReadOptions, read_background, read_map, read_points, read_points_with,
};
pub use solution::{Perturbation, Solution};
pub use solve::{Options, solve, working_anchor};
pub use viewer::{Viewer, viewer};
