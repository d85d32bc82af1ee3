//! Reads a definition from its folder: `study.toml`, the files that it names, and those that they name.

use crate::error::{Error, Result};
use crate::intake::Intake;
use crate::store::Store;
use crate::terminal::progress_bar;
use orbital_app::definition::{self, Files, MAIN_FILE, MAX_BYTES, MAX_PICTURES};
use orbital_app::picture::{self, MAX_PICTURE_BYTES};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

fn main_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(MAIN_FILE) } else { path.to_owned() }
}

/// Reads no more than it takes to see that a file is over the limit.
fn content(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut content = Vec::new();
    std::fs::File::open(path)?.take(MAX_BYTES.max(MAX_PICTURE_BYTES) as u64 + 1).read_to_end(&mut content)?;
    Ok(content)
}

/// A table that was written where letter case does not count must work here too.
fn locate(main: &Path, name: &str) -> PathBuf {
    name.split('/').fold(main.with_file_name("."), |folder, part| {
        let alike = || {
            let mut found = folder
                .read_dir()
                .ok()?
                .flatten()
                .filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == part.to_lowercase());
            found.next().filter(|_| found.next().is_none()).map(|entry| entry.path())
        };
        Some(folder.join(part)).filter(|exact| exact.exists()).or_else(alike).unwrap_or_else(|| folder.join(part))
    })
}

/// Some of the files below a folder, for a hint at one that was named without its folder.
fn nearby(folder: &Path, prefix: &str, found: &mut BTreeSet<String>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if found.len() >= MAX_PICTURES {
            return;
        } else if !entry.path().is_dir() {
            found.insert(path);
        } else if path.matches('/').count() < 2 && definition::is_safe_path(&path) {
            nearby(&entry.path(), &format!("{path}/"), found);
        }
    }
}

/// `path` is the definition's file or its folder.
pub fn read(path: &Path) -> Result<Files> {
    let main = main_file(path);
    let source =
        content(&main).map_err(|cause| Error::Invalid(format!("Cannot read {}: {}.", main.display(), cause.kind())))?;
    let mut files = Files::from_iter([(MAIN_FILE.to_owned(), source)]);
    let mut tried = BTreeSet::from([MAIN_FILE.to_owned()]);
    loop {
        let names: Vec<String> =
            definition::referenced_files(&files).into_iter().filter(|name| tried.insert(name.clone())).collect();
        if names.is_empty() {
            return Ok(files);
        }
        for name in names {
            // `check` reports a missing file, and a definition that is too large, with their places.
            match content(&locate(&main, &name)) {
                Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => {
                    if files.nearby.is_empty() {
                        nearby(&main.with_file_name("."), "", &mut files.nearby);
                    }
                }
                Err(cause) => drop(files.faults.insert(name, cause.kind().to_string())),
                Ok(bytes) if !picture::is_picture(&name) => drop(files.sources.insert(name, bytes)),
                Ok(bytes) => match picture::examine(&bytes) {
                    Ok(examined) => drop(files.pictures.insert(name, examined.picture)),
                    Err(cause) => drop(files.faults.insert(name, cause)),
                },
            }
            if files.excess().is_some() {
                return Ok(files);
            }
        }
    }
}

/// The files in the folder of texts that the definition does not name. Their author may believe that they are shown.
pub fn unused_texts(path: &Path, files: &Files) -> Vec<String> {
    let mut texts = BTreeSet::new();
    nearby(&locate(&main_file(path), "texts"), "texts/", &mut texts);
    let is_named = |text: &String| files.sources.keys().any(|name| name.eq_ignore_ascii_case(text));
    texts.into_iter().filter(|text| text.ends_with(".md") && !is_named(text)).collect()
}

/// Hands the pictures that [`read`] has found to the store.
pub async fn keep_pictures(store: &Store, path: &Path, files: &Files) -> Result<()> {
    let (main, mut intake, mut kept) = (main_file(path), Intake::new(store), Files::default());
    let bar = progress_bar("Storing pictures", files.pictures.len() as u64);
    for (name, picture) in &files.pictures {
        if !store.is_published_picture(&picture.hash).await? {
            let file = locate(&main, name);
            intake.add(&mut kept, name, content(&file).map_err(|cause| Error::io("read", &file, cause))?).await?;
            if kept.pictures.remove(name).is_none_or(|now| now.hash != picture.hash) {
                return Err(Error::Conflict(format!(
                    "{} changed while it was being published; try again.",
                    file.display()
                )));
            }
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    intake.finish().await
}
