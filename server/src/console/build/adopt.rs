//! Makes a table a trial set, with the factors and headings that the researcher has chosen.

use super::columns::{Columns, Meaning};
use super::document::Document;
use super::draft::{self, Draft};
use super::form::Unsaved;
use super::forms::Spot;
use super::frame::Message;
use super::values::{free_path, list};
use super::{page, placing, rows};
use crate::console::access::{Desk, Posted};
use crate::error::{Error, Result};
use crate::http::body::parsed;
use axum::response::Response;
use orbital_app::definition::{Files, column_key, file_name};
use orbital_app::questionnaire::Fields;
use std::collections::BTreeSet;

const MOST_OPTIONS: usize = 12;

fn chosen(form: &Fields, columns: &Columns) -> Result<Vec<Meaning>> {
    if form.get("stamp") != Some(&columns.keys.join(",")) {
        return Err(Error::Conflict(
            "Not saved: the table has been replaced meanwhile. Look at its columns again.".into(),
        ));
    }
    let meanings =
        (0..columns.keys.len()).map(|column| parsed(form, &format!("column-{column}")).unwrap_or(Meaning::Other));
    let meanings: Vec<Meaning> = meanings.collect();
    let count = |wanted: Meaning| meanings.iter().filter(|meaning| **meaning == wanted).count();
    if let Some(twice) = Meaning::ALL.into_iter().find(|meaning| meaning.is_heading() && count(*meaning) > 1) {
        return Err(Error::Invalid(format!("Not saved: only one column can be “{twice}”.")));
    }
    if count(Meaning::Stimulus) + count(Meaning::Text) == 0 {
        return Err(Error::Invalid("Not saved: say which column has the picture, or the words to show.".into()));
    }
    Ok(meanings)
}

/// Gives the table's path, which is another if it had to be written anew as CSV.
fn rename(files: &mut Files, path: &str, columns: &mut Columns, meanings: &[Meaning]) -> Result<String> {
    let Some(content) = columns.conform(meanings)? else { return Ok(path.to_owned()) };
    files.sources.remove(path);
    let path = free_path(files, path.rsplit_once('.').map_or(path, |(stem, _)| stem), "csv");
    files.sources.insert(path.clone(), content);
    Ok(path)
}

/// Declares the chosen factors, and drops those that are then in no table.
fn declare(files: &Files, document: &mut Document, path: &str, columns: &Columns, meanings: &[Meaning]) -> Result<()> {
    let names = |document: &Document| {
        document.column("factors", "name").iter().map(|name| column_key(name)).collect::<Vec<_>>()
    };
    let others = rows::tables(files, document).into_iter().filter(|other| other != path);
    let others = others.filter_map(|other| Columns::read(&other, files.sources.get(&other)?).ok());
    let mut kept: BTreeSet<String> = others.flat_map(|columns| columns.keys).collect();
    for (key, meaning) in columns.keys.iter().zip(meanings).filter(|(_, meaning)| meaning.is_factor()) {
        let index = match names(document).iter().position(|name| name == key) {
            Some(index) => index,
            None => {
                let index = document.add_entry("factors")?;
                document.set(&format!("factors.{index}.name"), key.as_str())?;
                index
            }
        };
        let between = format!("factors.{index}.between");
        match meaning {
            Meaning::Between => document.set(&between, true)?,
            _ => document.unset(&between)?,
        }
        kept.insert(key.clone());
    }
    for (index, _) in names(document).iter().enumerate().rev().filter(|(_, name)| !kept.contains(*name)) {
        document.remove_entry("factors", index)?;
    }
    Ok(())
}

/// Proposes the way to respond from the right answers.
fn respond(files: &Files, document: &mut Document, set: usize, columns: &Columns) -> Result<()> {
    let key = |key: &str| format!("trial_sets.{set}.{key}");
    let values = |key: &str| columns.keys.iter().position(|each| each == key).map(|column| columns.values(column));
    let answers = values("answer").unwrap_or_default();
    let options: BTreeSet<&str> = answers.iter().flat_map(|answer| answer.split('|')).map(str::trim).collect();
    let pictures = rows::pictures(files, &values("stimulus").unwrap_or_default());
    let mut elements = pictures.values().flat_map(|picture| &picture.named);
    let target = elements.find(|element| element.id.as_deref().is_some_and(|id| options.contains(id)));
    let is_numeric = options.len() > 2 && options.iter().all(|option| option.replace(',', ".").parse::<f64>().is_ok());
    let way = match target {
        Some(_) => "click",
        None if is_numeric && values("options").is_none() => "number",
        None if answers.iter().any(|answer| answer.contains('|')) => "multi",
        None => "choice",
    };
    document.set(&key("response"), way)?;
    match target.and_then(|element| element.classes.first()) {
        Some(class) => document.set(&key("pick_class"), class.as_str()),
        None if way == "number" || values("options").is_some() || !(2..=MOST_OPTIONS).contains(&options.len()) => {
            Ok(())
        }
        None => document.set(&key("options"), list(options)),
    }
}

/// Gives the files, and the set if it is a new one.
fn adopted(mut files: Files, mut document: Document, table: &str, form: &Fields) -> Result<(Files, Option<usize>)> {
    let content =
        files.sources.get(table).ok_or_else(|| Error::NotFound("The draft no longer has this table.".into()))?;
    let mut columns = Columns::read(table, content).map_err(Error::Invalid)?;
    let (meanings, tables) = (chosen(form, &columns)?, rows::tables(&files, &document));
    let path = rename(&mut files, table, &mut columns, &meanings)?;
    let replaced: Option<usize> = parsed(form, "set").ok();
    let sets: Vec<usize> = (0..tables.len()).filter(|set| tables[*set] == table || Some(*set) == replaced).collect();
    let new = if sets.is_empty() { Some(document.add_entry("trial_sets")?) } else { None };
    if let Some(set) = new {
        let stem = column_key(file_name(&path).split('.').next().unwrap_or_default());
        let is_fit = stem.is_ascii() && stem.len() <= 40 && stem.starts_with(char::is_alphabetic) && stem != "orbital";
        let is_free = is_fit && !document.column("trial_sets", "name").contains(&stem);
        document.set(&format!("trial_sets.{set}.name"), if is_free { stem } else { format!("set-{}", set + 1) })?;
    }
    for set in sets.iter().copied().chain(new) {
        document.set(&format!("trial_sets.{set}.file"), path.as_str())?;
    }
    if let Some(set) = new {
        respond(&files, &mut document, set, &columns)?;
    }
    // Left in the draft, the set's earlier table would be offered as a new one.
    let in_use = rows::tables(&files, &document);
    if let Some(earlier) = replaced.and_then(|set| tables.get(set)).filter(|earlier| !in_use.contains(earlier)) {
        files.sources.retain(|path, _| path != earlier || path == orbital_app::definition::MAIN_FILE);
    }
    declare(&files, &mut document, &path, &columns, &meanings)?;
    document.put(&mut files);
    placing::gather(&mut files);
    Ok((files, new))
}

pub async fn adopt(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let (draft, table) = (Draft::load(&desk).await?, parsed::<String>(&desk.query, "table")?);
    let saved = async {
        let ((files, document), form) = (draft.editable()?, form.clone());
        let (files, new) = tokio::task::spawn_blocking(move || adopted(files, document, &table, &form)).await??;
        draft::save(&desk, &draft.files, &files).await.map(|()| new)
    };
    match saved.await.map(|new| new.and_then(|set| Spot::entry("trial_sets", set))) {
        Ok(Some(spot)) => Ok(desk.go(&format!("{}saved=table", spot.route()))),
        Ok(None) => Ok(desk.go("/build/trials?saved")),
        Err(error) => {
            let values = if matches!(error, Error::Conflict(_)) { Fields::new() } else { form };
            let unsaved = Unsaved { values, ..Unsaved::default() };
            page::respond(&desk, &draft, page::named("trials")?, Message::of(Err(error)), &unsaved).await
        }
    }
}
