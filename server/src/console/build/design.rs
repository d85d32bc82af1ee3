//! What a draft amounts to: groups, blocks, trials in each cell, and duration.

use super::parts::{counted, heading, scrolling};
use crate::console::widgets::{card, facts, hint, table, text};
use orbital_app::definition::Checked;
use orbital_app::item::{Levels, Purpose, describe};
use orbital_app::markup::*;
use orbital_app::set::{Source, TrialSet};
use std::collections::BTreeSet;

const MOST_GROUPS: usize = 6;
const MOST_CELLS: usize = 48;

pub fn view(checked: &Checked) -> Markup {
    let definition = &checked.definition;
    let (groups, orders) = (definition.groups(), definition.orders());
    let named: Vec<String> = groups.iter().take(MOST_GROUPS).map(describe).collect();
    let up_to = if definition.sets.iter().any(|set| set.staircase.is_some()) { "Up to " } else { "" };
    let mut figures = vec![
        match groups.len() {
            1 => ("Groups", "1: everyone gets all conditions".to_owned()),
            count => {
                ("Groups", format!("{count}: {}{}", named.join("; "), if count > MOST_GROUPS { "; …" } else { "" }))
            }
        },
        match orders {
            0 => ("Blocks", format!("{}, shuffled", definition.block_count())),
            1 => ("Blocks", definition.block_count().to_string()),
            _ => ("Blocks", format!("{}, in {orders} balanced orders", definition.block_count())),
        },
        (
            "Trials",
            format!(
                "{up_to}{} for each participant, and {} for practice",
                definition.trial_count(),
                definition.practice_count()
            ),
        ),
        (
            "Duration",
            format!(
                "About {}, from fixed allowances. Time your pilot.",
                counted(definition.estimated_minutes(), "minute")
            ),
        ),
    ];
    let places = groups.len() * orders.max(1);
    figures.extend(
        (places > 1).then(|| ("Participants", format!("A multiple of {places} fills every group and order evenly"))),
    );
    let sets = definition.sets.iter().enumerate().flat_map(|(index, set)| {
        let blocks = match set.block_by.is_empty() {
            true => "one block".to_owned(),
            false => format!("{} by {}", counted(set.blocks.len(), "block"), set.block_by.join(", ")),
        };
        let cells = if set.source == Source::Orbital { orbital_cells(set) } else { cells(checked, index, &groups) };
        [heading(format!("The set {}: {blocks}", set.name)), cells]
    });
    card("The resulting design", [facts(figures)].into_iter().chain(sets).collect())
}

/// `counts` gives a cell's trials under each of the `headings`.
fn grid(factors: &[String], cells: &[&Levels], headings: &[String], counts: impl Fn(&Levels) -> Vec<String>) -> Markup {
    let header: Vec<&str> = factors.iter().chain(headings).map(String::as_str).collect();
    let rows = cells.iter().take(MOST_CELLS).map(|cell| {
        let levels = factors.iter().map(|factor| cell.get(factor).cloned().unwrap_or_default());
        levels.chain(counts(cell)).map(text).collect::<Vec<_>>()
    });
    let more = (cells.len() > MOST_CELLS).then(|| hint(format!("And {} more cells.", cells.len() - MOST_CELLS)));
    vec![scrolling("Trials in each cell", table(&header, rows, "")), more.markup()].markup()
}

fn orbital_cells(set: &TrialSet) -> Markup {
    let each = set.trials / set.blocks.len().max(1);
    grid(&set.block_by, &set.blocks.iter().collect::<Vec<_>>(), &["Trials".to_owned()], |_| vec![each.to_string()])
}

fn cells(Checked { definition, items, .. }: &Checked, index: usize, groups: &[Levels]) -> Markup {
    let set = &definition.sets[index];
    let own = || items.iter().enumerate().filter(|(_, item)| item.set == index);
    let shown = &groups[..groups.len().min(MOST_GROUPS)];
    let by_group: Vec<_> = shown.iter().map(|group| set.cells(own(), group)).collect();
    let mut cells: Vec<&Levels> =
        by_group.iter().flat_map(|cells| cells.keys()).collect::<BTreeSet<_>>().into_iter().collect();
    let within = || set.within.iter().filter_map(|name| definition.factors.iter().find(|factor| factor.name == *name));
    cells.sort_by_cached_key(|cell| {
        within()
            .map(|factor| factor.levels.iter().position(|level| cell.get(&factor.name) == Some(level)))
            .collect::<Vec<_>>()
    });
    let heading = |group: &Levels| {
        if group.is_empty() { "Trials".to_owned() } else { format!("Trials with {}", describe(group)) }
    };
    let trials = |rows: Option<&Vec<usize>>| match (rows, &set.staircase) {
        (None, _) => "0".to_owned(),
        (_, Some(rule)) => format!("up to {}", rule.max_trials),
        (Some(rows), None) => (set.draw.unwrap_or(rows.len()) * set.repetitions).to_string(),
    };
    let headings: Vec<String> = shown.iter().map(heading).collect();
    let grid =
        grid(&set.within, &cells, &headings, |cell| by_group.iter().map(|cells| trials(cells.get(cell))).collect());
    let catches = own().filter(|(_, item)| item.purpose == Purpose::Catch).count();
    vec![grid, (catches > 0).then(|| hint(format!("The table also has {}.", counted(catches, "catch trial")))).markup()]
        .markup()
}
