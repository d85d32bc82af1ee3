//! What every part of a definition is read with: its files, its TOML tables and its problems.

pub(crate) mod files;
pub(crate) mod places;
pub(crate) mod problem;
pub(crate) mod table;
pub(crate) mod template;
