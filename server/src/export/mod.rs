//! The export: a Psych-DS data set of one pool of participants, written as it is read.

mod columns;
mod dataset;
mod describe;
mod sink;
pub mod table;
mod workbook;

pub use sink::{Folder, Sink, Zip};

use crate::error::{Error, Result};
use crate::store::{Selection, Store, Study, Version};
use dataset::Dataset;
use orbital_app::definition::QuestionKind;
use orbital_app::materials::Purpose;
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::Arc;
use workbook::Workbook;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Only what the analysis reads.
    ForReport,
}

pub struct Counts {
    pub participants: usize,
    pub trials: usize,
    pub warnings: Vec<String>,
}

type Versions = BTreeMap<i64, Arc<Version>>;

/// Blocks on the sink, so call it on a thread that serves no requests.
pub async fn write(
    store: &Store,
    study: &Study,
    selection: Selection,
    extent: Extent,
    sink: &mut impl Sink,
) -> Result<Counts> {
    let mut snapshot = store.snapshot(study, selection).await?;
    let mut ids = snapshot.version_ids().await?;
    if ids.is_empty() {
        ids.push(selection.version_id.unwrap_or(store.newest_version(study).await?.id));
    }
    let mut versions = Versions::new();
    for id in ids {
        versions.insert(id, store.version(id).await?);
    }
    let version =
        |id: i64| versions.get(&id).cloned().ok_or_else(|| Error::Failed(format!("Version {id} is missing.")));
    let (plan, description) = describe::files(&versions, selection.kind, snapshot.withdrawn().await?)?;
    let secrets = store.secrets(study).await?;
    let heading = ["name", "description"].map(|key| secrets.blank_value(description[key].as_str().unwrap_or_default()));
    let workbook = (extent == Extent::Whole).then(|| Workbook::new(heading.join(". "), &store.scratch()));
    let mut set = Dataset::new(sink, &study.slug, secrets, workbook);
    set.json("study.json", plan)?;
    let rows = snapshot.participants();
    let participants = set
        .table("participants", &columns::participants(), rows, |row| Ok((version(row.run.version_id)?, row)))
        .await?;
    let trials =
        set.table("trials", &columns::trials(), snapshot.answers(), |row| Ok((version(row.version_id)?, row))).await?;
    let questions = versions.values().flat_map(|version| &version.definition().questions);
    let in_words = questions.filter(|question| matches!(question.kind, QuestionKind::Text | QuestionKind::Choice));
    let replies = columns::questionnaire(in_words.map(|question| question.id.clone()).collect());
    set.table("questionnaire", &replies, snapshot.replies(), Ok).await?;
    if extent == Extent::Whole {
        set.table("events", &columns::events(), snapshot.events(), Ok).await?;
        set.table("pointer", &columns::pointer(), snapshot.pointer(), Ok).await?;
        drop(snapshot);
        for version in versions.values() {
            materials(store, version, &mut set).await?;
        }
    }
    Ok(Counts { participants, trials, warnings: set.finish(description)? })
}

async fn materials(store: &Store, version: &Version, set: &mut Dataset<'_, impl Sink>) -> Result<()> {
    let folder = format!("materials/version-{}", version.number);
    for (path, content) in store.version_files(version.id).await?.0 {
        set.file(&format!("{folder}/definition/{path}"), content)?;
    }
    set.file(&format!("{folder}/consent.txt"), version.definition().consent_text().into_bytes())?;
    let mut listed = Vec::new();
    for item in version.materials.items.iter().filter(|item| matches!(item.purpose, Purpose::Trial | Purpose::Practice))
    {
        let file = format!("stimuli/{}.svg", item.name());
        set.file(&format!("{folder}/{file}"), orbital_stimuli::study::standalone(&item.svg).into_bytes())?;
        listed.push(json!({ "file": file, "purpose": item.purpose, "instance": item.instance, "labels": item.labels, "task": item.task, "stimulus": item.stimulus }));
    }
    set.file(&format!("{folder}/stimuli.json"), serde_json::to_vec(&listed)?)
}
