//! What a participant's browser loads ahead of the trials: the drawings in one bundle, and files one by one.

use super::visitor::Visitor;
use crate::error::{Error, Result};
use crate::http::body::{Segments, parsed};
use crate::http::{assets, pictures};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::prelude::{BASE64_STANDARD, Engine};
use orbital_app::item::{Item, Levels, Purpose, Shown, describe};
use orbital_app::seed::derive_seed;
use serde_json::json;
use std::sync::PoisonError;

fn bundle(items: &[Item], group: &Levels) -> axum::body::Bytes {
    let drawings = items.iter().map(|item| match &item.shown {
        Shown::Drawing { svg, .. }
            if item.suits(group) && !matches!(item.purpose, Purpose::Example | Purpose::Picture) =>
        {
            Some(svg)
        }
        _ => None,
    });
    let font = BASE64_STANDARD.encode(orbital_stimuli::study::FONT_WOFF2);
    assets::gzip(json!({ "font": font, "stimuli": drawings.collect::<Vec<_>>() }).to_string().as_bytes())
}

/// The font, and by stimulus number the drawing of each of the group's trials.
pub async fn drawings(visitor: Visitor, headers: HeaderMap) -> Result<Response> {
    let (version, group) = (visitor.version.clone(), visitor.run()?.levels.clone());
    let tag =
        format!("W/\"{}-{}-{:x}\"", version.hash, version.software, derive_seed(version.id as u64, &describe(&group)));
    let caching = [(header::ETAG, tag.clone()), (header::CACHE_CONTROL, "private, no-cache".to_owned())];
    if headers.get(header::IF_NONE_MATCH).is_some_and(|known| *known == tag) {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    // Whoever finds the bundle being made waits for it off the threads that serve requests.
    let gzipped = tokio::task::spawn_blocking(move || {
        let mut bundles = version.bundles.lock().unwrap_or_else(PoisonError::into_inner);
        bundles.entry(group).or_insert_with_key(|group| bundle(&version.materials.items, group)).clone()
    });
    Ok((caching, assets::send_gzipped(&headers, "application/json", gzipped.await?)?).into_response())
}

/// A text's picture is for anyone, since the consent may show it. A trial's takes a run.
pub async fn picture(visitor: Visitor, Segments(path): Segments, request: HeaderMap) -> Result<Response> {
    let hash: String = parsed(&path, "hash")?;
    if !visitor.definition().texts.pictures.values().any(|shown| *shown == hash) {
        visitor.run()?;
        if !visitor.materials().shows(&hash) {
            return Err(Error::NotFound("This study has no such picture.".into()));
        }
    }
    pictures::send(&visitor.app.store, &hash, &request).await
}
