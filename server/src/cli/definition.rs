//! `init`, `check` and `publish`.

use super::{ACTOR, Data, folder, last_site};
use crate::clock;
use crate::error::{Error, Result};
use crate::export::{Folder, Sink};
use crate::publish::{self, Published};
use crate::store::{State, Store};
use crate::terminal::{note, progress_bar, say};
use orbital_app::definition::{self, Checked, Files, MAIN_FILE};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Publish {
    file: PathBuf,
    #[command(flatten)]
    data: Data,
    /// draft, pilot, open, paused or closed [default: open for a new study, else unchanged]
    #[arg(long)]
    state: Option<State>,
    /// The account that owns a new study [default: the oldest]
    #[arg(long, value_name = "NAME")]
    owner: Option<String>,
}

pub fn init(folder: &Path, example: &str) -> Result<()> {
    let files = crate::examples::files(example);
    if let Some(taken) = files.keys().map(|path| folder.join(path)).find(|path| path.exists()) {
        return Err(Error::Conflict(format!("{} exists already; choose a new folder.", taken.display())));
    }
    for (path, content) in &files {
        Folder(folder).put(path, content)?;
    }
    say(format!(
        "Wrote {} and its files. Edit them, then run `check` and `publish` on that file.",
        folder.join(MAIN_FILE).display()
    ));
    Ok(())
}

/// Reads a definition, given its file or its folder, and prints its warnings.
fn load(path: &Path) -> Result<Checked> {
    let files = folder::read(path)?;
    let checked = checked(&files)?;
    for warning in &checked.warnings {
        note(format!("Warning: {warning}"));
    }
    for text in folder::unused_texts(path, &files) {
        note(format!(
            "Warning: participants will not see {text}, since the definition does not name it under [texts]."
        ));
    }
    Ok(checked)
}

fn checked(files: &Files) -> Result<Checked> {
    definition::check(files).map_err(|problems| {
        let lines: String = problems.iter().map(|problem| format!("{problem}\n")).collect();
        Error::Invalid(format!("{lines}Errors in the definition: {}.", problems.len()))
    })
}

pub fn check(path: &Path) -> Result<()> {
    let definition = load(path)?.definition;
    say(format!("`{}` is valid: {}", definition.slug, publish::summary(&definition)));
    Ok(())
}

pub async fn publish(options: Publish) -> Result<()> {
    let checked = load(&options.file)?;
    let slug = checked.definition.slug.clone();
    let store = Store::create(&options.data.folder).await?;
    let owner = match &options.owner {
        Some(name) => Some(store.user(name).await?.id),
        None => None,
    };
    folder::keep_pictures(&store, &options.file, &checked.files).await?;
    let published = publish_with_progress(&store, checked, (options.state.unwrap_or(State::Open), owner)).await?;
    let study = store.find_study(&slug).await?.ok_or_else(|| Error::Failed("The study was not stored.".into()))?;
    let state = options.state.unwrap_or(study.state);
    store.set_state(&study, state, ACTOR, clock::now()).await?;
    say(format!("{} Participants: {}  ({state})", published.sentence(), last_site(&store).await?.url(&study.route())));
    super::warn_of_draft(&store, &study).await
}

pub async fn publish_default(store: &Store) -> Result<()> {
    publish_with_progress(store, checked(&Files::default_study())?, (State::Open, None)).await.map(drop)
}

async fn publish_with_progress(store: &Store, checked: Checked, if_new: (State, Option<i64>)) -> Result<Published> {
    let bar = progress_bar("Solving instances", 0);
    let progress = move |done, all| {
        if done == 0 {
            note(format!("Generating the stimuli of {all} instances."));
        }
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    };
    let published = publish::publish(store, checked, if_new, ACTOR, progress).await?;
    for warning in &published.warnings {
        note(format!("Warning: {warning}"));
    }
    Ok(published)
}
