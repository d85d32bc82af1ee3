//! The export: a Psych-DS data set of one pool of participants, written as it is read.

mod columns;
mod describe;
mod sink;
pub mod table;

pub use sink::{Folder, Sink, Zip};

use crate::error::{Error, Result};
use crate::store::{Selection, Store, Study, Version};
use futures_util::{Stream, TryStreamExt};
use orbital_app::materials::Purpose;
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::Arc;
use table::Column;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Only what the analysis reads.
    ForReport,
}

pub struct Counts {
    pub participants: usize,
    pub trials: usize,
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
    let slug: String = study.slug.chars().filter(char::is_ascii_alphanumeric).collect();
    let path = |table: &str| format!("data/study-{slug}_table-{table}_data.csv");

    let (plan, description) = describe::files(&versions, selection.kind, snapshot.withdrawn().await?)?;
    sink.put("study.json", &serde_json::to_vec_pretty(&plan)?)?;
    sink.put("dataset_description.json", &serde_json::to_vec_pretty(&description)?)?;
    let rows = snapshot.participants();
    let participants =
        copy(sink, &path("participants"), columns::PARTICIPANTS, rows, |row| Ok((version(row.run.version_id)?, row)))
            .await?;
    let trials =
        copy(sink, &path("trials"), &columns::trials(), snapshot.answers(), |row| Ok((version(row.version_id)?, row)))
            .await?;
    copy(sink, &path("questionnaire"), columns::QUESTIONNAIRE, snapshot.replies(), Ok).await?;
    if extent == Extent::Whole {
        copy(sink, &path("events"), columns::EVENTS, snapshot.events(), Ok).await?;
        copy(sink, &path("pointer"), columns::POINTER, snapshot.pointer(), Ok).await?;
        drop(snapshot);
        for version in versions.values() {
            materials(store, version, sink).await?;
        }
    }
    Ok(Counts { participants, trials })
}

async fn copy<Stored, Row>(
    sink: &mut impl Sink,
    path: &str,
    columns: &[Column<Row>],
    mut rows: impl Stream<Item = Result<Stored, sqlx::Error>> + Unpin,
    complete: impl Fn(Stored) -> Result<Row>,
) -> Result<usize> {
    let mut table = table::start(sink.file(path)?, columns.iter().map(|column| column.name.as_ref()))?;
    let mut count = 0;
    while let Some(stored) = rows.try_next().await? {
        let row = complete(stored)?;
        table.write_record(columns.iter().map(|column| column.value(&row)))?;
        count += 1;
    }
    table.flush()?;
    Ok(count)
}

async fn materials(store: &Store, version: &Version, sink: &mut impl Sink) -> Result<()> {
    let folder = format!("materials/version-{}", version.number);
    for (path, content) in store.version_files(version.id).await?.0 {
        sink.put(&format!("{folder}/definition/{path}"), &content)?;
    }
    sink.put(&format!("{folder}/consent.txt"), version.definition().consent_text().as_bytes())?;
    let mut listed = Vec::new();
    for item in version.materials.items.iter().filter(|item| matches!(item.purpose, Purpose::Trial | Purpose::Practice))
    {
        let file = format!("stimuli/{}.svg", item.name());
        sink.put(&format!("{folder}/{file}"), orbital_stimuli::study::standalone(&item.svg).as_bytes())?;
        listed.push(json!({ "file": file, "purpose": item.purpose, "instance": item.instance, "labels": item.labels, "task": item.task, "stimulus": item.stimulus }));
    }
    sink.put(&format!("{folder}/stimuli.json"), &serde_json::to_vec(&listed)?)
}
