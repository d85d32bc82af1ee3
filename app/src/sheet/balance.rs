//! What a table's rows amount to for each group: blocks, numbers of trials, and whether the design can answer anything.

use super::cells::problem;
use super::settings::Loaded;
use crate::item::{LIST, Levels, Purpose, describe};
use crate::reading::files::MAIN_FILE;
use crate::reading::problem::{Fault, Problem};
use crate::reading::table::{Reading, Table};
use crate::set::{Factor, combinations};
use std::collections::{BTreeMap, BTreeSet};

const MAX_BLOCKS: usize = 64;
const MAX_CELLS: usize = 10_000;

/// The start of a sentence about one group.
fn among(group: &Levels) -> String {
    if group.is_empty() { String::new() } else { format!("in the group with {}, ", describe(group)) }
}

/// Fills in the set's blocks and counts, and notes what is wrong with them.
pub(super) fn examine(reading: &Reading, loaded: &mut Loaded, factors: &[Factor], groups: &[Levels]) {
    let trials = || loaded.items.iter().filter(|item| item.purpose == Purpose::Trial);
    let present = |name: &String| {
        let factor = factors.iter().find(|factor| factor.name == *name)?;
        let levels = factor.levels.iter().filter(|level| trials().any(|item| item.levels.get(name) == Some(level)));
        Some(Factor { levels: levels.cloned().collect(), ..factor.clone() })
    };
    let within: Vec<Factor> = loaded.set.within.iter().filter_map(present).collect();
    let mut blocks: Vec<Levels> =
        trials().map(|item| item.levels_of(&loaded.set.block_by)).collect::<BTreeSet<_>>().into_iter().collect();
    let rank = |block: &Levels, name: &String| {
        within
            .iter()
            .find(|factor| factor.name == *name)?
            .levels
            .iter()
            .position(|level| block.get(name) == Some(level))
    };
    blocks.sort_by_key(|block| loaded.set.block_by.iter().map(|name| rank(block, name)).collect::<Vec<_>>());
    let at_set = |cause: String, remedy: &str| Problem::new(MAIN_FILE, loaded.line, cause, remedy);
    if blocks.is_empty() {
        return reading.note(at_set(format!("`{}` has no trials", loaded.file), "Add rows without a `role`."));
    }
    if blocks.len() > MAX_BLOCKS {
        return reading.note(at_set(
            format!("this set has {} blocks", blocks.len()),
            "Name fewer factors in `block_by`: the limit is 64.",
        ));
    }
    loaded.set.blocks = blocks;
    let unscored =
        loaded.items.iter().zip(&loaded.rows).find(|(item, _)| item.purpose == Purpose::Trial && item.answer.is_none());
    if let Some((_, row)) =
        unscored.filter(|_| loaded.items.iter().any(|item| item.purpose == Purpose::Trial && item.answer.is_some()))
    {
        let fault = Fault::new(
            "this trial has no right answer, though others have",
            "Fill it in, unless it is to go unscored.",
        );
        reading.advise(problem(&loaded.file, *row, "answer", fault));
    }
    if confounded(reading, loaded) {
        return;
    }
    // Groups that differ in nothing that this table has get the same rows.
    let dividers: Vec<String> = loaded
        .set
        .factors
        .iter()
        .cloned()
        .chain(loaded.items.iter().any(|item| item.levels.contains_key(LIST)).then(|| LIST.to_owned()))
        .collect();
    let groups: BTreeSet<Levels> = groups
        .iter()
        .map(|group| group.clone().into_iter().filter(|(name, _)| dividers.contains(name)).collect())
        .collect();
    let mut advised = false;
    for group in &groups {
        let cells = loaded.set.cells(loaded.items.iter().enumerate(), group);
        let count = |purpose| loaded.items.iter().filter(|item| item.purpose == purpose && item.suits(group)).count();
        let (practice, catches) = (count(Purpose::Practice), count(Purpose::Catch));
        let set = &loaded.set;
        let of_cell = |rows: &Vec<usize>| {
            set.staircase.as_ref().map_or(set.draw.unwrap_or(rows.len()) * set.repetitions, |rule| rule.max_trials)
        };
        let trials = cells.values().map(of_cell).sum::<usize>() + catches;
        if let Some(error) = unusable(loaded, group, &cells) {
            return reading.note(error);
        }
        if let Some(warning) = unbalanced(loaded, group, &cells, &within).filter(|_| !advised) {
            reading.advise(warning);
            advised = true;
        }
        (loaded.set.trials, loaded.set.practice) = (loaded.set.trials.max(trials), loaded.set.practice.max(practice));
    }
}

/// Notes each two factors, or a factor and the lists, that always change together.
fn confounded(reading: &Reading, loaded: &Loaded) -> bool {
    let Loaded { set, items, rows, file, .. } = loaded;
    let list = LIST.to_owned();
    let names: Vec<&String> = set.factors.iter().chain([&list]).collect();
    let mut found = false;
    for (a, b) in names.iter().enumerate().flat_map(|(index, a)| names[index + 1..].iter().map(move |b| (*a, *b))) {
        let trials = items.iter().zip(rows).filter(|(item, _)| item.purpose == Purpose::Trial).rev();
        let pairs: BTreeMap<_, _> =
            trials.map(|(item, row)| ((item.levels.get(a), item.levels.get(b)), *row)).collect();
        let (firsts, seconds): (BTreeSet<_>, BTreeSet<_>) = pairs.keys().copied().unzip();
        // A list may well stand for a level that varies between participants.
        let harmless = b == LIST && !set.within.contains(a) || firsts.contains(&None) || seconds.contains(&None);
        let one_to_one = firsts.len() == pairs.len() && seconds.len() == pairs.len();
        let Some(((Some(level), Some(other)), row)) = pairs.iter().min_by_key(|(_, row)| **row) else { continue };
        if !harmless && firsts.len() > 1 && (one_to_one || b == LIST && seconds.len() == pairs.len()) {
            let cause = format!(
                "`{a}` is confounded with `{b}`: {b} = {other} always has {a} = {level}, and so on, so their effects cannot be told apart"
            );
            let remedy = if b == LIST {
                "Give each list every level, or set `between = true`."
            } else {
                "Add rows for the other combinations, or keep one of the two as a factor."
            };
            reading.note(problem(file, *row, a, Fault::new(cause, remedy)));
            found = true;
        }
    }
    found
}

type Cells = BTreeMap<Levels, Vec<usize>>;

fn unusable(loaded: &Loaded, group: &Levels, cells: &Cells) -> Option<Problem> {
    let Loaded { set, items, rows, file, .. } = loaded;
    cells.iter().find_map(|(levels, numbers)| {
        let place = if levels.is_empty() { "the table".to_owned() } else { describe(levels) };
        let (column, cause, remedy) = match (&set.staircase, set.draw) {
            (Some(rule), _) if numbers.iter().all(|number| items[*number].step == items[numbers[0]].step) => {
                (rule.column.as_str(), format!("the staircase of {place} has one step"), "Add rows with other values.")
            }
            (_, Some(draw)) if draw > numbers.len() => {
                let column = set.within.first().map_or("stimulus", String::as_str);
                (
                    column,
                    format!("{draw} rows are to be drawn, and {place} has {}", numbers.len()),
                    "Add rows, or lower `draw`.",
                )
            }
            _ => return None,
        };
        Some(problem(file, rows[numbers[0]], column, Fault::new(among(group) + &cause, remedy)))
    })
}

fn unbalanced(loaded: &Loaded, group: &Levels, cells: &Cells, within: &[Factor]) -> Option<Problem> {
    let Loaded { set, rows, file, .. } = loaded;
    let Some((fullest, most)) = cells.iter().max_by_key(|(_, numbers)| numbers.len()) else {
        let fault =
            Fault::new(among(group) + "there are no trials", "Add rows, unless that group is to skip this set.");
        return Some(problem(file, 1, group.keys().next()?, fault));
    };
    let column = &within.iter().find(|factor| factor.levels.len() > 1)?.name;
    let possible = within.iter().fold(1_usize, |count, factor| count.saturating_mul(factor.levels.len()));
    if possible > cells.len() {
        let absent = (possible <= MAX_CELLS)
            .then(|| combinations(within))
            .and_then(|all| all.into_iter().find(|levels| !cells.contains_key(levels)));
        let cause = format!(
            "{} has no rows, so the factors are partly confounded",
            absent.map_or("many a combination of levels".into(), |levels| describe(&levels))
        );
        return Some(problem(
            file,
            rows[most[0]],
            column,
            Fault::new(among(group) + &cause, "Add rows for every combination, unless this is meant."),
        ));
    }
    let (emptiest, fewest) = cells.iter().min_by_key(|(_, numbers)| numbers.len())?;
    let column = emptiest
        .iter()
        .find(|(factor, level)| fullest.get(*factor) != Some(level))
        .map_or(column, |(factor, _)| factor);
    let cause = format!(
        "the design is unbalanced: ({}) has {} rows, but ({}) has {}",
        describe(fullest),
        most.len(),
        describe(emptiest),
        fewest.len()
    );
    let matters = fewest.len() < most.len() && set.draw.is_none() && set.staircase.is_none();
    matters.then(|| {
        problem(
            file,
            rows[fewest[0]],
            column,
            Fault::new(among(group) + &cause, "Even them out, unless this is meant."),
        )
    })
}

/// Every group must have something to do.
pub(super) fn require_trials(root: &Table, loaded: &[Loaded], groups: &[Levels], orbital: bool) {
    let trials = || loaded.iter().flat_map(|each| &each.items).filter(|item| item.purpose == Purpose::Trial);
    if let Some(group) = groups.iter().find(|group| !orbital && !trials().any(|item| item.suits(group)))
        && (loaded.is_empty() || !group.is_empty())
    {
        root.reject("trial_sets", among(group) + "the study has no trials", "Add rows to a table.");
    }
}
