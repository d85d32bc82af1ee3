//! Reads stored responses as of one moment, a row at a time.

use super::{Run, Store, Study};
use crate::error::Result;
use futures_util::stream::BoxStream;
use orbital_app::device::Device;
use orbital_app::item::Levels;
use orbital_app::progress::Kind;
use sqlx::sqlite::SqliteRow;
use sqlx::types::Json;
use sqlx::{FromRow, Sqlite, Transaction};

/// The participants of one pool; if given, only those of one version or with one number.
#[derive(Clone, Copy)]
pub struct Selection {
    pub kind: Kind,
    pub version_id: Option<i64>,
    pub number: Option<i64>,
}

pub struct Snapshot {
    transaction: Transaction<'static, Sqlite>,
    study: i64,
    selection: Selection,
}

#[derive(FromRow)]
pub struct ParticipantRow {
    #[sqlx(flatten)]
    pub run: Run,
    pub device: Option<Json<Device>>,
}

#[derive(FromRow)]
pub struct AnswerRow {
    pub number: i64,
    pub version_id: i64,
    /// The participant's group.
    #[sqlx(json)]
    pub levels: Levels,
    pub trial: u32,
    pub stimulus: u32,
    /// `None` if time ran out.
    pub response: Option<String>,
    pub correct: bool,
    pub rt_ms: f64,
    pub flags: u32,
    pub received_at: i64,
    pub click_x: Option<f64>,
    pub click_y: Option<f64>,
    pub pointer_type: Option<String>,
    pub pixel_ratio: Option<f64>,
    pub zoom: Option<f64>,
    pub planned_ms: Option<f64>,
    pub shown_ms: Option<f64>,
    pub width_px: Option<f64>,
    pub onset: Option<String>,
}

#[derive(FromRow)]
pub struct PointerRow {
    pub number: i64,
    pub trial: u32,
    pub hovers: String,
    pub trail: String,
}

#[derive(FromRow)]
pub struct ReplyRow {
    pub number: i64,
    pub stage: String,
    pub question: String,
    pub leader: String,
    pub labels: String,
    pub value: String,
    /// Of a follow-up question.
    pub trial: Option<u32>,
}

#[derive(FromRow)]
pub struct EventRow {
    pub number: i64,
    pub at: i64,
    pub event: String,
    pub detail: String,
}

/// Rows come by participant number in the order of an index, so nothing is sorted in memory.
macro_rules! select {
    ($columns:literal, $join:literal, $then_by:literal) => {
        concat!(
            "SELECT ",
            $columns,
            " FROM participants p ",
            $join,
            " t ON t.participant_id = p.id ",
            "WHERE study_id = ?1 AND kind = ?2 AND (?3 IS NULL OR version_id = ?3) ",
            "AND number BETWEEN coalesce(?4, 0) AND coalesce(?4, 1 << 62) ORDER BY number",
            $then_by
        )
    };
}

type Rows<'a, T> = BoxStream<'a, Result<T, sqlx::Error>>;

impl Store {
    /// A whole pool, or its participants of the version with this number.
    pub async fn selection(&self, study: &Study, kind: Kind, version: Option<i64>) -> Result<Selection> {
        let version_id = match version {
            Some(number) => Some(self.version_by_number(study, number).await?.id),
            None => None,
        };
        Ok(Selection { kind, version_id, number: None })
    }

    pub async fn snapshot(&self, study: &Study, selection: Selection) -> Result<Snapshot> {
        Ok(Snapshot { transaction: self.readers.begin().await?, study: study.id, selection })
    }
}

impl Snapshot {
    fn rows<T: for<'r> FromRow<'r, SqliteRow> + Send + Unpin + 'static>(&mut self, sql: &'static str) -> Rows<'_, T> {
        let Selection { kind, version_id, number } = self.selection;
        sqlx::query_as(sql)
            .bind(self.study)
            .bind(kind.as_str())
            .bind(version_id)
            .bind(number)
            .fetch(&mut *self.transaction)
    }

    pub fn participants(&mut self) -> Rows<'_, ParticipantRow> {
        self.rows(select!("p.*, device", "LEFT JOIN devices", ""))
    }

    pub fn answers(&mut self) -> Rows<'_, AnswerRow> {
        self.rows(select!(
            "number, version_id, levels, trial, stimulus, coalesce(response, CAST(answer AS TEXT)) AS response, correct, rt_ms, flags,
             received_at, click_x, click_y, pointer_type, pixel_ratio, zoom, planned_ms, shown_ms, width_px, onset",
            "CROSS JOIN answers",
            ", trial"
        ))
    }

    pub fn pointer(&mut self) -> Rows<'_, PointerRow> {
        self.rows(select!("number, trial, hovers, trail", "CROSS JOIN answers", ", trial"))
    }

    /// Those to the closing pages. [`Self::follow_ups`] has the others.
    pub fn replies(&mut self) -> Rows<'_, ReplyRow> {
        self.rows(select!("number, t.*, NULL AS trial", "CROSS JOIN replies", ", question, leader, labels"))
    }

    pub fn follow_ups(&mut self) -> Rows<'_, ReplyRow> {
        self.rows(select!(
            "number, 'trials' AS stage, key AS question, '' AS leader, '' AS labels, value, trial",
            "CROSS JOIN (SELECT participant_id, trial, key, value FROM answers, json_each(replies))",
            ", trial"
        ))
    }

    pub fn events(&mut self) -> Rows<'_, EventRow> {
        self.rows(select!("number, t.*", "CROSS JOIN events", ", t.id"))
    }

    /// The versions that the selected participants took, oldest first.
    pub async fn version_ids(&mut self) -> Result<Vec<i64>> {
        let query = sqlx::query_scalar(
            "SELECT DISTINCT version_id FROM participants WHERE study_id = ?1 AND kind = ?2 AND (?3 IS NULL OR version_id = ?3) ORDER BY 1",
        );
        let query = query.bind(self.study).bind(self.selection.kind.as_str()).bind(self.selection.version_id);
        Ok(query.fetch_all(&mut *self.transaction).await?)
    }

    pub async fn withdrawn(&mut self) -> Result<i64> {
        let query = sqlx::query_scalar("SELECT coalesce(sum(withdrawn), 0) FROM pools WHERE study_id = ? AND kind = ?");
        Ok(query.bind(self.study).bind(self.selection.kind.as_str()).fetch_one(&mut *self.transaction).await?)
    }
}
