//! The hot path. Answers that arrive together are read, inserted and counted in three statements.

use super::queue::Job;
use super::writer::Urgency;
use super::{Run, Store, runs};
use crate::error::{Error, Result};
use crate::secret::Secret;
use orbital_app::answer::{Answer, Score};
use orbital_app::materials::Materials;
use orbital_app::progress::{Progress, Stage, Step, Transition};
use orbital_app::sequence::{Timing, staircase};
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::HashMap;
use std::sync::PoisonError;
use std::time::{Duration, Instant};

const LATE: Duration = Duration::from_millis(80);
/// A statement takes one of few numbers of rows, so that each is prepared only once.
const ROWS_IN_INSERT: [usize; 9] = [256, 128, 64, 32, 16, 8, 4, 2, 1];

pub(super) struct Delivery {
    code_hash: String,
    answers: Vec<Answer>,
    now: i64,
}

struct Row<'a> {
    participant: i64,
    stimulus: usize,
    answer: &'a Answer,
    score: Score,
    planned_ms: Option<f64>,
    now: i64,
}

/// A run while a group is worked through.
struct Moving {
    run: Run,
    progress: Progress,
    /// Whether more has changed than the counts of trials.
    changed: bool,
}

impl Store {
    /// Stores all of the answers or none, and gives the number of trials that are now on disk.
    pub async fn store_answers(&self, code: &Secret, answers: Vec<Answer>, now: i64) -> Result<u32> {
        let began = Instant::now();
        let saved = self.answers.run(Delivery { code_hash: code.hash(), answers, now }).await;
        if began.elapsed() > LATE {
            *self.last_late_answer.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        }
        saved
    }

    /// Whether an answer has just had to wait long for the disk.
    pub fn answers_are_late(&self) -> bool {
        self.last_late_answer.lock().unwrap_or_else(PoisonError::into_inner).is_some_and(|then| then.elapsed() < LATE)
    }
}

impl Job for Delivery {
    type Outcome = u32;
    const URGENCY: Urgency = Urgency::Answers;

    async fn write_all(store: &Store, db: &mut SqliteConnection, group: &[Self]) -> Result<Vec<Result<u32>>> {
        let hashes: Vec<&str> = group.iter().map(|delivery| delivery.code_hash.as_str()).collect();
        let query = sqlx::query_as("SELECT * FROM participants WHERE code_hash IN (SELECT value FROM json_each(?))");
        let found: Vec<Run> = query.bind(Json(hashes)).fetch_all(&mut *db).await?;
        let mut runs: HashMap<_, _> = found
            .into_iter()
            .map(|run| (run.code_hash.clone(), Moving { progress: run.progress(), changed: false, run }))
            .collect();

        let (mut rows, mut receipts) = (Vec::new(), Vec::new());
        for delivery in group {
            receipts.push(match runs.get_mut(&delivery.code_hash) {
                Some(moving) => {
                    accept(moving, &store.version(moving.run.version_id).await?.materials, delivery, &mut rows)
                }
                None => Err(Error::NoRun),
            });
        }
        insert(db, &rows).await?;
        let now = group.iter().map(|delivery| delivery.now).max().unwrap_or_default();
        let mut counters = Vec::new();
        for Moving { run, progress, changed } in runs.values().filter(|moving| moving.progress != moving.run.progress())
        {
            match progress.stage {
                Stage::Trials if !changed => counters.push((run.id, progress.done, run.trials_flagged)),
                _ => runs::save(db, run, *progress, now).await?,
            }
        }
        let update = sqlx::query(
            "UPDATE participants SET done = value ->> 1, trials_done = value ->> 1, trials_flagged = value ->> 2, seen_at = ?
             FROM json_each(?) WHERE participants.id = value ->> 0",
        );
        update.bind(now).bind(Json(counters)).execute(&mut *db).await?;
        Ok(receipts)
    }
}

/// Scores one delivery. The run and `rows` change only if all its answers are in order and valid.
fn accept<'a>(
    moving: &mut Moving,
    materials: &Materials,
    delivery: &'a Delivery,
    rows: &mut Vec<Row<'a>>,
) -> Result<u32> {
    let (mut run, mut progress, mut fresh) = (moving.run.clone(), moving.progress, Vec::new());
    let mut course = run.course(materials);
    for answer in &delivery.answers {
        let step = Step::Complete(Stage::Trials, answer.trial);
        if progress.apply(step, &course)? == Transition::Repeat {
            continue;
        }
        let stimulus = run.sequence[answer.trial - 1];
        let (item, seed) = (&materials.items[stimulus], run.seed as u64);
        let score = answer
            .score(materials, item)
            .map_err(|cause| Error::Invalid(format!("Trial {}: {cause}.", answer.trial)))?;
        if item.step.is_some() {
            staircase::advance(
                materials,
                &run.levels,
                seed,
                (&mut run.sequence, &mut run.staircases),
                answer.trial,
                score.correct,
            );
            course = run.course(materials);
        }
        if let Transition::To(next) = progress.apply(step, &course)? {
            progress = next;
        }
        run.trials_done += 1;
        run.trials_flagged += u32::from(score.flags != 0);
        run.catch_failed += u32::from(score.catch_failed);
        run.attention_failed += score.attention_failed;
        moving.changed |= item.step.is_some() || score.catch_failed || score.attention_failed > 0;
        let planned_ms = Timing::of(materials.set_of(item), item, seed, answer.trial).exposure;
        fresh.push(Row { participant: run.id, stimulus, answer, score, planned_ms, now: delivery.now });
    }
    (moving.run, moving.progress) = (run, progress);
    rows.append(&mut fresh);
    Ok(moving.run.trials_done)
}

async fn insert(db: &mut SqliteConnection, mut rows: &[Row<'_>]) -> Result<()> {
    while let Some((chunk, rest)) = ROWS_IN_INSERT.iter().find_map(|count| rows.split_at_checked(*count)) {
        rows = rest;
        let mut insert = sqlx::QueryBuilder::new(
            "INSERT INTO answers (participant_id, trial, stimulus, response, correct, rt_ms, flags, received_at, click_x, click_y,
             pointer_type, pixel_ratio, zoom, hovers, trail, planned_ms, shown_ms, width_px, replies, onset) ",
        );
        insert.push_values(chunk, |mut values, Row { participant, stimulus, answer, score, planned_ms, now }| {
            values.push_bind(participant).push_bind(answer.trial as i64).push_bind(*stimulus as i64);
            values.push_bind(&score.response).push_bind(score.correct);
            values.push_bind(answer.rt_ms).push_bind(score.flags).push_bind(now);
            values.push_bind(answer.click.map(|(x, _)| x)).push_bind(answer.click.map(|(_, y)| y));
            values.push_bind(answer.pointer_type.map(|pointer| pointer.as_str()));
            values.push_bind(answer.pixel_ratio).push_bind(answer.zoom);
            values.push_bind(Json(&score.hovers)).push_bind(Json(&answer.trail));
            values.push_bind(planned_ms).push_bind(answer.shown_ms).push_bind(answer.width_px);
            values.push_bind((!score.replies.is_empty()).then_some(Json(&score.replies)));
            values.push_bind(answer.onset.map(|onset| onset.as_str()));
        });
        insert.build().execute(&mut *db).await?;
    }
    Ok(())
}
