//! Researchers' pictures, each stored once under its hash, and the paths by which drafts and versions name them.

use super::{Store, Study};
use crate::clock::{self, HOUR};
use crate::error::{Error, Result};
use orbital_app::definition::Files;
use orbital_app::picture::{Format, Picture};
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::BTreeMap;

/// A picture on its way in.
pub struct Upload {
    pub picture: Picture,
    pub content: Vec<u8>,
    /// Of an SVG, the copy for participants, gzipped.
    pub cleaned: Option<Vec<u8>>,
}

#[derive(sqlx::FromRow)]
pub struct Served {
    #[sqlx(try_from = "String")]
    pub format: Format,
    /// Gzipped if it is an SVG.
    pub bytes: Vec<u8>,
}

fn unknown() -> Error {
    Error::NotFound("There is no such picture.".into())
}

impl Store {
    /// They stay for an hour, and for as long after as a draft or a version names them.
    pub async fn keep_pictures(&self, uploads: Vec<Upload>, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        for Upload { picture, content, cleaned } in uploads {
            let insert = sqlx::query(
                "INSERT INTO pictures VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET kept_at = excluded.kept_at",
            );
            let insert = insert.bind(&picture.hash).bind(now).bind(picture.format.as_str()).bind(Json(&picture));
            insert.bind(cleaned).bind(content).execute(&mut *write).await?;
        }
        write.commit().await
    }

    /// Whether a published version has the picture, so that it will stay.
    pub async fn is_published_picture(&self, hash: &str) -> Result<bool> {
        let query = sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM version_pictures WHERE hash = ?)");
        Ok(query.bind(hash).fetch_one(&self.readers).await?)
    }

    /// In its draft or in any version.
    pub async fn has_picture(&self, study: &Study, hash: &str) -> Result<bool> {
        let query = sqlx::query_scalar(
            "SELECT EXISTS (SELECT 1 FROM draft_pictures WHERE study_id = ?1 AND hash = ?2)
                 OR EXISTS (SELECT 1 FROM version_pictures p JOIN versions ON id = version_id WHERE study_id = ?1 AND p.hash = ?2)",
        );
        Ok(query.bind(study.id).bind(hash).fetch_one(&self.readers).await?)
    }

    pub async fn picture_as_served(&self, hash: &str) -> Result<Served> {
        let query = sqlx::query_as("SELECT format, coalesce(cleaned, content) AS bytes FROM pictures WHERE hash = ?");
        query.bind(hash).fetch_optional(&self.readers).await?.ok_or_else(unknown)
    }

    pub async fn picture_as_given(&self, hash: &str) -> Result<Vec<u8>> {
        let query = sqlx::query_scalar("SELECT content FROM pictures WHERE hash = ?");
        query.bind(hash).fetch_optional(&self.readers).await?.ok_or_else(unknown)
    }

    pub(super) async fn version_pictures(&self, version: i64) -> Result<BTreeMap<String, Picture>> {
        self.named("SELECT path, facts FROM version_pictures JOIN pictures USING (hash) WHERE version_id = ?", version)
            .await
    }

    pub(super) async fn draft_pictures(&self, study: &Study) -> Result<BTreeMap<String, Picture>> {
        self.named("SELECT path, facts FROM draft_pictures JOIN pictures USING (hash) WHERE study_id = ?", study.id)
            .await
    }

    async fn named(&self, sql: &'static str, owner: i64) -> Result<BTreeMap<String, Picture>> {
        let rows: Vec<(String, Json<Picture>)> = sqlx::query_as(sql).bind(owner).fetch_all(&self.readers).await?;
        Ok(rows.into_iter().map(|(path, Json(picture))| (path, picture)).collect())
    }
}

fn hashes(files: &Files) -> Json<BTreeMap<&String, &String>> {
    Json(files.pictures.iter().map(|(path, picture)| (path, &picture.hash)).collect())
}

pub(super) async fn name_in_version(db: &mut SqliteConnection, version: i64, files: &Files) -> Result<()> {
    let insert = sqlx::query("INSERT INTO version_pictures SELECT ?, key, value FROM json_each(?)");
    insert.bind(version).bind(hashes(files)).execute(db).await?;
    Ok(())
}

pub(super) async fn name_in_draft(db: &mut SqliteConnection, study: i64, files: &Files) -> Result<()> {
    sqlx::query("DELETE FROM draft_pictures WHERE study_id = ?").bind(study).execute(&mut *db).await?;
    let insert = sqlx::query("INSERT INTO draft_pictures SELECT ?, key, value FROM json_each(?)");
    insert.bind(study).bind(hashes(files)).execute(&mut *db).await?;
    prune(db).await
}

/// Ends the hour of grace for the pictures of a study that is about to be deleted.
pub(super) async fn release(db: &mut SqliteConnection, study: i64) -> Result<()> {
    let update = sqlx::query(
        "UPDATE pictures SET kept_at = 0 WHERE hash IN (SELECT hash FROM draft_pictures WHERE study_id = ?1
         UNION SELECT p.hash FROM version_pictures p JOIN versions ON id = version_id WHERE study_id = ?1)",
    );
    update.bind(study).execute(db).await?;
    Ok(())
}

/// Deletes the pictures that nothing names, unless they were handed in within the hour.
pub(super) async fn prune(db: &mut SqliteConnection) -> Result<()> {
    let delete = sqlx::query(
        "DELETE FROM pictures WHERE hash NOT IN (SELECT hash FROM version_pictures) AND hash NOT IN (SELECT hash FROM draft_pictures) AND kept_at < ?",
    );
    delete.bind(clock::now() - HOUR).execute(db).await?;
    Ok(())
}
