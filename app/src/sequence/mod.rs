//! Which items one participant meets, and in which order.

mod deal;
mod place;
pub mod staircase;
#[cfg(test)]
mod tests;
mod timing;

pub use deal::{Blocks, Sequence, deal};
pub use place::{Held, Place};
pub use timing::Timing;
