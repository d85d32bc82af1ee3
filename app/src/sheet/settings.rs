//! Reads one of the `[[trial_sets]]` with its table.

use super::cells::{Cells, column_key, problem};
use super::factors::Known;
use super::rows::{self, EXPOSURE_MS, TIME_LIMIT_S, WIDTH_MM};
use crate::item::{File, Item, Levels};
use crate::reading::problem::{Fault, suggest};
use crate::reading::table::{Shape, Table, flag, name, number, text, text_or_empty, whole};
use crate::reading::template::placeholders;
use crate::respond::Response;
use crate::set::{Phases, SetTexts, Source, Span, StaircaseRule, TrialSet};
use std::ops::RangeInclusive;
use toml::de::DeValue;

/// So many long texts still fit in one request.
const MAX_FOLLOW_UPS: usize = 10;

/// A set before its blocks and counts are known.
pub(super) struct Loaded {
    pub set: TrialSet,
    pub items: Vec<Item>,
    /// Each item's row in `file`.
    pub rows: Vec<usize>,
    pub file: String,
    pub instructions: Option<String>,
    pub line: usize,
}

pub(super) fn read(table: &Table, names: &mut Vec<String>, known: &mut Known) -> Option<Loaded> {
    table.require("name", "\"ratio\"");
    table.require("file", "\"trials.csv\"");
    let name = table.value("name", name).unwrap_or_default();
    if names.contains(&name) && !name.is_empty() {
        table.reject("name", format!("two sets are called `{name}`"), "Give each its own name.");
    }
    names.push(name.clone());
    let cells = table.source("file").and_then(|(file, content)| {
        Cells::read(table.reading, file, content).map_err(|fault| table.reject("file", fault.cause, fault.remedy)).ok()
    });
    let prompt = table.value("prompt", text_or_empty).unwrap_or_default();
    let instructions = table.source("instructions").map(|(path, _)| path);
    let (set, cells) = (settings(table, name, cells.as_ref(), known)?, cells?);
    if !fits(table, &set, &prompt, &cells) {
        return None;
    }
    let each = cells
        .rows()
        .zip(1..)
        .filter_map(|(row, ordinal)| Some((rows::item(&row, ordinal, &set, &prompt, known)?, row.number())));
    let (items, rows) = each.unzip();
    Some(Loaded { set, items, rows, file: cells.file, instructions, line: table.line("name") })
}

fn settings(table: &Table, name: String, cells: Option<&Cells>, known: &Known) -> Option<TrialSet> {
    let own = || known.factors().filter(|factor| cells.is_none_or(|cells| cells.has(&factor.name)));
    let within: Vec<String> = own().filter(|factor| !factor.between).map(|factor| factor.name.clone()).collect();
    let factors: Vec<String> = own().map(|factor| factor.name.clone()).collect();
    let factor = |value: &DeValue| {
        let key = column_key(&text(value)?);
        if factors.contains(&key) {
            Ok(key)
        } else {
            Err(format!("Name one of the [[factors]] that this table has. {}", suggest(&key, &factors)))
        }
    };
    let mut block_by = table.list("block_by", 0..=6, factor).unwrap_or_default();
    block_by.retain(|factor| within.contains(factor));
    let staircase = table.section("staircase", |rule| table.has("staircase").then(|| staircase(rule)));
    for key in ["repetitions", "draw", "shuffle"].into_iter().filter(|key| table.has(key) && staircase.is_some()) {
        table.reject(key, "a staircase chooses its own trials", format!("Remove `{key}`."));
    }
    let (repetitions, draw, shuffle) = (
        table.value("repetitions", whole(1..=500)),
        table.value("draw", whole(1..=2_000)),
        table.value("shuffle", flag),
    );
    let (phases, width_mm) = (phases(table), table.value("width_mm", number(WIDTH_MM)));
    let practice_attempts = table.value("practice_attempts", whole(1..=1_000));
    let follow_up = table.list("follow_up", 0..=MAX_FOLLOW_UPS, crate::reading::table::name).unwrap_or_default();
    Some(TrialSet {
        name,
        source: Source::Table,
        response: Response::read(table)?,
        factors,
        within,
        block_by,
        blocks: vec![Levels::new()],
        repetitions: repetitions.unwrap_or(1),
        draw,
        shuffle: shuffle.unwrap_or(true),
        phases,
        width_mm,
        texts: SetTexts::default(),
        practice_attempts,
        tells_answer: true,
        follow_up,
        staircase,
        trials: 0,
        practice: 0,
    })
}

fn staircase(table: &Table) -> StaircaseRule {
    table.require("column", "\"exposure_ms\"");
    StaircaseRule {
        column: column_key(&table.value("column", text).unwrap_or_default()),
        down: table.value("down", whole(1..=10)).unwrap_or(2),
        up: table.value("up", whole(1..=10)).unwrap_or(1),
        reversals: table.value("reversals", whole(1..=50)).unwrap_or(8),
        max_trials: table.value("max_trials", whole(2..=500)).unwrap_or(60),
    }
}

/// One number, or a pair to jitter between.
fn span(range: RangeInclusive<f64>) -> impl Shape<Span> {
    move |value: &DeValue| match value.as_array().map(|pair| &pair[..]) {
        None => number(range.clone())(value).map(|ms| (ms, ms)),
        Some([least, most]) => {
            let span = (number(range.clone())(least.get_ref())?, number(range.clone())(most.get_ref())?);
            if span.0 <= span.1 { Ok(span) } else { Err("Write the smaller number first.".into()) }
        }
        Some(_) => Err("Write one number, or a pair like [500, 900].".into()),
    }
}

fn phases(table: &Table) -> Phases {
    let mask = table.value("mask", text).and_then(|written| {
        table.reading.picture("", &written).map_err(|fault| table.reject("mask", fault.cause, fault.remedy)).ok()
    });
    if table.has("mask_ms") && !table.has("mask") {
        table.reject("mask_ms", "there is no mask", "Name its picture, like mask = \"mask.png\".");
    }
    Phases {
        gap_ms: table.value("gap_ms", span(0.0..=60_000.0)),
        fixation_ms: table.value("fixation_ms", span(1.0..=60_000.0)),
        exposure_ms: table.value("exposure_ms", span(EXPOSURE_MS)),
        mask: mask.map(|(path, picture)| File::new(path, picture)),
        mask_ms: table.value("mask_ms", span(1.0..=60_000.0)),
        time_limit_s: table.value("time_limit_s", number(TIME_LIMIT_S)),
    }
}

/// Whether the table has the columns that the settings need.
fn fits(table: &Table, set: &TrialSet, prompt: &str, cells: &Cells) -> bool {
    let columns: Vec<&String> = cells.keys.iter().filter(|key| !key.is_empty()).collect();
    let lacks = |key: &str, column: &str| {
        table.reject(key, format!("`{}` has no column `{column}`", cells.file), suggest(column, &columns))
    };
    for name in placeholders(prompt).filter(|name| !cells.has(&column_key(name))) {
        lacks("prompt", name);
    }
    if placeholders(prompt).any(|name| column_key(name) == "answer") {
        table.warn("prompt", "the prompt shows the right answer", "Remove {answer}, unless that is the task.");
    }
    if set.phases.mask.is_some() && set.phases.exposure_ms.is_none() && !cells.has("exposure_ms") {
        table.reject("mask", "a mask follows an exposure, and there is none", "Set `exposure_ms`.");
    }
    // A misspelt one would be taken for a further column, and its trials go unscored or count.
    for (wanted, alike) in [
        ("answer", &["answers", "correct", "correct_answer", "corrans", "expected", "solution"][..]),
        ("role", &["practice", "roles"]),
    ] {
        if let Some(column) = alike.iter().find(|column| cells.has(column) && !cells.has(wanted)) {
            let fault = Fault::new(
                format!("this column is only exported, and there is no column `{wanted}`"),
                format!("Head it `{wanted}` if it is that."),
            );
            table.reading.advise(problem(&cells.file, 1, column, fault));
        }
    }
    match &set.staircase {
        Some(rule) if !cells.has(&rule.column) => lacks("staircase", &rule.column),
        Some(rule) if set.factors.contains(&rule.column) => {
            table.reject(
                "staircase",
                format!("the staircase moves along `{}`, so that is no factor", rule.column),
                "Take it out of [[factors]].",
            );
        }
        _ if !cells.has("stimulus") && !cells.has("text") => {
            let columns: Vec<&str> = columns.iter().map(|column| column.as_str()).collect();
            let remedy = format!(
                "Head the column of pictures `stimulus`, or that of words `text`. Its columns are: {}.",
                columns.join(", ")
            );
            table.reject("file", format!("`{}` does not say what to show", cells.file), remedy);
        }
        _ => return true,
    }
    false
}
