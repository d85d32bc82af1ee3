//! Viewing, comparing and restoring versions, and the latest changes to the draft.

use super::diff;
use super::draft::{self, Draft};
use super::frame::{self, Message};
use super::parts::{chooser, counted, folded};
use crate::console::access::{Desk, Posted};
use crate::console::widgets::{button, card, hidden, hint, link, row, table, text, time};
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::store::Published;
use axum::response::Response;
use orbital_app::definition::{Files, MAIN_FILE};
use orbital_app::markup::*;

const DRAFT: &str = "draft";
/// Of a file that is viewed. The export has it whole.
const MOST_LINES: usize = 1_000;

async fn version_files(desk: &Desk, versions: &[Published], number: &str) -> Result<Files> {
    let version = versions.iter().find(|version| version.number.to_string() == number);
    desk.app
        .store
        .version_files(version.ok_or_else(|| Error::NotFound("This study has no such version.".into()))?.id)
        .await
}

fn name(state: &str) -> String {
    if state == DRAFT { "the draft".to_owned() } else { format!("version {state}") }
}

pub async fn show(desk: Desk) -> Result<Response> {
    respond(&desk, Message::default()).await
}

async fn respond(desk: &Desk, message: Message) -> Result<Response> {
    let (store, draft) = (&desk.app.store, Draft::load(desk).await?);
    let (versions, publishers) = (store.versions(&desk.study).await?, store.publishers(&desk.study).await?);
    let rows = versions.iter().rev().map(|Published { number, hash, published_at, .. }| {
        let action = |query: String, label: &str| link(desk.url(&format!("/versions?{query}")), label);
        let mut actions = vec![action(format!("view={number}"), "View")];
        actions.extend((*number > 1).then(|| action(format!("from={}&to={number}", number - 1), "What changed")));
        actions.extend(
            desk.may_post("/versions").is_ok().then(|| action(format!("from={DRAFT}&to={number}"), "Restore…")),
        );
        let who = publishers.get(number).cloned().unwrap_or_default();
        vec![text(number), time(*published_at), text(who), text(&hash[..12]), row(actions)]
    });
    let list = table(&["Version", "Published", "By", "Hash", "Actions"], rows, "None yet.");
    let about = hint("A version never changes. Newcomers get the newest; everyone stays on the one they consented to.");
    let mut parts = vec![card("Published versions", vec![list, about])];
    if let Some(number) = desk.query.get("view") {
        let files = version_files(desk, &versions, number).await?;
        parts.push(contents(desk, number, &files));
    } else if !versions.is_empty() {
        parts.push(comparison(desk, &draft, &versions).await?);
    }
    let changes = store.draft_changes(&desk.study, 0, 30).await?;
    parts.extend(
        (!changes.is_empty()).then(|| card("The latest changes to the draft", vec![diff::changes(&changes, false)])),
    );
    Ok(frame::show(desk, &draft, "/versions", message, parts).await)
}

fn contents(desk: &Desk, number: &str, files: &Files) -> Markup {
    let mut paths: Vec<&String> = files.sources.keys().collect();
    paths.sort_by_key(|path| *path != MAIN_FILE);
    let each = paths.into_iter().map(|path| {
        let content = match files.text(path) {
            Ok(content) => {
                let more = (content.lines().count() > MOST_LINES)
                    .then(|| hint(format!("These are its first {MOST_LINES} lines.")));
                let shown: String = content.split_inclusive('\n').take(MOST_LINES).collect();
                view! { <div class="diff">{shown}</div>{more} }.markup()
            }
            Err(_) => hint("This file is not text."),
        };
        folded(path.as_str(), path == MAIN_FILE, vec![content])
    });
    let stimuli = link(desk.url(&format!("/stimuli?version={number}")), "See its stimuli");
    let pictures = text(format!(
        "It has {} and {}.",
        counted(files.sources.len(), "file"),
        counted(files.pictures.len(), "picture")
    ));
    [card(&format!("Version {number}"), vec![row(vec![pictures, stimuli])])]
        .into_iter()
        .chain(each)
        .collect::<Vec<_>>()
        .markup()
}

/// Unless the address says otherwise, from the newest version to the draft.
async fn comparison(desk: &Desk, draft: &Draft, versions: &[Published]) -> Result<Markup> {
    let from = desk.query.get("from").cloned().unwrap_or(versions.len().to_string());
    let to = desk.query.get("to").cloned().unwrap_or(DRAFT.to_owned());
    let old = if from == DRAFT { draft.files.clone() } else { version_files(desk, versions, &from).await? };
    let new = if to == DRAFT { draft.files.clone() } else { version_files(desk, versions, &to).await? };
    let differences = tokio::task::spawn_blocking(move || diff::between(&old, &new)).await?;
    let states = [DRAFT.to_owned()].into_iter().chain(versions.iter().rev().map(|version| version.number.to_string()));
    let states: Vec<(String, String)> = states.map(|state| (state.clone(), name(&state))).collect();
    let controls =
        vec![chooser("From", "from", states.clone(), &from), chooser("To", "to", states, &to), button("Compare", "")];
    let mut parts = vec![
        view! { <form class="row" action=desk.url("/versions")>{controls}</form> }.markup(),
        diff::view(&differences),
    ];
    if from == DRAFT && !differences.is_empty() && desk.may_post("/versions").is_ok() {
        let fixed = [hidden("version", &to), hidden("seen", draft.seen)];
        let press = button(format!("Restore version {to} as the draft"), "danger");
        parts.push(hint(
            "Restoring makes these changes to the draft. Participants get them once you publish it, as a new version.",
        ));
        parts.push(desk.post("/versions", fixed.into_iter().chain([press]).collect()));
    }
    Ok(card(&format!("From {} to {}", name(&from), name(&to)), parts))
}

pub async fn restore(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let (store, number) = (&desk.app.store, parsed::<String>(&form, "version")?);
    let files = version_files(&desk, &store.versions(&desk.study).await?, &number).await?;
    let draft = Draft::load(&desk).await?;
    if draft.files != files {
        if parsed::<i64>(&form, "seen")? != draft.seen {
            let words = "Nothing was restored: the draft has changed since you compared it.";
            return respond(&desk, Message::conflict(&desk, &form, words).await?).await;
        }
        draft::save(&desk, &draft.files, &files).await?;
        desk.audit(&format!("Restored version {number} as the draft")).await?;
    }
    respond(&desk, Message::of(Ok(format!("The draft is now as version {number} was.")))).await
}
