//! What a running server does unasked.

use crate::clock;
use crate::store::Store;
use std::time::Duration;

const SCRUB_PAUSE: Duration = Duration::from_secs(30);
const LONGEST_SCRUB_PAUSE: Duration = Duration::from_secs(1_800);

/// Never ends.
pub async fn run(store: &Store) {
    tokio::join!(keep_digests(store), scrub_when_quiet(store));
}

async fn keep_digests(store: &Store) {
    loop {
        // A list that is asked for meets the same error, and reports it.
        let _ = store.refresh_digests(clock::now()).await;
        tokio::time::sleep(Duration::from_secs(5)).await;
    }
}

/// Rewriting a large database holds writers up, so it waits for five minutes without participants.
/// A try that fails fills the disk for a moment, so the pauses then grow.
async fn scrub_when_quiet(store: &Store) {
    let mut pause = SCRUB_PAUSE;
    loop {
        let quiet = store.is_quiet(clock::now() - 5 * clock::MINUTE).await.unwrap_or(false);
        pause = if store.scrub(quiet).await { SCRUB_PAUSE } else { LONGEST_SCRUB_PAUSE.min(2 * pause) };
        tokio::time::sleep(pause).await;
    }
}
