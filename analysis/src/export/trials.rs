//! The trials table.

use std::path::Path;

use super::{Export, MOST_BLOCKS};
use crate::error::Result;
use crate::input::quoted;
use crate::levels::{Class, Distribution, Labels, Leader, Status, Task};
use crate::stats::describe::median;

const REQUIRED: [&str; 10] =
    ["participant", "trial", "block", "leader", "labels", "task", "n", "distribution", "correct", "rt_ms"];
const FLAGS: [&str; 6] = ["hidden", "fullscreen", "resized", "dropped_frames", "repeated", "timeout"];
pub(super) const DECIMAL_REMEDY: &str = "save the table again without thousands separators, or export it anew";

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub number: u32,
    pub block: u32,
    pub leader: Leader,
    pub labels: Labels,
    pub task: Task,
    pub n: u32,
    pub distribution: Distribution,
    pub correct: bool,
    pub rt_ms: f64,
    /// A bit for each of [`Export::flags`].
    pub flags: u32,
}

impl Trial {
    pub fn is_in(&self, class: Class) -> bool {
        match class {
            Class::All => true,
            Class::Task(task) => self.task == task,
            Class::Size(n) => self.n == n,
            Class::Distribution(distribution) => self.distribution == distribution,
        }
    }

    pub fn has_flag(&self, bit: usize) -> bool {
        self.flags >> bit & 1 == 1
    }
}

pub(super) fn read(export: &mut Export, dir: &Path) -> Result<()> {
    let sheet = export.open_table(dir, "trials", &REQUIRED)?;
    let [participant, number, block, leader, labels, task, n, distribution, correct, rt_ms] = sheet.fields(REQUIRED)?;
    let mark = sheet.decimal_mark(rt_ms, DECIMAL_REMEDY)?;

    let dropped = &export.study.exclusion.drop_flags;
    let mut flags = Vec::new();
    for name in FLAGS.into_iter().chain(dropped.iter().map(String::as_str)) {
        let column = format!("flag_{name}");
        let needed = dropped.iter().any(|flag| flag == name);
        let field = if needed { Some(sheet.field(&column)?) } else { sheet.optional_field(&column)? };
        if let Some(field) = field.filter(|field| !flags.contains(field)) {
            flags.push(field);
            export.flags.push(name.to_owned());
        }
    }
    if flags.len() > u32::BITS as usize {
        return Err(sheet.source.error("there are more than 32 flags"));
    }

    sheet.for_each(|row| {
        let owner = export.owner(row, participant)?;
        let trial = Trial {
            number: row.whole(number)?,
            block: row.whole(block)?,
            leader: row.level(leader)?,
            labels: row.level(labels)?,
            task: row.level(task)?,
            n: row.whole(n)?,
            distribution: row.level(distribution)?,
            correct: row.yes_no(correct)?,
            rt_ms: row.number(rt_ms, mark)?,
            flags: flags
                .iter()
                .rev()
                .try_fold(0, |bits, &field| row.yes_no(field).map(|set| bits << 1 | u32::from(set)))?,
        };
        if trial.rt_ms < 0.0 {
            return Err(row.unexpected(rt_ms, "a time of zero or more"));
        }
        if !(1..=MOST_BLOCKS).contains(&trial.block) {
            return Err(row.unexpected(block, format!("a block from 1 to {MOST_BLOCKS}")));
        }
        let design = &mut export.study.design;
        design.leaders.insert(trial.leader);
        design.labels.insert(trial.labels);
        design.tasks.insert(trial.task);
        design.sizes.insert(trial.n);
        design.distributions.insert(trial.distribution);
        export.participants[owner].trials.push(trial);
        Ok(())
    })?;

    for participant in &mut export.participants {
        participant.trials.sort_by_key(|trial| trial.number);
        participant.trials.shrink_to_fit();
        if let Some(pair) = participant.trials.windows(2).find(|pair| pair[0].number == pair[1].number) {
            return Err(sheet.source.error(format!(
                "trial {} of {} has two rows",
                pair[0].number,
                quoted(&participant.id)
            )));
        }
    }
    warn_of_missing_trials(export);
    warn_of_lost_decimal_marks(export);
    Ok(())
}

/// A finished run has all its trials, unless the table was filtered or cut off.
fn warn_of_missing_trials(export: &mut Export) {
    let planned =
        |version| export.study.versions.iter().find(|v| v.version == version).map_or(0, |v| v.trials as usize);
    let finished = export.participants.iter().filter(|participant| participant.status == Status::Finished);
    let mut short = finished.filter(|participant| participant.trials.len() < planned(participant.version));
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
