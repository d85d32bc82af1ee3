//! The parts from which stimuli and figures are drawn.

pub(crate) mod caption;
pub(crate) mod figure;
pub(crate) mod font;
mod legend;
pub(crate) mod lettering;
mod line;
pub(crate) mod markup;
pub(crate) mod options;
mod pager;
pub(crate) mod scene;
mod script;
pub(crate) mod setting;
pub(crate) mod text;
pub(crate) mod theme;
pub(crate) mod wrap;
