//! What all handlers share. It imports none of them.

pub mod assets;
pub mod body;
pub mod pictures;
pub mod render;
pub mod side_door;
pub mod site;
pub mod throttle;

pub use side_door::SIMULATION_PORT;

use crate::clock::MINUTE;
use crate::error::Result;
use crate::store::Store;
use std::sync::Arc;
use tokio::sync::Semaphore;

/// For each study, from all addresses together.
const NEW_RUNS_A_MINUTE: u32 = 1_000;
const SIGN_IN_TRIES: u32 = 10;
pub const SIGN_IN_MINUTES: i64 = 15;

pub type App = Arc<Shared>;

pub struct Shared {
    pub store: Arc<Store>,
    pub site: site::Site,
    pub side_door: side_door::SideDoor,
    pub new_runs: throttle::Throttle,
    pub sign_ins: throttle::Throttle,
    /// Exports, reports and stimulus generation take turns, so that they leave participants a core.
    pub heavy_work: Arc<Semaphore>,
    /// Password hashes take turns too: each needs 19 MB.
    pub hashing: Arc<Semaphore>,
}

impl Shared {
    pub fn new(store: Arc<Store>, site: site::Site, side_door: side_door::SideDoor) -> App {
        Arc::new(Self {
            store,
            site,
            side_door,
            new_runs: throttle::Throttle::new(NEW_RUNS_A_MINUTE, MINUTE),
            sign_ins: throttle::Throttle::new(SIGN_IN_TRIES, SIGN_IN_MINUTES * MINUTE),
            heavy_work: Arc::new(Semaphore::new(1)),
            hashing: Arc::new(Semaphore::new(1)),
        })
    }
}

/// Runs blocking work off the threads that serve requests, once it has its turn.
pub async fn in_turn<T: Send + 'static>(
    turns: &Arc<Semaphore>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let turn = turns.clone().acquire_owned().await;
    tokio::task::spawn_blocking(move || {
        let _turn = turn;
        work()
    })
    .await?
}
