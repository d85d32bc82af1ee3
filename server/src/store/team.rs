//! Which researchers may see or change a study, and the invitations to join them.

use super::accounts::{self, INVITATION_HOURS};
use super::{Store, Study, User, studies};
use crate::clock::HOUR;
use crate::error::{Error, Result};
use crate::secret::Secret;
use sqlx::SqliteConnection;

orbital_app::words!(
    /// Each can do all that the one before can.
    Role { Reader = "reader", Member = "member", Owner = "owner" }
);

#[derive(sqlx::FromRow)]
pub struct Member {
    pub id: i64,
    pub name: String,
    #[sqlx(try_from = "String")]
    pub role: Role,
}

#[derive(sqlx::FromRow)]
pub struct TeamInvitation {
    pub token_hash: String,
    pub study_id: i64,
    pub slug: String,
    #[sqlx(try_from = "String")]
    pub role: Role,
    pub expires_at: i64,
}

/// Who takes up an invitation.
pub enum Joiner<'a> {
    Known(&'a User),
    New { name: &'a str, password_hash: &'a str },
}

impl Store {
    /// The owner comes first.
    pub async fn members(&self, study: &Study) -> Result<Vec<Member>> {
        let query = sqlx::query_as(
            "SELECT id, name, CASE WHEN owner THEN 'owner' WHEN reader THEN 'reader' ELSE 'member' END AS role
             FROM members JOIN users ON id = user_id WHERE study_id = ? ORDER BY owner DESC, name",
        );
        Ok(query.bind(study.id).fetch_all(&self.readers).await?)
    }

    /// Gives a researcher a role, or with `None` removes them. The owner stays as they are.
    pub async fn set_role(&self, study: &Study, user: &User, role: Option<Role>, actor: &str, now: i64) -> Result<()> {
        let change = match role {
            Some(role) => sqlx::query(
                "INSERT INTO members (reader, study_id, user_id, owner) VALUES (?1, ?2, ?3, 0)
                 ON CONFLICT DO UPDATE SET reader = ?1 WHERE NOT owner AND reader != ?1",
            )
            .bind(role == Role::Reader),
            None => sqlx::query("DELETE FROM members WHERE study_id = ? AND user_id = ? AND NOT owner"),
        };
        let mut write = self.writer.begin().await?;
        if change.bind(study.id).bind(user.id).execute(&mut *write).await?.rows_affected() > 0 {
            let action = match role {
                Some(role) => format!("Added the researcher {} as a {role}", user.name),
                None => format!("Removed the researcher {}", user.name),
            };
            studies::audit(&mut write, study.id, actor, &action, now).await?;
        }
        write.commit().await
    }

    pub async fn invite_to_team(&self, study: &Study, role: Role, actor: &str, now: i64) -> Result<Secret> {
        let token = Secret::random();
        let mut write = self.writer.begin().await?;
        sqlx::query("DELETE FROM team_invitations WHERE expires_at <= ?").bind(now).execute(&mut *write).await?;
        let insert = sqlx::query("INSERT INTO team_invitations VALUES (?, ?, ?, ?)").bind(token.hash()).bind(study.id);
        insert.bind(role.as_str()).bind(now + INVITATION_HOURS * HOUR).execute(&mut *write).await?;
        studies::audit(&mut write, study.id, actor, &format!("Invited a {role}"), now).await?;
        write.commit().await.map(|()| token)
    }

    /// Those that can still be taken up, oldest first.
    pub async fn team_invitations(&self, study: &Study, now: i64) -> Result<Vec<TeamInvitation>> {
        let query = sqlx::query_as(
            "SELECT i.*, slug FROM team_invitations i JOIN studies ON id = study_id
             WHERE study_id = ? AND expires_at > ? ORDER BY expires_at",
        );
        Ok(query.bind(study.id).bind(now).fetch_all(&self.readers).await?)
    }

    pub async fn team_invitation(&self, token: &Secret, now: i64) -> Result<TeamInvitation> {
        invitation(&mut *self.readers.acquire().await?, token, now).await
    }

    pub async fn revoke_invitation(&self, study: &Study, token_hash: &str, actor: &str, now: i64) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let delete = sqlx::query("DELETE FROM team_invitations WHERE study_id = ? AND token_hash = ?");
        if delete.bind(study.id).bind(token_hash).execute(&mut *write).await?.rows_affected() > 0 {
            studies::audit(&mut write, study.id, actor, "Revoked an invitation", now).await?;
        }
        write.commit().await
    }

    /// Uses the invitation up, and gives the account's id.
    pub async fn join(&self, token: &Secret, joiner: Joiner<'_>, now: i64) -> Result<i64> {
        let mut write = self.writer.begin().await?;
        let TeamInvitation { study_id, role, .. } = invitation(&mut write, token, now).await?;
        let (id, name) = match joiner {
            Joiner::Known(user) => (user.id, user.name.as_str()),
            Joiner::New { name, password_hash } => {
                let id = accounts::insert_user(&mut write, name).await.map_err(|error| match error {
                    Error::Conflict(_) => {
                        Error::Conflict("This name is taken. Choose another, or sign in with it.".into())
                    }
                    other => other,
                })?;
                accounts::set_password(&mut write, id, password_hash).await?;
                (id, name.trim())
            }
        };
        let insert = sqlx::query(
            "INSERT INTO members (study_id, user_id, owner, reader) VALUES (?, ?, 0, ?) ON CONFLICT DO NOTHING",
        );
        if insert.bind(study_id).bind(id).bind(role == Role::Reader).execute(&mut *write).await?.rows_affected() == 0 {
            return Err(Error::Conflict("You are on this team already. The link still works for someone else.".into()));
        }
        sqlx::query("DELETE FROM team_invitations WHERE token_hash = ?")
            .bind(token.hash())
            .execute(&mut *write)
            .await?;
        studies::audit(&mut write, study_id, name, &format!("Joined as a {role}"), now).await?;
        write.commit().await.map(|()| id)
    }
}

async fn invitation(db: &mut SqliteConnection, token: &Secret, now: i64) -> Result<TeamInvitation> {
    let query = sqlx::query_as(
        "SELECT i.*, slug FROM team_invitations i JOIN studies ON id = study_id WHERE token_hash = ? AND expires_at > ?",
    );
    let lapsed = "This invitation is used up, revoked or too old. Please ask the study's owner for a new one.";
    query.bind(token.hash()).bind(now).fetch_optional(db).await?.ok_or_else(|| Error::Forbidden(lapsed.into()))
}
