//! Who a recruitment service has sent, and whether they come with the same submission again.

use super::{Run, Store, Study};
use crate::error::Result;
use orbital_app::progress::{Kind, Stage};
use sha2::{Digest, Sha256};
use sqlx::SqliteConnection;
use std::collections::BTreeMap;

#[derive(Clone, sqlx::FromRow)]
pub struct Recruit {
    #[sqlx(rename = "recruitment_id")]
    pub id: String,
    /// For the payment list.
    #[sqlx(json)]
    pub parameters: BTreeMap<String, String>,
    /// Only ever compared, so only hashes are kept.
    #[sqlx(json)]
    submission: BTreeMap<String, String>,
}

#[derive(sqlx::FromRow)]
pub(super) struct Earlier {
    #[sqlx(flatten)]
    pub recruit: Recruit,
    #[sqlx(try_from = "String")]
    pub stage: Stage,
}

fn fingerprint((name, value): (&str, &str)) -> (String, String) {
    (name.to_lowercase(), format!("{:.16x}", Sha256::digest(value.to_lowercase())))
}

impl Recruit {
    pub fn new<'a>(
        id: &str,
        parameters: BTreeMap<String, String>,
        submission: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Self {
        Self { id: id.to_owned(), parameters, submission: submission.map(fingerprint).collect() }
    }

    /// Whether a parameter that both links have differs. One that a link lacks proves nothing.
    pub fn is_other_submission_than(&self, earlier: &Self) -> bool {
        let listed = earlier.parameters.iter().map(|(name, value)| fingerprint((name, value)));
        let known: BTreeMap<_, _> =
            if earlier.submission.is_empty() { listed.collect() } else { earlier.submission.clone() };
        self.submission.iter().any(|(name, now)| known.get(name).is_some_and(|then| then != now))
    }

    pub(super) async fn insert(&self, db: &mut SqliteConnection, run: i64, study: &Study, kind: Kind) -> Result<()> {
        let insert = sqlx::query("INSERT INTO recruits VALUES (?, ?, ?, ?, ?, ?)");
        let insert = insert.bind(run).bind(study.id).bind(kind.as_str()).bind(&self.id);
        insert.bind(sqlx::types::Json(&self.parameters)).bind(sqlx::types::Json(&self.submission)).execute(db).await?;
        Ok(())
    }

    pub(super) async fn earlier(
        &self,
        db: &mut SqliteConnection,
        study: &Study,
        kind: Kind,
    ) -> Result<Option<Earlier>> {
        let query = sqlx::query_as(
            "SELECT r.*, stage FROM recruits r JOIN participants ON id = participant_id
             WHERE r.study_id = ? AND r.kind = ? AND recruitment_id = ?",
        );
        Ok(query.bind(study.id).bind(kind.as_str()).bind(&self.id).fetch_optional(db).await?)
    }
}

impl Store {
    pub async fn recruit(&self, run: &Run) -> Result<Option<Recruit>> {
        let query = sqlx::query_as("SELECT * FROM recruits WHERE participant_id = ?");
        Ok(query.bind(run.id).fetch_optional(&self.readers).await?)
    }

    pub async fn has_recruits(&self, study: &Study) -> Result<bool> {
        let query = sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM recruits WHERE study_id = ?)");
        Ok(query.bind(study.id).fetch_one(&self.readers).await?)
    }
}
