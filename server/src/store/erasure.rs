//! Erases a participant from the database and from the bytes of its files.

use super::files::DATABASE;
use super::{Run, Store, Study, studies};
use crate::error::Result;
use sqlx::{Connection, Executor, SqliteConnection};
use std::sync::PoisonError;
use std::time::Duration;

/// Rewriting a file up to this size takes a fraction of a second.
const SMALL_DATABASE: u64 = 32 << 20;

impl Store {
    /// Leaves only a count. `actor` is the researcher, if the participant did not do it themselves.
    pub async fn erase(&self, run: &Run, actor: Option<&str>, now: i64) -> Result<()> {
        match actor {
            Some(actor) => {
                self.delete_run(run, actor, &format!("Erased {} participant {}", run.kind, run.name()), now).await
            }
            None => self.delete_run(run, "a participant", &format!("Withdrew a {} run", run.kind), now).await,
        }
    }

    /// Erases the id's live and pilot runs, and says whether it had any. The log names neither id nor run.
    pub async fn erase_recruit(&self, study: &Study, id: &str, actor: &str, now: i64) -> Result<bool> {
        let query = sqlx::query_as(
            "SELECT p.* FROM recruits r JOIN participants p ON id = participant_id WHERE r.study_id = ? AND recruitment_id = ?",
        );
        let runs: Vec<Run> = query.bind(study.id).bind(id).fetch_all(&self.readers).await?;
        for run in &runs {
            self.delete_run(run, actor, &format!("Erased a {} run by its recruitment id", run.kind), now).await?;
        }
        Ok(!runs.is_empty())
    }

    async fn delete_run(&self, run: &Run, actor: &str, action: &str, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let delete = sqlx::query("DELETE FROM participants WHERE code_hash = ?").bind(&run.code_hash);
        if delete.execute(&mut *write).await?.rows_affected() > 0 {
            let count = sqlx::query("UPDATE pools SET withdrawn = withdrawn + 1 WHERE study_id = ? AND kind = ?");
            count.bind(run.study_id).bind(run.kind.as_str()).execute(&mut *write).await?;
            ask_for_scrub(&mut write).await?;
            studies::audit(&mut write, run.study_id, actor, action, now).await?;
        }
        write.commit().await?;
        self.scrub(false).await;
        Ok(())
    }

    /// Removes the traces of erased data, from a large database only when it is `quiet`.
    /// Says whether all went well. A failure is logged, and kept for the console.
    pub async fn scrub(&self, quiet: bool) -> bool {
        let outcome = self.try_scrub(quiet).await;
        let mut fault = self.scrub_fault.lock().unwrap_or_else(PoisonError::into_inner);
        match &outcome {
            Ok(true) => *fault = None,
            Ok(false) => {}
            Err(error) => {
                let words = format!(
                    "Traces of erased data may remain in the database file, because rewriting it failed. \
                     That takes free space of twice its size, and will be tried again. {error}"
                );
                tracing::warn!("{words}");
                *fault = Some(words);
            }
        }
        outcome.is_ok()
    }

    pub fn scrub_fault(&self) -> Option<String> {
        self.scrub_fault.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// `secure_delete` zeroes deleted rows, but the log holds their old pages, and
    /// a page can hold stale copies of rows that were once moved. So empty the
    /// log, and rewrite the file: at once if it is small, else when `quiet`.
    /// Gives whether nothing is left to do.
    async fn try_scrub(&self, quiet: bool) -> Result<bool> {
        let Some(due) = self.setting("scrub").await? else {
            return Ok(true);
        };
        let rewrite = quiet || std::fs::metadata(self.folder.join(DATABASE))?.len() <= SMALL_DATABASE;
        // A checkpoint holds up writers while it waits for readers, so it does not wait long.
        let mut connection =
            SqliteConnection::connect_with(&self.options.clone().busy_timeout(Duration::from_millis(250))).await?;
        let rewritten = if rewrite { connection.execute("VACUUM").await.map(drop) } else { Ok(()) };
        // Also after a failure, which leaves the log as large as the disk allowed.
        let busy = sqlx::query_scalar("PRAGMA wal_checkpoint(TRUNCATE)").fetch_one(&mut connection).await;
        let busy: bool = rewritten.and(busy)?;
        if rewrite && !busy {
            sqlx::query("DELETE FROM settings WHERE name = 'scrub' AND value = ?")
                .bind(due)
                .execute(&mut connection)
                .await?;
        }
        connection.close().await?;
        Ok(rewrite && !busy)
    }

    /// Whether no participant has been heard of since the given time.
    pub async fn is_quiet(&self, since: i64) -> Result<bool> {
        let query = sqlx::query_scalar("SELECT NOT EXISTS (SELECT 1 FROM participants WHERE seen_at >= ?)");
        Ok(query.bind(since).fetch_one(&self.readers).await?)
    }

    /// Moves the log into the database, so that a stopped server's data is in one file.
    pub async fn checkpoint(&self) -> Result<()> {
        let mut connection = SqliteConnection::connect_with(&self.options).await?;
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").await?;
        Ok(connection.close().await?)
    }
}

pub(super) async fn ask_for_scrub(db: &mut SqliteConnection) -> Result<()> {
    db.execute("INSERT INTO settings VALUES ('scrub', '1') ON CONFLICT DO UPDATE SET value = CAST(value + 1 AS TEXT)")
        .await?;
    Ok(())
}
