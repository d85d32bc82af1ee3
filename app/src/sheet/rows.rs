//! Turns one row of a table into an item.

use super::cells::{Row, column_key, is_taken};
use super::factors::Known;
use crate::item::{File, Item, Purpose, Shown};
use crate::picture::Picture;
use crate::reading::problem::{Fault, suggest};
use crate::reading::template::fill_with;
use crate::respond::{self, Aim};
use crate::set::TrialSet;
use std::ops::RangeInclusive;

pub(super) const EXPOSURE_MS: RangeInclusive<f64> = 1.0..=600_000.0;
pub(super) const TIME_LIMIT_S: RangeInclusive<f64> = 0.1..=3_600.0;
pub(super) const WIDTH_MM: RangeInclusive<f64> = 5.0..=500.0;

/// They are in the export under other names.
const CONSUMED: [&str; 6] = ["stimulus", "text", "answer", "item", "list", "role"];
const COLOURS: &str = "black white grey gray silver red maroon crimson pink magenta fuchsia purple violet indigo blue \
    navy cyan aqua teal turquoise green lime olive yellow gold orange brown";

/// `ordinal` counts the table's rows from 1, without its heading and empty ones.
pub(super) fn item(row: &Row, ordinal: usize, set: &TrialSet, prompt: &str, known: &mut Known) -> Option<Item> {
    let purpose = match row.given("role").map(str::to_lowercase).as_deref() {
        None | Some("trial") => Purpose::Trial,
        Some("practice") => Purpose::Practice,
        Some("catch") => Purpose::Catch,
        Some(other) => {
            let remedy = format!("{} An ordinary trial’s cell is empty.", suggest(other, &["practice", "catch"]));
            row.reject("role", Fault::new(format!("`{other}` is no role"), remedy));
            return None;
        }
    };
    let levels = known.levels(row, purpose);
    let (shown, picture) = shown(row)?;
    let way = set.response.way();
    let options = row.given("options").map(|options| {
        options.split('|').map(|option| option.trim().to_owned()).filter(|option| !option.is_empty()).collect()
    });
    let prepare = |answer| {
        way.prepare(respond::Row { picture, options: Option::clone(&options), answer, number: row.as_number("answer") })
    };
    // NA is an answer only if it is an option.
    let prepared = prepare(row.text("answer"))
        .or_else(|fault| if row.given("answer").is_none() { prepare(None) } else { Err(fault) });
    let refuse =
        |(column, fault)| row.reject(column, row.doubt(column).filter(|_| way.range().is_some()).unwrap_or(fault));
    let (options, answer) = prepared.map_err(refuse).ok()?;
    let further = row
        .cells
        .keys
        .iter()
        .filter(|key| !key.is_empty() && !CONSUMED.contains(&key.as_str()) && !set.factors.contains(key));
    let exported = |key: &String| {
        Some((if is_taken(key, known.orbital) { format!("table_{key}") } else { key.clone() }, row.value(key)?))
    };
    let step = set
        .staircase
        .as_ref()
        .filter(|_| purpose == Purpose::Trial)
        .and_then(|rule| row.measure(&rule.column, -1e9..=1e9));
    let item = Item {
        purpose,
        set: 0,
        name: format!("{}-{ordinal}", set.name),
        item: row.given("item").map_or(format!("row-{ordinal}"), str::to_owned),
        levels,
        shown,
        prompt: fill_with(row.given("prompt").unwrap_or(prompt), |name| {
            let key = column_key(name);
            row.cells.has(&key).then(|| row.text(&key).unwrap_or_default().to_owned())
        }),
        caption: String::new(),
        options,
        answer,
        exposure_ms: row.measure("exposure_ms", EXPOSURE_MS),
        time_limit_s: row.measure("time_limit_s", TIME_LIMIT_S),
        width_mm: row.measure("width_mm", WIDTH_MM),
        step,
        columns: further.filter_map(exported).collect(),
        record: None,
    };
    if let Some((column, fault)) =
        conflict(&item, set).filter(|(column, _)| *column != "step" || row.given(step_column(set)).is_none())
    {
        row.reject(if column == "step" { step_column(set) } else { column }, fault);
    }
    Some(item)
}

fn step_column(set: &TrialSet) -> &str {
    set.staircase.as_ref().map_or("", |rule| &rule.column)
}

fn shown<'a>(row: &'a Row) -> Option<(Shown, Option<&'a Picture>)> {
    let file = row.given("stimulus");
    match (file, if file.is_some() { row.given("text") } else { row.text("text") }) {
        (Some(written), None) => {
            let (path, picture) =
                row.cells.reading.picture("", written).map_err(|fault| row.reject("stimulus", fault)).ok()?;
            Some((Shown::File(File::new(path, picture)), Some(picture)))
        }
        (None, Some(text)) => Some((Shown::Words { text: text.to_owned(), colour: colour(row) }, None)),
        (file, _) => {
            let cause =
                if file.is_some() { "this row has both a picture and a text" } else { "this row shows nothing" };
            let column = if row.cells.has("stimulus") { "stimulus" } else { "text" };
            row.reject(
                column,
                Fault::new(cause, "Give either a `stimulus` or a `text`. A question belongs in `prompt`."),
            );
            None
        }
    }
}

fn colour(row: &Row) -> Option<String> {
    let column = if row.cells.has("colour") { "colour" } else { "color" };
    let colour = row.given(column)?.to_lowercase();
    let is_hex = colour
        .strip_prefix('#')
        .is_some_and(|digits| [3, 6].contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    if !is_hex && !COLOURS.split(' ').any(|name| name == colour) {
        row.reject(
            column,
            Fault::new(format!("`{colour}` is not a colour"), "Write a common English name, or a code like #336699."),
        );
    }
    Some(colour)
}

/// What the item and its set cannot do together, with the column at fault.
fn conflict(item: &Item, set: &TrialSet) -> Option<(&'static str, Fault)> {
    let way = set.response.way();
    let on_stairs = set.staircase.is_some() && item.purpose == Purpose::Trial;
    let best = way.simulate(item, Aim::PERFECT, &mut crate::seed::rng(0, ""));
    let reachable = |answer: &String| way.response(item, &best).is_ok_and(|response| way.is_right(&response, answer));
    let (column, cause, remedy) = if item.answer.is_none() && (on_stairs || item.purpose == Purpose::Catch) {
        ("answer", "a catch trial or a step of a staircase needs a right answer", "Fill in the cell.")
    } else if (on_stairs || item.purpose != Purpose::Trial) && !item.answer.as_ref().is_none_or(reachable) {
        (
            "answer",
            "no participant can give this answer, and here it must be right",
            "Use one that `step` allows, or set a `tolerance`.",
        )
    } else if set.staircase.is_some() && item.purpose == Purpose::Catch {
        ("role", "a staircase has no catch trials", "Put them in a set of their own.")
    } else if on_stairs && item.step.is_none() {
        ("step", "this trial has no place on the staircase", "Fill in a number.")
    } else if way.is_in_picture() && (item.exposure_ms.is_some() || set.phases.exposure_ms.is_some()) {
        ("exposure_ms", "a picture that has gone cannot be clicked", "Use `time_limit_s`, or another response.")
    } else if set.width_mm(item).is_some() && item.shown.size().is_none() {
        ("text", "words have no physical width", "Remove `width_mm`, or draw them in an SVG.")
    } else {
        return None;
    };
    Some((column, Fault::new(cause, remedy)))
}
