//! The place to drop files, and the list of those that the draft has.

use super::draft::Draft;
use super::frame::file_url;
use super::parcel::{MOST_BYTES, MOST_ENTRIES};
use super::parts::{bullets, counted, form, heading, megabytes, scrolling, submit};
use crate::console::access::{Desk, csrf_token};
use crate::console::widgets::{button, card, hidden, hint, link, row, table, text};
use orbital_app::definition::{MAIN_FILE, MAX_BYTES, MAX_FILES, MAX_PICTURES, MAX_PICTURES_BYTES};
use orbital_app::markup::*;
use orbital_app::picture::MAX_PICTURE_BYTES;

pub fn limits() -> String {
    format!(
        "A study takes up to {MAX_PICTURES} pictures of {} MB each and {} GB in all, and {MAX_FILES} tables, texts and maps of {} MB in all. A zip counts as unpacked.",
        MAX_PICTURE_BYTES >> 20,
        MAX_PICTURES_BYTES >> 30,
        MAX_BYTES >> 20,
    )
}

fn sample() -> Markup {
    let rows = [
        ["bar-40.png", "left", "bar", "practice"],
        ["bar-17.png", "right", "bar", ""],
        ["pie-17.png", "right", "pie", ""],
    ];
    let parts = vec![
        scrolling(
            "A sample table",
            table(&["stimulus", "answer", "chart", "role"], rows.map(|cells| Vec::from(cells.map(text))), ""),
        ),
        hint(
            "Only the picture’s file name is needed, or words to show under “text”. Add the right answer if there is one, and a column for each thing that you compare. A role is practice or catch.",
        ),
    ];
    view! { <details><summary>"What the table looks like"</summary>{parts}</details> }.markup()
}

/// `page` is shown after the upload.
pub fn drop_zone(desk: &Desk, page: &str) -> Markup {
    if desk.may_post("/definition/upload").is_err() {
        return ().markup();
    }
    let (title, words) = match page {
        "trials" => (
            "Pictures and table",
            "Drop here a spreadsheet with a row for each trial, and a folder or zip of its pictures.",
        ),
        _ => ("Add files", "Drop here pictures, tables, texts, maps or a whole study, as files, folders or a zip."),
    };
    let controls = vec![
        view! { <label class="field">"Files or a zip"<input type="file" name="files" multiple /></label> }.markup(),
        view! { <label class="field" hidden>"A folder"<input type="file" name="files" id="folder" /></label> }.markup(),
        button("Upload", ""),
    ];
    let parts = vec![hidden("csrf", csrf_token(&desk.token)), row(controls)];
    let zone = view! {
        <form id="drop" method="post" enctype="multipart/form-data" action=desk.url(&format!("/definition/upload?from={page}"))
            data-bytes=MOST_BYTES.to_string() data-files=MOST_ENTRIES.to_string()>
            <p class="lead">{words}</p>{parts}<p role="status"></p>
        </form>
    };
    let rules = hint(format!(
        "Pictures are PNG, JPEG, WebP or SVG; a table is CSV, xlsx or ods. A file replaces the one of its name. {}",
        limits()
    ));
    card(title, vec![zone.markup(), rules, (page == "trials").then(sample).markup()])
}

pub fn files(desk: &Desk, draft: &Draft) -> Markup {
    let (files, unused) = (&draft.files, draft.unused());
    let rows = files.sources.iter().map(|(path, content)| {
        let remove = (path != MAIN_FILE && desk.may_post("/definition/tidy").is_ok())
            .then(|| submit(("path", path.as_str()), "Remove", Some(format!("Remove {path}")), "quiet"));
        let used = if path == MAIN_FILE || draft.survey.paths.contains(path) { "yes" } else { "no" };
        vec![
            link(file_url(desk, path), path),
            text(format!("{} kB", content.len().div_ceil(1024))),
            text(used),
            remove.markup(),
        ]
    });
    let bytes = files.pictures.values().map(|picture| picture.bytes).sum();
    let mut parts = vec![
        form(desk, "/definition/tidy", "", vec![table(&["File", "Size", "Used", "Action"], rows, "")]),
        heading(format!("{}, {}", counted(files.pictures.len(), "picture"), megabytes(bytes))),
    ];
    let spare: Vec<&String> = unused.iter().copied().filter(|path| files.pictures.contains_key(*path)).collect();
    if !spare.is_empty() {
        parts.extend([
            hint("Nothing names these yet, so they would not be published:"),
            bullets(spare.into_iter().map(text), 10),
        ]);
    }
    let tidy = (!unused.is_empty() && draft.checked().is_some()).then(|| {
        desk.post(
            "/definition/tidy",
            vec![button(format!("Remove {}", counted(unused.len(), "unused file")), "danger")],
        )
    });
    parts.push(row(vec![link(desk.url("/definition.zip"), "Download all files"), tidy.markup()]));
    card("Files of the draft", parts)
}
