//! The trials table.

use std::fmt::Write;

use super::factor::plain_number;
use super::records::{Condition, Register, Reply, Trial};
use super::set::Response;
use super::study::MOST_BLOCKS;
use super::tables::{DECIMAL_REMEDY, Export, factor_fields, field_if};
use crate::error::Result;
use crate::input::{Field, Row, Sheet, quoted};
use crate::levels::Status;
use crate::stats::describe::median;

const REQUIRED: [&str; 5] = ["participant", "trial", "block", "correct", "rt_ms"];
/// Any other `flag_` column may be the researcher's own, and is a flag only if a rule drops it.
const FLAGS: [&str; 8] =
    ["hidden", "fullscreen", "resized", "dropped_frames", "repeated", "timeout", "exposure", "zoom"];

pub(super) fn read(export: &mut Export) -> Result<()> {
    let sheet = export.open_table("trials", &REQUIRED)?;
    let [participant, number, block, correct, rt_ms] = sheet.fields(REQUIRED)?;
    let mark = sheet.decimal_mark(rt_ms, DECIMAL_REMEDY)?;
    let flags = flag_fields(export, &sheet)?;
    let timeout = export.flags.iter().position(|flag| flag == "timeout");
    let study = &export.study;
    let factors = factor_fields(&sheet, study, |factor| Some(!factor.between))?;
    let (set, role) = (export.set_field(&sheet)?, sheet.optional_field("role")?);
    let item = sheet.optional_field(study.item_column.as_deref().unwrap_or("item"))?;
    let has_numbers = study.sets.iter().any(|set| set.response.is_numeric());
    let replies = [field_if(&sheet, "response", has_numbers)?, field_if(&sheet, "expected", has_numbers)?];

    let (mut items, mut name) = (Register::default(), String::new());
    let mut condition = Condition { set: None, levels: Vec::new() };
    sheet.for_each(|row| {
        let owner = export.owner(row, participant)?;
        if role.is_some_and(|field| row.text(field).eq_ignore_ascii_case("catch")) {
            export.participants[owner].catch_trials.push(row.whole(number)?);
            return Ok(());
        }
        let set = export.set_of(row, set)?;
        condition.set = Some(set);
        condition.levels.clone_from(&export.participants[owner].group.levels);
        export.read_levels(row, &factors, &mut condition)?;
        let flags = (flags.iter().rev())
            .try_fold(0, |bits, &field| row.yes_no(field).map(|flagged| bits << 1 | u32::from(flagged)))?;
        let correct =
            if export.study.format < 2 { Some(row.yes_no(correct)?) } else { row.optional(correct, Row::yes_no)? };
        let item = item.map(|field| row.unguarded(field)).filter(|item| !item.is_empty());
        let trial = Trial {
            number: row.whole(number)?,
            block: row.whole(block)?,
            set: set as u32,
            condition: export.conditions.number(&condition),
            item: item.map(|item| items.number(item_name(&mut name, export, owner, set, item))),
            correct,
            timed_out: timeout.is_some_and(|bit| flags >> bit & 1 == 1),
            rt_ms: row.number(rt_ms, mark)?,
            reply: reply(export, row, replies, set, correct.is_some())?,
            flags,
        };
        if trial.rt_ms < 0.0 {
            return Err(row.unexpected(rt_ms, "a time of zero or more"));
        }
        if !(1..=MOST_BLOCKS).contains(&trial.block) {
            return Err(row.unexpected(block, format!("a block from 1 to {MOST_BLOCKS}")));
        }
        export.participants[owner].trials.push(trial);
        Ok(())
    })?;

    export.warnings.extend(sheet.notes());
    let renumbered;
    (export.items, renumbered) = items.sorted();
    for participant in &mut export.participants {
        participant.trials.sort_by_key(|trial| trial.number);
        participant.trials.shrink_to_fit();
        for item in participant.trials.iter_mut().filter_map(|trial| trial.item.as_mut()) {
            *item = renumbered[*item as usize];
        }
        if let Some(pair) = participant.trials.windows(2).find(|pair| pair[0].number == pair[1].number) {
            let cause = format!("trial {} of {} has two rows", pair[0].number, quoted(&participant.id));
            return Err(sheet.source.error(cause));
        }
    }
    warn_of_missing_trials(export);
    warn_of_lost_decimal_marks(export);
    Ok(())
}

fn flag_fields(export: &mut Export, sheet: &Sheet) -> Result<Vec<Field>> {
    let dropped = &export.study.exclusion.drop_flags;
    let mut flags = Vec::new();
    for name in FLAGS.into_iter().chain(dropped.iter().map(String::as_str)) {
        let field = field_if(sheet, &format!("flag_{name}"), dropped.iter().any(|flag| flag == name))?;
        if let Some(field) = field.filter(|field| !flags.contains(field)) {
            flags.push(field);
            export.flags.push(name.to_owned());
        }
    }
    if flags.len() > u32::BITS as usize {
        return Err(sheet.source.error("there are more than 32 flags"));
    }
    Ok(flags)
}

/// A name that no other stimulus of the export has.
fn item_name<'a>(name: &'a mut String, export: &Export, owner: usize, set: usize, item: &str) -> &'a String {
    let (study, set) = (&export.study, &export.study.sets[set]);
    name.clear();
    if study.sets.len() > 1 {
        name.extend([&set.name, ": "]);
    }
    name.extend(item.chars().map(|c| if c == '\u{a0}' { ' ' } else { c }));
    let own = study.versions.iter().find(|version| version.version == export.participants[owner].version);
    if let Some(own) = own.filter(|own| set.protocol.seeded_items && study.versions.iter().any(|v| v.seed != own.seed))
    {
        let _ = write!(name, " (seed {})", own.seed);
    }
    name
}

fn reply(export: &mut Export, row: &Row, fields: [Option<Field>; 2], set: usize, scored: bool) -> Result<Reply> {
    let [response, expected] = fields.map(|field| field.filter(|&field| !row.text(field).is_empty()));
    let Some(response) = response else { return Ok(Reply::None) };
    let number = |row: &Row, field| plain_number(row.unguarded(field)).ok_or_else(|| row.unexpected(field, "a number"));
    Ok(match export.study.sets[set].response {
        Response::Number | Response::Slider => match (row.optional(response, number)?, row.optional(expected, number)?)
        {
            (Some(response), Some(expected)) => Reply::Estimate { response, expected },
            (response, _) => response.map_or(Reply::None, Reply::Number),
        },
        _ if scored => Reply::None,
        _ => Reply::Choice(export.choices.number(&row.unguarded(response).to_owned())),
    })
}

/// A finished run has all its trials, unless the table was filtered or cut off. Where staircases,
/// lists or groups make runs differ in length, only a gap in their numbers shows that.
fn warn_of_missing_trials(export: &mut Export) {
    let study = &export.study;
    let same_length = study.lists.is_empty()
        && study.sets.iter().all(|set| set.staircase.is_none())
        && study.factors.iter().all(|factor| !factor.between);
    let planned = |version| study.versions.iter().find(|v| same_length && v.version == version).map(|v| v.trials);
    let finished = export.participants.iter().filter(|participant| participant.status == Status::Finished);
    let mut short = finished.filter(|participant| {
        let least = planned(participant.version).or(participant.trials.last().map(|trial| trial.number));
        participant.trials.len() + participant.catch_trials.len() < least.unwrap_or(0) as usize
    });
    if let Some(first) = short.next() {
        export.warnings.push(format!(
            "The trials table lacks rows for {} of the finished participants, first {}. It may \
             have been filtered or cut off.",
            1 + short.count(),
            quoted(&first.id),
        ));
    }
}

/// A spreadsheet set to decimal commas reads 758.424 as 758424, and saves it so.
fn warn_of_lost_decimal_marks(export: &mut Export) {
    let trials = export.participants.iter().flat_map(|participant| &participant.trials);
    if median(trials.map(|trial| trial.rt_ms)).is_some_and(|ms| ms > 100_000.0) {
        let warning = "Most response times are over 100 s. If a spreadsheet saved the trials \
            table, it may have dropped their decimal points.";
        export.warnings.push(warning.to_owned());
    }
}
