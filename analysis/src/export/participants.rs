//! The participants table.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Answer, Export, MOST_BLOCKS, Trial};
use crate::error::Result;
use crate::input::{Row, quoted};
use crate::levels::{Kind, Status};

const REQUIRED: [&str; 4] = ["participant", "version", "status", "excluded"];
const MOST_PARTICIPANTS: usize = 100_000;

#[derive(Debug)]
pub struct Participant {
    pub id: String,
    pub version: u32,
    pub status: Status,
    pub stage: String,
    /// The researcher's reason, if they excluded this person.
    pub excluded: Option<String>,
    pub block_order: Option<u32>,
    pub attention_failed: u32,
    pub duration_s: Option<f64>,
    pub pointer_type: String,
    /// In the order shown.
    pub trials: Vec<Trial>,
    pub answers: Vec<Answer>,
}

pub(super) fn read(export: &mut Export, dir: &Path) -> Result<()> {
    let sheet = export.open_table(dir, "participants", &REQUIRED)?;
    let [id, version, status, excluded] = sheet.fields(REQUIRED)?;
    let kind = sheet.optional_field("kind")?;
    let stage = sheet.optional_field("stage")?;
    let reason = sheet.optional_field("exclusion_reason")?;
    let block_order = sheet.optional_field("block_order")?;
    let pointer_type = sheet.optional_field("pointer_type")?;
    let attention_failed = match export.study.exclusion.max_failed_attention_checks {
        Some(_) => Some(sheet.field("attention_failed")?),
        None => sheet.optional_field("attention_failed")?,
    };
    let duration = sheet.optional_field("duration_s")?;
    let mark = duration.map(|field| sheet.decimal_mark(field, super::trials::DECIMAL_REMEDY)).transpose()?;

    let mut participants = BTreeMap::new();
    sheet.for_each(|row| {
        let text = |field: Option<_>| field.map_or("", |field| row.unguarded(field)).to_owned();
        let participant = Participant {
            id: text(Some(id)),
            version: row.whole(version)?,
            status: row.level(status)?,
            stage: text(stage).to_lowercase(),
            excluded: row.yes_no(excluded)?.then(|| text(reason)),
            block_order: row.optional(block_order, |row, field| match row.whole(field)? {
                order if (1..=2 * MOST_BLOCKS).contains(&order) => Ok(order),
                _ => Err(row.unexpected(field, format!("an order from 1 to {}", 2 * MOST_BLOCKS))),
            })?,
            attention_failed: row.optional(attention_failed, Row::whole)?.unwrap_or(0),
            duration_s: mark.map_or(Ok(None), |mark| row.optional(duration, |row, field| row.number(field, mark)))?,
            pointer_type: text(pointer_type),
            trials: Vec::new(),
            answers: Vec::new(),
        };
        // One simulated or pilot run is enough to mark the whole report.
        export.study.kind = export.study.kind.max(row.optional(kind, Row::level)?.unwrap_or(Kind::Live));
        if participant.id.is_empty() {
            return Err(row.unexpected(id, "a participant's id"));
        }
        if participants.len() == MOST_PARTICIPANTS {
            return Err(row.error(id, "there are more than 100,000 participants"));
        }
        match participants.insert(participant.id.clone(), participant) {
            Some(earlier) => Err(row.error(id, format!("{} has a second row", quoted(&earlier.id)))),
            None => Ok(()),
        }
    })?;
    export.participants = participants.into_values().collect();
    Ok(())
}
