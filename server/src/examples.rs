//! The studies to start from: the paper's, and each folder of `examples/`.

use orbital_app::definition::{Files, MAIN_FILE};
use std::collections::BTreeMap;

pub const PAPER: &str = "orbital";

/// By path, the first part of which is the example's name.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

pub fn names() -> impl Iterator<Item = &'static str> {
    [PAPER].into_iter().chain(
        FILES
            .iter()
            .filter_map(|(path, _)| path.split_once('/').filter(|(_, rest)| *rest == MAIN_FILE).map(|(name, _)| name)),
    )
}

/// A study with nothing in it yet, for one's own pictures.
pub fn blank() -> Files {
    let source = include_bytes!("blank.toml").to_vec();
    Files::from_iter([(MAIN_FILE.to_owned(), source)]).with_own_defaults()
}

/// All files of an example by path, its pictures too.
pub fn files(name: &str) -> BTreeMap<String, Vec<u8>> {
    if name == PAPER {
        return Files::default_study().sources;
    }
    let own = FILES
        .iter()
        .filter_map(|(path, content)| Some((path.strip_prefix(name)?.strip_prefix('/')?.to_owned(), content.to_vec())));
    own.collect::<Files>().with_own_defaults().sources
}
