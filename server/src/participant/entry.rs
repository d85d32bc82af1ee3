//! The study's one address, which shows whatever page is due, and consent.

use super::simulation::Local;
use super::visitor::Visitor;
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::{Form, parsed};
use crate::http::render;
use crate::secret::Secret;
use crate::store::{Arrival, Recruit, Refusal, Submission};
use axum::http::StatusCode;
use axum::response::Response;
use orbital_app::definition::QuestionStage;
use orbital_app::pages;
use orbital_app::progress::{Kind, Stage, Step};
use orbital_app::questionnaire::Fields;

pub async fn home(mut visitor: Visitor) -> Result<Response> {
    set_aside_other_run(&mut visitor).await?;
    if let Some(console) = super::preview::way_back(&visitor) {
        return Ok(console);
    }
    let none = Fields::new();
    if visitor.run.is_none() {
        let arrival = arrival(&visitor, visitor.study.state.kind());
        if let Err(refusal) = visitor.app.store.would_admit(&arrival, clock::now()).await? {
            return Ok(render::page(pages::unavailable(&visitor.page(), refusal.as_str())).await);
        }
    }
    let page = if visitor.run.is_some() { visitor.task_page().await? } else { visitor.page() };
    let questions = |stage| Ok::<_, Error>(pages::questions(&page, stage, &visitor.fields(stage)?, &none, &none));
    let view = match page.run.as_ref().map(|run| (run, run.progress.stage)) {
        None | Some((_, Stage::Consent)) => {
            pages::consent(&page, visitor.version.number, &Secret::random().reveal(), &none, None)
        }
        Some((_, Stage::Setup)) => pages::setup(&page, None),
        Some((_, Stage::Introduction)) => pages::introduction(&page),
        Some((run, Stage::Tutorial | Stage::Trials)) => {
            pages::tasks(&page, run).ok_or_else(|| Error::Failed("A run is at a step that its study lacks.".into()))?
        }
        Some((_, Stage::Questionnaire)) => questions(QuestionStage::Questionnaire)?,
        Some((_, Stage::Demographics)) => questions(QuestionStage::Demographics)?,
        Some((_, Stage::Finished)) => pages::finished(&page),
        Some((_, Stage::ScreenedOut)) => pages::screened_out(&page),
    };
    Ok(render::page(view).await)
}

/// The browser's run is not this visitor's if the link names someone else, or another submission.
async fn set_aside_other_run(visitor: &mut Visitor) -> Result<()> {
    let Some((_, run)) = &visitor.run else {
        return Ok(());
    };
    let other_id = visitor.offered().is_some_and(|offered| {
        let same =
            |known: &Recruit| offered.id.eq_ignore_ascii_case(&known.id) && !offered.is_other_submission_than(known);
        !visitor.recruit.as_ref().is_some_and(same)
    });
    let unused_link = match visitor.parameter("link").and_then(Secret::parse) {
        // A pilot does not use its link up, so there an unused link may well be the run's own.
        Some(link) if run.kind != Kind::Pilot => visitor.app.store.link_is_unused(&visitor.study, &link).await?,
        _ => false,
    };
    if other_id || unused_link {
        visitor.identify(None).await?;
    }
    Ok(())
}

fn arrival(visitor: &Visitor, kind: Kind) -> Arrival {
    Arrival {
        study: visitor.study.clone(),
        version: visitor.version.clone(),
        kind,
        // A mangled link is one that the study does not have.
        link: visitor.parameter("link").map(|link| Secret::parse(link).unwrap_or_else(Secret::random)),
        recruit: visitor.offered(),
        in_lab: visitor.lab,
    }
}

/// The first moment at which anything about a person is stored.
pub async fn consent(mut visitor: Visitor, local: Result<Local, Response>, Form(form): Form) -> Result<Response> {
    set_aside_other_run(&mut visitor).await?;
    let (store, now) = (visitor.app.store.clone(), clock::now());
    let code = form.get("code").and_then(|code| Secret::parse(code));
    let code =
        code.ok_or_else(|| Error::Invalid("`code` is missing or malformed; send the form as it was served.".into()))?;
    if visitor.run.is_none() {
        visitor.identify(Some(code.clone())).await?;
    }
    if let Some((code, _)) = visitor.run.as_ref().filter(|(_, run)| run.stage != Stage::Consent) {
        return Ok(visitor.go_home_as(code));
    }
    let again = |status, form, problem| {
        render::with_status(
            status,
            pages::consent(&visitor.page(), visitor.version.number, &code.reveal(), form, Some(problem)),
        )
    };
    let blank = Fields::new();
    if parsed::<i64>(&form, "version")? != visitor.version.number {
        return Ok(again(StatusCode::CONFLICT, &blank, "consent_changed").await);
    }
    if !(0..visitor.definition().screening.confirm.len()).all(|index| form.contains_key(&format!("confirm{index}"))) {
        return Ok(again(StatusCode::UNPROCESSABLE_ENTITY, &form, "consent_incomplete").await);
    }
    if let Some((_, preview)) = &visitor.run {
        store.submit(preview, visitor.materials(), Step::Complete(Stage::Consent, 1), Submission::Nothing, now).await?;
        return Ok(visitor.go_home());
    }
    if store.find_run(&code).await?.is_some_and(|run| run.study_id != visitor.study.id) {
        return Err(Error::Conflict("This code belongs to another study; load the page again.".into()));
    }
    let kind = match visitor.parameter("simulated") {
        Some(_) => match local {
            Ok(Local) => Kind::Simulated,
            Err(refusal) => return Ok(refusal),
        },
        None if visitor.app.new_runs.allows(&visitor.study.slug, now) => visitor.study.state.kind(),
        None => {
            return Err(Error::TooMany("Too many people are starting at once. Please try again in a minute.".into()));
        }
    };
    match store.admit(arrival(&visitor, kind), &code, Stage::Setup, now).await? {
        Ok(()) => Ok(visitor.go_home_as(&code)),
        Err(refusal) => {
            let status = if refusal == Refusal::Full { StatusCode::CONFLICT } else { StatusCode::FORBIDDEN };
            Ok(render::with_status(status, pages::unavailable(&visitor.page(), refusal.as_str())).await)
        }
    }
}

pub async fn consent_copy(visitor: Visitor) -> Result<Response> {
    let (code, run) = visitor.run.as_ref().ok_or(Error::NoRun)?;
    let strings = &visitor.definition().strings;
    let text = format!(
        "\u{feff}{}\n{}\n\n{}\n{}: {}\n",
        visitor.definition().consent_text(),
        strings.fill("consent_record", &[("time", &clock::readable(run.consented_at))]),
        strings.fill("your_code", &[("code", &code.reveal())]),
        strings.get("have_code"),
        visitor.app.site.url(&format!("{}/code", visitor.study.route())),
    );
    Ok(render::download(&format!("{}-consent.txt", visitor.study.slug), "text/plain; charset=utf-8", text))
}

pub async fn declined(mut visitor: Visitor) -> Result<Response> {
    set_aside_other_run(&mut visitor).await?;
    // From a stale tab of someone who has consented since, "nothing is stored" would be false.
    if visitor.run().is_ok_and(|run| run.kind != Kind::Preview) {
        return Ok(visitor.go_home());
    }
    Ok(render::page(pages::declined(&visitor.page())).await)
}
