//! One participant's run: finding it, and moving it through the stages.

use super::{Store, Study};
use crate::error::{Error, Result};
use crate::secret::Secret;
use orbital_app::device::Device;
use orbital_app::item::Levels;
use orbital_app::materials::Materials;
use orbital_app::orbital::VARIANT_FACTORS;
use orbital_app::progress::{Course, Kind, Progress, Stage, Step, Transition};
use orbital_app::questionnaire::Replies;
use orbital_app::sequence::Place;
use orbital_app::sequence::staircase::Staircase;
use sqlx::types::Json;
use sqlx::{FromRow, Row, SqliteConnection};

#[derive(Clone, sqlx::FromRow)]
pub struct Run {
    pub id: i64,
    pub uuid: String,
    pub study_id: i64,
    #[sqlx(try_from = "String")]
    pub kind: Kind,
    pub number: i64,
    pub version_id: i64,
    pub code_hash: String,
    pub seed: i64,
    pub block_order: Option<i64>,
    #[sqlx(try_from = "String")]
    pub stage: Stage,
    pub done: u32,
    pub trials_done: u32,
    pub trials_flagged: u32,
    pub practice_errors: u32,
    pub attention_failed: u32,
    pub consented_at: i64,
    pub seen_at: i64,
    pub finished_at: Option<i64>,
    pub exclusion_reason: Option<String>,
    pub in_lab: bool,
    #[sqlx(json)]
    pub sequence: Vec<usize>,
    /// Its between levels and list.
    #[sqlx(json)]
    pub levels: Levels,
    #[sqlx(json)]
    pub staircases: Vec<Staircase>,
    pub catch_failed: u32,
    /// In the practice of the set that it is at.
    pub wrong_tries: u32,
    last_try: Option<u32>,
}

pub fn participant_name(number: i64) -> String {
    format!("P{number:04}")
}

impl Run {
    pub fn name(&self) -> String {
        participant_name(self.number)
    }

    pub fn place(&self) -> Place {
        Place { group: self.levels.clone(), block_order: self.block_order.map(|order| order as usize) }
    }

    pub fn course(&self, materials: &Materials) -> Course {
        Course::new(materials, &self.levels, &self.sequence)
    }

    pub fn progress(&self) -> Progress {
        Progress { stage: self.stage, done: self.done as usize }
    }
}

/// What comes with a step other than a formal trial.
pub enum Submission<'a> {
    Nothing,
    Device(&'a Device),
    Replies(&'a Replies<'a>),
    /// A wrong try at a practice trial, which is counted but completes nothing.
    PracticeError {
        /// The browser's name for the try, so that a request that is sent again counts once.
        attempt: Option<u32>,
        /// So many in one set end the run.
        limit: Option<u32>,
    },
}

impl Store {
    pub async fn find_run(&self, code: &Secret) -> Result<Option<Run>> {
        let query = sqlx::query_as("SELECT * FROM participants WHERE code_hash = ?");
        Ok(query.bind(code.hash()).fetch_optional(&self.readers).await?)
    }

    /// A study, and its run that has this code. Every page needs both, so they are one query.
    pub async fn find_study_and_run(&self, slug: &str, code: Option<&Secret>) -> Result<Option<(Study, Option<Run>)>> {
        let query = sqlx::query(
            "SELECT p.*, s.id AS study, state, lab_key, archived, (SELECT max(id) FROM versions WHERE study_id = s.id) AS newest
             FROM studies s LEFT JOIN participants p ON code_hash = ? AND +p.study_id = s.id WHERE slug = ?",
        );
        let Some(row) = query.bind(code.map(Secret::hash)).bind(slug).fetch_optional(&self.readers).await? else {
            return Ok(None);
        };
        let study = Study {
            id: row.try_get("study")?,
            slug: slug.to_owned(),
            state: row.try_get::<&str, _>("state")?.parse().map_err(Error::Failed)?,
            lab_key: row.try_get("lab_key")?,
            archived: row.try_get("archived")?,
            version_id: row.try_get("newest")?,
        };
        let run = row.try_get::<Option<i64>, _>("id")?.map(|_| Run::from_row(&row)).transpose()?;
        Ok(Some((study, run)))
    }

    pub async fn run_by_number(&self, study: &Study, kind: Kind, number: i64) -> Result<Run> {
        let query = sqlx::query_as("SELECT * FROM participants WHERE study_id = ? AND kind = ? AND number = ?");
        let run = query.bind(study.id).bind(kind.as_str()).bind(number).fetch_optional(&self.readers).await?;
        run.ok_or_else(|| Error::NotFound("There is no such participant. They may have withdrawn.".into()))
    }

    pub async fn device(&self, run: &Run) -> Result<Option<Device>> {
        let query = sqlx::query_scalar("SELECT device FROM devices WHERE participant_id = ?");
        Ok(query.bind(run.id).fetch_optional(&self.readers).await?.map(|Json(device)| device))
    }

    /// Takes a step, and gives the stage after it. Repeating one changes nothing; skipping one is an error.
    pub async fn submit(
        &self,
        run: &Run,
        materials: &Materials,
        step: Step,
        submission: Submission<'_>,
        now: i64,
    ) -> Result<Stage> {
        let mut write = self.writer.begin().await?;
        let mut run = reread(&mut write, run).await?;
        if let Transition::To(mut next) = run.progress().apply(step, &run.course(materials))? {
            match submission {
                Submission::Nothing => {}
                Submission::Device(device) => {
                    sqlx::query("INSERT INTO devices VALUES (?, ?)")
                        .bind(run.id)
                        .bind(Json(device))
                        .execute(&mut *write)
                        .await?;
                }
                Submission::Replies(replies) => {
                    run.attention_failed += replies.attention_failed;
                    insert_replies(&mut write, &run, replies).await?;
                }
                Submission::PracticeError { attempt, limit } => {
                    let fresh = u32::from(attempt.is_none() || attempt != run.last_try);
                    (run.practice_errors, run.last_try) = (run.practice_errors.saturating_add(fresh), attempt);
                    run.wrong_tries = run.wrong_tries.saturating_add(fresh);
                    let out = limit.is_some_and(|limit| run.wrong_tries >= limit);
                    next = if out { Progress::at(Stage::ScreenedOut) } else { run.progress() };
                }
            }
            if next.stage == Stage::Trials {
                run.wrong_tries = 0;
            }
            save(&mut write, &run, next, now).await?;
            run.stage = next.stage;
        }
        write.commit().await.map(|()| run.stage)
    }

    /// Makes a simulated run look as if it had last been heard of at `seen_at`.
    pub async fn backdate(&self, run: &Run, seen_at: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let update = sqlx::query("UPDATE participants SET seen_at = ? WHERE code_hash = ? AND kind = 'simulated'");
        update.bind(seen_at).bind(&run.code_hash).execute(&mut *write).await?;
        write.commit().await
    }
}

/// The run as it is now that no one else can write.
async fn reread(db: &mut SqliteConnection, run: &Run) -> Result<Run> {
    let query = sqlx::query_as("SELECT * FROM participants WHERE code_hash = ?");
    query.bind(&run.code_hash).fetch_optional(db).await?.ok_or(Error::NoRun)
}

/// Stores the run's counters and its new progress.
pub(super) async fn save(db: &mut SqliteConnection, run: &Run, next: Progress, now: i64) -> Result<()> {
    let update = sqlx::query(
        "UPDATE participants SET stage = ?, done = ?, trials_done = ?, trials_flagged = ?, practice_errors = ?,
         attention_failed = ?, catch_failed = ?, wrong_tries = ?, last_try = ?, sequence = ?, staircases = ?, seen_at = ?,
         finished_at = ? WHERE id = ?",
    );
    let update = update.bind(next.stage.as_str()).bind(next.done as i64).bind(run.trials_done).bind(run.trials_flagged);
    let update =
        update.bind(run.practice_errors).bind(run.attention_failed).bind(run.catch_failed).bind(run.wrong_tries);
    let update = update.bind(run.last_try).bind(Json(&run.sequence)).bind(Json(&run.staircases)).bind(now);
    update.bind((next.stage == Stage::Finished).then_some(now)).bind(run.id).execute(&mut *db).await?;
    if next.stage != run.stage {
        log(db, run.id, "stage", next.stage.as_str(), now).await?;
    }
    Ok(())
}

pub(super) async fn log(
    db: &mut SqliteConnection,
    participant: i64,
    event: &str,
    detail: &str,
    now: i64,
) -> Result<()> {
    let insert = sqlx::query("INSERT INTO events (participant_id, at, event, detail) VALUES (?, ?, ?, ?)");
    insert.bind(participant).bind(now).bind(event).bind(detail).execute(db).await?;
    Ok(())
}

async fn insert_replies(db: &mut SqliteConnection, run: &Run, replies: &Replies<'_>) -> Result<()> {
    if replies.values.is_empty() {
        return Ok(());
    }
    let mut insert = sqlx::QueryBuilder::new("INSERT INTO replies ");
    insert.push_values(&replies.values, |mut row, (field, value)| {
        let [leader, labels] = VARIANT_FACTORS.map(|factor| field.level(factor));
        row.push_bind(run.id).push_bind(field.question.stage.as_str()).push_bind(&field.question.id);
        row.push_bind(leader).push_bind(labels).push_bind(value);
    });
    insert.build().execute(db).await?;
    Ok(())
}
