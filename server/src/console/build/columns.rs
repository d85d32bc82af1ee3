//! Reads a researcher's table, and proposes what each of its columns is.

use crate::error::Result;
use orbital_app::definition::{EXPORT_COLUMNS, column_key};
use orbital_app::picture::is_picture;
use orbital_reader::{Record, Table};
use std::collections::BTreeSet;

/// A column with more values is rarely a factor.
const MOST_LEVELS: usize = 8;

orbital_app::words!(
    /// The first six are the headings that such a column must have.
    Meaning {
        Stimulus = "stimulus" as "The picture",
        Text = "text" as "Words to show",
        Answer = "answer" as "The right answer",
        Item = "item" as "The item, the same across conditions",
        List = "list" as "The list that a participant gets",
        Role = "role" as "The role: practice or catch",
        Within = "within" as "A factor: everyone gets all levels",
        Between = "between" as "A factor: each person gets one level",
        Other = "other" as "Keep it as it is",
    }
);

/// Headings that other tools use.
const ALIASES: [(Meaning, &str); 3] = [
    (Meaning::Text, "word words sentence"),
    (Meaning::Answer, "answers correct correct_answer correct_response corrans expected solution truth right_answer"),
    (Meaning::Role, "roles"),
];

const YES: &str = "yes y true 1 x";
const NO: &str = "no n false 0";

/// These replace a setting of the set.
pub const OVERRIDES: &str = "prompt options colour color exposure_ms time_limit_s width_mm";

pub fn among(words: &str, key: &str) -> bool {
    words.split(' ').any(|word| word == key)
}

impl Meaning {
    pub fn is_heading(self) -> bool {
        self < Self::Within
    }

    pub fn is_factor(self) -> bool {
        matches!(self, Self::Within | Self::Between)
    }
}

pub struct Columns {
    pub table: Table,
    pub keys: Vec<String>,
}

/// Whether a file is a table that says what to show.
pub fn holds_trials(path: &str, content: &[u8]) -> bool {
    let shows = |meaning: &Meaning| matches!(meaning, Meaning::Stimulus | Meaning::Text);
    Columns::read(path, content).is_ok_and(|columns| columns.proposal().iter().any(shows))
}

/// A corrected table with the headings that its columns were given in the one that it replaces.
/// None if it needs no others, or its columns are not plainly the same.
pub fn with_earlier_headings(path: &str, earlier: &[u8], content: &[u8]) -> Option<Vec<u8>> {
    let (earlier, mut columns) = (Columns::read(path, earlier).ok()?, Columns::read(path, content).ok()?);
    let meaning = |key: &String| key.parse().ok().filter(|meaning: &Meaning| meaning.is_heading());
    let meanings: Vec<Meaning> = earlier.keys.iter().map(|key| meaning(key).unwrap_or(Meaning::Other)).collect();
    let proposal = columns.proposal();
    let has_moved = |column: usize| {
        let wanted = meanings[column];
        wanted.is_heading()
            && proposal[column] != wanted
            && (proposal[column].is_heading() || proposal.contains(&wanted))
    };
    if meanings.len() != proposal.len() || (0..meanings.len()).any(has_moved) {
        return None;
    }
    columns.conform(&meanings).ok()?.filter(|_| columns.keys == earlier.keys)
}

impl Columns {
    pub fn read(path: &str, content: &[u8]) -> Result<Self, String> {
        let table = Table::read(path, content, &["stimulus", "text"]).map_err(|error| error.to_string())?;
        if table.header.len() > 100 {
            return Err(format!("{path} has more than 100 columns"));
        }
        Ok(Self { keys: table.header.iter().map(|heading| column_key(heading)).collect(), table })
    }

    /// In the order in which they first appear, without the empty one.
    pub fn values(&self, column: usize) -> Vec<&str> {
        let mut seen = BTreeSet::from([""]);
        self.table.rows.iter().map(|row| row.cell(column)).filter(|cell| seen.insert(*cell)).collect()
    }

    /// The role that a column of yes and no is headed by.
    fn ticked_role(&self, column: usize) -> Option<&'static str> {
        let is_tick = |value: &&str| [YES, NO].iter().any(|words| among(words, &value.to_lowercase()));
        let role =
            ["practice", "catch"].into_iter().find(|role| self.keys[column].split('_').any(|word| word == *role));
        role.filter(|_| self.values(column).iter().all(is_tick))
    }

    /// Gives each column the heading that its meaning needs, and a column of roles their words.
    /// If that changes anything, gives the table as CSV.
    pub fn conform(&mut self, meanings: &[Meaning]) -> Result<Option<Vec<u8>>> {
        let old = self.keys.clone();
        for (column, meaning) in meanings.iter().enumerate() {
            if let Some(role) = self.ticked_role(column).filter(|_| *meaning == Meaning::Role) {
                for cell in self.table.rows.iter_mut().filter_map(|row| row.cells.get_mut(column)) {
                    *cell = if among(YES, &cell.trim().to_lowercase()) { role } else { "" }.to_owned();
                }
            }
            let wanted = match old[column].parse::<Meaning>() {
                _ if meaning.is_heading() => meaning.as_str().to_owned(),
                Ok(taken) if taken.is_heading() => format!("{}_column", old[column]),
                _ => continue,
            };
            (self.table.header[column], self.keys[column]) = (wanted.clone(), wanted);
        }
        if self.keys == old {
            return Ok(None);
        }
        // The separator has a say in what a decimal comma means.
        let separator = self.table.separator().filter(|separator| b",;\t".contains(separator)).unwrap_or(b',');
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        for record in [&self.table.header].into_iter().chain(self.table.rows.iter().map(|row| &row.cells)) {
            writer.write_record(record)?;
        }
        Ok(Some(writer.into_inner().map_err(|error| error.into_error())?))
    }

    pub fn proposal(&self) -> Vec<Meaning> {
        let by_heading = |key: &String| key.parse().ok().filter(|meaning: &Meaning| meaning.is_heading());
        let mut meanings: Vec<Meaning> =
            self.keys.iter().map(|key| by_heading(key).unwrap_or(Meaning::Other)).collect();
        for (column, key) in self.keys.iter().enumerate() {
            let values = self.values(column);
            let is_role = |value: &&str| among("practice catch trial", &value.to_lowercase());
            let guess = match ALIASES.iter().find(|(_, aliases)| among(aliases, key)) {
                _ if values.is_empty() || meanings[column] != Meaning::Other => continue,
                _ if values.iter().all(|value| is_picture(value)) => Meaning::Stimulus,
                _ if values.iter().all(is_role) || self.ticked_role(column).is_some() => Meaning::Role,
                Some((Meaning::Text, _)) if meanings.contains(&Meaning::Stimulus) => continue,
                Some((meaning, _)) => *meaning,
                None => continue,
            };
            if !meanings.contains(&guess) {
                meanings[column] = guess;
            }
        }
        let role = meanings.iter().position(|meaning| *meaning == Meaning::Role);
        let others = if role.and_then(|role| self.ticked_role(role)).is_some() { YES } else { "practice catch" };
        let is_trial = |row: &&Record| role.is_none_or(|role| !among(others, &row.cell(role).to_lowercase()));
        let trials: Vec<&Record> = self.table.rows.iter().filter(is_trial).collect();
        let combinations = |a: usize, b: usize| {
            trials
                .iter()
                .map(|row| (row.cell(a).to_lowercase(), row.cell(b).to_lowercase()))
                .collect::<BTreeSet<_>>()
                .len()
        };
        for (column, key) in self.keys.iter().enumerate() {
            let levels = combinations(column, column);
            let is_free = key.starts_with(char::is_alphabetic) && !among(OVERRIDES, key) && !among(EXPORT_COLUMNS, key);
            let varies = (2..=MOST_LEVELS.min(trials.len() / 2)).contains(&levels)
                && trials.iter().all(|row| !row.cell(column).is_empty());
            // It would only say in other words what another column says.
            let repeats = |(other, meaning): (usize, &Meaning)| {
                (meaning.is_factor() || matches!(meaning, Meaning::Answer | Meaning::Item))
                    && combinations(other, other) == levels
                    && combinations(column, other) == levels
            };
            if meanings[column] == Meaning::Other && is_free && varies && !meanings.iter().enumerate().any(repeats) {
                meanings[column] = Meaning::Within;
            }
        }
        meanings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_that_vary_evenly_and_say_something_new_are_proposed_as_factors() {
        let rows: String = (0..8)
            .map(|n| {
                format!(
                    "p{n}.png;{};{};{};{n};x;{};\n",
                    ["l", "r"][n % 2],
                    ["bar", "pie"][n / 4],
                    ["B", "P"][n / 4],
                    n / 2 % 2
                )
            })
            .collect();
        let table = format!("Image;Correct;Chart;code;number;same;Set size;phase\n{rows}q.png;l;;;9;x;;Practice\n");
        let proposal = Columns::read("t.csv", table.as_bytes()).unwrap().proposal();
        let words: Vec<&str> = proposal.into_iter().map(Meaning::as_str).collect();
        assert_eq!(words.join(" "), "stimulus answer within other other other within role");
        assert!(!holds_trials("m.csv", b"name,x,y\na,1,2\nb,3,4\n"));
    }
}
