//! Which researchers may see a study.

use super::{Store, Study, User, studies};
use crate::error::Result;

#[derive(sqlx::FromRow)]
pub struct Member {
    pub id: i64,
    pub name: String,
    pub owner: bool,
}

impl Store {
    /// The owner comes first.
    pub async fn members(&self, study: &Study) -> Result<Vec<Member>> {
        let query = sqlx::query_as(
            "SELECT id, name, owner FROM members JOIN users ON id = user_id WHERE study_id = ? ORDER BY owner DESC, name",
        );
        Ok(query.bind(study.id).fetch_all(&self.readers).await?)
    }

    /// Adds or removes a researcher. The owner stays.
    pub async fn set_member(&self, study: &Study, user: &User, member: bool, actor: &str, now: i64) -> Result<()> {
        let (sql, verb) = match member {
            true => ("INSERT INTO members VALUES (?, ?, 0) ON CONFLICT DO NOTHING", "Added"),
            false => ("DELETE FROM members WHERE study_id = ? AND user_id = ? AND NOT owner", "Removed"),
        };
        let mut write = self.writer.begin().await?;
        if sqlx::query(sql).bind(study.id).bind(user.id).execute(&mut *write).await?.rows_affected() > 0 {
            studies::audit(&mut write, study.id, actor, &format!("{verb} the researcher {}", user.name), now).await?;
        }
        write.commit().await
    }
}
