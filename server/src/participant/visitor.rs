//! Who is asking: the study in the address, and the run that their cookie or header proves.

use crate::error::{Error, Result};
use crate::http::body::{Query, Segments};
use crate::http::site::secret_cookie;
use crate::http::{App, assets};
use crate::secret::Secret;
use crate::store::{Recruit, Run, Study, Version};
use axum::extract::FromRequestParts;
use axum::http::{HeaderMap, HeaderName, request::Parts};
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::definition::Definition;
use orbital_app::device::Device;
use orbital_app::markup::Markup;
use orbital_app::materials::Materials;
use orbital_app::pages::{self, Page};
use orbital_app::progress::Stage;
use orbital_app::question::QuestionStage;
use orbital_app::questionnaire::{self, Field, Fields};
use std::sync::Arc;

pub const RUN_COOKIE: &str = "orbital_run";
pub const LAB_COOKIE: &str = "orbital_lab";
const RUN_COOKIE_DAYS: i64 = 90;

pub struct Visitor {
    pub app: App,
    pub study: Study,
    /// The run's version; without a run, the newest.
    pub version: Arc<Version>,
    pub run: Option<(Secret, Run)>,
    /// As whom the run was started.
    pub recruit: Option<Recruit>,
    pub query: Fields,
    pub lab: bool,
}

/// The script names its run in a header, so that answers left over on a shared
/// computer reach the run that gave them, whatever the cookie says by then.
pub fn private_code(headers: &HeaderMap) -> Option<Secret> {
    match headers.get("orbital-code") {
        Some(code) => Secret::parse(code.to_str().ok()?),
        None => secret_cookie(headers, RUN_COOKIE),
    }
}

pub fn run_cookie(app: &App, study: &Study, code: &Secret) -> (HeaderName, String) {
    app.site.cookie(RUN_COOKIE, &code.reveal(), &study.route(), Some(RUN_COOKIE_DAYS * 86_400))
}

impl FromRequestParts<App> for Visitor {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let Segments(path) = Segments::from_request_parts(parts, app).await?;
        let slug = path.get("slug").map_or("", String::as_str);
        let mut visitor = Self::of(app, slug, private_code(&parts.headers)).await?;
        visitor.query = Query::from_request_parts(parts, app).await?.0;
        visitor.lab =
            secret_cookie(&parts.headers, LAB_COOKIE).is_some_and(|key| key.reveal() == visitor.study.lab_key);
        Ok(visitor)
    }
}

impl Visitor {
    async fn of(app: &App, slug: &str, code: Option<Secret>) -> Result<Self> {
        let found = app.store.find_study_and_run(slug, code.as_ref()).await?;
        let unknown = || Error::NotFound("There is no study at this address. Please check the link.".into());
        let (study, run) = found.filter(|(study, _)| study.version_id.is_some()).ok_or_else(unknown)?;
        let version = app.store.newest_version(&study).await?;
        let mut visitor =
            Self { app: app.clone(), study, version, run: None, recruit: None, query: Fields::new(), lab: false };
        visitor.hold(code.zip(run)).await.map(|()| visitor)
    }

    /// Becomes the holder of `code` if that is a run of this study, and otherwise a newcomer.
    pub async fn identify(&mut self, code: Option<Secret>) -> Result<()> {
        let run = match &code {
            Some(code) => self.app.store.find_run(code).await?.filter(|run| run.study_id == self.study.id),
            None => None,
        };
        self.hold(code.zip(run)).await
    }

    async fn hold(&mut self, run: Option<(Secret, Run)>) -> Result<()> {
        let store = &self.app.store;
        self.version = match &run {
            Some((_, run)) => store.version(run.version_id).await?,
            None => store.newest_version(&self.study).await?,
        };
        self.recruit = match (&run, &self.definition().recruitment.id_parameter) {
            (Some((_, run)), Some(_)) => store.recruit(run).await?,
            _ => None,
        };
        self.run = run;
        Ok(())
    }

    pub fn definition(&self) -> &Definition {
        self.version.definition()
    }

    pub fn materials(&self) -> &Materials {
        &self.version.materials
    }

    /// The run's questions on one of the closing pages.
    pub fn fields(&self, stage: QuestionStage) -> Result<Vec<Field<'_>>> {
        let run = self.run()?;
        Ok(questionnaire::fields(self.materials(), stage, &run.place(), run.number))
    }

    /// The page with all that its tasks need.
    pub async fn task_page(&self) -> Result<Page<'_>> {
        let device: Option<Device> = match self.materials().extent_mm(&self.materials().items) {
            Some(_) => self.app.store.device(self.run()?).await?,
            None => None,
        };
        let page = self.page();
        Ok(Page { run: page.run.map(|run| pages::Run { device, ..run }), ..page })
    }

    pub fn run(&self) -> Result<&Run> {
        self.run.as_ref().map(|(_, run)| run).ok_or(Error::NoRun)
    }

    /// A parameter of the link, in any letter case.
    pub fn parameter(&self, name: &str) -> Option<&str> {
        let found = self.query.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    /// A parameter of the link, unless it is a service's unfilled placeholder.
    fn filled(&self, name: &str) -> Option<&str> {
        let value = self.parameter(name)?;
        let placeholder = value.contains("{{")
            || value.starts_with("${")
            || (value.starts_with(['%', '{', '[']) && value.ends_with(['%', '}', ']']));
        (!placeholder && value.len() <= 200 && !value.contains(char::is_control)).then_some(value)
    }

    /// Who the link says that this is.
    pub fn offered(&self) -> Option<Recruit> {
        let rules = &self.definition().recruitment;
        let kept = |name: &String| Some((name.clone(), self.parameter(name)?.chars().take(200).collect()));
        Some(Recruit::new(
            self.filled(rules.id_parameter.as_ref()?)?,
            rules.extra_parameters.iter().filter_map(kept).collect(),
            rules.submission_parameters().filter_map(|name| Some((name, self.filled(name)?))),
        ))
    }

    pub fn page(&self) -> Page<'_> {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.query).finish();
        Page {
            materials: &self.version.materials,
            home: self.app.site.path(&self.study.route()),
            assets: assets::path(&self.app.site),
            query: if query.is_empty() { query } else { format!("?{query}") },
            kind: self.run.as_ref().map_or(self.study.state.kind(), |(_, run)| run.kind),
            recruitment_id: self.recruit.clone().or_else(|| self.offered()).map(|recruit| recruit.id),
            run: self.run.as_ref().map(|(code, run)| pages::Run {
                code: code.reveal(),
                key: run.uuid.clone(),
                progress: run.progress(),
                number: run.number,
                seed: run.seed as u64,
                place: run.place(),
                sequence: run.sequence.clone(),
                failed_practice: run.stage == Stage::ScreenedOut && run.wrong_tries > 0,
                device: None,
                in_lab: run.in_lab,
            }),
            lab: self.lab,
        }
    }

    /// To whatever page is due.
    pub fn go_home(&self) -> Response {
        Redirect::to(&self.app.site.path(&self.study.route())).into_response()
    }

    pub fn go_home_as(&self, code: &Secret) -> Response {
        ([run_cookie(&self.app, &self.study, code)], self.go_home()).into_response()
    }

    pub fn forget_run(&self, response: Response) -> Response {
        ([self.app.site.no_cookie(RUN_COOKIE, &self.study.route())], response).into_response()
    }
}

/// An error in the study's own words, if the study can be read.
pub async fn failure_page(app: &App, slug: &str, error: &Error) -> Option<Markup> {
    let visitor = Visitor::of(app, slug, None).await.ok()?;
    Some(pages::failure(&visitor.page(), error.is_retryable() || error.status().is_server_error()))
}
