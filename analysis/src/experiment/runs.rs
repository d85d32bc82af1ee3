//! The table of solver runs.

use std::collections::BTreeMap;
use std::path::Path;

use super::levels::{Distribution, Leader, Proof, Solver};
use crate::error::Result;
use crate::input::{Sheet, Source, quoted};

const COLUMNS: [&str; 9] =
    ["instance", "n", "distribution", "replicate", "leader", "method", "status", "total_length", "solve_ms"];
const DECIMAL_REMEDY: &str = "save the table again without thousands separators";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    pub n: u32,
    pub distribution: Distribution,
    replicate: u32,
    name: String,
}

pub struct Run {
    pub status: Proof,
    pub length: Option<f64>,
    pub ms: f64,
}

/// For each method and leader, the run on each instance.
pub type Runs = BTreeMap<(Solver, Leader), BTreeMap<Instance, Run>>;

pub fn read(path: &Path) -> Result<Runs> {
    let sheet = Sheet::open(Source::open(path, None)?, &COLUMNS)?;
    let [name, n, distribution, replicate, leader, method, status, length, ms] = sheet.fields(COLUMNS)?;
    let (length_mark, ms_mark) = (sheet.decimal_mark(length, DECIMAL_REMEDY)?, sheet.decimal_mark(ms, DECIMAL_REMEDY)?);
    let mut runs = Runs::new();
    sheet.for_each(|row| {
        let instance = Instance {
            n: row.whole(n)?,
            distribution: row.level(distribution)?,
            replicate: row.whole(replicate)?,
            name: row.text(name).to_owned(),
        };
        let run = Run {
            status: row.level(status)?,
            length: row.optional(length, |row, field| row.number(field, length_mark))?,
            ms: row.number(ms, ms_mark)?,
        };
        if run.ms < 0.0 {
            return Err(row.unexpected(ms, "a time of zero or more"));
        }
        if run.length.map_or(run.status == Proof::Optimal, |length| length <= 0.0) {
            return Err(row.unexpected(length, "a length above zero"));
        }
        match runs.entry((row.level(method)?, row.level(leader)?)).or_default().insert(instance, run) {
            Some(_) => {
                Err(row.error(name, format!("{} has a second row for this leader and method", quoted(row.text(name)))))
            }
            None => Ok(()),
        }
    })?;
    if runs.is_empty() { Err(sheet.source.error("the table has no rows")) } else { Ok(runs) }
}
