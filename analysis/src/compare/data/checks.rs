//! Signs that the columns do not mean what the command line says.

use std::collections::{BTreeMap, BTreeSet};

use super::rows::{Rows, Tally};
use crate::document::format::counted;
use crate::input::number::unambiguous;
use crate::input::{listed, quoted};
use crate::stats::describe::median;

type Tallies = BTreeMap<Vec<usize>, Tally>;

fn levels_of(tallies: &Tallies, factor: usize) -> BTreeSet<usize> {
    tallies.keys().map(|levels| levels[factor]).collect()
}

impl Rows<'_> {
    pub fn within(&self) -> usize {
        self.factors.len() - self.columns.between.len()
    }

    fn id(&self, subject: usize) -> String {
        self.ids.names[subject].trim_end_matches('\0').replace('\0', " ")
    }

    /// Refuses a factor that has nothing to compare, or is not of the kind that it was given as.
    pub fn check(&self, factor: usize) -> Result<(), String> {
        let levels = &self.factors[factor];
        let name = quoted(&levels.factor);
        match levels.valued.keys().collect::<Vec<_>>()[..] {
            [] => Err("no row has a subject, a level and a value".to_owned()),
            [&only] => Err(format!(
                "column {name} has only the level {}; there is nothing to compare",
                quoted(&levels.names.names[only])
            )),
            _ if factor < self.within() => self.check_within(factor, &name),
            _ => self.check_between(factor, &name),
        }
    }

    fn check_within(&self, factor: usize, name: &str) -> Result<(), String> {
        let held: Vec<_> = self.tallies.iter().map(|own| levels_of(own, factor)).collect();
        let (all, single) = (held.len(), held.iter().filter(|levels| levels.len() == 1).count());
        // Not only if all are single: ids that repeat across groups would pair strangers.
        if 4 * single > 3 * all {
            return Err(format!(
                "column {name} varies between subjects: {single} of {all} have only one of its \
                 levels, so they cannot be paired; to compare the groups, give it as --between"
            ));
        }
        for (level, place) in &self.factors[factor].valued {
            if all > 2 && held.iter().filter(|levels| levels.contains(level)).count() == 1 {
                return Err(format!(
                    "only one of {all} subjects has the level {} of {name}, first on {place}; \
                     correct it if it is misspelt, or select levels with --where",
                    quoted(&self.factors[factor].names.names[*level])
                ));
            }
        }
        Ok(())
    }

    fn check_between(&self, factor: usize, name: &str) -> Result<(), String> {
        let held = self.tallies.iter().map(|own| levels_of(own, factor)).enumerate();
        let mut mixed = held.filter(|(_, levels)| levels.len() > 1);
        let Some((subject, levels)) = mixed.next() else {
            return Ok(());
        };
        Err(format!(
            "column {name} varies within {} of {} subjects: {} has {}; correct it if it is misspelt, give \
             it as --factor or, if each group numbers its people anew, add --subject {name}",
            1 + mixed.count(),
            self.tallies.len(),
            quoted(&self.id(subject)),
            listed(levels.into_iter().map(|level| &self.factors[factor].names.names[level])),
        ))
    }

    /// Signs that one id stands for two people, two spellings for one level, or a code for a value.
    pub fn suspicions(&mut self) -> Vec<String> {
        let rows = |own: &Tallies| own.values().map(|tally| tally.rows).sum::<usize>() as f64;
        let usual = median(self.tallies.iter().map(rows)).unwrap_or(0.0);
        let doubled = self.tallies.iter().enumerate().filter(|(_, own)| rows(own) >= 1.9 * usual);
        let doubled: BTreeSet<_> = doubled.map(|(subject, _)| self.id(subject)).collect();
        let mut warnings = Vec::new();
        if !doubled.is_empty() {
            warnings.push(format!(
                "Twice the usual {} or more belong to subject {}. If an id stands for several \
                 people, add a second --subject column.",
                counted(usual as usize / self.columns.wide.len().max(1), "row"),
                listed(doubled),
            ));
        }
        for levels in &self.factors {
            let names: BTreeSet<_> = levels.valued.keys().map(|&level| &levels.names.names[level]).collect();
            let meaning = |name: &&String| unambiguous(name).map_or_else(|| name.to_lowercase(), |own| own.to_string());
            if names.iter().map(meaning).collect::<BTreeSet<_>>().len() < names.len() {
                let kept = format!("and are kept apart: {}", listed(names));
                warnings.push(format!("Some levels differ only in letter case or in how a number is written, {kept}."));
            }
        }
        for (column, numbers) in self.columns.values().zip(std::mem::take(&mut self.numbers)) {
            // A staircase dwells on few values, and piles up where it starts.
            if self.columns.reversals.is_none() {
                warnings.extend(super::codes::warnings(column, numbers));
            }
        }
        warnings
    }
}
