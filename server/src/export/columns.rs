//! The columns of every table but the trials. Their names and places are a public contract: add at the end, and rename none.

use super::table::{Cell, Column, bit, optional};
use super::versions::{Versions, factors};
use crate::clock::iso;
use crate::store::{EventRow, ParticipantRow, PointerRow, ReplyRow, Version, participant_name};
use orbital_app::device::Device;
use orbital_app::item::{LIST, Levels};
use orbital_app::progress::Stage;
use orbital_app::sequence::staircase::Staircase;
use std::collections::BTreeSet;
use std::sync::Arc;

type Participant = (Arc<Version>, ParticipantRow);
/// With the participant's number and group.
type Threshold = (Arc<Version>, i64, Levels, Staircase);

pub const PARTICIPANT: &str = "The participant's number, counted from P0001 in order of consent";
pub const TRIAL: &str = "Position among the participant's formal trials, from 1";
pub const SET: &str = "The set of trials: orbital, or its name in the definition";
pub const LEADER: &str = "sl (straight), or (orbital-radial) or ror (radial-orbital-radial); in the questionnaire, the variant that was rated";
pub const LABELS: &str = "uniform or nonuniform label sizes; in the questionnaire, the variant that was rated";
const STAGE: &str = "The stage that the participant has reached; in the questionnaire, the stage that asked";
pub const POINTER_TYPE: &str = "mouse (also a trackpad), pen or touch: in a trial, or at the device check";
pub const PIXEL_RATIO: &str =
    "Device pixels for each CSS pixel, page zoom included: in a trial, or at the device check";

fn device<T: ToString>((_, row): &Participant, part: fn(&Device) -> Option<T>) -> String {
    optional(row.device.as_deref().and_then(part))
}

/// The column of a factor, given where a row has its level.
pub fn level<Row>(name: &str, find: impl Fn(&Row, &str) -> Option<String> + Send + Sync + 'static) -> Column<Row> {
    let meaning = if name == LIST {
        "The list of rows that the participant got".to_owned()
    } else {
        format!("The level of the factor {name}")
    };
    let factor = name.to_owned();
    Column::new(name, &meaning, move |row| Cell::number_or_text(optional(find(row, &factor))))
}

pub fn participants(versions: &Versions) -> Vec<Column<Participant>> {
    let mut columns = vec![
        Column::word("participant", PARTICIPANT, |p: &Participant| p.1.run.name()),
        Column::word("kind", "live, pilot or simulated", |p: &Participant| p.1.run.kind.to_string()),
        Column::number(
            "version",
            "The version that was consented to and taken; its consent text is in materials",
            |p: &Participant| p.0.number.to_string(),
        ),
        Column::word("status", "finished or unfinished", |p: &Participant| {
            if p.1.run.stage == Stage::Finished { "finished" } else { "unfinished" }.to_owned()
        }),
        Column::word("stage", STAGE, |p: &Participant| p.1.run.stage.to_string()),
        Column::number("excluded", "1 if a researcher excluded the participant, else 0", |p: &Participant| {
            bit(p.1.run.exclusion_reason.is_some())
        }),
        Column::text("exclusion_reason", "The researcher's reason", |p: &Participant| {
            optional(p.1.run.exclusion_reason.as_deref())
        }),
        Column::number(
            "block_order",
            "Row of the Williams design, from 1; empty if blocks were shuffled",
            |p: &Participant| optional(p.1.run.block_order),
        ),
        // Not a number, since a spreadsheet keeps only 15 digits.
        Column::word("seed", "The seed from which the participant's order was dealt", |p: &Participant| {
            p.1.run.seed.to_string()
        }),
        Column::number("trials_done", "Number of stored formal trials", |p: &Participant| {
            p.1.run.trials_done.to_string()
        }),
        Column::number("practice_errors", "Number of wrong tries in the tutorial", |p: &Participant| {
            p.1.run.practice_errors.to_string()
        }),
        Column::number("attention_failed", "Number of failed attention checks", |p: &Participant| {
            p.1.run.attention_failed.to_string()
        }),
        Column::word("started_at", "Time of consent (UTC)", |p: &Participant| iso(p.1.run.consented_at)),
        Column::word("finished_at", "When the last page was sent (UTC)", |p: &Participant| {
            optional(p.1.run.finished_at.map(iso))
        }),
        Column::number("duration_s", "Seconds from consent to the end", |p: &Participant| {
            optional(p.1.run.finished_at.map(|end| (end - p.1.run.consented_at) as f64 / 1000.0))
        }),
        Column::number("screen_width", "In CSS pixels", |p: &Participant| device(p, |d| Some(d.screen_width))),
        Column::number("screen_height", "In CSS pixels", |p: &Participant| device(p, |d| Some(d.screen_height))),
        Column::number("pixel_ratio", PIXEL_RATIO, |p: &Participant| device(p, |d| Some(d.pixel_ratio))),
        Column::number(
            "refresh_hz",
            "Frames a second, from the median gap between frames at the device check",
            |p: &Participant| device(p, |d| d.refresh_hz),
        ),
        Column::word("pointer_type", POINTER_TYPE, |p: &Participant| device(p, |d| d.pointer_type)),
        Column::number("timer_resolution_ms", "Smallest step of the browser's clock", |p: &Participant| {
            device(p, |d| d.timer_resolution_ms)
        }),
        Column::text("user_agent", "How the browser names itself", |p: &Participant| {
            device(p, |d| Some(d.user_agent.clone()))
        }),
        Column::number("catch_failed", "Number of catch trials that were not answered rightly", |p: &Participant| {
            p.1.run.catch_failed.to_string()
        }),
        Column::number(
            "px_per_mm",
            "CSS pixels in a millimetre, by the participant's calibration with a card",
            |p: &Participant| device(p, |d| d.px_per_mm),
        ),
    ];
    let between = factors(versions, |factor| factor.between).into_iter().chain([LIST.to_owned()]);
    columns.extend(between.map(|name| level(&name, |p: &Participant, factor| p.1.run.levels.get(factor).cloned())));
    columns
}

pub fn thresholds(versions: &Versions) -> Vec<Column<Threshold>> {
    let mut columns = vec![
        Column::word("participant", PARTICIPANT, |t: &Threshold| participant_name(t.1)),
        Column::word("set", SET, |t: &Threshold| t.0.definition().sets[t.3.set].name.clone()),
    ];
    columns.extend(
        factors(versions, |_| true)
            .iter()
            .map(|name| level(name, |t: &Threshold, factor| t.3.levels.get(factor).or(t.2.get(factor)).cloned())),
    );
    columns.extend([
        Column::number(
            "threshold",
            "Mean of the staircase's reversals, without the first one or two; empty if it never turned",
            |t: &Threshold| optional(t.3.threshold()),
        ),
        Column::number("reversals", "How often the staircase turned", |t: &Threshold| t.3.reversals.len().to_string()),
        Column::number("trials", "The staircase's number of trials", |t: &Threshold| t.3.trials.to_string()),
        Column::number("converged", "1 if the staircase turned as often as planned, else 0", |t: &Threshold| {
            bit(t.0.definition().sets[t.3.set].staircase.as_ref().is_some_and(|rule| t.3.has_converged(rule)))
        }),
    ]);
    columns
}

pub fn questionnaire(versions: &Versions) -> Vec<Column<ReplyRow>> {
    // Their answers stay text, also where they are digits.
    let questions = versions.values().flat_map(|version| &version.definition().questions);
    let in_words: BTreeSet<String> =
        questions.filter(|question| !question.is_numeric()).map(|question| question.id.clone()).collect();
    vec![
        Column::word("participant", PARTICIPANT, |r: &ReplyRow| participant_name(r.number)),
        Column::word("stage", STAGE, |r: &ReplyRow| r.stage.clone()),
        Column::word("question", "The question's id; study.json has its wording", |r: &ReplyRow| r.question.clone()),
        Column::word("leader", LEADER, |r: &ReplyRow| r.leader.clone()),
        Column::word("labels", LABELS, |r: &ReplyRow| r.labels.clone()),
        Column::new(
            "value",
            "The answer; several options are joined by |, a ranking's from the first place on. Remove one leading apostrophe, if there is one, to get the exact text",
            move |r: &ReplyRow| {
                let value = r.value.clone();
                if in_words.contains(&r.question) { Cell::Text(value) } else { Cell::number_or_text(value) }
            },
        ),
        Column::number("trial", TRIAL, |r: &ReplyRow| optional(r.trial)),
    ]
}

pub fn events() -> Vec<Column<EventRow>> {
    vec![
        Column::word("participant", PARTICIPANT, |e: &EventRow| participant_name(e.number)),
        Column::word("at", "When the event happened (UTC)", |e: &EventRow| iso(e.at)),
        Column::word("event", "consent, stage, excluded or included", |e: &EventRow| e.event.clone()),
        Column::text(
            "detail",
            "The definition's hash, the stage entered, or the researcher's reason",
            |e: &EventRow| e.detail.clone(),
        ),
    ]
}

pub fn pointer() -> Vec<Column<PointerRow>> {
    vec![
        Column::word("participant", PARTICIPANT, |p: &PointerRow| participant_name(p.number)),
        Column::number("trial", TRIAL, |p: &PointerRow| p.trial.to_string()),
        Column::word(
            "hovers",
            "JSON list of [ms since onset, feature index or element id]; that is null on leaving a candidate",
            |p: &PointerRow| p.hovers.clone(),
        ),
        Column::word(
            "trail",
            "JSON list of [ms since onset, x, y] in the picture's own pixels, from its top left corner",
            |p: &PointerRow| p.trail.clone(),
        ),
    ]
}
