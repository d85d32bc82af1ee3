//! The JSON routes of the browser script: stimuli, practice and answers.

use super::visitor::{Visitor, private_code};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::Json;
use crate::http::{App, assets};
use crate::store::Submission;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::prelude::{BASE64_STANDARD, Engine};
use orbital_app::answer::{Answer, MAX_ANSWERS_IN_REQUEST};
use orbital_app::materials::Purpose;
use orbital_app::progress::{Stage, Step};
use serde::Deserialize;
use serde_json::{Value, json};

/// The font and every picture with a task, by stimulus number. It is the same for all of a version's participants.
pub async fn stimuli(visitor: Visitor, headers: HeaderMap) -> Result<Response> {
    visitor.run()?;
    let version = &visitor.version;
    let tag = format!("W/\"{}-{}\"", version.hash, version.software);
    let caching = [(header::ETAG, tag.clone()), (header::CACHE_CONTROL, "private, no-cache".to_owned())];
    if headers.get(header::IF_NONE_MATCH).is_some_and(|known| *known == tag) {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    let bundle = version.bundle.get_or_init(|| {
        let stimuli: Vec<_> = version.materials.items.iter().map(|item| item.task.map(|_| &item.svg)).collect();
        let font = BASE64_STANDARD.encode(orbital_stimuli::study::FONT_WOFF2);
        assets::gzip(json!({ "font": font, "stimuli": stimuli }).to_string().as_bytes())
    });
    Ok((caching, assets::send_gzipped(&headers, "application/json", bundle.clone())?).into_response())
}

#[derive(Deserialize)]
pub struct Attempt {
    trial: usize,
    pick: usize,
}

pub async fn practice(visitor: Visitor, Json(Attempt { trial, pick }): Json<Attempt>) -> Result<axum::Json<Value>> {
    let run = visitor.run()?;
    let found = visitor.version.materials.with_purpose(Purpose::Practice).nth(trial.wrapping_sub(1));
    let (_, item) = found.ok_or_else(|| Error::Invalid(format!("There is no practice trial {trial}.")))?;
    let feature = item.feature_of(pick).map_err(|cause| Error::Invalid(format!("Practice trial {trial}: {cause}.")))?;
    let correct = feature == item.stimulus.target;
    let submission = if correct { Submission::Nothing } else { Submission::PracticeError };
    visitor
        .app
        .store
        .submit(run, visitor.definition(), Step::Complete(Stage::Tutorial, trial), submission, clock::now())
        .await?;
    Ok(axum::Json(json!({ "correct": correct })))
}

#[derive(Deserialize)]
pub struct Answers {
    answers: Vec<Answer>,
}

/// Replies only once the answers are on disk, and never says whether they were right.
pub async fn answers(
    State(app): State<App>,
    headers: HeaderMap,
    Json(Answers { answers }): Json<Answers>,
) -> Result<axum::Json<Value>> {
    let code = private_code(&headers).ok_or(Error::NoRun)?;
    if !(1..=MAX_ANSWERS_IN_REQUEST).contains(&answers.len()) {
        return Err(Error::Invalid(format!("A request carries from 1 to {MAX_ANSWERS_IN_REQUEST} answers.")));
    }
    let saved = app.store.store_answers(&code, answers, clock::now()).await?;
    Ok(axum::Json(json!({ "saved": saved })))
}
