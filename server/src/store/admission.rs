//! Who may start a run, and the one transaction that gives them a number, a place and an order.

use super::{Recruit, State, Store, Study, Version, runs};
use crate::clock::HOUR;
use crate::error::Result;
use crate::secret::Secret;
use orbital_app::definition::{Access, QuotaCounts};
use orbital_app::item::Levels;
use orbital_app::progress::{Course, Kind, Stage};
use orbital_app::seed::derive_seed;
use orbital_app::sequence::{self, Held, Place};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::HashSet;

orbital_app::words!(
    /// Each word is the key of the string that tells the participant.
    Refusal {
        NotOpen = "not_open",
        Paused = "paused",
        Closed = "closed",
        Full = "full",
        LinkNeeded = "link_needed",
        LinkUsed = "link_used",
        LinkRevoked = "link_revoked",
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

/// The runs of a study and kind that hold a place, given the time since which a silent one no longer does.
macro_rules! of_holders {
    ($columns:literal, $rest:literal) => {
        concat!(
            "SELECT ",
            $columns,
            " FROM participants WHERE study_id = ? AND kind = ? AND exclusion_reason IS NULL ",
            "AND stage != 'screened_out' AND (stage = 'finished' OR seen_at >= ?) ",
            $rest
        )
    };
}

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
        let (materials, mut rng) = (&version.materials, ChaCha8Rng::seed_from_u64(seed));
        let place = Place::choose(version.definition(), &places, &mut rng);
        let turn = free_turn(&mut write, arrival, &place.group, now).await?;
        let sequence = sequence::deal(materials, &place, turn, &mut rng);
        let start = Course::new(materials, &place.group, &sequence.stimuli).start(stage);
        let insert = sqlx::query_scalar(
            "INSERT INTO participants (uuid, study_id, kind, number, version_id, code_hash, seed, block_order, levels, turn,
                                       stage, sequence, staircases, consented_at, seen_at, in_lab)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        );
        let insert = insert.bind(uuid::Uuid::new_v4().to_string()).bind(study.id).bind(kind.as_str()).bind(number);
        let insert = insert.bind(version.id).bind(code.hash()).bind(seed as i64);
        let insert = insert.bind(place.block_order.map(|row| row as i64)).bind(Json(&place.group)).bind(turn as i64);
        let insert = insert.bind(start.stage.as_str()).bind(Json(&sequence.stimuli)).bind(Json(&sequence.staircases));
        let id: i64 = insert.bind(now).bind(now).bind(arrival.in_lab).fetch_one(&mut *write).await?;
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

    pub async fn link_is_unused(&self, study: &Study, link: &Secret) -> Result<bool> {
        Ok(link_refusal(&mut *self.readers.acquire().await?, study, link).await?.is_none())
    }
}

/// Why the link admits no one, if it does not.
async fn link_refusal(db: &mut SqliteConnection, study: &Study, link: &Secret) -> Result<Option<Refusal>> {
    let query = sqlx::query_as("SELECT used, revoked FROM links WHERE study_id = ? AND token = ?");
    Ok(match query.bind(study.id).bind(link.reveal()).fetch_optional(db).await? {
        None => Some(Refusal::LinkNeeded),
        Some((_, true)) => Some(Refusal::LinkRevoked),
        Some((true, false)) => Some(Refusal::LinkUsed),
        Some((false, false)) => None,
    })
}

/// The lowest turn at drawing rows that no one in the group holds, so that a drop-out's rows are drawn again.
async fn free_turn(db: &mut SqliteConnection, arrival: &Arrival<'_>, group: &Levels, now: i64) -> Result<usize> {
    let definition = arrival.version.definition();
    if definition.sets.iter().all(|set| set.draw.is_none()) {
        return Ok(0);
    }
    let query =
        sqlx::query_scalar(of_holders!("turn", "AND levels = ?")).bind(arrival.study.id).bind(arrival.kind.as_str());
    let held: HashSet<u32> = query
        .bind(definition.recruitment.active_since(now))
        .bind(Json(group))
        .fetch_all(db)
        .await?
        .into_iter()
        .collect();
    Ok((0..).find(|turn| !held.contains(turn)).unwrap_or(0) as usize)
}

/// Places are counted only if a quota needs them, or if `dealing`.
async fn examine(
    db: &mut SqliteConnection,
    arrival: &Arrival<'_>,
    dealing: bool,
    now: i64,
) -> Result<Result<Held, Refusal>> {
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
        Some(link) => {
            if let Some(refusal) = link_refusal(db, study, link).await? {
                return Ok(Err(refusal));
            }
        }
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
        return Ok(Ok(Held::new()));
    }
    let query = sqlx::query_as(of_holders!("levels, block_order, count(*), sum(stage = 'finished')", "GROUP BY 1, 2"));
    let orders: Vec<(Json<Levels>, Option<u32>, u32, u32)> =
        query.bind(study.id).bind(kind.as_str()).bind(rules.active_since(now)).fetch_all(db).await?;
    let taken = orders.iter().map(|&(_, _, held, finished)| match rules.quota_counts {
        QuotaCounts::Started => held,
        QuotaCounts::Finished => finished,
    });
    let full = quota.is_some_and(|quota| taken.sum::<u32>() >= quota);
    let places = orders
        .into_iter()
        .map(|(Json(group), order, held, _)| (Place { group, block_order: order.map(|order| order as usize) }, held))
        .collect();
    Ok(if full { Err(Refusal::Full) } else { Ok(places) })
}
