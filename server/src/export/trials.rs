//! The columns of the trials table. Their names and places are a public contract: add at the end, and rename none.

use super::columns::{LABELS, LEADER, PARTICIPANT, PIXEL_RATIO, POINTER_TYPE, SET, TRIAL, level};
use super::table::{Cell, Column, bit, optional};
use super::versions::{Versions, factors};
use crate::clock::iso;
use crate::store::{AnswerRow, Version, participant_name};
use orbital_app::flag::Flag;
use orbital_app::item::{Item, Purpose};
use orbital_app::set::Source;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Trial {
    pub version: Arc<Version>,
    pub row: AnswerRow,
    pub block: usize,
}

impl Trial {
    fn item(&self) -> &Item {
        &self.version.materials.items[self.row.stimulus as usize]
    }
}

/// A level or a further column of the item.
fn own(name: &str, meaning: &str) -> Column<Trial> {
    let key = name.to_owned();
    Column::new(name, meaning, move |t: &Trial| {
        Cell::number_or_text(optional(t.item().levels.get(&key).or(t.item().columns.get(&key))))
    })
}

fn flag(flag: Flag) -> Column<Trial> {
    Column::number(&format!("flag_{flag}"), flag.meaning(), move |t: &Trial| bit(t.row.flags & flag.bit() != 0))
}

fn measure(name: &str, meaning: &str, value: fn(&Trial) -> Option<f64>) -> Column<Trial> {
    Column::number(name, meaning, move |t| optional(value(t)))
}

/// An export without orbital trials leaves these out.
fn orbital() -> [Vec<Column<Trial>>; 3] {
    let answer = |t: &Trial| {
        optional(t.row.response.as_ref().filter(|_| t.version.materials.set_of(t.item()).source == Source::Orbital))
    };
    [
        vec![
            own("leader", LEADER),
            own("labels", LABELS),
            own("task", "What was given: feature or label"),
            own("n", "Number of features"),
            own("distribution", "u (uniform), uo (half and half), o (off-centre), or custom for an own point set"),
            own("instance", "Name of the instance, which is shown once with each leader"),
            own("target", "Index of the right feature in the instance, from 0"),
            Column::number(
                "answer",
                "Index of the feature that was chosen, or whose label was; empty if time ran out",
                answer,
            ),
        ],
        vec![own("mirrored", "1 if the instance was shown mirrored on the x-axis")],
        vec![
            own("leader_px", "Length of the target's leader, in pixels of the picture, whose disk is 440 across"),
            own("arc_px", "Length of that leader's orbital arc; 0 for a straight leader"),
            own("start_distance_px", "Distance from the centre of the Start button to the right answer"),
        ],
    ]
}

pub fn columns(versions: &Versions) -> Vec<Column<Trial>> {
    let [design, mirrored, lengths] = if versions.values().any(|version| version.definition().design.is_some()) {
        orbital()
    } else {
        Default::default()
    };
    let mut columns = vec![
        Column::word("participant", PARTICIPANT, |t: &Trial| participant_name(t.row.number)),
        Column::number("trial", TRIAL, |t: &Trial| t.row.trial.to_string()),
        Column::number("block", "Position of the trial's block, from 1", |t: &Trial| t.block.to_string()),
    ];
    columns.extend(design);
    columns.extend([
        Column::number("correct", "1 if the response is right, else 0; empty where nothing is right", |t: &Trial| {
            optional(t.item().answer.as_ref().map(|_| bit(t.row.correct)))
        }),
        measure(
            "rt_ms",
            "Milliseconds from the frame that shows the stimulus to the press that answers; the limit if time ran out",
            |t| Some(t.row.rt_ms),
        ),
    ]);
    columns.extend(Flag::ALL.into_iter().filter(|each| *each <= Flag::Timeout).map(flag));
    columns.extend(mirrored);
    columns.extend([
        measure("click_x", "The picture's own pixels from its left edge to the click", |t| t.row.click_x),
        measure("click_y", "The picture's own pixels from its top edge to the click", |t| t.row.click_y),
        Column::word("pointer_type", POINTER_TYPE, |t: &Trial| optional(t.row.pointer_type.as_ref())),
        measure("pixel_ratio", PIXEL_RATIO, |t| t.row.pixel_ratio),
        measure("zoom", "Estimated zoom: outer over inner window width, times pinch zoom; empty if the browser cannot tell", |t| t.row.zoom),
        Column::word("received_at", "When the server received the answer (UTC)", |t: &Trial| iso(t.row.received_at)),
        Column::word("set", SET, |t: &Trial| t.version.materials.set_of(t.item()).name.clone()),
        Column::text("item", "What stays the same across conditions, within a set", |t: &Trial| t.item().item.clone()),
        Column::text("stimulus", "The picture's file, or the words that were shown", |t: &Trial| t.item().stimulus()),
        Column::new("expected", "What was right, if anything was; several options are joined by |", |t: &Trial| Cell::number_or_text(optional(t.item().answer.as_ref()))),
        Column::new("response", "What was answered; empty if time ran out", |t: &Trial| Cell::number_or_text(optional(t.row.response.as_ref()))),
        Column::word("role", "catch for a catch trial, else empty", |t: &Trial| optional(Some(t.item().purpose).filter(|purpose| *purpose == Purpose::Catch))),
        measure("planned_ms", "The exposure that the definition asked for", |t| t.row.planned_ms),
        measure("shown_ms", "The exposure that was achieved, from the times of its first frame and of the first without it; the response time if that was shorter", |t| t.row.shown_ms),
        measure("staircase_level", "The value at which the staircase stood", |t| t.item().step),
        measure("width_px", "How wide the picture was shown, in CSS pixels", |t| t.row.width_px),
        Column::word("onset_method", "How the stimulus's onset was found: reported by the browser, or predicted from its frames; empty if the script did not say", |t: &Trial| optional(t.row.onset.as_ref())),
    ]);
    columns.extend(Flag::ALL.into_iter().filter(|each| *each > Flag::Timeout).map(flag));
    columns.extend(lengths);
    let is_new = |columns: &[Column<Trial>], name: &str| columns.iter().all(|column| column.name != name);
    for name in factors(versions, |_| true) {
        let find = |t: &Trial, factor: &str| {
            t.item().levels.get(factor).or(t.row.levels.get(factor)).or(t.item().columns.get(factor)).cloned()
        };
        columns.extend(is_new(&columns, &name).then(|| level(&name, find)));
    }
    let further: BTreeSet<&String> =
        versions.values().flat_map(|version| &version.materials.items).flat_map(|item| item.columns.keys()).collect();
    for name in further {
        columns.extend(is_new(&columns, name).then(|| own(name, "A column of the researcher's table of trials")));
    }
    columns
}
