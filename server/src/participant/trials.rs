//! The JSON routes of the browser script: the plan, practice and answers.

use super::visitor::{Visitor, private_code};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::App;
use crate::http::body::Json;
use crate::store::Submission;
use axum::extract::State;
use axum::http::HeaderMap;
use orbital_app::answer::{Answer, Feedback, MAX_ANSWERS_IN_REQUEST};
use orbital_app::pages;
use orbital_app::progress::{Stage, Step};
use serde::Deserialize;
use serde_json::{Value, json};

/// The plan of the page that is due, which on a staircase grows with each answer; `null` if that page has no tasks.
pub async fn plan(visitor: Visitor) -> Result<axum::Json<Option<Value>>> {
    visitor.run()?;
    let page = visitor.task_page().await?;
    Ok(axum::Json(page.run.as_ref().and_then(|run| pages::plan(&page, run))))
}

#[derive(Deserialize)]
pub struct Attempt {
    trial: usize,
    pick: Value,
    attempt: Option<u32>,
}

pub async fn practice(
    visitor: Visitor,
    Json(Attempt { trial, pick, attempt }): Json<Attempt>,
) -> Result<axum::Json<Value>> {
    let (run, materials) = (visitor.run()?, visitor.materials());
    let number = materials.practice(&run.levels).get(trial.wrapping_sub(1)).copied();
    let item =
        &materials.items[number.ok_or_else(|| Error::Invalid(format!("There is no practice trial {trial}.")))?];
    let feedback = Feedback::on(materials, item, &pick)
        .map_err(|cause| Error::Invalid(format!("Practice trial {trial}: {cause}.")))?;
    let limit = materials.set_of(item).practice_attempts;
    let submission = if feedback.correct { Submission::Nothing } else { Submission::PracticeError { attempt, limit } };
    let stage = visitor
        .app
        .store
        .submit(run, materials, Step::Complete(Stage::Tutorial, trial), submission, clock::now())
        .await?;
    let mut reply = json!(feedback);
    if stage == Stage::ScreenedOut {
        reply["over"] = true.into();
    }
    Ok(axum::Json(reply))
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
