//! Limits on a search's work, time and memory.

use std::time::{Duration, Instant};

/// Steps between two looks at the clock.
const CLOCK_INTERVAL: u64 = 20_000;

/// A search ran into a limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted;

/// What a search may still use. A step is roughly one feature looked at, a few nanoseconds; a
/// limit on steps ends a search at the same point on every machine.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    used: u64,
    steps: u64,
    next_look: u64,
    deadline: Option<Instant>,
    /// The bytes that a search's tables may take.
    pub memory: usize,
}

impl Budget {
    pub fn new(steps: u64, time: Option<Duration>, memory: usize) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self { used: 0, steps, next_look: 0, deadline, memory }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.used += steps as u64;
        if self.used >= self.next_look {
            self.next_look = self.used + CLOCK_INTERVAL;
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.steps = 0;
            }
        }
        if self.used > self.steps { Err(Exhausted) } else { Ok(()) }
    }
}
