//! `init`, `check` and `publish`.

use super::{ACTOR, Data, last_site};
use crate::clock;
use crate::error::{Error, Result};
use crate::export::{Folder, Sink};
use crate::publish::{self, Published};
use crate::store::{State, Store};
use crate::terminal::{note, progress_bar, say};
use orbital_app::definition::{self, Checked, Files, MAIN_FILE, MAX_BYTES};
use std::io::Read;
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

pub fn init(folder: &Path) -> Result<()> {
    let files = Files::default_study();
    if let Some(taken) = files.0.keys().map(|path| folder.join(path)).find(|path| path.exists()) {
        return Err(Error::Conflict(format!("{} exists already; choose a new folder.", taken.display())));
    }
    for (path, content) in &files.0 {
        Folder(folder).put(path, content)?;
    }
    say(format!(
        "Wrote {} and its texts. Edit them, then run `check` and `publish` on that file.",
        folder.join(MAIN_FILE).display()
    ));
    Ok(())
}

/// Reads no more than it takes to see that a file is over the limit.
fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut content = Vec::new();
    std::fs::File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut content)?;
    Ok(content)
}

/// Reads a definition, given its file or its folder, and prints its warnings.
fn load(path: &Path) -> Result<Checked> {
    let file = if path.is_dir() { path.join(MAIN_FILE) } else { path.to_owned() };
    let main =
        read(&file).map_err(|cause| Error::Invalid(format!("Cannot read {}: {}.", file.display(), cause.kind())))?;
    let mut files = Files([(MAIN_FILE.to_owned(), main)].into());
    for name in definition::referenced_files(&files) {
        // `check` reports a missing file with the line that names it.
        if let Ok(content) = read(&file.with_file_name(&name)) {
            files.0.entry(name).or_insert(content);
        }
    }
    let checked = checked(&files)?;
    for warning in &checked.warnings {
        note(format!("Warning: {warning}"));
    }
    Ok(checked)
}

pub fn checked(files: &Files) -> Result<Checked> {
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
    let published = publish_with_progress(&store, checked, (options.state.unwrap_or(State::Open), owner)).await?;
    let study = store.find_study(&slug).await?.ok_or_else(|| Error::Failed("The study was not stored.".into()))?;
    let state = options.state.unwrap_or(study.state);
    store.set_state(&study, state, ACTOR, clock::now()).await?;
    say(format!("{} Participants: {}  ({state})", published.sentence(), last_site(&store).await?.url(&study.route())));
    super::warn_of_draft(&store, &study).await
}

pub async fn publish_with_progress(store: &Store, checked: Checked, if_new: (State, Option<i64>)) -> Result<Published> {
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
