//! The loopback port through which simulated participants come, and the rehearsals that use it.

use crate::secret::Secret;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The header in which a refusal names the port.
pub const SIMULATION_PORT: &str = "orbital-simulation-port";

pub struct SideDoor {
    pub port: u16,
    /// Whether other programs on this machine may use it.
    pub open: bool,
    /// The console's rehearsals come below this path, which no one else knows.
    pub private_path: String,
    rehearsals: Mutex<HashMap<i64, Rehearsal>>,
}

#[derive(Clone)]
pub struct Rehearsal {
    pub done: u32,
    pub all: u32,
    /// Once it is over: how many found the study full, or what went wrong.
    pub end: Option<Result<usize, String>>,
}

impl SideDoor {
    pub fn new(port: u16, open: bool) -> Self {
        Self { port, open, private_path: format!("/{}", Secret::random().reveal()), rehearsals: Mutex::default() }
    }

    /// The address of a route for this process's own simulations.
    pub fn url(&self, route: &str) -> String {
        format!("http://127.0.0.1:{}{}{route}", self.port, self.private_path)
    }

    /// Each study's latest, by its id.
    pub fn rehearsals(&self) -> MutexGuard<'_, HashMap<i64, Rehearsal>> {
        self.rehearsals.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
