//! The participants table.

use std::collections::BTreeMap;

use super::records::{Condition, Participant};
use super::tables::{DECIMAL_REMEDY, Export, factor_fields, field_if};
use crate::error::Result;
use crate::input::{Row, quoted};
use crate::levels::Kind;

const REQUIRED: [&str; 4] = ["participant", "version", "status", "excluded"];
const MOST_PARTICIPANTS: usize = 100_000;

pub(super) fn read(export: &mut Export) -> Result<()> {
    let sheet = export.open_table("participants", &REQUIRED)?;
    let [id, version, status, excluded] = sheet.fields(REQUIRED)?;
    let kind = sheet.optional_field("kind")?;
    let stage = sheet.optional_field("stage")?;
    let reason = sheet.optional_field("exclusion_reason")?;
    let block_order = sheet.optional_field("block_order")?;
    let list = sheet.optional_field("list")?;
    let pointer_type = sheet.optional_field("pointer_type")?;
    let user_agent = sheet.optional_field("user_agent")?;
    let rules = &export.study.exclusion;
    let attention_failed = field_if(&sheet, "attention_failed", rules.max_failed_attention_checks.is_some())?;
    let catch_failed = field_if(&sheet, "catch_failed", rules.max_failed_catch_trials.is_some())?;
    let duration = sheet.optional_field("duration_s")?;
    let mark = duration.map(|field| sheet.decimal_mark(field, DECIMAL_REMEDY)).transpose()?;
    let groups = factor_fields(&sheet, &export.study, |factor| factor.between.then_some(true))?;

    let mut participants = BTreeMap::new();
    sheet.for_each(|row| {
        let text = |field: Option<_>| field.map_or("", |field| row.unguarded(field)).to_owned();
        let mut group = Condition { set: None, levels: vec![None; export.study.factors.len()] };
        export.read_levels(row, &groups, &mut group)?;
        let participant = Participant {
            id: text(Some(id)),
            version: row.whole(version)?,
            status: row.level(status)?,
            stage: text(stage).to_lowercase(),
            excluded: row.yes_no(excluded)?.then(|| text(reason)),
            block_order: row.optional(block_order, Row::whole)?,
            group,
            list: text(list),
            attention_failed: row.optional(attention_failed, Row::whole)?.unwrap_or(0),
            catch_failed: row.optional(catch_failed, Row::whole)?.unwrap_or(0),
            duration_s: mark.map_or(Ok(None), |mark| row.optional(duration, |row, field| row.number(field, mark)))?,
            pointer_type: text(pointer_type),
            browser: browser(&text(user_agent)),
            trials: Vec::new(),
            catch_trials: Vec::new(),
            answers: Vec::new(),
            thresholds: Vec::new(),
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
    export.warnings.extend(sheet.notes());
    export.participants = participants.into_values().collect();
    Ok(())
}

/// By its engine, which is what times a trial. Each of these also claims the names after its own,
/// and every browser on an iPhone or iPad has Safari's engine.
fn browser(user_agent: &str) -> Option<&'static str> {
    let marks = [("firefox/", "Firefox"), ("chrome/", "Chromium"), ("applewebkit/", "Safari"), ("", "Other")];
    let user_agent = user_agent.to_lowercase();
    marks.into_iter().find(|(mark, _)| !user_agent.is_empty() && user_agent.contains(mark)).map(|(_, name)| name)
}
