//! Counts attempts by key in fixed windows. No key is an address: a classroom may share one.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// Bounds the memory that made-up keys can take.
const MAX_KEYS: usize = 100_000;

pub struct Throttle {
    limit: u32,
    window_ms: i64,
    /// When each key's window began, and its attempts since.
    counts: Mutex<HashMap<String, (i64, u32)>>,
}

impl Throttle {
    pub fn new(limit: u32, window_ms: i64) -> Self {
        Self { limit, window_ms, counts: Mutex::default() }
    }

    /// Counts an attempt, and says whether it is within the limit.
    pub fn allows(&self, key: &str, now: i64) -> bool {
        let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        if counts.len() >= MAX_KEYS {
            counts.retain(|_, (began, _)| now - *began < self.window_ms);
            if counts.len() >= MAX_KEYS && !counts.contains_key(key) {
                return false;
            }
        }
        let (began, count) = counts.entry(key.to_owned()).or_insert((now, 0));
        if now - *began >= self.window_ms {
            (*began, *count) = (now, 0);
        }
        *count = count.saturating_add(1);
        *count <= self.limit
    }

    pub fn forget(&self, key: &str) {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner).remove(key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_gets_its_limit_in_each_window() {
        let throttle = Throttle::new(2, 100);
        let tries = [("a", 0), ("a", 1), ("a", 99), ("b", 99), ("a", 100)];
        assert_eq!(tries.map(|(key, now)| throttle.allows(key, now)), [true, true, false, true, true]);
    }
}
