//! The SQLite database. All SQL lives below this module.

mod accounts;
mod admission;
mod answers;
mod drafts;
mod erasure;
mod files;
mod links;
mod monitor;
mod pictures;
mod places;
mod previews;
mod queue;
mod recruits;
mod retirement;
mod review;
mod roster;
mod runs;
mod studies;
mod tables;
mod team;
mod versions;
mod writer;

pub use accounts::{INVITATION_HOURS, SIGN_IN_HOURS, User};
pub use admission::Refusal;
pub use drafts::{Change, Difference};
pub use files::{backup, restore};
pub use links::{Links, MAX_LINKS};
pub use monitor::Glance;
pub use pictures::Upload;
pub use places::Arrival;
pub use previews::Tried;
pub use recruits::Recruit;
pub use review::ItemResponse;
pub use roster::Entry;
pub use runs::{Run, Submission, participant_name};
pub use studies::{State, Study};
pub use tables::{AnswerRow, EventRow, ParticipantRow, PointerRow, ReplyRow, Selection};
pub use team::{Joiner, Role};
pub use versions::{Published, Version};

use crate::error::Result;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePool, SqlitePoolOptions};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub struct Store {
    folder: PathBuf,
    options: SqliteConnectOptions,
    readers: SqlitePool,
    writer: writer::Writer,
    answers: queue::Queue<answers::Delivery>,
    last_late_answer: Mutex<Option<std::time::Instant>>,
    admissions: queue::Queue<admission::Application>,
    /// Versions never change, so they are read once.
    versions: Mutex<HashMap<i64, Arc<Version>>>,
    loading: tokio::sync::Mutex<()>,
    digests: tokio::sync::Mutex<roster::Digests>,
    /// Why the file could not be rewritten after an erasure, until it has been.
    scrub_fault: Mutex<Option<String>>,
    /// Shared while the folder is in use, so that `restore` can tell.
    _lock: std::fs::File,
}

impl Store {
    /// Opens the data folder, creating and migrating its database as needed.
    pub async fn create(folder: &Path) -> Result<Arc<Self>> {
        let (lock, options) = files::prepare(folder).await?;
        let readers = SqlitePoolOptions::new()
            .max_connections(6)
            .test_before_acquire(false)
            .acquire_timeout(Duration::from_secs(10))
            .connect_lazy_with(files::read_only(&folder.join(files::DATABASE)));
        Ok(Arc::new_cyclic(|store| Self {
            folder: folder.to_owned(),
            writer: writer::Writer::start(options.clone()),
            options,
            readers,
            answers: queue::Queue::start(store.clone()),
            admissions: queue::Queue::start(store.clone()),
            last_late_answer: Mutex::default(),
            scrub_fault: Mutex::default(),
            versions: Mutex::default(),
            loading: tokio::sync::Mutex::default(),
            digests: tokio::sync::Mutex::default(),
            _lock: lock,
        }))
    }

    /// Like [`Self::create`], but a folder without a database is an error.
    pub async fn open(folder: &Path) -> Result<Arc<Self>> {
        files::require_database(folder)?;
        Self::create(folder).await
    }

    /// Where exports are put while a report is made of them.
    pub fn scratch(&self) -> PathBuf {
        self.folder.join("scratch")
    }

    pub async fn setting(&self, name: &str) -> Result<Option<String>> {
        let query = sqlx::query_scalar("SELECT value FROM settings WHERE name = ?");
        Ok(query.bind(name).fetch_optional(&self.readers).await?)
    }

    pub async fn set(&self, name: &str, value: &str) -> Result<()> {
        let mut write = self.writer.begin().await?;
        let query = sqlx::query("INSERT OR REPLACE INTO settings VALUES (?, ?)");
        query.bind(name).bind(value).execute(&mut *write).await?;
        write.commit().await
    }
}
