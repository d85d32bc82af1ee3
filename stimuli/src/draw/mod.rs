//! The parts from which stimuli and figures are drawn.

pub(crate) mod font;
pub(crate) mod markup;
pub(crate) mod scene;
pub(crate) mod text;
