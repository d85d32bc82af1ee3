//! From a checked definition to a stored version, for the command line and the console alike.

use crate::clock;
use crate::error::{Error, Result};
use crate::store::{State, Store};
use orbital_app::definition::{Checked, Definition};
use orbital_app::materials::Materials;

pub struct Published {
    pub number: i64,
    /// Whether the newest version had these files already.
    pub unchanged: bool,
    pub warnings: Vec<String>,
}

impl Published {
    pub fn sentence(&self) -> String {
        match self.unchanged {
            true => format!("Nothing has changed since version {}.", self.number),
            false => format!("Published version {}.", self.number),
        }
    }
}

/// `if_new` is the state and owner of a study that does not exist yet.
pub async fn publish(
    store: &Store,
    checked: Checked,
    if_new: (State, Option<i64>),
    actor: &str,
    progress: impl FnMut(usize, usize) + Send + 'static,
) -> Result<Published> {
    let Checked { definition, items, files, .. } = checked;
    if let Some(id) = store.find_study(&definition.slug).await?.and_then(|study| study.version_id) {
        let newest = store.version(id).await?;
        if newest.hash == files.hash() {
            return Ok(Published { number: newest.number, unchanged: true, warnings: Vec::new() });
        }
    }
    let generated = tokio::task::spawn_blocking(|| Materials::generate(definition, items, progress)).await?;
    let (materials, warnings) = generated.map_err(|unmade| Error::Invalid(unmade.to_string()))?;
    let number = store.publish(&materials, &files, if_new, actor, clock::now()).await?;
    Ok(Published { number, unchanged: false, warnings })
}

pub fn summary(definition: &Definition) -> String {
    let up_to = if definition.sets.iter().any(|set| set.staircase.is_some()) { "up to " } else { "" };
    let groups = Some(definition.groups().len()).filter(|groups| *groups > 1);
    let counted = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
    format!(
        "{}{up_to}{} in {}, {} and {}; about {}.",
        groups.map(|groups| format!("{groups} groups, each with ")).unwrap_or_default(),
        counted(definition.trial_count(), "trial"),
        counted(definition.block_count(), "block"),
        counted(definition.practice_count(), "practice trial"),
        counted(definition.questions.len(), "question"),
        counted(definition.estimated_minutes(), "minute"),
    )
}
