//! Who may start a run, and the one transaction that gives them a number, a place and an order.

use super::places::{Arrival, Places, quota};
use super::queue::Job;
use super::writer::Urgency;
use super::{State, Store, Study, runs};
use crate::clock::HOUR;
use crate::error::Result;
use crate::secret::Secret;
use orbital_app::definition::Access;
use orbital_app::progress::{Course, Kind, Stage};
use orbital_app::seed::derive_seed;
use orbital_app::sequence::{self, Place};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sqlx::SqliteConnection;
use sqlx::types::Json;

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

pub(super) struct Application {
    arrival: Arrival,
    code_hash: String,
    stage: Stage,
    now: i64,
}

impl Store {
    /// Whether the arrival would be let in now. Changes nothing.
    pub async fn would_admit(&self, arrival: &Arrival, now: i64) -> Result<Result<(), Refusal>> {
        let mut db = self.readers.acquire().await?;
        if let Err(refusal) = examine(&mut db, arrival).await? {
            return Ok(Err(refusal));
        }
        let full = quota(arrival).is_some() && Places::count(&mut db, arrival, now).await?.are_full(arrival);
        Ok(if full { Err(Refusal::Full) } else { Ok(()) })
    }

    /// Starts a run at `stage` under `code`, unless that code has one already.
    pub async fn admit(&self, arrival: Arrival, code: &Secret, stage: Stage, now: i64) -> Result<Result<(), Refusal>> {
        self.admissions.run(Application { arrival, code_hash: code.hash(), stage, now }).await
    }

    pub async fn link_is_unused(&self, study: &Study, link: &Secret) -> Result<bool> {
        Ok(link_refusal(&mut *self.readers.acquire().await?, study, link).await?.is_none())
    }
}

impl Job for Application {
    type Outcome = Result<(), Refusal>;
    const URGENCY: Urgency = Urgency::Ordinary;

    async fn write_all(_: &Store, db: &mut SqliteConnection, group: &[Self]) -> Result<Vec<Result<Self::Outcome>>> {
        let (mut counted, mut outcomes) = (None, Vec::new());
        for application in group {
            outcomes.push(Ok(application.decide(db, &mut counted).await?));
        }
        Ok(outcomes)
    }
}

impl Application {
    async fn decide(&self, db: &mut SqliteConnection, counted: &mut Option<Places>) -> Result<Result<(), Refusal>> {
        let known = sqlx::query("SELECT 1 FROM participants WHERE code_hash = ?").bind(&self.code_hash);
        if known.fetch_optional(&mut *db).await?.is_some() {
            return Ok(Ok(()));
        }
        if let Err(refusal) = examine(db, &self.arrival).await? {
            return Ok(Err(refusal));
        }
        let places = match counted.take().filter(|places| places.are_those_of(&self.arrival)) {
            Some(places) => places,
            None => Places::count(db, &self.arrival, self.now).await?,
        };
        let places = counted.insert(places);
        if places.are_full(&self.arrival) {
            return Ok(Err(Refusal::Full));
        }
        self.start(db, places).await.map(Ok)
    }

    async fn start(&self, db: &mut SqliteConnection, places: &mut Places) -> Result<()> {
        let (Self { arrival, code_hash, stage, .. }, now) = (self, self.now);
        let Arrival { study, version, kind, .. } = arrival;
        let count = sqlx::query_scalar(
            "INSERT INTO pools (study_id, kind, started) VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET started = started + 1 RETURNING started",
        );
        let number: i64 = count.bind(study.id).bind(kind.as_str()).fetch_one(&mut *db).await?;
        // 53 bits survive a reader that takes numbers as doubles.
        let seed = derive_seed(version.definition().seed, &format!("{kind}/{number}")) >> 11;
        let (materials, mut rng) = (&version.materials, ChaCha8Rng::seed_from_u64(seed));
        let place = Place::choose(version.definition(), &places.held, &mut rng);
        let turn = places.take(db, arrival, &place).await?;
        let sequence = sequence::deal(materials, &place, turn, &mut rng);
        let start = Course::new(materials, &place.group, &sequence.stimuli).start(*stage);
        let insert = sqlx::query_scalar(
            "INSERT INTO participants (uuid, study_id, kind, number, version_id, code_hash, seed, block_order, levels, turn,
                                       stage, sequence, staircases, consented_at, seen_at, in_lab)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        );
        let insert = insert.bind(uuid::Uuid::new_v4().to_string()).bind(study.id).bind(kind.as_str()).bind(number);
        let insert = insert.bind(version.id).bind(code_hash).bind(seed as i64);
        let insert = insert.bind(place.block_order.map(|row| row as i64)).bind(Json(&place.group)).bind(turn as i64);
        let insert = insert.bind(start.stage.as_str()).bind(Json(&sequence.stimuli)).bind(Json(&sequence.staircases));
        let id: i64 = insert.bind(now).bind(now).bind(arrival.in_lab).fetch_one(&mut *db).await?;
        runs::log(db, id, "consent", &version.hash, now).await?;
        if let Some(recruit) = &arrival.recruit {
            recruit.insert(db, id, study, *kind).await?;
        }
        if let (Some(link), Kind::Live) = (&arrival.link, kind) {
            sqlx::query("UPDATE links SET used = 1 WHERE token = ?").bind(link.reveal()).execute(&mut *db).await?;
        }
        if *kind == Kind::Preview {
            let old = sqlx::query("DELETE FROM participants WHERE study_id = ? AND kind = 'preview' AND seen_at < ?");
            old.bind(study.id).bind(now - 24 * HOUR).execute(&mut *db).await?;
        }
        Ok(())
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

/// Everything but the quota.
async fn examine(db: &mut SqliteConnection, arrival: &Arrival) -> Result<Result<(), Refusal>> {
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
    Ok(Ok(()))
}
