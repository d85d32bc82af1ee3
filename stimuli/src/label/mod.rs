//! Labelings beyond the paper's: ROR leaders, clearance, a free anchor, pages and steady labels.
//!
//! Every order comes from the one solver and passes its crossing test; the options only change what
//! a port costs and where the ring starts and ends. Tracks come last and have a test of their own.

mod clearance;
mod labeling;
pub(crate) mod pages;
mod request;
mod ring;
mod route;
mod search;
pub(crate) mod split;
mod steady;
mod tracks;

pub use labeling::Labeling;
pub use pages::{Page, label_pages};
pub use request::{LabelRequest, Previous};
pub use ring::label;
pub use route::Route;
