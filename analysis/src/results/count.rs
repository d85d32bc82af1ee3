//! Counts of values.

use serde::Serialize;

/// How many there are of one kind.
#[derive(Debug, Serialize)]
pub struct Count<K> {
    pub value: K,
    pub count: usize,
}

/// Counts of the `expected` values in their order, even if zero, then of the others in theirs.
pub fn tally<K: Ord>(expected: impl IntoIterator<Item = K>, values: impl IntoIterator<Item = K>) -> Vec<Count<K>> {
    let mut counts = std::collections::BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    let mut tally: Vec<_> =
        expected.into_iter().map(|value| Count { count: counts.remove(&value).unwrap_or(0), value }).collect();
    tally.extend(counts.into_iter().map(|(value, count)| Count { value, count }));
    tally
}
