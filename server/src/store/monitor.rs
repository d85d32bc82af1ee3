//! What the dashboard reads. None of it touches the answers.

use super::{Store, Study};
use crate::error::Result;
use orbital_app::progress::{Kind, Stage};

/// Participants who are alike for the dashboard's purposes.
#[derive(sqlx::FromRow)]
pub struct Glance {
    #[sqlx(try_from = "String")]
    pub stage: Stage,
    pub block_order: Option<i64>,
    #[sqlx(json)]
    pub levels: orbital_app::item::Levels,
    pub excluded: bool,
    pub recent: bool,
    pub people: i64,
    pub trials: i64,
    pub flagged_trials: i64,
    pub flagged_people: i64,
    pub inattentive: i64,
}

#[derive(sqlx::FromRow)]
pub struct Pool {
    #[sqlx(try_from = "String")]
    pub kind: Kind,
    pub started: i64,
    pub withdrawn: i64,
}

impl Store {
    /// Previews are left out.
    pub async fn pools(&self, study: &Study) -> Result<Vec<Pool>> {
        let query = sqlx::query_as("SELECT * FROM pools WHERE study_id = ? AND kind != 'preview' ORDER BY kind");
        Ok(query.bind(study.id).fetch_all(&self.readers).await?)
    }

    pub async fn glance(&self, study: &Study, kind: Kind, active_since: i64) -> Result<Vec<Glance>> {
        let query = sqlx::query_as(
            "SELECT stage, block_order, exclusion_reason IS NOT NULL AS excluded, seen_at >= ? AS recent, levels, count(*) AS people,
             sum(trials_done) AS trials, sum(trials_flagged) AS flagged_trials, sum(trials_flagged > 0) AS flagged_people,
             sum(attention_failed + catch_failed > 0) AS inattentive FROM participants WHERE study_id = ? AND kind = ? GROUP BY 1, 2, 3, 4, 5",
        );
        Ok(query.bind(active_since).bind(study.id).bind(kind.as_str()).fetch_all(&self.readers).await?)
    }

    /// Of finished runs that are not excluded.
    pub async fn median_duration_ms(&self, study: &Study, kind: Kind) -> Result<Option<f64>> {
        let query = sqlx::query_scalar(
            "WITH runs AS (SELECT finished_at - consented_at AS ms FROM participants
                           WHERE study_id = ? AND kind = ? AND finished_at IS NOT NULL AND exclusion_reason IS NULL)
             SELECT avg(ms) FROM (SELECT ms FROM runs ORDER BY ms
                                  LIMIT 2 - (SELECT count(*) FROM runs) % 2 OFFSET (SELECT (count(*) - 1) / 2 FROM runs))",
        );
        Ok(query.bind(study.id).bind(kind.as_str()).fetch_one(&self.readers).await?)
    }
}
