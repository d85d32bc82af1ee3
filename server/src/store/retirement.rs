//! Putting things away: archiving a study, deleting one, and clearing its simulated runs.

use super::{Store, Study, erasure, pictures, studies};
use crate::error::Result;
use orbital_app::progress::Kind;
use std::sync::PoisonError;

/// Runs deleted in one transaction, which other studies' participants wait for.
const BATCH: u32 = 25;

/// In an order that the foreign keys allow.
pub(super) const DELETE_STUDY: [&str; 11] = [
    "DELETE FROM participants WHERE study_id = ?",
    "DELETE FROM pools WHERE study_id = ?",
    "DELETE FROM stimuli WHERE version_id IN (SELECT id FROM versions WHERE study_id = ?)",
    "DELETE FROM version_files WHERE version_id IN (SELECT id FROM versions WHERE study_id = ?)",
    "DELETE FROM versions WHERE study_id = ?",
    "DELETE FROM draft_files WHERE study_id = ?",
    "DELETE FROM links WHERE study_id = ?",
    "DELETE FROM team_invitations WHERE study_id = ?",
    "DELETE FROM members WHERE study_id = ?",
    "DELETE FROM audit WHERE study_id = ?",
    "DELETE FROM studies WHERE id = ?",
];

impl Store {
    /// Archiving also closes a study that has a version. Restoring leaves it closed.
    pub async fn set_archived(&self, study: &Study, archived: bool, actor: &str, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let update = sqlx::query(
            "UPDATE studies SET archived = ?1, state = iif(?2, 'closed', state) WHERE id = ?3 AND archived != ?1",
        );
        let update = update.bind(archived).bind(study.version_id.is_some()).bind(study.id);
        if update.execute(&mut *write).await?.rows_affected() > 0 {
            let action = if archived { "Archived the study" } else { "Restored the study" };
            studies::audit(&mut write, study.id, actor, action, now).await?;
        }
        write.commit().await
    }

    async fn delete_runs(&self, study: &Study, kind: Kind) -> Result<()> {
        loop {
            let mut write = self.writer.begin().await?;
            let delete = sqlx::query(
                "DELETE FROM participants WHERE id IN (SELECT id FROM participants WHERE study_id = ? AND kind = ? LIMIT ?)",
            );
            let deleted = delete.bind(study.id).bind(kind.as_str()).bind(BATCH).execute(&mut *write).await?;
            write.commit().await?;
            if deleted.rows_affected() == 0 {
                return Ok(());
            }
        }
    }

    /// The next simulated participant is P0001 again.
    pub async fn clear_simulated(&self, study: &Study, actor: &str, now: i64) -> Result<()> {
        self.delete_runs(study, Kind::Simulated).await?;
        let mut write = self.writer.begin().await?;
        for sql in [
            "DELETE FROM participants WHERE study_id = ? AND kind = 'simulated'",
            "DELETE FROM pools WHERE study_id = ? AND kind = 'simulated'",
        ] {
            sqlx::query(sql).bind(study.id).execute(&mut *write).await?;
        }
        studies::audit(&mut write, study.id, actor, "Cleared the simulated runs", now).await?;
        write.commit().await
    }

    /// Leaves nothing of the study. If this is cut short, the study is archived and its log says why runs are missing.
    pub async fn delete_study(&self, study: &Study, actor: &str, now: i64) -> Result<()> {
        self.set_archived(study, true, actor, now).await?;
        self.audit(study, actor, "Began to delete the study", now).await?;
        for kind in Kind::ALL.iter() {
            self.delete_runs(study, *kind).await?;
        }
        self.drop_previews(study, 0).await?;
        let mut write = self.writer.begin().await?;
        pictures::release(&mut write, study.id).await?;
        for sql in DELETE_STUDY {
            sqlx::query(sql).bind(study.id).execute(&mut *write).await?;
        }
        pictures::prune(&mut write).await?;
        erasure::ask_for_scrub(&mut write).await?;
        write.commit().await?;
        // SQLite gives the ids of deleted versions out again.
        let no_load_under_way = self.loading.lock().await;
        self.versions.lock().unwrap_or_else(PoisonError::into_inner).clear();
        drop(no_load_under_way);
        self.scrub(false).await;
        Ok(())
    }
}
