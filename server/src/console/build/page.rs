//! Puts a page of forms together.

use super::draft::Draft;
use super::form::{Unsaved, entries, entry_heading, form};
use super::forms::Spot;
use super::frame::{self, Message};
use super::{design, material, rows, services};
use crate::console::access::Desk;
use crate::console::widgets::notice;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use axum::response::Response;

pub(super) fn named(page: &str) -> Result<Spot> {
    Spot::page(page).ok_or_else(|| Error::NotFound("There is no such page.".into()))
}

/// The form that the address names.
pub(super) fn spot(desk: &Desk) -> Result<Spot> {
    let entry = desk.query.get("list").zip(parsed::<u16>(&desk.query, "entry").ok());
    match entry.and_then(|(list, index)| Spot::entry(list, index.into())) {
        Some(spot) => Ok(spot),
        None => named(&parsed::<String>(&desk.path, "page")?),
    }
}

pub async fn show(desk: Desk) -> Result<Response> {
    let (spot, draft) = (spot(&desk)?, Draft::load(&desk).await?);
    let message = match desk.query.get("saved").map(String::as_str) {
        Some("table") => {
            Message::of(Ok("The table is now this trial set. Say what to ask, and check the way to respond.".into()))
        }
        Some(_) if draft.errors().is_empty() || draft.is_blank() => Message::of(Ok("Saved the draft.".into())),
        Some(_) => Message { parts: vec![notice("warning", "Saved the draft, with errors.")], ..Message::default() },
        None => Message::default(),
    };
    respond(&desk, &draft, spot, message, &Unsaved::default()).await
}

pub(super) async fn respond(
    desk: &Desk,
    draft: &Draft,
    spot: Spot,
    message: Message,
    unsaved: &Unsaved,
) -> Result<Response> {
    let (name, mut parts) = (spot.page.name, Vec::new());
    match (&draft.document, spot.entry) {
        _ if name == "files" => parts.extend([material::drop_zone(desk, name), material::files(desk, draft)]),
        (None, _) => parts
            .push(notice("warning", "The forms need a study.toml whose syntax is right. Mend it in the text editor.")),
        (Some(document), Some(entry)) => {
            parts.extend([entry_heading(desk, document, spot, entry), form(desk, draft, document, spot, unsaved)]);
        }
        (Some(document), None) => {
            let sheet = if name == "trials" { rows::open(desk, draft, document).await? } else { None };
            let (is_new, mut table) = match &sheet {
                Some(sheet) => (sheet.is_new(), Some(rows::view(desk, draft, document, sheet, unsaved))),
                None => (false, None),
            };
            if name == "trials" {
                parts.push(material::drop_zone(desk, name));
                parts.extend(table.take_if(|_| is_new));
            } else if name == "recruiting" {
                parts.push(services::view(desk, draft, unsaved));
            }
            let is_waiting = name == "trials" && draft.is_blank();
            for list in spot.page.lists.iter().filter(|list| !is_waiting && (!list.orbital || document.is_orbital())) {
                parts.push(entries(desk, draft, document, spot, list));
            }
            // An orbital design is mostly its own form.
            let at = if name == "design" { 0 } else { parts.len() };
            parts.insert(at, form(desk, draft, document, spot, unsaved));
            if name == "trials" || name == "design" {
                parts.extend(draft.checked().map(design::view));
            }
            parts.extend(table);
        }
    }
    Ok(frame::show(desk, draft, &format!("/build/{name}"), message, parts).await)
}
