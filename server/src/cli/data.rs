//! `export`, `backup` and `restore`.

use super::{ACTOR, Data, Target};
use crate::clock;
use crate::error::{Error, Result};
use crate::export::{self, Extent, Folder};
use crate::store::{self, Store};
use crate::terminal::{note, say};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use orbital_app::progress::Kind;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Export {
    /// A new folder, or an earlier export of the same study and kind
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[arg(long, default_value = "live", value_parser = PossibleValuesParser::new(["live", "pilot", "simulated"]).try_map(|kind| kind.parse::<Kind>()))]
    kind: Kind,
    /// Only the participants of this version of the definition
    #[arg(long, value_name = "N")]
    study_version: Option<i64>,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
pub struct Copy {
    file: PathBuf,
    #[command(flatten)]
    data: Data,
}

pub async fn export(Export { out, kind, study_version, target }: Export) -> Result<()> {
    let (store, study) = target.open().await?;
    refuse_other_export(&out, &study.slug, kind)?;
    let selection = store.selection(&study, kind, study_version).await?;
    let counts = export::write(&store, &study, selection, Extent::Whole, &mut Folder(&out)).await?;
    // Getting the data out must work even when the database can no longer be written.
    if let Err(error) = store.audit(&study, ACTOR, &format!("Exported the {kind} data"), clock::now()).await {
        note(format!("Warning: the export is not in the audit log. {error}"));
    }
    say(format!(
        "Exported {} {kind} participants with {} trials to {}.",
        counts.participants,
        counts.trials,
        out.display()
    ));
    for warning in &counts.warnings {
        note(format!("Warning: {warning}"));
    }
    if counts.participants == 0 {
        for pool in store.pools(&study).await?.iter().filter(|pool| pool.kind != kind) {
            note(format!("The study has {0} runs; export them with --kind {0}.", pool.kind));
        }
    }
    Ok(())
}

fn refuse_other_export(folder: &Path, slug: &str, kind: Kind) -> Result<()> {
    let Ok(earlier) = std::fs::read(folder.join("study.json")) else {
        return Ok(());
    };
    let earlier: serde_json::Value = serde_json::from_slice(&earlier).unwrap_or_default();
    if earlier["slug"] == slug && earlier["kind"] == kind.as_str() {
        return Ok(());
    }
    Err(Error::Conflict(format!(
        "{} holds an export of another study or kind; choose another folder.",
        folder.display()
    )))
}

pub async fn backup(Copy { file, data }: Copy) -> Result<()> {
    store::backup(&data.folder, &file).await?;
    say(format!("Wrote the backup {}.", file.display()));
    Ok(())
}

pub async fn restore(Copy { file, data }: Copy) -> Result<()> {
    let kept = store::restore(&file, &data.folder, clock::now()).await?;
    Store::open(&data.folder).await?;
    say(format!("Restored {} into {}.", file.display(), data.folder.display()));
    if let Some(kept) = kept {
        say(format!("The database that it replaced is in {}.", kept.display()));
    }
    Ok(())
}
