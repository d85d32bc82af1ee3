//! Saving a form, and moving or removing an entry of a list.

use super::document::Document;
use super::draft::{self, Draft};
use super::form::{Unsaved, has_error};
use super::forms::{Input, List, Spot};
use super::frame::Message;
use super::values::{same, stored, typed, write};
use super::{page, placing};
use crate::console::access::{Desk, Posted};
use crate::error::{Error, Result};
use crate::http::body::parsed;
use axum::response::Response;
use orbital_app::definition::Files;
use orbital_app::questionnaire::Fields;

/// Where the entry of this name is now.
fn find(document: &Document, list: &List, index: usize, name: &str) -> Option<usize> {
    let names = document.column(list.key, list.name_key());
    if names.get(index).is_some_and(|now| now == name) { Some(index) } else { names.iter().position(|now| now == name) }
}

/// Writes the fields that were changed, and removes those that no longer apply.
fn changed(draft: &Draft, spot: Spot, sent: &Fields, unsaved: &Unsaved) -> Result<Files> {
    let (mut files, mut document) = draft.editable()?;
    if let Some((list, _)) = spot.entry.filter(|_| !document.has(&spot.path(""))) {
        document.add_entry(list.key)?;
    }
    for field in spot.fields(document.is_orbital()) {
        match unsaved.values.get(field.key) {
            _ if !sent.contains_key(field.key) => {}
            // Only a change of what it depends on removes it: that may be a colleague's by now.
            _ if !field.applies(sent) => {
                let changed = |key| unsaved.values.contains_key(key) || stored_is(draft, spot, key, sent);
                let outdated = field.when.is_some_and(|(key, _)| changed(key));
                if outdated {
                    document.unset(&spot.path(field.key))?;
                }
            }
            Some(value) => write(&mut files, &mut document, spot, field, value)?,
            None => {}
        }
    }
    document.put(&mut files);
    Ok(files)
}

fn stored_is(draft: &Draft, spot: Spot, key: &str, sent: &Fields) -> bool {
    let now = draft.document.as_ref().map(|document| document.text(&spot.path(key)));
    now.zip(sent.get(key)).is_some_and(|(now, sent)| now.eq_ignore_ascii_case(sent))
}

pub async fn settings(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let (mut spot, draft) = (page::spot(&desk)?, Draft::load(&desk).await?);
    let stale = |_| Error::Invalid("This form is not as it was served. Please load it again.".into());
    let mut was: Fields = serde_json::from_str(&parsed::<String>(&form, "was")?).map_err(stale)?;
    let (_, document) = draft.editable()?;
    let mut is_gone = false;
    if let Some((list, index)) = spot.entry {
        let name = was.get(list.name_key()).filter(|_| !form.contains_key("new"));
        let found = name.and_then(|name| find(&document, list, index, name));
        is_gone = name.is_some() && found.is_none();
        spot.entry = Some((list, found.unwrap_or(document.column(list.key, "").len())));
    }
    let (mut sent, mut unsaved) = (Fields::new(), Unsaved::default());
    for field in spot.fields(document.is_orbital()) {
        let Some(before) = was.remove(field.key) else { continue };
        let (value, now) = (typed(&form, field), stored(&draft.files, &document, spot, field));
        if (is_gone || !same(field, &value, &before)) && !same(field, &value, &now) {
            if !is_gone && !same(field, &now, &before) {
                let theirs = match field.input {
                    Input::Prose => "This text has been changed meanwhile, as shown above.".to_owned(),
                    _ => format!("Meanwhile this has become “{}”.", now.replace('\n', ", ")),
                };
                unsaved.errors.insert(field.key.to_owned(), theirs);
            }
            unsaved.values.insert(field.key.to_owned(), value.clone());
        }
        sent.insert(field.key.to_owned(), value);
    }
    if is_gone || !unsaved.errors.is_empty() {
        let words = match is_gone {
            true => "Not saved: this has been removed or renamed since you opened it. Saving again adds it anew.",
            false => {
                "Not saved: the same setting has been changed since you opened this form. Your input is below; saving again replaces the other change."
            }
        };
        return page::respond(&desk, &draft, spot, Message::conflict(&desk, &form, words).await?, &unsaved).await;
    }
    let saved = async {
        let files = placing::gathered(changed(&draft, spot, &sent, &unsaved)?).await?;
        draft::save(&desk, &draft.files, &files).await?;
        Draft::of(&desk, files, draft.seen).await
    };
    match saved.await {
        Ok(saved) if has_error(&saved, spot) => Ok(desk.go(&format!("{}saved", spot.route()))),
        Ok(_) => Ok(desk.go(&format!("/build/{}?saved", spot.page.name))),
        Err(error) => page::respond(&desk, &draft, spot, Message::of(Err(error)), &unsaved).await,
    }
}

pub async fn entries(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let spot = Spot::entry(&parsed::<String>(&form, "list")?, parsed(&form, "entry")?);
    let Some(Spot { page, entry: Some((list, index)) }) = spot else {
        return Err(Error::Invalid("There is no such list.".into()));
    };
    let draft = Draft::load(&desk).await?;
    let (mut files, mut document) = draft.editable()?;
    match (find(&document, list, index, &parsed::<String>(&form, "name")?), parsed::<String>(&form, "do")?.as_str()) {
        (Some(index), "remove") => document.remove_entry(list.key, index)?,
        (Some(now), "up") if now == index && index > 0 => document.move_up(list.key, index)?,
        // A second press, or a colleague, has done it already.
        _ => {}
    }
    document.put(&mut files);
    draft::save(&desk, &draft.files, &files).await?;
    Ok(desk.go(&format!("/build/{}?saved", page.name)))
}
