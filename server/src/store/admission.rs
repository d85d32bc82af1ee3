//! Who may start a run, and the one transaction that gives them a number, a place and an order.

use super::{Recruit, State, Store, Study, Version, runs};
use crate::clock::HOUR;
use crate::error::Result;
use crate::secret::Secret;
use orbital_app::definition::{Access, QuotaCounts};
use orbital_app::materials::derive_seed;
use orbital_app::progress::{Kind, Stage};
use orbital_app::sequence;
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::HashMap;

orbital_app::words!(
    /// Each word is the key of the string that tells the participant.
    Refusal {
        NotOpen = "not_open",
        Paused = "paused",
        Closed = "closed",
        Full = "full",
        LinkNeeded = "link_needed",
        LinkUsed = "link_used",
        IdMissing = "id_missing",
        IdUsed = "id_used",
        TakenPart = "taken_part",
    }
);

/// Someone who wants to start.
pub struct Arrival<'a> {
    pub study: &'a Study,
    pub version: &'a Version,
    pub kind: Kind,
    pub link: Option<Secret>,
    pub recruit: Option<Recruit>,
    pub in_lab: bool,
}

/// Places held in each block order.
type Places = HashMap<Option<i64>, u32>;

impl Store {
    /// Whether the arrival would be let in now. Changes nothing.
    pub async fn would_admit(&self, arrival: &Arrival<'_>, now: i64) -> Result<Result<(), Refusal>> {
        let mut db = self.readers.acquire().await?;
        Ok(examine(&mut db, arrival, false, now).await?.map(drop))
    }

    /// Starts a run at `stage` under `code`, unless that code has one already.
    pub async fn admit(
        &self,
        arrival: &Arrival<'_>,
        code: &Secret,
        stage: Stage,
        now: i64,
    ) -> Result<Result<(), Refusal>> {
        let Arrival { study, version, kind, .. } = arrival;
        let mut write = self.writer.begin().await?;
        let known = sqlx::query("SELECT 1 FROM participants WHERE code_hash = ?").bind(code.hash());
        if known.fetch_optional(&mut *write).await?.is_some() {
            return write.commit().await.map(Ok);
        }
        let places = match examine(&mut write, arrival, true, now).await? {
            Ok(places) => places,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let count = sqlx::query_scalar(
            "INSERT INTO pools (study_id, kind, started) VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET started = started + 1 RETURNING started",
        );
        let number: i64 = count.bind(study.id).bind(kind.as_str()).fetch_one(&mut *write).await?;
        // 53 bits survive a reader that takes numbers as doubles.
        let seed = derive_seed(version.definition().seed, &format!("{kind}/{number}")) >> 11;
        let sequence =
            sequence::deal(&version.materials, seed, |row| places.get(&Some(row as i64)).copied().unwrap_or(0));
        let insert = sqlx::query_scalar(
            "INSERT INTO participants (uuid, study_id, kind, number, version_id, code_hash, seed, block_order, stage, sequence, consented_at, seen_at, in_lab)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?11, ?12) RETURNING id",
        );
        let insert = insert
            .bind(uuid::Uuid::new_v4().to_string())
            .bind(study.id)
            .bind(kind.as_str())
            .bind(number)
            .bind(version.id);
        let insert = insert
            .bind(code.hash())
            .bind(seed as i64)
            .bind(sequence.block_order.map(|row| row as i64))
            .bind(stage.as_str());
        let id: i64 =
            insert.bind(Json(&sequence.stimuli)).bind(now).bind(arrival.in_lab).fetch_one(&mut *write).await?;
        runs::log(&mut write, id, "consent", &version.hash, now).await?;
        if let Some(recruit) = &arrival.recruit {
            recruit.insert(&mut write, id, study, *kind).await?;
        }
        if let (Some(link), Kind::Live) = (&arrival.link, kind) {
            sqlx::query("UPDATE links SET used = 1 WHERE token = ?").bind(link.reveal()).execute(&mut *write).await?;
        }
        if *kind == Kind::Preview {
            let old = sqlx::query("DELETE FROM participants WHERE study_id = ? AND kind = 'preview' AND seen_at < ?");
            old.bind(study.id).bind(now - 24 * HOUR).execute(&mut *write).await?;
        }
        write.commit().await.map(Ok)
    }

    /// `None` if the study has no such link.
    pub async fn link_is_used(&self, study: &Study, link: &Secret) -> Result<Option<bool>> {
        link_is_used(&mut *self.readers.acquire().await?, study, link).await
    }
}

async fn link_is_used(db: &mut SqliteConnection, study: &Study, link: &Secret) -> Result<Option<bool>> {
    let query = sqlx::query_scalar("SELECT used FROM links WHERE study_id = ? AND token = ?");
    Ok(query.bind(study.id).bind(link.reveal()).fetch_optional(db).await?)
}

/// Places are counted only if a quota needs them, or if `dealing`.
async fn examine(
    db: &mut SqliteConnection,
    arrival: &Arrival<'_>,
    dealing: bool,
    now: i64,
) -> Result<Result<Places, Refusal>> {
    let Arrival { study, kind, .. } = arrival;
    let rules = &arrival.version.definition().recruitment;
    match (kind, study.state) {
        (Kind::Live, State::Draft) => return Ok(Err(Refusal::NotOpen)),
        (Kind::Live, State::Paused) => return Ok(Err(Refusal::Paused)),
        (Kind::Live, State::Closed) => return Ok(Err(Refusal::Closed)),
        _ => {}
    }
    // Whoever a researcher starts needs neither a link nor an id.
    let vouched = arrival.in_lab || matches!(kind, Kind::Simulated | Kind::Preview);
    match &arrival.link {
        Some(link) => match link_is_used(db, study, link).await? {
            Some(false) => {}
            Some(true) => return Ok(Err(Refusal::LinkUsed)),
            None => return Ok(Err(Refusal::LinkNeeded)),
        },
        None if rules.access == Access::Links && !vouched => {
            return Ok(Err(Refusal::LinkNeeded));
        }
        None => {}
    }
    match &arrival.recruit {
        Some(recruit) => {
            if let Some(earlier) = recruit.earlier(db, study, *kind).await? {
                let over = earlier.stage.is_over() || recruit.is_other_submission_than(&earlier.recruit);
                return Ok(Err(if over { Refusal::TakenPart } else { Refusal::IdUsed }));
            }
        }
        // A single-use link admits one person, as an id does.
        None if rules.id_parameter.is_some() && !vouched && arrival.link.is_none() => {
            return Ok(Err(Refusal::IdMissing));
        }
        None => {}
    }
    let quota = rules.quota.filter(|_| matches!(kind, Kind::Live | Kind::Simulated));
    if quota.is_none() && !dealing {
        return Ok(Ok(Places::new()));
    }
    let query = sqlx::query_as(
        "SELECT block_order, count(*), sum(stage = 'finished') FROM participants
         WHERE study_id = ? AND kind = ? AND exclusion_reason IS NULL
         AND stage != 'screened_out' AND (stage = 'finished' OR seen_at >= ?) GROUP BY block_order",
    );
    let orders: Vec<(Option<i64>, u32, u32)> =
        query.bind(study.id).bind(kind.as_str()).bind(rules.active_since(now)).fetch_all(db).await?;
    let taken = orders.iter().map(|&(_, held, finished)| match rules.quota_counts {
        QuotaCounts::Started => held,
        QuotaCounts::Finished => finished,
    });
    let full = quota.is_some_and(|quota| taken.sum::<u32>() >= quota);
    let places = orders.into_iter().map(|(order, held, _)| (order, held)).collect();
    Ok(if full { Err(Refusal::Full) } else { Ok(places) })
}
