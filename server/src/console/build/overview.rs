//! The first page for building: the checklist and the design, and publishing.

use super::draft::Draft;
use super::frame::{self, Message};
use super::{checklist, design};
use crate::console::access::{Desk, Posted};
use crate::error::Result;
use axum::response::Response;

async fn respond(desk: &Desk, message: Message) -> Result<Response> {
    let draft = Draft::load(desk).await?;
    let mut parts = vec![checklist::whole(desk, &draft).await?];
    parts.extend(draft.checked().map(design::view));
    Ok(frame::show(desk, &draft, "/build", message, parts).await)
}

pub async fn show(desk: Desk) -> Result<Response> {
    respond(&desk, Message::default()).await
}

pub async fn publish(mut desk: Desk, _: Posted) -> Result<Response> {
    let outcome = Draft::load(&desk).await?.publish(&desk).await;
    desk.study = desk.app.store.find_study(&desk.study.slug).await?.unwrap_or(desk.study.clone());
    respond(&desk, Message::of(outcome)).await
}
