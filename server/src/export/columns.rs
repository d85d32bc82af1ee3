//! The columns of every table. Their names are a public contract: add, but rename none.

use super::table::{Column, Source, bit, column, optional, text};
use crate::clock::iso;
use crate::store::{AnswerRow, EventRow, ParticipantRow, PointerRow, ReplyRow, Version, participant_name};
use orbital_app::answer::Flag;
use orbital_app::device::Device;
use orbital_app::materials::Item;
use orbital_app::progress::Stage;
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
        column("participant", PARTICIPANT, |t| participant_name(t.1.number)),
        column("trial", TRIAL, |t| t.1.trial.to_string()),
        column("block", "Position of the trial's block, from 1", |t| {
            (t.1.trial as usize).div_ceil(t.0.definition().design.block_length()).to_string()
        }),
        column("leader", LEADER, |t| item(t).stimulus.leader.to_string()),
        column("labels", LABELS, |t| item(t).labels.to_string()),
        column("task", "What was given: feature or label", |t| optional(item(t).task)),
        column("n", "Number of features", |t| item(t).n().to_string()),
        column(
            "distribution",
            "u (uniform), uo (half and half), o (off-centre), or custom for an own point set",
            |t| item(t).distribution.map_or("custom", |distribution| distribution.as_str()).to_owned(),
        ),
        column("instance", "Name of the instance; with the leader it names the stimulus's file", |t| {
            item(t).instance.clone()
        }),
        column("target", "Index of the right feature in the instance, from 0", |t| item(t).stimulus.target.to_string()),
        column("answer", "Index of the feature that was chosen, or whose label was; empty if time ran out", |t| {
            optional(t.1.answer)
        }),
        column("correct", "1 if answer equals target, else 0", |t| bit(t.1.correct)),
        column(
            "rt_ms",
            "Milliseconds from the frame that shows the stimulus to pointer-down; the limit if time ran out",
            |t| t.1.rt_ms.to_string(),
        ),
    ];
    let flags = Flag::ALL.iter().map(|flag| Column {
        name: format!("flag_{flag}").into(),
        meaning: flag.meaning(),
        source: Source::Bit(|t: &Trial| t.1.flags, flag.bit()),
    });
    let circumstances: [Column<Trial>; 7] = [
        column("mirrored", "1 if the instance was shown mirrored on the x-axis", |t| bit(item(t).stimulus.mirrored)),
        column("click_x", "CSS pixels from the stimulus's left edge to the click", |t| optional(t.1.click_x)),
        column("click_y", "CSS pixels from the stimulus's top edge to the click", |t| optional(t.1.click_y)),
        column("pointer_type", POINTER_TYPE, |t| optional(t.1.pointer_type.as_ref())),
        column("pixel_ratio", PIXEL_RATIO, |t| optional(t.1.pixel_ratio)),
        column("zoom", "Estimated zoom: outer over inner window width, times pinch zoom", |t| optional(t.1.zoom)),
        column("received_at", "When the server received the answer (UTC)", |t| iso(t.1.received_at)),
    ];
    answer.into_iter().chain(flags).chain(circumstances).collect()
}

pub const PARTICIPANTS: &[Column<Participant>] = &[
    column("participant", PARTICIPANT, |p| p.1.run.name()),
    column("kind", "live, pilot or simulated", |p| p.1.run.kind.to_string()),
    column("version", "The version that was consented to and taken; its consent text is in materials", |p| {
        p.0.number.to_string()
    }),
    column("status", "finished or unfinished", |p| {
        if p.1.run.stage == Stage::Finished { "finished" } else { "unfinished" }.to_owned()
    }),
    column("stage", STAGE, |p| p.1.run.stage.to_string()),
    column("excluded", "1 if a researcher excluded the participant, else 0", |p| {
        bit(p.1.run.exclusion_reason.is_some())
    }),
    column("exclusion_reason", "The researcher's reason", |p| optional(p.1.run.exclusion_reason.as_deref().map(text))),
    column("block_order", "Row of the Williams square, from 1; empty if blocks were shuffled", |p| {
        optional(p.1.run.block_order)
    }),
    column("seed", "The seed from which the participant's order was dealt", |p| p.1.run.seed.to_string()),
    column("trials_done", "Number of stored formal trials", |p| p.1.run.trials_done.to_string()),
    column("practice_errors", "Number of wrong tries in the tutorial", |p| p.1.run.practice_errors.to_string()),
    column("attention_failed", "Number of failed attention checks", |p| p.1.run.attention_failed.to_string()),
    column("started_at", "Time of consent (UTC)", |p| iso(p.1.run.consented_at)),
    column("finished_at", "When the last page was sent (UTC)", |p| optional(p.1.run.finished_at.map(iso))),
    column("duration_s", "Seconds from consent to the end", |p| {
        optional(p.1.run.finished_at.map(|end| (end - p.1.run.consented_at) as f64 / 1000.0))
    }),
    column("screen_width", "In CSS pixels", |p| device(p, |d| Some(d.screen_width))),
    column("screen_height", "In CSS pixels", |p| device(p, |d| Some(d.screen_height))),
    column("pixel_ratio", PIXEL_RATIO, |p| device(p, |d| Some(d.pixel_ratio))),
    column("refresh_hz", "Frames a second, from the median gap between frames at the device check", |p| {
        device(p, |d| d.refresh_hz)
    }),
    column("pointer_type", POINTER_TYPE, |p| device(p, |d| d.pointer_type)),
    column("timer_resolution_ms", "Smallest step of the browser's clock", |p| device(p, |d| d.timer_resolution_ms)),
    column("user_agent", "How the browser names itself", |p| device(p, |d| Some(text(&d.user_agent)))),
];

pub const QUESTIONNAIRE: &[Column<ReplyRow>] = &[
    column("participant", PARTICIPANT, |r| participant_name(r.number)),
    column("stage", STAGE, |r| r.stage.clone()),
    column("question", "The question's id; study.json has its wording", |r| r.question.clone()),
    column("leader", LEADER, |r| r.leader.clone()),
    column("labels", LABELS, |r| r.labels.clone()),
    column("value", "The answer. Remove one leading apostrophe, if there is one, to get the exact text", |r| {
        text(&r.value)
    }),
];

pub const EVENTS: &[Column<EventRow>] = &[
    column("participant", PARTICIPANT, |e| participant_name(e.number)),
    column("at", "When the event happened (UTC)", |e| iso(e.at)),
    column("event", "consent, stage, excluded or included", |e| e.event.clone()),
    column("detail", "The definition's hash, the stage entered, or the researcher's reason", |e| text(&e.detail)),
];

pub const POINTER: &[Column<PointerRow>] = &[
    column("participant", PARTICIPANT, |p| participant_name(p.number)),
    column("trial", TRIAL, |p| p.trial.to_string()),
    column("hovers", "JSON list of [ms since onset, feature index]; the index is null on leaving a candidate", |p| {
        p.hovers.clone()
    }),
    column("trail", "JSON list of [ms since onset, x, y] in CSS pixels from the stimulus's top left corner", |p| {
        p.trail.clone()
    }),
];
