//! The versions that an export spans. It has a column for whatever any of them has.

use crate::store::Version;
use orbital_app::set::Factor;
use std::collections::BTreeMap;
use std::sync::Arc;

/// By id, so oldest first.
pub type Versions = BTreeMap<i64, Arc<Version>>;

/// The names of the wanted factors, each once.
pub fn factors(versions: &Versions, wanted: fn(&Factor) -> bool) -> Vec<String> {
    let mut names = Vec::new();
    for factor in versions.values().flat_map(|version| &version.definition().factors).filter(|factor| wanted(factor)) {
        names.extend((!names.contains(&factor.name)).then(|| factor.name.clone()));
    }
    names
}
