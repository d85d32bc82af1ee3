//! Where settings stand and where they belong, learnt while a definition is read.

use super::files::MAIN_FILE;
use super::problem::Problem;
use std::collections::{BTreeMap, BTreeSet};

/// A list's keys are asked for only if it has an entry, and a forgotten heading leaves it without one.
const LISTS: [(&str, &str); 6] = [
    ("point_sets", "name file lat lon x y name_column size_column"),
    ("trial_sets", "name file prompt response options keys block_by draw fixation_ms exposure_ms gap_ms follow_up"),
    ("factors", "name levels between"),
    ("questions", "id kind prompt options low high points required stage per_variant"),
    ("scales", "id items reversed subscales"),
    ("hypotheses", "id text measure factor expect margin"),
];

#[derive(Default)]
pub(crate) struct Places {
    /// The keys of each table, by its heading. The root's is empty.
    known: BTreeMap<String, BTreeSet<String>>,
    /// By the path of a table, its unknown keys that are no slip of the pen.
    strays: BTreeMap<String, Vec<String>>,
    /// The setting on each line that was asked for.
    pub lines: BTreeMap<usize, String>,
}

/// `None` for a table inside an entry of a list.
fn heading(path: &str) -> Option<String> {
    match path.split_once('.') {
        Some((list, index)) if index.parse::<usize>().is_ok() => Some(format!("[[{list}]]")),
        Some((_, rest)) if rest.contains('.') => None,
        _ if path.is_empty() => Some(String::new()),
        _ => Some(format!("[{path}]")),
    }
}

impl Places {
    pub fn learn(&mut self, path: &str, known: Vec<String>, mut strays: Vec<String>) {
        strays.retain(|stray| stray.len() <= 40 && known.iter().all(|key| strsim::damerau_levenshtein(stray, key) > 1));
        self.strays.insert(path.to_owned(), strays);
        if let Some(heading) = heading(path) {
            self.known.entry(heading).or_default().extend(known);
        }
    }

    /// Names the setting of a problem that has only its line.
    pub fn with_key(&self, mut problem: Problem) -> Problem {
        if problem.file == MAIN_FILE && problem.key.is_none() {
            problem.key = self.lines.get(&problem.line).cloned();
        }
        problem
    }

    /// Once all tables are read, tells each unknown key the table that does know it.
    pub fn send_strays_home(&self, errors: &mut [Problem]) {
        let mut known = self.known.clone();
        for (list, keys) in LISTS {
            known.entry(format!("[[{list}]]")).or_default().extend(keys.split(' ').map(str::to_owned));
        }
        for error in errors {
            let Some(path) = &error.key else { continue };
            let (table, key) = path.rsplit_once('.').unwrap_or(("", path));
            let Some(strays) = self.strays.get(table).filter(|strays| strays.iter().any(|stray| stray == key)) else {
                continue;
            };
            // Keys that strayed together belong together. [strings] has a sentence for many a setting.
            let fit = |(name, keys): &(&String, &BTreeSet<String>)| {
                (strays.iter().filter(|stray| keys.contains(*stray)).count(), *name != "[strings]")
            };
            let homes =
                known.iter().filter(|(name, keys)| keys.contains(key) && heading(table).as_ref() != Some(*name));
            let best = homes.clone().map(|home| fit(&home)).max();
            let homes: Vec<&str> =
                homes.filter(|home| Some(fit(home)) == best).map(|(name, _)| name.as_str()).collect();
            error.remedy = match homes[..] {
                [] => continue,
                ["", ..] => "Move it to the top, above the first [section].".to_owned(),
                [home] if !home.starts_with("[[") => format!("Move it under {home}."),
                _ => format!("It belongs under {}. Write that heading above it, or move it.", homes.join(" or ")),
            };
        }
    }
}
