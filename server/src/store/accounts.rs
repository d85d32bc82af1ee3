//! Researchers' accounts, invitations and sign-ins.

use super::Store;
use crate::clock::HOUR;
use crate::error::{Error, Result};
use crate::secret::Secret;
use sqlx::{Executor, SqliteConnection};

pub const SIGN_IN_HOURS: i64 = 12;
pub const INVITATION_HOURS: i64 = 72;

#[derive(Clone, sqlx::FromRow)]
pub struct User {
    pub id: i64,
    pub name: String,
    pub password_hash: Option<String>,
}

#[derive(sqlx::FromRow)]
pub struct Invitation {
    pub user_id: Option<i64>,
    /// `None` for the first account, which chooses its name.
    pub name: Option<String>,
}

impl Store {
    /// Oldest first.
    pub async fn users(&self) -> Result<Vec<User>> {
        Ok(sqlx::query_as("SELECT * FROM users ORDER BY id").fetch_all(&self.readers).await?)
    }

    pub async fn find_user(&self, name: &str) -> Result<Option<User>> {
        Ok(sqlx::query_as("SELECT * FROM users WHERE name = ?").bind(name.trim()).fetch_optional(&self.readers).await?)
    }

    pub async fn user(&self, name: &str) -> Result<User> {
        let unknown = || {
            Error::NotFound(format!(
                "There is no account `{name}`. An invitation link makes one, as does `orbital-study user add`."
            ))
        };
        self.find_user(name).await?.ok_or_else(unknown)
    }

    pub async fn add_user(&self, name: &str) -> Result<i64> {
        let mut write = self.writer.begin().await?;
        let id = insert_user(&mut write, name).await?;
        write.commit().await.map(|()| id)
    }

    /// The account's studies go to `heir`, who is needed if it owns any.
    pub async fn remove_user(&self, user: &User, heir: Option<&User>) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let owned = sqlx::query_scalar("SELECT study_id FROM members WHERE user_id = ? AND owner");
        let owned: Vec<i64> = owned.bind(user.id).fetch_all(&mut *write).await?;
        sqlx::query("DELETE FROM users WHERE id = ?").bind(user.id).execute(&mut *write).await?;
        for study in owned {
            let orphan = || {
                Error::Conflict(format!("`{}` owns studies; name another account to own them with --heir.", user.name))
            };
            let heir = heir.filter(|heir| heir.id != user.id).ok_or_else(orphan)?;
            sqlx::query("INSERT OR REPLACE INTO members (study_id, user_id, owner) VALUES (?, ?, 1)")
                .bind(study)
                .bind(heir.id)
                .execute(&mut *write)
                .await?;
        }
        write.commit().await
    }

    /// A one-time token that sets the account's password, or creates the first account. Earlier ones lapse.
    pub async fn invite(&self, user: Option<i64>, now: i64) -> Result<Secret> {
        let token = Secret::random();
        let mut write = self.writer.begin().await?;
        sqlx::query("DELETE FROM invitations WHERE user_id IS ?").bind(user).execute(&mut *write).await?;
        let insert = sqlx::query("INSERT INTO invitations VALUES (?, ?, ?)");
        insert.bind(token.hash()).bind(user).bind(now + INVITATION_HOURS * HOUR).execute(&mut *write).await?;
        write.commit().await.map(|()| token)
    }

    pub async fn invitation(&self, token: &Secret, now: i64) -> Result<Invitation> {
        invitation(&mut *self.readers.acquire().await?, token, now).await
    }

    /// Sets the password of the invited account, which is created if it is the first.
    pub async fn accept_invitation(&self, token: &Secret, name: &str, password_hash: &str, now: i64) -> Result<i64> {
        let mut write = self.writer.begin().await?;
        let id = match invitation(&mut write, token, now).await?.user_id {
            Some(id) => id,
            None => insert_user(&mut write, name).await?,
        };
        set_password(&mut write, id, password_hash).await?;
        write.commit().await.map(|()| id)
    }

    pub async fn set_password(&self, user: i64, password_hash: &str) -> Result<()> {
        let mut write = self.writer.begin().await?;
        set_password(&mut write, user, password_hash).await?;
        write.commit().await
    }

    pub async fn sign_in(&self, user: i64, now: i64) -> Result<Secret> {
        let token = Secret::random();
        let mut write = self.writer.begin().await?;
        sqlx::query("DELETE FROM sign_ins WHERE expires_at <= ?").bind(now).execute(&mut *write).await?;
        let insert = sqlx::query("INSERT INTO sign_ins VALUES (?, ?, ?)");
        insert.bind(token.hash()).bind(user).bind(now + SIGN_IN_HOURS * HOUR).execute(&mut *write).await?;
        write.commit().await.map(|()| token)
    }

    pub async fn signed_in(&self, token: &Secret, now: i64) -> Result<Option<User>> {
        let query = sqlx::query_as(
            "SELECT users.* FROM sign_ins JOIN users ON id = user_id WHERE token_hash = ? AND expires_at > ?",
        );
        Ok(query.bind(token.hash()).bind(now).fetch_optional(&self.readers).await?)
    }

    pub async fn sign_out(&self, token: &Secret) -> Result<()> {
        let mut write = self.writer.begin().await?;
        sqlx::query("DELETE FROM sign_ins WHERE token_hash = ?").bind(token.hash()).execute(&mut *write).await?;
        write.commit().await
    }
}

async fn invitation(db: &mut SqliteConnection, token: &Secret, now: i64) -> Result<Invitation> {
    let query = sqlx::query_as(
        "SELECT user_id, name FROM invitations LEFT JOIN users ON id = user_id WHERE token_hash = ? AND expires_at > ?",
    );
    let lapsed =
        "This set-up link is used up or too old. Whoever runs the server gets a new one from `orbital-study user`.";
    query.bind(token.hash()).bind(now).fetch_optional(db).await?.ok_or_else(|| Error::Forbidden(lapsed.into()))
}

/// The first account also comes to own the studies that were published before it.
pub(super) async fn insert_user(db: &mut SqliteConnection, name: &str) -> Result<i64> {
    let name = name.trim();
    if !(1..=80).contains(&name.chars().count()) || name.contains(char::is_control) {
        return Err(Error::Invalid("A name has from 1 to 80 characters.".into()));
    }
    let insert = sqlx::query_scalar("INSERT INTO users (name) VALUES (?) ON CONFLICT DO NOTHING RETURNING id");
    let taken =
        || Error::Conflict(format!("There is an account `{name}` already; `user reset` gives it a new password."));
    let id: i64 = insert.bind(name).fetch_optional(&mut *db).await?.ok_or_else(taken)?;
    let adopt = sqlx::query(
        "INSERT INTO members (study_id, user_id, owner) SELECT id, ?, 1 FROM studies
         WHERE preview_of IS NULL AND id NOT IN (SELECT study_id FROM members WHERE owner)",
    );
    adopt.bind(id).execute(&mut *db).await?;
    db.execute("DELETE FROM invitations WHERE user_id IS NULL").await?;
    Ok(id)
}

/// Also ends the account's invitations and sign-ins.
pub(super) async fn set_password(db: &mut SqliteConnection, id: i64, password_hash: &str) -> Result<()> {
    sqlx::query("UPDATE users SET password_hash = ? WHERE id = ?")
        .bind(password_hash)
        .bind(id)
        .execute(&mut *db)
        .await?;
    sqlx::query("DELETE FROM invitations WHERE user_id = ?").bind(id).execute(&mut *db).await?;
    sqlx::query("DELETE FROM sign_ins WHERE user_id = ?").bind(id).execute(&mut *db).await?;
    Ok(())
}
