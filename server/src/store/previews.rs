//! The hidden studies in which previews run, so that none of a preview touches the study itself.

use super::retirement::DELETE_STUDY;
use super::{State, Store, Study, pictures};
use crate::error::Result;
use crate::secret::Secret;
use orbital_app::definition::Files;
use orbital_app::item::Levels;
use orbital_app::materials::Materials;
use orbital_app::progress::Stage;
use orbital_app::sequence::Sequence;
use sha2::{Digest, Sha256};
use sqlx::types::Json;
use std::sync::PoisonError;

/// No slug has it.
const MARK: char = '~';
/// A colleague may still be in an earlier one.
const KEPT: u32 = 3;

/// The answer to a single trial that was tried.
#[derive(sqlx::FromRow)]
pub struct Tried {
    pub version_id: i64,
    pub stimulus: u32,
    pub response: Option<String>,
    pub correct: bool,
    pub rt_ms: f64,
}

impl Study {
    /// The slug of its preview of the state that `key` names. No outsider can guess it.
    pub fn preview_slug(&self, key: &str) -> String {
        format!("{}{MARK}{:.20x}", self.slug, Sha256::digest(format!("{}:{key}", self.lab_key)))
    }

    /// If it is a preview, the slug of the study that it shows.
    pub fn previewed(&self) -> Option<&str> {
        self.slug.split_once(MARK).map(|(slug, _)| slug)
    }
}

impl Store {
    /// `None` unless it is whole.
    pub async fn find_preview(&self, slug: &str) -> Result<Option<Study>> {
        Ok(self.find_study(slug).await?.filter(|preview| preview.version_id.is_some()))
    }

    /// Stores a preview under the slug of its definition, in place of the study's oldest.
    pub async fn keep_preview(&self, study: &Study, materials: &Materials, files: &Files, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let insert = sqlx::query(
            "INSERT INTO studies (slug, state, lab_key, created_at, preview_of) VALUES (?, 'draft', ?, ?, ?) ON CONFLICT DO NOTHING",
        );
        let insert = insert.bind(&materials.definition.slug).bind(Secret::random().reveal()).bind(now).bind(study.id);
        insert.execute(&mut *write).await?;
        write.commit().await?;
        self.publish(materials, files, (State::Draft, None), "", now).await?;
        self.drop_previews(study, KEPT).await
    }

    /// All but the newest `kept`. With none kept, their pictures may go at once.
    pub(super) async fn drop_previews(&self, study: &Study, kept: u32) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let query = sqlx::query_as(
            "SELECT s.id, v.id FROM studies s LEFT JOIN versions v ON study_id = s.id WHERE preview_of = ?
             ORDER BY s.id DESC LIMIT -1 OFFSET ?",
        );
        let old: Vec<(i64, Option<i64>)> = query.bind(study.id).bind(kept).fetch_all(&mut *write).await?;
        for (id, _) in &old {
            if kept == 0 {
                pictures::release(&mut write, *id).await?;
            }
            for sql in DELETE_STUDY {
                sqlx::query(sql).bind(id).execute(&mut *write).await?;
            }
        }
        write.commit().await?;
        let _no_load_under_way = self.loading.lock().await;
        let mut cache = self.versions.lock().unwrap_or_else(PoisonError::into_inner);
        cache.retain(|id, _| old.iter().all(|(_, version)| *version != Some(*id)));
        Ok(())
    }

    /// Gives a preview's run another group and other trials than it was dealt.
    pub async fn steer(&self, code: &Secret, group: &Levels, sequence: &Sequence, stage: Stage) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let update = sqlx::query(
            "UPDATE participants SET levels = ?, sequence = ?, staircases = ?, stage = ? WHERE code_hash = ? AND kind = 'preview'",
        );
        let update = update.bind(Json(group)).bind(Json(&sequence.stimuli)).bind(Json(&sequence.staircases));
        update.bind(stage.as_str()).bind(code.hash()).execute(&mut *write).await?;
        write.commit().await
    }

    /// `run` is the UUID of a run in one of the study's previews.
    pub async fn tried(&self, study: &Study, run: &str) -> Result<Option<Tried>> {
        let query = sqlx::query_as(
            "SELECT version_id, stimulus, response, correct, rt_ms FROM studies s
             JOIN participants p ON study_id = s.id JOIN answers ON participant_id = p.id WHERE preview_of = ? AND uuid = ?",
        );
        Ok(query.bind(study.id).bind(run).fetch_optional(&self.readers).await?)
    }
}
