//! Leniency that the parts of `study.json` share.

use serde::{Deserialize, Deserializer};

pub fn null_as_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(json: D) -> Result<T, D::Error> {
    Option::deserialize(json).map(Option::unwrap_or_default)
}

/// Fails with the first rule that does not hold.
pub fn require<const N: usize>(rules: [(bool, &str); N]) -> Result<(), String> {
    rules.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err((*rule).to_owned()))
}
