//! The stages that are one form each.

use super::visitor::Visitor;
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::{Form, parsed};
use crate::http::render;
use crate::store::Submission;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::Response;
use orbital_app::definition::QuestionStage;
use orbital_app::device::Device;
use orbital_app::progress::{Stage, Step, Transition};
use orbital_app::questionnaire::Fields;
use orbital_app::{pages, questionnaire};

/// Whether a stale tab or a retry sends the stage's form again. Sending it too early is an error.
fn is_repeat(visitor: &Visitor, stage: Stage) -> Result<bool> {
    let run = visitor.run()?;
    Ok(run.progress().apply(Step::Complete(stage, 1), &run.course(visitor.materials()))? == Transition::Repeat)
}

async fn take(visitor: &Visitor, step: Step, submission: Submission<'_>) -> Result<Response> {
    visitor.app.store.submit(visitor.run()?, visitor.materials(), step, submission, clock::now()).await?;
    Ok(visitor.go_home())
}

pub async fn setup(visitor: Visitor, headers: HeaderMap, Form(form): Form) -> Result<Response> {
    if is_repeat(&visitor, Stage::Setup)? {
        return Ok(visitor.go_home());
    }
    let device = serde_json::from_str(&parsed::<String>(&form, "device")?);
    let mut device: Device = device.map_err(|cause| Error::Invalid(format!("`device` is not valid: {cause}.")))?;
    let agent = headers.get(header::USER_AGENT).and_then(|agent| agent.to_str().ok());
    device.user_agent = agent.unwrap_or_default().chars().take(300).collect();
    let materials = visitor.materials();
    if let Some(objection) = device.objection(&materials.definition.screening, materials.extent_mm(&materials.items)) {
        return Ok(render::with_status(
            StatusCode::UNPROCESSABLE_ENTITY,
            pages::setup(&visitor.page(), Some(objection)),
        )
        .await);
    }
    take(&visitor, Step::Complete(Stage::Setup, 1), Submission::Device(&device)).await
}

pub async fn unsuitable(visitor: Visitor) -> Result<Response> {
    take(&visitor, Step::Leave, Submission::Nothing).await
}

pub async fn introduction(visitor: Visitor) -> Result<Response> {
    take(&visitor, Step::Complete(Stage::Introduction, 1), Submission::Nothing).await
}

pub async fn questionnaire(visitor: Visitor, Form(form): Form) -> Result<Response> {
    reply(&visitor, Stage::Questionnaire, QuestionStage::Questionnaire, &form).await
}

pub async fn demographics(visitor: Visitor, Form(form): Form) -> Result<Response> {
    reply(&visitor, Stage::Demographics, QuestionStage::Demographics, &form).await
}

async fn reply(visitor: &Visitor, stage: Stage, questions: QuestionStage, form: &Fields) -> Result<Response> {
    if is_repeat(visitor, stage)? {
        return Ok(visitor.go_home());
    }
    let fields = visitor.fields(questions)?;
    match questionnaire::validate(visitor.definition(), &fields, form) {
        Ok(replies) => take(visitor, Step::Complete(stage, 1), Submission::Replies(&replies)).await,
        Err(errors) => Ok(render::with_status(
            StatusCode::UNPROCESSABLE_ENTITY,
            pages::questions(&visitor.page(), questions, &fields, form, &errors),
        )
        .await),
    }
}
