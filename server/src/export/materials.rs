//! What the participants of a version were shown.

use super::dataset::Dataset;
use super::sink::Sink;
use crate::error::Result;
use crate::store::{Store, Version};
use orbital_app::item::{Item, Purpose, Shown};
use orbital_app::picture::Format;
use orbital_stimuli::study::standalone;
use serde_json::json;
use std::io::Read;

fn folder(version: &Version) -> String {
    format!("materials/version-{}", version.number)
}

/// The picture that stands for a set in the report, and its path in the export.
pub fn example_of(version: &Version, set: usize) -> Option<(String, &Item)> {
    let (_, item) = version
        .materials
        .in_set(set)
        .find(|(_, item)| item.purpose == Purpose::Trial && item.shown.size().is_some())?;
    let format = if let Shown::File(file) = &item.shown { file.format } else { Format::Svg };
    Some((format!("{}/examples/{}.{format}", folder(version), version.materials.set_of(item).name), item))
}

/// As participants saw them, so that a report can embed them safely.
pub async fn examples(store: &Store, version: &Version, set: &mut Dataset<'_, impl Sink>) -> Result<()> {
    for (path, item) in (0..version.definition().sets.len()).filter_map(|index| example_of(version, index)) {
        match &item.shown {
            Shown::Drawing { svg, .. } => set.picture(&path, standalone(svg).as_bytes())?,
            Shown::File(file) => {
                let mut content = store.picture_as_served(&file.hash).await?.bytes;
                if file.format == Format::Svg {
                    flate2::read::GzDecoder::new(&std::mem::take(&mut content)[..]).read_to_end(&mut content)?;
                }
                set.picture(&path, &content)?;
            }
            Shown::Words { .. } => {}
        }
    }
    Ok(())
}

pub async fn all(store: &Store, version: &Version, set: &mut Dataset<'_, impl Sink>) -> Result<()> {
    let (folder, files) = (folder(version), store.version_files(version.id).await?);
    for (path, content) in files.sources {
        set.file(&format!("{folder}/definition/{path}"), content)?;
    }
    for (path, picture) in files.pictures {
        set.picture(&format!("{folder}/definition/{path}"), &store.picture_as_given(&picture.hash).await?)?;
    }
    set.file(&format!("{folder}/consent.txt"), version.definition().consent_text().into_bytes())?;
    let mut listed = Vec::new();
    for item in
        version.materials.items.iter().filter(|item| !matches!(item.purpose, Purpose::Example | Purpose::Picture))
    {
        let file = match &item.shown {
            Shown::Drawing { svg, .. } => {
                set.file(&format!("{folder}/{}", item.stimulus()), standalone(svg).into_bytes())?;
                Some(item.stimulus())
            }
            Shown::File(file) => Some(format!("definition/{}", file.path)),
            Shown::Words { .. } => None,
        };
        let options: Vec<&String> = item.options.iter().map(|option| &option.value).collect();
        listed.push(item.with_record(json!({
            "file": file, "text": file.is_none().then(|| item.stimulus()), "purpose": item.purpose, "set": version.materials.set_of(item).name,
            "item": item.item, "levels": item.levels, "prompt": item.prompt, "options": options, "expected": item.answer,
        })));
    }
    set.file(&format!("{folder}/stimuli.json"), serde_json::to_vec(&listed)?)
}
