//! Studies: their state, their draft and their audit log.

use super::{Store, pictures};
use crate::error::{Error, Result};
use crate::secret::Secret;
use orbital_app::definition::Files;
use orbital_app::progress::Kind;
use sqlx::SqliteConnection;

orbital_app::words!(
    /// Decides who may start. Whoever is under way can always finish.
    State { Draft = "draft", Pilot = "pilot", Open = "open", Paused = "paused", Closed = "closed" }
);

impl State {
    /// The kind of run that a newcomer starts.
    pub fn kind(self) -> Kind {
        if self == Self::Pilot { Kind::Pilot } else { Kind::Live }
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct Study {
    pub id: i64,
    pub slug: String,
    #[sqlx(try_from = "String")]
    pub state: State,
    pub lab_key: String,
    pub archived: bool,
    /// The newest version; `None` until one is published.
    pub version_id: Option<i64>,
}

macro_rules! studies_where {
    ($rest:literal) => {
        concat!(
            "SELECT *, (SELECT max(id) FROM versions WHERE study_id = studies.id) AS version_id FROM studies WHERE ",
            $rest
        )
    };
}

#[derive(sqlx::FromRow)]
pub struct AuditEntry {
    pub at: i64,
    pub actor: String,
    pub action: String,
}

impl Store {
    pub async fn find_study(&self, slug: &str) -> Result<Option<Study>> {
        Ok(sqlx::query_as(studies_where!("slug = ?")).bind(slug).fetch_optional(&self.readers).await?)
    }

    /// Those of one researcher, or all.
    pub async fn studies(&self, member: Option<i64>) -> Result<Vec<Study>> {
        let query = sqlx::query_as(studies_where!(
            "preview_of IS NULL AND (?1 IS NULL OR id IN (SELECT study_id FROM members WHERE user_id = ?1)) ORDER BY slug"
        ));
        Ok(query.bind(member).fetch_all(&self.readers).await?)
    }

    /// Creates a study without a version, with `files` as its draft.
    pub async fn create_study(&self, slug: &str, owner: i64, files: &Files, actor: &str, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let taken = || Error::Conflict(format!("This server already has a study at /s/{slug}. Choose another name."));
        let id = insert(&mut write, slug, State::Draft, Some(owner), now).await?.ok_or_else(taken)?;
        replace_draft(&mut write, id, files).await?;
        audit(&mut write, id, actor, "Created the study", now).await?;
        write.commit().await
    }

    pub async fn set_state(&self, study: &Study, state: State, actor: &str, now: i64) -> Result<()> {
        if study.version_id.is_none() {
            return Err(Error::Conflict("Publish a version of the definition first.".into()));
        }
        if study.archived && state != study.state {
            return Err(Error::Conflict(
                "This study is archived. Restore it under Settings in the console first.".into(),
            ));
        }
        let mut write = self.writer.begin().await?;
        let update = sqlx::query("UPDATE studies SET state = ?1 WHERE id = ?2 AND state != ?1 AND NOT archived");
        if update.bind(state.as_str()).bind(study.id).execute(&mut *write).await?.rows_affected() > 0 {
            audit(&mut write, study.id, actor, &format!("Set the state to {state}"), now).await?;
        }
        write.commit().await
    }

    /// The files being edited in the console: the newest version's, until they are changed.
    pub async fn draft(&self, study: &Study) -> Result<Files> {
        let query = sqlx::query_as("SELECT path, content FROM draft_files WHERE study_id = ?");
        let files: Vec<(String, Vec<u8>)> = query.bind(study.id).fetch_all(&self.readers).await?;
        match study.version_id {
            Some(version) if files.is_empty() => self.version_files(version).await,
            _ => Ok(Files { pictures: self.draft_pictures(study).await?, ..files.into_iter().collect() }),
        }
    }

    /// Whether the console's draft differs from the newest version. Files that neither names do not count.
    pub async fn has_unpublished_changes(&self, study: &Study) -> Result<bool> {
        let query = sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM draft_files WHERE study_id = ?)");
        let edited: bool = query.bind(study.id).fetch_one(&self.readers).await?;
        let Some(version) = study.version_id.filter(|_| edited) else {
            return Ok(edited);
        };
        let (mut draft, published) = (self.draft(study).await?, self.version_files(version).await?);
        draft.sources.retain(|path, _| published.sources.contains_key(path));
        draft.pictures.retain(|path, _| published.pictures.contains_key(path));
        Ok(draft.hash() != published.hash())
    }

    pub async fn save_draft(&self, study: &Study, files: &Files) -> Result<()> {
        let mut write = self.writer.begin().await?;
        replace_draft(&mut write, study.id, files).await?;
        write.commit().await
    }

    pub async fn audit(&self, study: &Study, actor: &str, action: &str, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        audit(&mut write, study.id, actor, action, now).await?;
        write.commit().await
    }

    /// Whether the audit log has this entry from the given time on.
    pub async fn has_done(&self, study: &Study, actor: &str, action: &str, since: i64) -> Result<bool> {
        let query = sqlx::query_scalar(
            "SELECT EXISTS (SELECT 1 FROM audit WHERE study_id = ? AND actor = ? AND action = ? AND at >= ?)",
        );
        Ok(query.bind(study.id).bind(actor).bind(action).bind(since).fetch_one(&self.readers).await?)
    }

    /// Newest first.
    pub async fn audit_log(&self, study: &Study, skip: u32, most: u32) -> Result<Vec<AuditEntry>> {
        let query = sqlx::query_as("SELECT * FROM audit WHERE study_id = ? ORDER BY id DESC LIMIT ? OFFSET ?");
        Ok(query.bind(study.id).bind(most).bind(skip).fetch_all(&self.readers).await?)
    }
}

/// Gives `None` if the slug is taken. Without an `owner`, the study goes to the oldest account.
pub(super) async fn insert(
    db: &mut SqliteConnection,
    slug: &str,
    state: State,
    owner: Option<i64>,
    now: i64,
) -> Result<Option<i64>> {
    let insert = sqlx::query_scalar(
        "INSERT INTO studies (slug, state, lab_key, created_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING id",
    );
    let id: Option<i64> = insert
        .bind(slug)
        .bind(state.as_str())
        .bind(Secret::random().reveal())
        .bind(now)
        .fetch_optional(&mut *db)
        .await?;
    if id.is_some() {
        let own = sqlx::query(
            "INSERT INTO members (study_id, user_id, owner) SELECT ?1, id, 1 FROM users
             WHERE ?2 IS NULL OR id = ?2 ORDER BY id LIMIT 1",
        );
        own.bind(id).bind(owner).execute(db).await?;
    }
    Ok(id)
}

pub(super) async fn replace_draft(db: &mut SqliteConnection, study: i64, files: &Files) -> Result<()> {
    sqlx::query("DELETE FROM draft_files WHERE study_id = ?").bind(study).execute(&mut *db).await?;
    for (path, content) in &files.sources {
        sqlx::query("INSERT INTO draft_files VALUES (?, ?, ?)")
            .bind(study)
            .bind(path)
            .bind(content)
            .execute(&mut *db)
            .await?;
    }
    pictures::name_in_draft(db, study, files).await
}

pub(super) async fn audit(db: &mut SqliteConnection, study: i64, actor: &str, action: &str, now: i64) -> Result<()> {
    let insert = sqlx::query("INSERT INTO audit (study_id, at, actor, action) VALUES (?, ?, ?, ?)");
    insert.bind(study).bind(now).bind(actor).bind(action).execute(db).await?;
    Ok(())
}

impl Study {
    /// Where participants find it.
    pub fn route(&self) -> String {
        format!("/s/{}", self.slug)
    }
}
