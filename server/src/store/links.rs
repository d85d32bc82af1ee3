//! Single-use links, and the payment list: all that concerns who was recruited.

use super::{Store, Study, studies};
use crate::error::{Error, Result};
use crate::secret::Secret;
use orbital_app::progress::{Kind, Stage};
use sqlx::types::Json;
use std::collections::BTreeMap;

pub const MAX_LINKS: u32 = 10_000;

#[derive(sqlx::FromRow)]
pub struct Batch {
    pub batch: i64,
    pub links: i64,
    pub used: i64,
    pub revoked: i64,
}

#[derive(sqlx::FromRow)]
pub struct Link {
    pub token: String,
    pub used: bool,
    pub revoked: bool,
}

pub enum Links {
    Batch(i64),
    One(Secret),
}

#[derive(sqlx::FromRow)]
pub struct Payment {
    pub recruitment_id: String,
    #[sqlx(json)]
    pub parameters: BTreeMap<String, String>,
    #[sqlx(try_from = "String")]
    pub stage: Stage,
    pub excluded: bool,
    pub attention_failed: u32,
    pub consented_at: i64,
}

impl Store {
    pub async fn create_links(&self, study: &Study, count: u32, actor: &str, now: i64) -> Result<()> {
        if !(1..=MAX_LINKS).contains(&count) {
            return Err(Error::Invalid(format!("A batch has from 1 to {MAX_LINKS} links.")));
        }
        let tokens: Vec<String> = (0..count).map(|_| Secret::random().reveal()).collect();
        let mut write = self.writer.begin().await?;
        let last = sqlx::query_scalar("SELECT coalesce(max(batch), 0) FROM links WHERE study_id = ?");
        let last: i64 = last.bind(study.id).fetch_one(&mut *write).await?;
        let insert = sqlx::query("INSERT INTO links (study_id, batch, token) SELECT ?, ?, value FROM json_each(?)");
        insert.bind(study.id).bind(last + 1).bind(Json(tokens)).execute(&mut *write).await?;
        studies::audit(
            &mut write,
            study.id,
            actor,
            &format!("Made batch {} of {count} single-use links", last + 1),
            now,
        )
        .await?;
        write.commit().await
    }

    pub async fn batches(&self, study: &Study) -> Result<Vec<Batch>> {
        let query = sqlx::query_as(
            "SELECT batch, count(*) AS links, sum(used - revoked) AS used, sum(revoked) AS revoked
             FROM links WHERE study_id = ? GROUP BY batch",
        );
        Ok(query.bind(study.id).fetch_all(&self.readers).await?)
    }

    pub async fn links(&self, study: &Study, batch: i64) -> Result<Vec<Link>> {
        let query = sqlx::query_as(
            "SELECT token, used - revoked AS used, revoked FROM links WHERE study_id = ? AND batch = ? ORDER BY id",
        );
        Ok(query.bind(study.id).bind(batch).fetch_all(&self.readers).await?)
    }

    /// Gives how many were still unused, and so are revoked now.
    pub async fn revoke_links(&self, study: &Study, links: Links, actor: &str, now: i64) -> Result<usize> {
        let (batch, token) = match links {
            Links::Batch(batch) => (Some(batch), None),
            Links::One(token) => (None, Some(token.reveal())),
        };
        let mut write = self.writer.begin().await?;
        let update = sqlx::query_scalar(
            "UPDATE links SET used = 1, revoked = 1 WHERE study_id = ? AND NOT used AND (batch = ? OR token = ?) RETURNING batch",
        );
        let batches: Vec<i64> = update.bind(study.id).bind(batch).bind(token).fetch_all(&mut *write).await?;
        if let Some(batch) = batches.first() {
            let action = format!("Revoked {} of the single-use links in batch {batch}", batches.len());
            studies::audit(&mut write, study.id, actor, &action, now).await?;
        }
        write.commit().await.map(|()| batches.len())
    }

    /// Sorted by id, so that the order says nothing about participant numbers.
    pub async fn payments(&self, study: &Study, kind: Kind) -> Result<Vec<Payment>> {
        let query = sqlx::query_as(
            "SELECT recruitment_id, parameters, stage, exclusion_reason IS NOT NULL AS excluded, attention_failed, consented_at
             FROM recruits JOIN participants ON id = participant_id WHERE recruits.study_id = ? AND recruits.kind = ? ORDER BY recruitment_id",
        );
        Ok(query.bind(study.id).bind(kind.as_str()).fetch_all(&self.readers).await?)
    }
}
