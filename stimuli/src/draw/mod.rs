//! The parts from which stimuli and figures are drawn.

pub(crate) mod figure;
pub(crate) mod font;
pub(crate) mod lettering;
pub(crate) mod markup;
pub(crate) mod scene;
pub(crate) mod text;
mod wrap;
