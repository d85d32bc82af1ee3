//! `[[factors]]`, and the levels and lists that the tables turn out to have.

use super::cells::{Row, column_key, is_taken, problem};
use crate::item::{Item, LIST, Levels, Purpose};
use crate::reading::files::MAIN_FILE;
use crate::reading::problem::{Fault, Problem, suggest};
use crate::reading::table::{Reading, Table, flag, text, text_or_number};
use crate::set::{Factor, TrialSet};

const MAX_FACTORS: usize = 12;
const MAX_LEVELS: usize = 100;

struct Declared {
    factor: Factor,
    /// Whether the definition lists its levels.
    fixed: bool,
    line: usize,
}

pub(super) struct Known {
    pub orbital: bool,
    /// The lists come last, as a factor between participants.
    declared: Vec<Declared>,
}

impl Known {
    pub fn read(root: &Table, orbital: bool) -> Self {
        let mut names = Vec::new();
        let mut declared = root.sections("factors", MAX_FACTORS, |table| {
            table.require("name", "\"chart\"");
            let levels = table.list("levels", 1..=MAX_LEVELS, text_or_number);
            let between = table.value("between", flag).unwrap_or(false);
            let name = column_key(&table.value("name", text)?);
            let cause = if !name.starts_with(char::is_alphabetic) || name.len() > 40 {
                Some("a factor's name starts with a letter and has up to 40".to_owned())
            } else if is_taken(&name, orbital) {
                Some(format!("the export has a column `{name}` of its own"))
            } else {
                names.contains(&name).then(|| format!("two factors are called `{name}`"))
            };
            if let Some(cause) = cause {
                table.reject("name", cause, "Choose another name, here and in the table.");
                return None;
            }
            names.push(name.clone());
            Some(Declared {
                fixed: levels.is_some(),
                line: table.line("name"),
                factor: Factor { name, levels: levels.unwrap_or_default(), between },
            })
        });
        declared.push(Declared {
            factor: Factor { name: LIST.into(), levels: Vec::new(), between: true },
            fixed: false,
            line: 1,
        });
        Self { orbital, declared }
    }

    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.declared.iter().map(|each| &each.factor).filter(|factor| factor.name != LIST)
    }

    /// A row's levels and list, each in the spelling that is declared or came first.
    pub fn levels(&mut self, row: &Row, purpose: Purpose) -> Levels {
        let mut levels = Levels::new();
        for Declared { factor, fixed, .. } in self.declared.iter_mut().filter(|each| row.cells.has(&each.factor.name)) {
            // R writes NA for an empty cell, but it may also be a level.
            let is_empty = |cell: &String| {
                cell == "NA" && !factor.levels.contains(cell) && (*fixed || factor.between || purpose != Purpose::Trial)
            };
            let Some(cell) = row.value(&factor.name).filter(|cell| !is_empty(cell)) else {
                if purpose == Purpose::Trial && !factor.between {
                    row.reject(
                        &factor.name,
                        Fault::new("this trial has no level", "Fill in the cell, or give the row a `role`."),
                    );
                }
                continue;
            };
            let (lower, number) = (cell.to_lowercase(), cell.parse::<f64>().ok());
            let alike =
                |level: &&String| level.to_lowercase() == lower || number.is_some() && level.parse().ok() == number;
            match factor.levels.iter().find(|level| **level == cell).or_else(|| factor.levels.iter().find(alike)) {
                Some(level) => drop(levels.insert(factor.name.clone(), level.clone())),
                // Practice and catch rows may stand outside the design.
                None if purpose != Purpose::Trial && !factor.between => drop(levels.insert(factor.name.clone(), cell)),
                None if *fixed => row.reject(
                    &factor.name,
                    Fault::new(format!("`{cell}` is no level of this factor"), suggest(&cell, &factor.levels)),
                ),
                None if factor.levels.len() == MAX_LEVELS => {
                    let remedy = "A column with a value for each picture is an `item`, not a factor.";
                    row.reject(&factor.name, Fault::new(format!("there are more than {MAX_LEVELS} levels"), remedy));
                }
                None => {
                    // A program that writes 10.0 means the level 10.
                    let cell = number.filter(|_| cell.contains('.')).map_or(cell, |number| number.to_string());
                    factor.levels.push(cell.clone());
                    levels.insert(factor.name.clone(), cell);
                }
            }
        }
        levels
    }

    /// Puts numbers in order. If all tables were `whole`, also notes what none of them has.
    pub fn settle(&mut self, reading: &Reading, tables: &[(&str, &TrialSet, &[Item])], whole: bool) {
        for Declared { factor, fixed, line } in &mut self.declared {
            if !*fixed && factor.is_numeric() {
                let number = |level: &String| level.parse::<f64>().unwrap_or_default();
                factor.levels.sort_by(|a, b| number(a).total_cmp(&number(b)));
            }
            if !whole || factor.name == LIST {
                continue;
            }
            let name = &factor.name;
            let Some((file, ..)) = tables.iter().find(|(_, set, _)| set.factors.contains(name)) else {
                let remedy = "Add the column to a table, or correct the name.";
                reading.note(Problem::new(
                    MAIN_FILE,
                    *line,
                    format!("no table of trials has a column `{name}`"),
                    remedy,
                ));
                continue;
            };
            let trials = || {
                tables
                    .iter()
                    .flat_map(|(.., items)| *items)
                    .filter(|item| item.purpose == Purpose::Trial || factor.between)
            };
            for level in factor.levels.iter().filter(|level| trials().all(|item| item.levels.get(name) != Some(level)))
            {
                reading.note(problem(
                    file,
                    1,
                    name,
                    Fault::new(format!("the level `{level}` has no rows"), "Add some, or take it out of `levels`."),
                ));
            }
            if factor.levels.is_empty() {
                reading.note(problem(
                    file,
                    1,
                    name,
                    Fault::new("this factor's column is empty", "Fill it in, or remove the factor."),
                ));
            }
        }
    }

    /// The factors and the lists.
    pub fn into_parts(self) -> (Vec<Factor>, Vec<String>) {
        let mut factors: Vec<Factor> = self.declared.into_iter().map(|each| each.factor).collect();
        let lists = factors.pop().map(|list| list.levels).unwrap_or_default();
        (factors, lists)
    }
}
