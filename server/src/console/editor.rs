//! Editing, checking and publishing a study's definition.

use super::access::{Desk, MAX_UPLOAD, Posted, check_csrf};
use super::editor_view::{Editor, view};
use crate::error::{Error, Result};
use crate::http::body::{self, parsed};
use crate::http::in_turn;
use crate::intake::Intake;
use crate::publish::publish;
use crate::store::State;
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request};
use axum::http::StatusCode;
use axum::response::Response;
use orbital_app::definition::{self, Checked, Files, MAIN_FILE, MAX_FILES, Problem, is_safe_path};
use orbital_app::picture::is_picture;

async fn check(desk: &Desk, files: &Files) -> Result<Result<Checked, Vec<Problem>>> {
    let (files, slug) = (files.clone(), desk.study.slug.clone());
    let checked = tokio::task::spawn_blocking(move || {
        let checked = definition::check(&files)?;
        if checked.definition.slug == slug {
            return Ok(checked);
        }
        let source = files.text(MAIN_FILE).unwrap_or_default().to_lowercase();
        let line = 1 + source.lines().position(|line| line.trim_start().starts_with("slug")).unwrap_or(0);
        Err(vec![Problem::new(
            MAIN_FILE,
            line,
            "a study's slug cannot change",
            format!("Write slug = \"{slug}\", or create a new study."),
        )])
    });
    Ok(checked.await?)
}

/// Tells whether a file is still the one that was opened.
pub fn stamp(files: &Files, path: &str) -> String {
    files
        .sources
        .get_key_value(path)
        .map(|(path, content)| (path.clone(), content.clone()))
        .into_iter()
        .collect::<Files>()
        .hash()
}

async fn respond(desk: &Desk, status: StatusCode, editor: Editor) -> Result<Response> {
    let checked = check(desk, &editor.files).await?;
    let versions = desk.app.store.versions(&desk.study).await?;
    Ok(desk.show_with_status(status, "/definition", view(desk, editor, checked, &versions)).await)
}

pub async fn show(desk: Desk) -> Result<Response> {
    let files = desk.app.store.draft(&desk.study).await?;
    let open = desk
        .query
        .get("file")
        .filter(|path| files.sources.contains_key(*path))
        .map_or(MAIN_FILE, String::as_str)
        .to_owned();
    respond(&desk, StatusCode::OK, Editor { stamp: stamp(&files, &open), files, open, message: None }).await
}

async fn store_draft(desk: &Desk, files: &Files) -> Result<()> {
    if let Some(limit) = files.excess() {
        return Err(Error::Invalid(format!("Not saved: the definition is too large. {limit}")));
    }
    desk.app.store.save_draft(&desk.study, files).await
}

fn usable_path(path: &str) -> Result<String> {
    let unusable =
        || Error::Invalid(format!("“{path}” is not a usable file name. Leave out \"*:<>?| and a dot at the start."));
    is_safe_path(path).then(|| path.to_owned()).ok_or_else(unusable)
}

/// Saves the open file even if it has errors, then publishes or removes it if asked.
pub async fn save(mut desk: Desk, Posted(form): Posted) -> Result<Response> {
    let mut files = desk.app.store.draft(&desk.study).await?;
    let mut open = usable_path(&parsed::<String>(&form, "file")?)?;
    let stored = stamp(&files, &open);
    let action = form.get("action").map_or("save", String::as_str);
    if action == "remove" && open != MAIN_FILE {
        files.sources.remove(&std::mem::replace(&mut open, MAIN_FILE.to_owned()));
    } else if let Some(content) = form.get("content") {
        files.sources.insert(open.clone(), content.replace("\r\n", "\n").into_bytes());
    }
    let outcome = async {
        if form.get("stamp").is_some_and(|opened| *opened != stored) && stamp(&files, &open) != stored {
            return Err(Error::Conflict("Not saved: this file has changed since you opened it. Your text is below; saving again replaces the other change.".into()));
        }
        store_draft(&desk, &files).await?;
        if action == "publish" { publish_draft(&desk, &files).await } else { Ok("Saved the draft.".to_owned()) }
    };
    let outcome = outcome.await;
    desk.study = desk.app.store.find_study(&desk.study.slug).await?.unwrap_or(desk.study.clone());
    let stamp = stamp(&desk.app.store.draft(&desk.study).await?, &open);
    let status = outcome.as_ref().map_or_else(Error::status, |_| StatusCode::OK);
    respond(
        &desk,
        status,
        Editor { files, open, stamp, message: Some(outcome.map_err(|error| error.public_message())) },
    )
    .await
}

async fn publish_draft(desk: &Desk, files: &Files) -> Result<String> {
    let checked = check(desk, files)
        .await?
        .map_err(|_| Error::Invalid("Saved, but not published: mend the errors below first.".into()))?;
    let all_used = checked.files == *files;
    let (store, actor) = (desk.app.store.clone(), desk.user.name.clone());
    let runtime = tokio::runtime::Handle::current();
    let published = in_turn(&desk.app.heavy_work, move || {
        runtime.block_on(publish(&store, checked, (State::Draft, None), &actor, |_, _| ()))
    })
    .await?;
    if all_used {
        desk.app.store.save_draft(&desk.study, &Files::default()).await?;
    }
    let next = (desk.study.state == State::Draft).then(|| {
        "Nobody can start yet: look at Stimuli and Preview, then start a pilot from the Dashboard.".to_owned()
    });
    Ok([published.sentence()].into_iter().chain(next).chain(published.warnings).collect::<Vec<_>>().join(" "))
}

pub async fn upload(desk: Desk, request: Request) -> Result<Response> {
    let headers = request.headers().clone();
    let mut buffered = Request::new(body::bytes(request, MAX_UPLOAD).await?.into());
    *buffered.headers_mut() = headers.clone();
    DefaultBodyLimit::max(MAX_UPLOAD).apply(&mut buffered);
    let malformed = |cause: String| Error::Invalid(format!("The upload cannot be read: {cause}."));
    let mut parts = Multipart::from_request(buffered, &()).await.map_err(|cause| malformed(cause.body_text()))?;
    let (mut token, mut uploads) = (None, Vec::new());
    while let Some(part) = parts.next_field().await.map_err(|cause| malformed(cause.body_text()))? {
        let name = part.file_name().map(str::to_owned);
        let content = part.bytes().await.map_err(|cause| malformed(cause.body_text()))?;
        match name {
            Some(name) => uploads.push((name, content.to_vec())),
            None => token = String::from_utf8(content.to_vec()).ok(),
        }
    }
    check_csrf(&headers, token.as_deref())?;

    let mut files = desk.app.store.draft(&desk.study).await?;
    let mut open = MAIN_FILE.to_owned();
    let mut intake = Intake::new(&desk.app.store);
    // The main file goes first, since it says where the others belong.
    uploads.sort_by_key(|(name, _)| !name.to_lowercase().ends_with(".toml"));
    for (name, content) in uploads.into_iter().take(MAX_FILES + 1) {
        let path = place(&files, &usable_path(&name)?);
        intake.add(&mut files, &path, content).await?;
        if files.sources.contains_key(&path) {
            open = path;
        }
    }
    intake.finish().await?;
    store_draft(&desk, &files).await?;
    respond(
        &desk,
        StatusCode::OK,
        Editor { stamp: stamp(&files, &open), files, open, message: Some(Ok("Uploaded.".into())) },
    )
    .await
}

/// A browser sends no folder, so a file goes where the definition expects one of its name.
fn place(files: &Files, name: &str) -> String {
    let lower = name.to_lowercase();
    if lower.ends_with(".toml") {
        return MAIN_FILE.to_owned();
    }
    let expected = definition::referenced_files(files).into_iter().find(|path| path.rsplit('/').next() == Some(name));
    let folder = if lower.ends_with(".md") {
        "texts"
    } else if is_picture(name) {
        "pictures"
    } else {
        "points"
    };
    expected.unwrap_or_else(|| format!("{folder}/{name}"))
}

pub async fn discard(desk: Desk, _: Posted) -> Result<Response> {
    desk.app.store.newest_version(&desk.study).await?;
    desk.app.store.save_draft(&desk.study, &Files::default()).await?;
    Ok(desk.go("/definition"))
}
