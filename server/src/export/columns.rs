//! The columns of every table. Their names are a public contract: add, but rename none.

use super::table::{Cell, Column, bit, optional};
use crate::clock::iso;
use crate::store::{AnswerRow, EventRow, ParticipantRow, PointerRow, ReplyRow, Version, participant_name};
use orbital_app::answer::Flag;
use orbital_app::device::Device;
use orbital_app::materials::Item;
use orbital_app::progress::Stage;
use std::collections::BTreeSet;
use std::sync::Arc;

type Trial = (Arc<Version>, AnswerRow);
type Participant = (Arc<Version>, ParticipantRow);

const PARTICIPANT: &str = "The participant's number, counted from P0001 in order of consent";
const TRIAL: &str = "Position among the participant's formal trials, from 1";
const LEADER: &str = "sl (straight) or or (orbital-radial); in the questionnaire, the variant that was rated";
const LABELS: &str = "uniform or nonuniform label sizes; in the questionnaire, the variant that was rated";
const STAGE: &str = "The stage that the participant has reached; in the questionnaire, the stage that asked";
const POINTER_TYPE: &str = "mouse (also a trackpad), pen or touch: in a trial, or at the device check";
const PIXEL_RATIO: &str = "Device pixels for each CSS pixel, page zoom included: in a trial, or at the device check";

fn item((version, row): &Trial) -> &Item {
    &version.materials.items[row.stimulus as usize]
}

fn device<T: ToString>((_, row): &Participant, part: fn(&Device) -> Option<T>) -> String {
    optional(row.device.as_deref().and_then(part))
}

pub fn trials() -> Vec<Column<Trial>> {
    let answer: [Column<Trial>; 13] = [
        Column::word("participant", PARTICIPANT, |t: &Trial| participant_name(t.1.number)),
        Column::number("trial", TRIAL, |t: &Trial| t.1.trial.to_string()),
        Column::number("block", "Position of the trial's block, from 1", |t: &Trial| {
            (t.1.trial as usize).div_ceil(t.0.definition().design.block_length()).to_string()
        }),
        Column::word("leader", LEADER, |t: &Trial| item(t).stimulus.leader.to_string()),
        Column::word("labels", LABELS, |t: &Trial| item(t).labels.to_string()),
        Column::word("task", "What was given: feature or label", |t: &Trial| optional(item(t).task)),
        Column::number("n", "Number of features", |t: &Trial| item(t).n().to_string()),
        Column::word(
            "distribution",
            "u (uniform), uo (half and half), o (off-centre), or custom for an own point set",
            |t: &Trial| item(t).distribution.map_or("custom", |distribution| distribution.as_str()).to_owned(),
        ),
        Column::word("instance", "Name of the instance; with the leader it names the stimulus's file", |t: &Trial| {
            item(t).instance.clone()
        }),
        Column::number("target", "Index of the right feature in the instance, from 0", |t: &Trial| {
            item(t).stimulus.target.to_string()
        }),
        Column::number(
            "answer",
            "Index of the feature that was chosen, or whose label was; empty if time ran out",
            |t: &Trial| optional(t.1.answer),
        ),
        Column::number("correct", "1 if answer equals target, else 0", |t: &Trial| bit(t.1.correct)),
        Column::number(
            "rt_ms",
            "Milliseconds from the frame that shows the stimulus to pointer-down; the limit if time ran out",
            |t: &Trial| t.1.rt_ms.to_string(),
        ),
    ];
    let flags = Flag::ALL.iter().map(|&flag| {
        Column::number(&format!("flag_{flag}"), flag.meaning(), move |t: &Trial| bit(t.1.flags & flag.bit() != 0))
    });
    let circumstances: [Column<Trial>; 7] = [
        Column::number("mirrored", "1 if the instance was shown mirrored on the x-axis", |t: &Trial| {
            bit(item(t).stimulus.mirrored)
        }),
        Column::number("click_x", "CSS pixels from the stimulus's left edge to the click", |t: &Trial| {
            optional(t.1.click_x)
        }),
        Column::number("click_y", "CSS pixels from the stimulus's top edge to the click", |t: &Trial| {
            optional(t.1.click_y)
        }),
        Column::word("pointer_type", POINTER_TYPE, |t: &Trial| optional(t.1.pointer_type.as_ref())),
        Column::number("pixel_ratio", PIXEL_RATIO, |t: &Trial| optional(t.1.pixel_ratio)),
        Column::number("zoom", "Estimated zoom: outer over inner window width, times pinch zoom", |t: &Trial| {
            optional(t.1.zoom)
        }),
        Column::word("received_at", "When the server received the answer (UTC)", |t: &Trial| iso(t.1.received_at)),
    ];
    answer.into_iter().chain(flags).chain(circumstances).collect()
}

pub fn participants() -> Vec<Column<Participant>> {
    vec![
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
            "Row of the Williams square, from 1; empty if blocks were shuffled",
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
    ]
}

/// `in_words` are the ids of questions whose answers stay text, also where they are digits.
pub fn questionnaire(in_words: BTreeSet<String>) -> Vec<Column<ReplyRow>> {
    vec![
        Column::word("participant", PARTICIPANT, |r: &ReplyRow| participant_name(r.number)),
        Column::word("stage", STAGE, |r: &ReplyRow| r.stage.clone()),
        Column::word("question", "The question's id; study.json has its wording", |r: &ReplyRow| r.question.clone()),
        Column::word("leader", LEADER, |r: &ReplyRow| r.leader.clone()),
        Column::word("labels", LABELS, |r: &ReplyRow| r.labels.clone()),
        Column::new(
            "value",
            "The answer. Remove one leading apostrophe, if there is one, to get the exact text",
            move |r: &ReplyRow| {
                let value = r.value.clone();
                if in_words.contains(&r.question) { Cell::Text(value) } else { Cell::number_or_text(value) }
            },
        ),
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
            "JSON list of [ms since onset, feature index]; the index is null on leaving a candidate",
            |p: &PointerRow| p.hovers.clone(),
        ),
        Column::word(
            "trail",
            "JSON list of [ms since onset, x, y] in CSS pixels from the stimulus's top left corner",
            |p: &PointerRow| p.trail.clone(),
        ),
    ]
}
