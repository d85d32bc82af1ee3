//! Previews: real runs of the newest version, begun at any stage and kept out of all data.

use super::access::{Desk, Posted};
use super::widgets::{button, card, hidden, hint, row};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::participant::run_cookie;
use crate::secret::Secret;
use crate::store::Arrival;
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::progress::{Kind, Stage};

pub fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Consent => "Consent",
        Stage::Setup => "Device check",
        Stage::Introduction => "Introduction",
        Stage::Tutorial => "Tutorial",
        Stage::Trials => "Trials",
        Stage::Questionnaire => "Questionnaire",
        Stage::Demographics => "Demographics",
        Stage::Finished => "Debrief",
        Stage::ScreenedOut => "Screened out",
    }
}

pub async fn show(desk: Desk) -> Result<Response> {
    let Some(version) = desk.study.version_id else {
        return Ok(desk.unpublished("/preview").await);
    };
    let version = desk.app.store.version(version).await?;
    let stages = Stage::ALL.iter().filter(|stage| stage.is_in(version.definition()));
    let buttons =
        stages.map(|&stage| desk.post("/preview", vec![hidden("stage", stage), button(stage_name(stage), "")]));
    let about = hint(
        "See the study as a participant does, from any stage on. Nothing you do there takes a place or reaches an export. Your browser’s Back button returns here.",
    );
    Ok(desk
        .show(
            "/preview",
            vec![card(&format!("Preview version {}", version.number), vec![about, row(buttons.collect())])],
        )
        .await)
}

pub async fn start(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let (app, study) = (&desk.app, &desk.study);
    let version = app.store.newest_version(study).await?;
    let stage: Stage = parsed(&form, "stage")?;
    if !stage.is_in(version.definition()) {
        return Err(Error::Invalid(format!("This study has no stage `{stage}`.")));
    }
    let arrival = Arrival { study, version: &version, kind: Kind::Preview, link: None, recruit: None, in_lab: false };
    let code = Secret::random();
    app.store
        .admit(&arrival, &code, stage, clock::now())
        .await?
        .map_err(|refusal| Error::Failed(format!("A preview was refused: {refusal}.")))?;
    Ok(([run_cookie(app, study, &code)], Redirect::to(&app.site.path(&study.route()))).into_response())
}
