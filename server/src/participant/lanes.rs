//! Pages and pictures wait in lanes of their own, and answers in none. So a crowd that arrives at
//! once, or loads a large study, takes longer itself but holds up no one who is answering.

use crate::error::Result;
use crate::http::App;
use crate::http::body::{self, MAX_FORM};
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;

/// Enough for their writes to share a sync.
pub const PAGES_AT_ONCE: usize = 32;
/// Fewer than the store has readers.
pub const PICTURES_AT_ONCE: usize = 2;

/// While answers are late, a request stands back for a pause, and then looks again.
const PAUSE: Duration = Duration::from_millis(20);
const MOST_PAUSES: usize = 10;

pub async fn in_lane(
    State((app, lane)): State<(App, Arc<Semaphore>)>,
    request: Request,
    next: Next,
) -> Result<Response> {
    // A turn begins when the request is whole and ends before the reply is sent, so a slow line holds none.
    let (parts, body) = request.into_parts();
    let body = body::read(&parts.headers, body, MAX_FORM).await?;
    let _turn = lane.acquire().await;
    for _ in 0..MOST_PAUSES {
        if !app.store.answers_are_late() {
            break;
        }
        tokio::time::sleep(PAUSE).await;
    }
    Ok(next.run(Request::from_parts(parts, body.into())).await)
}
