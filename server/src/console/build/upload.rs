//! Takes files, folders and zips into the draft, and removes files that nothing names.

use super::columns::{holds_trials, with_earlier_headings};
use super::document::Document;
use super::draft::{self, Draft};
use super::form::Unsaved;
use super::frame::Message;
use super::material::limits;
use super::parcel::{Entry, MOST_BYTES, Parcel};
use super::parts::{boxed, bullets, counted, paragraph};
use super::{page, placing};
use crate::console::access::{Desk, Posted};
use crate::console::widgets::{notice, text};
use crate::error::{Error, Result};
use crate::http::in_turn;
use crate::intake::Intake;
use crate::store::Store;
use axum::extract::Request;
use axum::response::Response;
use orbital_app::definition::{Files, MAIN_FILE, MAX_BYTES, MAX_FILES, MAX_PICTURES};
use orbital_app::definition::{file_name, is_safe_path, referenced_files, with_slug};
use orbital_app::picture::{MAX_PICTURE_BYTES, is_picture};
use std::collections::BTreeMap;

const TABLES: &str = "csv tsv xlsx ods";
const OTHER_SOURCES: &str = "toml md txt json geojson kml kmz gpx wkt gz";
const OTHER_PICTURES: &str = "gif bmp tif tiff heic avif pdf eps";

#[derive(Default)]
struct Receipt {
    pictures: usize,
    sources: usize,
    replaced: usize,
    /// A sentence for each file.
    left_out: Vec<String>,
}

fn ends_in(name: &str, endings: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|known| known.eq_ignore_ascii_case(ending)))
}

/// What systems and office programs leave in folders.
fn is_litter(name: &str) -> bool {
    name.split('/').any(|part| part.starts_with('.') && part != ".." || part == "__MACOSX" || part.starts_with("~$"))
        || ["thumbs.db", "desktop.ini"].contains(&file_name(name).to_lowercase().as_str())
}

/// Drops what cannot be used, and makes paths start at the folder of `study.toml` or of the table.
fn sort_out(mut entries: Vec<Entry>, receipt: &mut Receipt) -> Vec<Entry> {
    entries.iter_mut().for_each(|entry| entry.name = entry.name.trim_start_matches("./").to_owned());
    entries.retain(|entry| !is_litter(&entry.name));
    entries.retain(|Entry { name, is_loose, .. }| {
        let why = if !is_safe_path(name) {
            "is not a usable file name. Leave out \"*:<>?| and dots at the start, and keep to 200 characters"
        } else if ends_in(name, OTHER_PICTURES) {
            "cannot be shown. Save it as PNG, JPEG, WebP or SVG"
        } else if *is_loose || is_picture(name) || ends_in(name, TABLES) || ends_in(name, OTHER_SOURCES) {
            return true;
        } else {
            "is no picture, table, text or map"
        };
        receipt.left_out.push(format!("“{name}” {why}."));
        false
    });
    entries.sort_by_key(|entry| entry.name.matches('/').count());
    let main = entries.iter().find(|entry| file_name(&entry.name).eq_ignore_ascii_case(MAIN_FILE));
    let anchor = main.or_else(|| entries.iter().find(|entry| ends_in(&entry.name, TABLES)));
    let root = anchor.map(|entry| entry.name[..entry.name.len() - file_name(&entry.name).len()].to_owned());
    if let Some(root) = root.filter(|root| entries.iter().all(|entry| entry.name.starts_with(root.as_str()))) {
        entries.iter_mut().for_each(|entry| entry.name.replace_range(..root.len(), ""));
    }
    entries
}

/// Where a file goes that nothing names yet.
fn usual_path(files: &Files, entry: &Entry, content: &[u8]) -> String {
    let name = &entry.name;
    let is_orbital = || Document::of(files).is_none_or(|document| document.is_orbital());
    let folder = match () {
        _ if !entry.is_loose => "",
        _ if is_picture(name) => "pictures/",
        _ if ends_in(name, "md") => "texts/",
        _ if is_orbital() && !holds_trials(name, content) => "points/",
        _ => "",
    };
    format!("{folder}{name}")
}

async fn take_in(store: &Store, mut parcel: Parcel, mut files: Files, slug: &str) -> Result<(Files, Receipt)> {
    let mut receipt = Receipt::default();
    let entries = sort_out(parcel.entries()?, &mut receipt);
    let claimed = entries.iter().fold(0_u64, |sum, entry| sum.saturating_add(entry.bytes));
    let (pictures, sources): (Vec<Entry>, Vec<Entry>) = entries.into_iter().partition(|entry| is_picture(&entry.name));
    if claimed > MOST_BYTES as u64 || pictures.len() > MAX_PICTURES || sources.len() > MAX_FILES {
        return Err(Error::TooLarge(MOST_BYTES));
    }
    let is_main =
        |entry: &Entry| entry.name.eq_ignore_ascii_case(MAIN_FILE) || entry.is_loose && ends_in(&entry.name, "toml");
    let (mains, sources): (Vec<Entry>, Vec<Entry>) = sources.into_iter().partition(is_main);
    let mut intake = Intake::new(store);
    // The main file says where tables belong, and they say where pictures do.
    for (batch, most) in [(&mains, MAX_BYTES), (&sources, MAX_BYTES), (&pictures, MAX_PICTURE_BYTES)] {
        let wanted = if batch.is_empty() { Default::default() } else { referenced_files(&files) };
        let places: BTreeMap<&str, &str> =
            placing::pair(batch.iter().map(|entry| entry.name.as_str()), wanted.iter().map(String::as_str), false);
        for entry in batch {
            let content = match parcel.read(entry, most)? {
                Ok(content) => content,
                Err(cause) => {
                    receipt.left_out.push(format!("`{}` cannot be used: {cause}.", entry.name));
                    continue;
                }
            };
            let path = match places.get(entry.name.as_str()) {
                _ if is_main(entry) => MAIN_FILE.to_owned(),
                Some(path) => (*path).to_owned(),
                None => usual_path(&files, entry, &content),
            };
            let is_held = files.sources.contains_key(&path) || files.pictures.contains_key(&path);
            let earlier = files.sources.get(&path).filter(|_| ends_in(&path, "csv"));
            let content =
                earlier.and_then(|earlier| with_earlier_headings(&path, earlier, &content)).unwrap_or(content);
            match intake.add(&mut files, &path, content).await {
                Ok(()) => {
                    *(if is_picture(&path) { &mut receipt.pictures } else { &mut receipt.sources }) += 1;
                    receipt.replaced += usize::from(is_held);
                }
                Err(Error::Invalid(cause)) => receipt.left_out.push(cause),
                Err(error) => return Err(error),
            }
            if !is_picture(&path) && files.sources.values().map(Vec::len).sum::<usize>() > MAX_BYTES {
                return Err(Error::TooLarge(MAX_BYTES));
            }
        }
    }
    intake.finish().await?;
    if !mains.is_empty() {
        files = with_slug(files, slug);
    }
    placing::gather(&mut files);
    Ok((files, receipt))
}

fn told(Receipt { pictures, sources, replaced, left_out }: Receipt) -> Message {
    let kinds = [(pictures, "picture"), (sources, if pictures > 0 { "other file" } else { "file" })];
    let kinds: Vec<String> =
        kinds.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect();
    let mut message = Message::of(match replaced {
        _ if kinds.is_empty() => {
            Err(Error::Invalid("Nothing was added. Choose pictures, a table, texts or maps.".into()))
        }
        0 => Ok(format!("Uploaded {}.", kinds.join(" and "))),
        _ => Ok(format!("Uploaded {}, replacing {} of the same name.", kinds.join(" and "), counted(replaced, "file"))),
    });
    if !left_out.is_empty() {
        let headline = paragraph("", vec![text(format!("Left out: {}.", counted(left_out.len(), "file")))]);
        message.parts.push(boxed("notice warning", vec![headline, bullets(left_out.into_iter().map(text), 20)]));
    }
    message
}

pub async fn upload(desk: Desk, request: Request) -> Result<Response> {
    let taken = async {
        let parcel = Parcel::receive(desk.app.store.scratch(), request).await?;
        let before = desk.app.store.draft(&desk.study).await?;
        let (store, files, slug) = (desk.app.store.clone(), before.clone(), desk.study.slug.clone());
        let runtime = tokio::runtime::Handle::current();
        let (after, receipt) =
            in_turn(&desk.app.heavy_work, move || runtime.block_on(take_in(&store, parcel, files, &slug))).await?;
        draft::save(&desk, &before, &after).await?;
        Ok::<_, Error>(receipt)
    };
    let message = match taken.await {
        Ok(receipt) => told(receipt),
        Err(error @ Error::Forbidden(_)) => return Err(error),
        Err(error @ Error::TooLarge(_)) => {
            let words = format!("Nothing was added: that is too much. {}", limits());
            Message { status: error.status(), parts: vec![notice("error", words)] }
        }
        Err(error) => Message::of(Err(error)),
    };
    let spot =
        page::named(if desk.query.get("from").is_some_and(|page| page == "trials") { "trials" } else { "files" })?;
    page::respond(&desk, &Draft::load(&desk).await?, spot, message, &Unsaved::default()).await
}

/// Removes the one file that is named, or else all that a draft without errors does not use.
pub async fn tidy(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let draft = Draft::load(&desk).await?;
    let mut files = draft.files.clone();
    match (form.get("path"), draft.checked()) {
        (Some(path), _) => files.sources.retain(|held, _| held != path || held == MAIN_FILE),
        (None, Some(checked)) => files = checked.files.clone(),
        (None, None) => {
            return Err(Error::Invalid("Mend the errors first: until then it is unclear what is used.".into()));
        }
    }
    draft::save(&desk, &draft.files, &files).await?;
    Ok(desk.go("/build/files?saved"))
}
