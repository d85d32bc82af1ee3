//! Changing a draft file by file, with a log of who changed what.

use super::{Store, Study, pictures};
use crate::error::{Error, Result};
use orbital_app::definition::Files;
use orbital_app::progress::Kind;
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::{BTreeMap, BTreeSet};

/// For each study.
const CHANGES_KEPT: u32 = 200;

/// How a file, or the pictures, differ between two states.
#[derive(sqlx::FromRow)]
pub struct Difference {
    pub path: String,
    /// Each starts with `+`, `-`, a space, or `@` for a remark.
    pub lines: String,
}

#[derive(sqlx::FromRow)]
pub struct Change {
    pub id: i64,
    pub at: i64,
    pub actor: String,
    #[sqlx(flatten)]
    pub difference: Difference,
}

impl Store {
    /// Writes only what differs between `before` and `after`, so that a colleague's change to another file stays.
    pub async fn change_draft(
        &self,
        study: &Study,
        (before, after): (&Files, &Files),
        differences: &[Difference],
        actor: &str,
        now: i64,
    ) -> Result<()> {
        let mut write = self.writer.begin().await?;
        begin_draft(&mut write, study).await?;
        let paths: BTreeSet<&String> = before.sources.keys().chain(after.sources.keys()).collect();
        for path in paths {
            let (old, new) = (before.sources.get(path), after.sources.get(path));
            if old == new {
                continue;
            }
            let take = sqlx::query_scalar("DELETE FROM draft_files WHERE study_id = ? AND path = ? RETURNING content");
            let stored: Option<Vec<u8>> = take.bind(study.id).bind(path).fetch_optional(&mut *write).await?;
            if stored.as_ref() != old && stored.as_ref() != new {
                return Err(Error::Conflict(format!("Not saved: {path} was changed at the same moment. Try again.")));
            }
            if let Some(content) = new {
                let insert = sqlx::query("INSERT INTO draft_files VALUES (?, ?, ?)");
                insert.bind(study.id).bind(path).bind(content).execute(&mut *write).await?;
            }
        }
        change_pictures(&mut write, study, before, after).await?;
        for Difference { path, lines } in differences {
            let insert = sqlx::query("INSERT INTO draft_changes VALUES (NULL, ?, ?, ?, ?, ?)");
            insert.bind(study.id).bind(now).bind(actor).bind(path).bind(lines).execute(&mut *write).await?;
        }
        let forget = sqlx::query(
            "DELETE FROM draft_changes WHERE id IN (SELECT id FROM draft_changes WHERE study_id = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
        );
        forget.bind(study.id).bind(CHANGES_KEPT).execute(&mut *write).await?;
        write.commit().await
    }

    pub async fn draft_file(&self, study: &Study, path: &str) -> Result<Option<Vec<u8>>> {
        let query = sqlx::query_scalar("SELECT content FROM draft_files WHERE study_id = ? AND path = ?");
        Ok(query.bind(study.id).bind(path).fetch_optional(&self.readers).await?)
    }

    /// Those after the one with the id `seen`, newest first.
    pub async fn draft_changes(&self, study: &Study, seen: i64, most: u32) -> Result<Vec<Change>> {
        let query =
            sqlx::query_as("SELECT * FROM draft_changes WHERE study_id = ? AND id > ? ORDER BY id DESC LIMIT ?");
        Ok(query.bind(study.id).bind(seen).bind(most).fetch_all(&self.readers).await?)
    }

    /// Who published each version, by its number.
    pub async fn publishers(&self, study: &Study) -> Result<BTreeMap<i64, String>> {
        let query = sqlx::query_as(
            "SELECT number, actor FROM versions JOIN audit USING (study_id)
             WHERE study_id = ? AND action LIKE 'Published version ' || number || ' %'",
        );
        let rows: Vec<(i64, String)> = query.bind(study.id).fetch_all(&self.readers).await?;
        Ok(rows.into_iter().collect())
    }

    /// The number of the newest version that a run of this kind has finished.
    pub async fn finished_version(&self, study: &Study, kind: Kind) -> Result<Option<i64>> {
        let query = sqlx::query_scalar(
            "SELECT max(v.number) FROM participants p JOIN versions v ON v.id = version_id
             WHERE p.study_id = ? AND kind = ? AND stage = 'finished'",
        );
        Ok(query.bind(study.id).bind(kind.as_str()).fetch_one(&self.readers).await?)
    }
}

/// A study without a draft gets its newest version as one.
async fn begin_draft(db: &mut SqliteConnection, study: &Study) -> Result<()> {
    let query = sqlx::query_scalar(
        "SELECT max(id) FROM versions WHERE study_id = ?1 AND NOT EXISTS (SELECT 1 FROM draft_files WHERE study_id = ?1)",
    );
    let version: Option<i64> = query.bind(study.id).fetch_one(&mut *db).await?;
    for sql in [
        "INSERT INTO draft_files SELECT ?, path, content FROM version_files WHERE version_id = ?",
        "INSERT INTO draft_pictures SELECT ?, path, hash FROM version_pictures WHERE version_id = ?",
    ] {
        sqlx::query(sql).bind(study.id).bind(version).execute(&mut *db).await?;
    }
    Ok(())
}

async fn change_pictures(db: &mut SqliteConnection, study: &Study, before: &Files, after: &Files) -> Result<()> {
    let gone: Vec<&String> = before.pictures.keys().filter(|path| !after.pictures.contains_key(*path)).collect();
    let mut new = BTreeMap::new();
    for (path, picture) in &after.pictures {
        if before.pictures.get(path).is_none_or(|old| old.hash != picture.hash) {
            new.insert(path, &picture.hash);
        }
    }
    if gone.is_empty() && new.is_empty() {
        return Ok(());
    }
    let delete =
        sqlx::query("DELETE FROM draft_pictures WHERE study_id = ? AND path IN (SELECT value FROM json_each(?))");
    delete.bind(study.id).bind(Json(gone)).execute(&mut *db).await?;
    let insert = sqlx::query("INSERT OR REPLACE INTO draft_pictures SELECT ?, key, value FROM json_each(?)");
    insert.bind(study.id).bind(Json(new)).execute(&mut *db).await?;
    pictures::prune(db).await
}
