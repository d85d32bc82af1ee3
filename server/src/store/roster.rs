//! A pool's runs with their digests. Those are kept in memory, so that no list reads every answer.

use super::{Store, Study};
use crate::clock::MINUTE;
use crate::digest::{Digest, Trial};
use crate::error::Result;
use orbital_app::progress::{Kind, Stage};
use sqlx::types::Json;
use std::collections::HashMap;
use std::sync::Arc;

/// Runs whose answers are read in one go.
const BATCH: usize = 100;

/// By study and kind, and then by the run's uuid.
pub(super) type Digests = HashMap<(i64, Kind), HashMap<String, Arc<Digest>>>;

#[derive(sqlx::FromRow)]
pub struct Entry {
    pub id: i64,
    uuid: String,
    pub number: i64,
    pub version_id: i64,
    #[sqlx(try_from = "String")]
    pub stage: Stage,
    pub excluded: bool,
    pub consented_at: i64,
    pub seen_at: i64,
    pub finished_at: Option<i64>,
    pub trials_done: u32,
    pub trials_flagged: u32,
    pub failed_checks: u32,
    #[sqlx(skip)]
    pub digest: Arc<Digest>,
}

/// Trial, stimulus, whether right, time and response.
type Stored = (u32, u32, u8, f32, Option<String>);

impl Store {
    /// By number.
    pub async fn roster(&self, study: &Study, kind: Kind) -> Result<Vec<Entry>> {
        self.roster_of(study.id, kind, i64::MAX).await
    }

    /// The digest of a run that is in its trials, and was heard of since `busy_since`, may lag behind.
    async fn roster_of(&self, study: i64, kind: Kind, busy_since: i64) -> Result<Vec<Entry>> {
        let query = sqlx::query_as(
            "SELECT id, uuid, number, version_id, stage, exclusion_reason IS NOT NULL AS excluded, consented_at, seen_at,
             finished_at, trials_done, trials_flagged, attention_failed + catch_failed AS failed_checks
             FROM participants WHERE study_id = ? AND kind = ? ORDER BY number",
        );
        let mut entries: Vec<Entry> = query.bind(study).bind(kind.as_str()).fetch_all(&self.readers).await?;
        let mut digests = self.digests.lock().await;
        let known = digests.entry((study, kind)).or_default();
        for entry in &mut entries {
            entry.digest = known.get(&entry.uuid).cloned().unwrap_or_default();
        }
        let mut behind: Vec<_> =
            entries.iter_mut().filter(|entry| entry.digest.trials.len() < entry.trials_done as usize).collect();
        behind.retain(|entry| entry.stage > Stage::Trials || entry.seen_at < busy_since);
        for batch in behind.chunks_mut(BATCH) {
            // Ahead of a list, there is no hurry.
            if busy_since < i64::MAX && self.answers_are_late() {
                break;
            }
            let query = sqlx::query_as(
                "SELECT participant_id,
                 json_group_array(json_array(trial, stimulus, correct, rt_ms, coalesce(response, CAST(answer AS TEXT))))
                 FROM answers WHERE participant_id IN (SELECT value FROM json_each(?)) GROUP BY participant_id",
            );
            let ids: Vec<i64> = batch.iter().map(|entry| entry.id).collect();
            let rows: Vec<(i64, String)> = query.bind(Json(ids)).fetch_all(&self.readers).await?;
            let rows: HashMap<i64, String> = rows.into_iter().collect();
            for entry in batch {
                let mut stored: Vec<Stored> = serde_json::from_str(rows.get(&entry.id).map_or("[]", String::as_str))?;
                stored.sort_by_key(|answer| answer.0);
                let answer = |(_, stimulus, correct, rt_ms, response): Stored| {
                    (Trial { stimulus, correct: correct == 1, rt_ms, error: None }, response)
                };
                let answers: Vec<_> = stored.into_iter().map(answer).collect();
                entry.digest = Arc::new(Digest::new(&self.version(entry.version_id).await?.materials, &answers));
                known.insert(entry.uuid.clone(), entry.digest.clone());
                // Participants' requests share this thread.
                tokio::task::yield_now().await;
            }
        }
        if known.len() != entries.len() {
            *known = entries.iter().map(|entry| (entry.uuid.clone(), entry.digest.clone())).collect();
        }
        Ok(entries)
    }

    /// Brings the digests up to date ahead of the next list, and forgets those of erased runs.
    /// Runs that are answering are left to the list, since each answer would outdate theirs.
    pub async fn refresh_digests(&self, now: i64) -> Result<()> {
        let query = sqlx::query_as(
            "SELECT study_id, kind, count(*), sum(trials_done) FROM participants WHERE kind != 'preview' GROUP BY 1, 2",
        );
        let rows: Vec<(i64, String, i64, i64)> = query.fetch_all(&self.readers).await?;
        let pool = |(study, kind, runs, trials): (i64, String, i64, i64)| {
            Some(((study, kind.parse().ok()?), (runs as usize, trials as usize)))
        };
        let mut pools: HashMap<(i64, Kind), (usize, usize)> = rows.into_iter().filter_map(pool).collect();
        let mut digests = self.digests.lock().await;
        digests.retain(|pool, _| pools.contains_key(pool));
        pools.retain(|pool, stored| {
            digests
                .get(pool)
                .is_none_or(|known| (known.len(), known.values().map(|run| run.trials.len()).sum()) != *stored)
        });
        drop(digests);
        for (study, kind) in pools.into_keys() {
            self.roster_of(study, kind, now - MINUTE).await?;
        }
        Ok(())
    }
}
