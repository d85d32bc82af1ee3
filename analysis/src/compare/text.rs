//! A comparison as text for a terminal.

use std::fmt::{self, Display, Formatter};

use super::Comparison;
use crate::document::format::{count, counted, decimals_for};

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (test, statistic, effect) = match self.levels.len() {
            2 => ("Wilcoxon signed-rank test", "W".to_owned(), "rank-biserial r"),
            levels => ("Friedman test", format!("chi-squared({})", levels - 1), "Kendall's W"),
        };
        write!(out, "{test}, {}: ", counted(self.subjects, "subject"))?;
        match self.not_computed {
            Some(gap) => writeln!(out, "not computed, because {gap}")?,
            None => writeln!(
                out,
                "{statistic} = {}, p = {}, {effect} = {}",
                fixed(self.statistic, 2),
                p_value(self.p),
                fixed(self.effect_size, 2)
            )?,
        }
        writeln!(
            out,
            "Rows used: {}. Rows skipped for a missing value: {}. Subjects dropped for lacking a \
             level: {}.",
            count(self.rows_used),
            count(self.rows_missing),
            count(self.subjects_dropped),
        )?;

        let largest =
            self.levels.iter().filter_map(|level| level.estimate.mean).fold(0.0, |most, mean| mean.abs().max(most));
        let decimals = decimals_for(largest) + 1;
        let interval = |ci: Option<[f64; 2]>| {
            ci.map_or("-".to_owned(), |[low, high]| format!("[{low:.decimals$}, {high:.decimals$}]"))
        };
        let levels = self
            .levels
            .iter()
            .map(|level| [level.level.clone(), fixed(level.estimate.mean, decimals), interval(level.estimate.ci)]);
        write_table(out, ["Level", "Mean", "95% CI"], levels)?;
        let pairs = self.pairs.iter().map(|pair| {
            [
                format!("{} - {}", pair.a, pair.b),
                fixed(pair.mean_difference, decimals),
                interval(pair.ci),
                fixed(pair.rank_biserial, 2),
                p_value(pair.p),
                p_value(pair.p_adjusted),
                pair.not_computed.map(|gap| format!("({gap})")).unwrap_or_default(),
            ]
        });
        write_table(out, ["Pair", "Difference", "95% CI", "r", "p", "p Holm", ""], pairs)
    }
}

fn fixed(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.decimals$}"))
}

fn p_value(p: Option<f64>) -> String {
    match p {
        Some(..1e-300) => "<1e-300".to_owned(),
        Some(p @ ..0.001) => format!("{p:.2e}"),
        _ => fixed(p, 4),
    }
}

/// The first column is aligned to the left, the others to the right.
fn write_table<const N: usize>(
    out: &mut Formatter,
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> fmt::Result {
    let rows: Vec<_> = [header.map(String::from)].into_iter().chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(80));
    writeln!(out)?;
    for row in &rows {
        let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| match column {
            0 => format!("{:<width$}", cell.replace(char::is_control, " ")),
            _ => format!("{cell:>width$}"),
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
