//! The text editor of a study's definition.

use super::access::{Desk, Posted};
use super::build::diff;
use super::build::draft::{self, Draft};
use super::build::frame::{self, Message};
use super::editor_view::view;
use super::widgets::card;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use axum::response::Response;
use orbital_app::definition::{Files, MAIN_FILE, is_safe_path};

/// Tells whether a file is still the one that was opened.
fn stamp(files: &Files, path: &str) -> String {
    files.sources.get(path).map(|content| (path.to_owned(), content.clone())).into_iter().collect::<Files>().hash()
}

/// `shown` may hold text that is not in `stored`.
async fn respond(desk: &Desk, shown: &Draft, stored: &Files, open: &str, message: Message) -> Response {
    let editor = view(desk, shown, open, &stamp(stored, open), shown.files != *stored);
    frame::show(desk, shown, "/definition", message, vec![editor]).await
}

pub async fn show(desk: Desk) -> Result<Response> {
    let draft = Draft::load(&desk).await?;
    let open = desk.query.get("file").filter(|path| draft.files.sources.contains_key(*path));
    Ok(respond(&desk, &draft, &draft.files, open.map_or(MAIN_FILE, String::as_str), Message::default()).await)
}

/// Saves the open file even if it has errors, then publishes or removes it if asked.
pub async fn save(mut desk: Desk, Posted(form): Posted) -> Result<Response> {
    let path: String = parsed(&form, "file")?;
    if !is_safe_path(&path) {
        let advice = format!("“{path}” is not a usable file name. Leave out \"*:<>?| and a dot at the start.");
        return Err(Error::Invalid(advice));
    }
    let Draft { files: stored, seen, .. } = Draft::load(&desk).await?;
    let (mut files, action) = (stored.clone(), form.get("action").map_or("save", String::as_str));
    if action == "remove" && path != MAIN_FILE {
        files.sources.remove(&path);
    } else if let Some(content) = form.get("content") {
        files.sources.insert(path.clone(), content.replace("\r\n", "\n").into_bytes());
    }
    let (open, now) =
        (if files.sources.contains_key(&path) { path.as_str() } else { MAIN_FILE }, stamp(&stored, &path));
    let refusal = if form.get("stamp").is_some_and(|opened| *opened != now) && stamp(&files, &path) != now {
        let words = "Not saved: this file has changed since you opened it. Your text is below; saving again replaces the other change.";
        let mut message = Message::conflict(&desk, &form, words).await?;
        message.parts.push(card("What saving again would change", vec![diff::view(&diff::between(&stored, &files))]));
        Some(message)
    } else {
        draft::save(&desk, &stored, &files).await.err().map(|error| Message::of(Err(error)))
    };
    if let Some(message) = refusal {
        return Ok(respond(&desk, &Draft::of(&desk, files, seen).await?, &stored, open, message).await);
    }
    let outcome = match action {
        "publish" => Draft::load(&desk).await?.publish(&desk).await,
        _ => Ok("Saved the draft.".to_owned()),
    };
    desk.study = desk.app.store.find_study(&desk.study.slug).await?.unwrap_or(desk.study.clone());
    let draft = Draft::load(&desk).await?;
    Ok(respond(&desk, &draft, &draft.files, open, Message::of(outcome)).await)
}

pub async fn discard(desk: Desk, _: Posted) -> Result<Response> {
    let store = &desk.app.store;
    let published = store.version_files(store.newest_version(&desk.study).await?.id).await?;
    draft::save(&desk, &store.draft(&desk.study).await?, &published).await?;
    store.save_draft(&desk.study, &Files::default()).await?;
    Ok(desk.go("/definition"))
}
