//! The data folder: opening and migrating its database, backup and restore.

use crate::error::{Error, Result};
use sqlx::Connection;
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection, SqliteJournalMode, SqliteSynchronous};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(super) const DATABASE: &str = "orbital.sqlite";
const BUSY_TIMEOUT: Duration = Duration::from_secs(2);

static MIGRATOR: Migrator = sqlx::migrate!("./migrations");

pub(super) fn read_only(file: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new().filename(file).read_only(true).busy_timeout(BUSY_TIMEOUT)
}

pub(super) fn require_database(folder: &Path) -> Result<()> {
    let missing = || {
        Error::NotFound(format!(
            "There is no database in {}; name the server's data folder with --data.",
            folder.display()
        ))
    };
    folder.join(DATABASE).exists().then_some(()).ok_or_else(missing)
}

/// Creates the folder, readable by its owner alone, and opens its lock file.
fn lock_file(folder: &Path) -> Result<File> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    let opened = builder.recursive(true).create(folder).and_then(|()| File::create(folder.join("lock")));
    opened.map_err(|cause| {
        Error::Failed(format!(
            "Cannot write to the data folder {} ({}); choose another with --data.",
            folder.display(),
            cause.kind()
        ))
    })
}

pub(super) async fn prepare(folder: &Path) -> Result<(File, SqliteConnectOptions)> {
    let lock = lock_file(folder)?;
    lock.lock_shared().map_err(|cause| Error::io("lock", folder, cause))?;
    let file = folder.join(DATABASE);
    if file.exists() {
        schema_version(&file).await?;
    }
    let options = SqliteConnectOptions::new()
        .filename(&file)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(BUSY_TIMEOUT)
        .pragma("secure_delete", "ON")
        .pragma("fullfsync", "ON")
        .pragma("cache_size", "-16000")
        .pragma("wal_autocheckpoint", "4000")
        .pragma("journal_size_limit", "33554432");
    let mut connection = SqliteConnection::connect_with(&options.clone().create_if_missing(true)).await?;
    MIGRATOR.run(&mut connection).await.map_err(|cause| Error::io("migrate", &file, cause))?;
    connection.close().await?;
    Ok((lock, options))
}

/// The newest migration in a database, found without writing to it. One that this program does not know is an error.
async fn schema_version(file: &Path) -> Result<Option<i64>> {
    let unreadable =
        |cause| Error::Invalid(format!("{} cannot be read as a database. {}", file.display(), Error::from(cause)));
    let mut connection = SqliteConnection::connect_with(&read_only(file)).await.map_err(unreadable)?;
    let tables = sqlx::query_scalar("SELECT name FROM sqlite_schema WHERE type = 'table'");
    let tables: Vec<String> = tables.fetch_all(&mut connection).await.map_err(unreadable)?;
    let has = |name: &str| tables.iter().any(|table| table == name);
    let mut version = None;
    if has("_sqlx_migrations") {
        version = sqlx::query_scalar("SELECT max(version) FROM _sqlx_migrations").fetch_one(&mut connection).await?;
    }
    connection.close().await?;
    if version.is_some_and(|version| !MIGRATOR.version_exists(version)) {
        return Err(Error::Failed(format!(
            "{} was written by a newer Orbital Study and is left as it is; upgrade this program.",
            file.display()
        )));
    }
    if !has("stimuli") && tables.iter().any(|table| table != "_sqlx_migrations") {
        return Err(Error::Invalid(format!("{} is not an Orbital Study database.", file.display())));
    }
    Ok(version)
}

/// Writes a consistent copy, which appears under its name only when it is whole and on disk.
async fn copy(from: &Path, to: &Path) -> Result<()> {
    let folder = to.parent().filter(|parent| parent != &Path::new("")).unwrap_or(Path::new("."));
    let partial = tempfile::NamedTempFile::new_in(folder).map_err(|cause| Error::io("write", to, cause.kind()))?;
    let mut connection = SqliteConnection::connect_with(&read_only(from)).await?;
    let vacuum = sqlx::query("VACUUM INTO ?").bind(partial.path().to_string_lossy().into_owned());
    vacuum.execute(&mut connection).await.map_err(|cause| Error::io("write", to, cause))?;
    connection.close().await?;
    partial.as_file().sync_all()?;
    partial.persist(to).map_err(|cause| Error::io("write", to, cause.error))?;
    #[cfg(unix)]
    File::open(folder)?.sync_all()?;
    Ok(())
}

/// Only reads the database, so a backup before an upgrade is not migrated by it.
pub async fn backup(folder: &Path, to: &Path) -> Result<()> {
    require_database(folder)?;
    if to.exists() {
        return Err(Error::Conflict(format!("{} exists already; choose a new name for the backup.", to.display())));
    }
    if let Some(parent) = to.parent() {
        fs::create_dir_all(parent).map_err(|cause| Error::io("create the folder", parent, cause.kind()))?;
    }
    copy(&folder.join(DATABASE), to).await
}

/// Makes a backup the folder's database. Gives the folder in which an earlier database is kept.
pub async fn restore(backup: &Path, folder: &Path, now: i64) -> Result<Option<PathBuf>> {
    if schema_version(backup).await?.is_none() {
        return Err(Error::Invalid(format!("{} holds no Orbital Study data.", backup.display())));
    }
    let mut connection = SqliteConnection::connect_with(&read_only(backup)).await?;
    let verdict: Result<String, _> = sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut connection).await;
    connection.close().await?;
    if !verdict.is_ok_and(|verdict| verdict == "ok") {
        return Err(Error::Invalid(format!("{} is damaged; restore another backup.", backup.display())));
    }
    let lock = lock_file(folder)?;
    lock.try_lock().map_err(|_| Error::Conflict(format!("{} is in use; stop the server first.", folder.display())))?;
    let incoming = folder.join("incoming.sqlite");
    copy(backup, &incoming).await?;
    let kept = folder.join(DATABASE).exists().then(|| folder.join(format!("replaced-{now}")));
    for name in ["", "-wal", "-shm"].map(|suffix| format!("{DATABASE}{suffix}")) {
        match &kept {
            _ if !folder.join(&name).exists() => {}
            Some(kept) => fs::create_dir_all(kept).and_then(|()| fs::rename(folder.join(&name), kept.join(&name)))?,
            None => fs::remove_file(folder.join(&name))?,
        }
    }
    fs::rename(incoming, folder.join(DATABASE))?;
    Ok(kept)
}
