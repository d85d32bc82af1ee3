//! The export: a Psych-DS data set of one pool of participants, written as it is read.

mod columns;
mod dataset;
mod describe;
mod materials;
mod sink;
pub mod table;
mod trials;
mod versions;
mod workbook;

pub use sink::{Folder, Sink, Zip};

use crate::error::{Error, Result};
use crate::store::{AnswerRow, ParticipantRow, Selection, Store, Study};
use dataset::Dataset;
use futures_util::{StreamExt, TryStreamExt, stream};
use orbital_app::sequence::Blocks;
use versions::Versions;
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
    let mut thresholds = Vec::new();
    let complete = |row: ParticipantRow| {
        let version = version(row.run.version_id)?;
        thresholds.extend(
            row.run
                .staircases
                .iter()
                .filter(|each| each.trials > 0)
                .map(|each| Ok((version.clone(), row.run.number, row.run.levels.clone(), each.clone()))),
        );
        Ok((version, row))
    };
    let participants = set.table("participants", &columns::participants(&versions), rows, complete).await?;
    let (mut person, mut blocks) = (None, Blocks::default());
    let complete = |row: AnswerRow| {
        let version = version(row.version_id)?;
        if person.replace(row.number) != Some(row.number) {
            blocks = Blocks::default();
        }
        let block = blocks.next(&version.materials, &version.materials.items[row.stimulus as usize]);
        Ok(trials::Trial { version, row, block })
    };
    let trials = set.table("trials", &trials::columns(&versions), snapshot.answers(), complete).await?;
    // One connection reads one query at a time, and the closing pages have far fewer rows.
    let closing: Vec<_> = snapshot.replies().try_collect().await?;
    let replies = stream::iter(closing.into_iter().map(Ok)).chain(snapshot.follow_ups());
    set.table("questionnaire", &columns::questionnaire(&versions), replies, Ok).await?;
    if versions.values().any(|version| version.definition().sets.iter().any(|set| set.staircase.is_some())) {
        set.table("thresholds", &columns::thresholds(&versions), stream::iter(thresholds), Ok).await?;
    }
    if extent == Extent::Whole {
        set.table("events", &columns::events(), snapshot.events(), Ok).await?;
        set.table("pointer", &columns::pointer(), snapshot.pointer(), Ok).await?;
    }
    drop(snapshot);
    for version in versions.values() {
        materials::examples(store, version, &mut set).await?;
        if extent == Extent::Whole {
            materials::all(store, version, &mut set).await?;
        }
    }
    Ok(Counts { participants, trials, warnings: set.finish(description)? })
}
