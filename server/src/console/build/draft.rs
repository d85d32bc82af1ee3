//! A study's draft with what the check says of it; saving and publishing it.

use super::diff;
use super::document::Document;
use crate::clock;
use crate::console::access::Desk;
use crate::error::{Error, Result};
use crate::http::in_turn;
use crate::store::State;
use orbital_app::definition::{self, Checked, Files, MAIN_FILE, Problem, Survey};

pub struct Draft {
    pub files: Files,
    pub survey: Survey,
    /// `None` while the syntax of `study.toml` is broken.
    pub(super) document: Option<Document>,
    /// The last change that it includes.
    pub seen: i64,
    /// The number of the newest version, if the draft is the same.
    pub published: Option<i64>,
}

fn survey(files: &Files, slug: &str) -> Survey {
    let mut survey = definition::survey(files);
    if survey.outcome.as_ref().is_ok_and(|checked| checked.definition.slug != slug) {
        let source = files.text(MAIN_FILE).unwrap_or_default().to_lowercase();
        let line = 1 + source.lines().position(|line| line.trim_start().starts_with("slug")).unwrap_or(0);
        let remedy = format!("Write slug = \"{slug}\", or create a new study.");
        survey.outcome = Err(vec![Problem::new(MAIN_FILE, line, "a study's slug cannot change", remedy)]);
    }
    survey
}

impl Draft {
    pub async fn load(desk: &Desk) -> Result<Self> {
        let store = &desk.app.store;
        let seen = store.draft_changes(&desk.study, 0, 1).await?.first().map_or(0, |change| change.id);
        // It may have been published since the request began.
        let study = store.find_study(&desk.study.slug).await?.unwrap_or(desk.study.clone());
        Self::of(desk, store.draft(&study).await?, seen).await
    }

    pub async fn of(desk: &Desk, files: Files, seen: i64) -> Result<Self> {
        let (slug, newest) = (desk.study.slug.clone(), desk.app.store.versions(&desk.study).await?.pop());
        let draft = tokio::task::spawn_blocking(move || {
            let survey = survey(&files, &slug);
            let hash = survey.outcome.as_ref().ok().map(|checked| checked.files.hash());
            let published = newest.filter(|newest| hash.as_ref() == Some(&newest.hash)).map(|newest| newest.number);
            Self { document: Document::of(&files), files, survey, seen, published }
        });
        Ok(draft.await?)
    }

    pub fn checked(&self) -> Option<&Checked> {
        self.survey.outcome.as_ref().ok()
    }

    pub fn errors(&self) -> &[Problem] {
        self.survey.outcome.as_ref().err().map(Vec::as_slice).unwrap_or_default()
    }

    /// Its errors or, without any, its warnings.
    pub fn problems(&self) -> &[Problem] {
        self.checked().map_or(self.errors(), |checked| checked.warnings.as_slice())
    }

    /// Whether it is a study of one's own that has no trial set yet.
    pub fn is_blank(&self) -> bool {
        let blank = |document: &Document| !document.is_orbital() && !document.has("trial_sets.0");
        self.document.as_ref().is_some_and(blank)
    }

    /// Copies to change.
    pub(super) fn editable(&self) -> Result<(Files, Document)> {
        let broken = || Error::Invalid("Nothing was changed: mend study.toml in the text editor first.".into());
        Ok((self.files.clone(), self.document.clone().ok_or_else(broken)?))
    }

    /// Nothing names these.
    pub fn unused(&self) -> Vec<&String> {
        let all = self.files.sources.keys().chain(self.files.pictures.keys());
        all.filter(|path| *path != MAIN_FILE && !self.survey.paths.contains(*path)).collect()
    }

    /// Gives what there is to say about it.
    pub async fn publish(self, desk: &Desk) -> Result<String> {
        let unfit = |_| Error::Invalid("Not published: mend the errors below first.".into());
        let checked = self.survey.outcome.map_err(unfit)?;
        let all_used = checked.files == self.files;
        let (store, actor, runtime) =
            (desk.app.store.clone(), desk.user.name.clone(), tokio::runtime::Handle::current());
        let published = in_turn(&desk.app.heavy_work, move || {
            runtime.block_on(crate::publish::publish(&store, checked, (State::Draft, None), &actor, |_, _| ()))
        })
        .await?;
        // Without a draft of its own, the console follows what the command line publishes.
        if all_used && desk.app.store.draft_changes(&desk.study, self.seen, 1).await?.is_empty() {
            desk.app.store.save_draft(&desk.study, &Files::default()).await?;
        }
        let next = (desk.study.state == State::Draft)
            .then(|| "Nobody can start yet: rehearse it, then start a pilot from the Dashboard.".to_owned());
        Ok([published.sentence()].into_iter().chain(next).chain(published.warnings).collect::<Vec<_>>().join(" "))
    }
}

/// Stores what differs, even if the draft then has errors.
pub async fn save(desk: &Desk, before: &Files, after: &Files) -> Result<()> {
    if let Some(limit) = after.excess() {
        return Err(Error::Invalid(format!("Not saved: the definition is too large. {limit}")));
    }
    if before == after {
        return Ok(());
    }
    let (old, new) = (before.clone(), after.clone());
    let differences = tokio::task::spawn_blocking(move || diff::between(&old, &new)).await?;
    desk.app.store.change_draft(&desk.study, (before, after), &differences, &desk.user.name, clock::now()).await
}
