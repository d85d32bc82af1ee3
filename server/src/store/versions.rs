//! Published versions: definition, files and stimuli, which never change.

use super::{State, Store, Study, pictures, studies};
use crate::error::{Error, Result};
use axum::body::Bytes;
use orbital_app::definition::{Definition, Files, MAIN_FILE};
use orbital_app::item::Levels;
use orbital_app::materials::Materials;
use orbital_app::secrets::Secrets;
use sqlx::types::Json;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// More than a server is likely to have in use at once.
const CACHED: usize = 32;

pub struct Version {
    pub id: i64,
    pub number: i64,
    pub hash: String,
    pub software: String,
    pub materials: Materials,
    /// The drawings as each group downloads them, compressed on first use.
    pub bundles: Mutex<HashMap<Levels, Bytes>>,
}

impl Version {
    pub fn definition(&self) -> &Definition {
        &self.materials.definition
    }
}

#[derive(sqlx::FromRow)]
pub struct Published {
    pub id: i64,
    pub number: i64,
    pub hash: String,
    pub published_at: i64,
}

impl Store {
    pub async fn version(&self, id: i64) -> Result<Arc<Version>> {
        let cache = || self.versions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(version) = cache().get(&id) {
            return Ok(version.clone());
        }
        let _one_at_a_time = self.loading.lock().await;
        if let Some(version) = cache().get(&id) {
            return Ok(version.clone());
        }
        let query = sqlx::query_as("SELECT number, hash, software, definition FROM versions WHERE id = ?");
        let (number, hash, software, definition): (_, _, _, String) = query.bind(id).fetch_one(&self.readers).await?;
        let query = sqlx::query_scalar("SELECT item FROM stimuli WHERE version_id = ? ORDER BY number");
        let items: Vec<String> = query.bind(id).fetch_all(&self.readers).await?;
        let materials = tokio::task::spawn_blocking(move || Materials::stored(&definition, &items)).await??;
        let version = Arc::new(Version { id, number, hash, software, materials, bundles: Mutex::default() });
        let mut cache = cache();
        if cache.len() >= CACHED {
            cache.clear();
        }
        cache.insert(id, version.clone());
        Ok(version)
    }

    pub async fn newest_version(&self, study: &Study) -> Result<Arc<Version>> {
        let unpublished = || Error::NotFound(format!("The study `{}` has no published version yet.", study.slug));
        self.version(study.version_id.ok_or_else(unpublished)?).await
    }

    pub async fn version_by_number(&self, study: &Study, number: i64) -> Result<Arc<Version>> {
        let found = self.versions(study).await?.into_iter().find(|version| version.number == number);
        self.version(
            found.ok_or_else(|| Error::NotFound(format!("The study `{}` has no version {number}.", study.slug)))?.id,
        )
        .await
    }

    /// Oldest first.
    pub async fn versions(&self, study: &Study) -> Result<Vec<Published>> {
        let query =
            sqlx::query_as("SELECT id, number, hash, published_at FROM versions WHERE study_id = ? ORDER BY number");
        Ok(query.bind(study.id).fetch_all(&self.readers).await?)
    }

    pub async fn version_files(&self, id: i64) -> Result<Files> {
        let query = sqlx::query_as("SELECT path, content FROM version_files WHERE version_id = ?");
        let sources = query.bind(id).fetch_all(&self.readers).await?.into_iter().collect();
        Ok(Files { sources, pictures: self.version_pictures(id).await?, ..Files::default() })
    }

    /// Those of every version, since a later one may use what an earlier one only mentions.
    pub async fn secrets(&self, study: &Study) -> Result<Secrets> {
        let query = sqlx::query_scalar(
            "SELECT content FROM version_files JOIN versions ON id = version_id WHERE study_id = ? AND path = ?",
        );
        let sources: Vec<Vec<u8>> = query.bind(study.id).bind(MAIN_FILE).fetch_all(&self.readers).await?;
        let mut secrets = Secrets::default();
        sources.iter().for_each(|source| secrets.learn(source));
        Ok(secrets)
    }

    /// Stores the next version, whose pictures must be kept already, and gives its number.
    /// `state` and `owner` apply if the study is new.
    pub async fn publish(
        &self,
        materials: &Materials,
        files: &Files,
        (state, owner): (State, Option<i64>),
        actor: &str,
        now: i64,
    ) -> Result<i64> {
        let (slug, hash) = (&materials.definition.slug, files.hash());
        let mut write = self.writer.begin().await?;
        studies::insert(&mut write, slug, state, owner, now).await?;
        let insert = sqlx::query_as(
            "INSERT INTO versions (study_id, number, hash, software, published_at, definition)
             SELECT id, 1 + (SELECT count(*) FROM versions WHERE study_id = studies.id), ?, ?, ?, ? FROM studies WHERE slug = ?
             RETURNING id, study_id, number",
        );
        let insert =
            insert.bind(&hash).bind(env!("CARGO_PKG_VERSION")).bind(now).bind(Json(&materials.definition)).bind(slug);
        let (id, study, number): (i64, i64, i64) = insert.fetch_one(&mut *write).await?;
        for (path, content) in &files.sources {
            sqlx::query("INSERT INTO version_files VALUES (?, ?, ?)")
                .bind(id)
                .bind(path)
                .bind(content)
                .execute(&mut *write)
                .await?;
        }
        pictures::name_in_version(&mut write, id, files).await?;
        for (index, item) in (0_i64..).zip(&materials.items) {
            sqlx::query("INSERT INTO stimuli VALUES (?, ?, ?)")
                .bind(id)
                .bind(index)
                .bind(Json(item))
                .execute(&mut *write)
                .await?;
        }
        studies::audit(&mut write, study, actor, &format!("Published version {number} ({})", &hash[..12]), now).await?;
        write.commit().await?;
        Ok(number)
    }
}
