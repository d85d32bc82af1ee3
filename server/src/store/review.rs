//! What a researcher reads and decides across runs: responses to an item, free text, and exclusions.

use super::{Store, Study, participant_name, studies};
use crate::error::Result;
use orbital_app::progress::Kind;
use orbital_app::question::{Question, QuestionStage};
use sqlx::types::Json;

/// So many participants are named in one line of the audit log.
const NAMED: usize = 20;

#[derive(sqlx::FromRow)]
pub struct ItemResponse {
    /// `None` if time ran out.
    pub response: Option<String>,
    pub correct: bool,
    pub click_x: Option<f64>,
    pub click_y: Option<f64>,
}

#[derive(sqlx::FromRow)]
pub struct FreeText {
    pub number: i64,
    pub excluded: bool,
    /// Of a follow-up question.
    pub trial: Option<u32>,
    pub value: String,
}

impl Store {
    /// `trials` are pairs of a run's id and a trial's number.
    pub async fn responses(&self, trials: &[(i64, usize)]) -> Result<Vec<ItemResponse>> {
        let query = sqlx::query_as(
            "SELECT coalesce(response, CAST(answer AS TEXT)) AS response, correct, click_x, click_y
             FROM json_each(?) CROSS JOIN answers ON participant_id = value ->> 0 AND trial = value ->> 1",
        );
        Ok(query.bind(Json(trials)).fetch_all(&self.readers).await?)
    }

    /// Newest run first.
    pub async fn free_texts(
        &self,
        study: &Study,
        kind: Kind,
        question: &Question,
        skip: u32,
        most: u32,
    ) -> Result<Vec<FreeText>> {
        let query = sqlx::query_as(match question.stage {
            QuestionStage::Trials => {
                "SELECT number, exclusion_reason IS NOT NULL AS excluded, trial, replies ->> ('$.\"' || ?1 || '\"') AS value
                 FROM participants CROSS JOIN answers ON participant_id = id
                 WHERE study_id = ?2 AND kind = ?3 AND value != '' ORDER BY number DESC, trial LIMIT ?4 OFFSET ?5"
            }
            _ => {
                "SELECT number, exclusion_reason IS NOT NULL AS excluded, NULL AS trial, value
                 FROM participants CROSS JOIN replies ON participant_id = id AND question = ?1
                 WHERE study_id = ?2 AND kind = ?3 AND value != '' ORDER BY number DESC LIMIT ?4 OFFSET ?5"
            }
        });
        let query = query.bind(&question.id).bind(study.id).bind(kind.as_str());
        Ok(query.bind(most).bind(skip).fetch_all(&self.readers).await?)
    }

    /// Excludes these participants for a reason, or includes them again for one. Gives how many that changed.
    pub async fn set_excluded(
        &self,
        (study, kind): (&Study, Kind),
        numbers: &[i64],
        (excluded, reason): (bool, &str),
        actor: &str,
        now: i64,
    ) -> Result<usize> {
        let mut write = self.writer.begin().await?;
        let update = sqlx::query_as(
            "UPDATE participants SET exclusion_reason = ?1 WHERE study_id = ?2 AND kind = ?3
             AND number IN (SELECT value FROM json_each(?4)) AND (exclusion_reason IS NULL) != (?1 IS NULL) RETURNING number, id",
        );
        let update = update.bind(excluded.then_some(reason)).bind(study.id).bind(kind.as_str()).bind(Json(numbers));
        let mut changed: Vec<(i64, i64)> = update.fetch_all(&mut *write).await?;
        if changed.is_empty() {
            return Ok(0);
        }
        changed.sort_unstable();
        let verb = if excluded { "Excluded" } else { "Included" };
        // The reason is about the person, so it stays with what an erasure deletes.
        let log = sqlx::query(
            "INSERT INTO events (participant_id, at, event, detail) SELECT value ->> 1, ?, ?, ? FROM json_each(?)",
        );
        log.bind(now).bind(verb.to_lowercase()).bind(reason).bind(Json(&changed)).execute(&mut *write).await?;
        let names: Vec<String> = changed.iter().take(NAMED).map(|(number, _)| participant_name(*number)).collect();
        let who = match changed.len() {
            1 => format!("participant {}", names[0]),
            ..=NAMED => format!("participants {}", names.join(", ")),
            count => format!("participants {} and {} more", names.join(", "), count - NAMED),
        };
        studies::audit(&mut write, study.id, actor, &format!("{verb} {kind} {who}"), now).await?;
        write.commit().await.map(|()| changed.len())
    }
}
