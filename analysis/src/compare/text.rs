//! A comparison as text for a terminal.

use std::fmt::{self, Display, Formatter};

use super::comparison::Comparison;
use super::effect::Effect;
use crate::document::format::{count, counted};
use crate::document::{Cell, Table};

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let several = self.effects.len() > 1;
        if several {
            writeln!(out, "{}.", counted(self.effects[0].subjects, "subject"))?;
        } else {
            write_tests(out, &self.effects[0])?;
        }
        writeln!(
            out,
            "Rows used: {}. Rows skipped for a missing value: {}. Subjects dropped for lacking a \
             level: {}.",
            count(self.rows_used),
            count(self.rows_missing),
            count(self.subjects_dropped),
        )?;
        if several {
            write_table(out, &self.anova_table(), true)?;
            write_table(out, &self.cell_table(), true)?;
        }
        for (factor, effect) in self.effects.iter().enumerate() {
            if several {
                let kind = if effect.between { "between" } else { "within" };
                writeln!(out, "\n== {} ({kind} subjects), averaged over the other factors", plain(&effect.factor))?;
                write_tests(out, effect)?;
            }
            // The headings of the means and of the pairs say enough.
            for (place, table) in self.factor_tables(factor).iter().enumerate() {
                write_table(out, table, place > 1)?;
            }
        }
        if !several {
            write_table(out, &self.anova_table(), true)?;
        }
        write_table(out, &self.reliability_table(), true)
    }
}

fn write_tests(out: &mut Formatter, effect: &Effect) -> fmt::Result {
    let (test, statistic, size) = effect.test.names(effect.levels.len());
    write!(out, "{test}, {}: ", counted(effect.subjects, "subject"))?;
    match (effect.statistic, effect.p, effect.effect_size, effect.not_computed) {
        (Some(value), Some(p), Some(r), _) => {
            writeln!(out, "{statistic} = {value:.2}, p = {}, {size} = {r:.2}", p_value(p))?
        }
        (.., gap) => writeln!(out, "not computed{}", gap.map(|gap| format!(", because {gap}")).unwrap_or_default())?,
    }
    match effect.cochran.as_ref().and_then(|test| test.get().ok()).filter(|test| test.df > 1) {
        Some(test) => writeln!(out, "Cochran's Q({}) = {:.2}, p = {}", test.df, test.statistic, p_value(test.p)),
        None => Ok(()),
    }
}

fn p_value(p: f64) -> String {
    match p {
        ..1e-300 => "<1e-300".to_owned(),
        ..0.001 => format!("{p:.2e}"),
        _ => format!("{p:.4}"),
    }
}

/// Without control characters, and with the signs of a keyboard.
fn plain(text: &str) -> String {
    text.replace(char::is_control, " ").replace('−', "-")
}

/// A cell's value and its interval.
fn texts(cell: &Cell) -> [String; 2] {
    let (value, interval) = match *cell {
        Cell::Blank | Cell::Missing(_) => ("-".to_owned(), None),
        Cell::P { p, .. } => (p_value(p), None),
        _ => cell.display(),
    };
    [plain(&value), interval.map_or("-".to_owned(), |interval| plain(&interval).replace('\u{a0}', " "))]
}

/// Words are aligned to the left and numbers to the right. Intervals get columns of their own.
fn write_table(out: &mut Formatter, table: &Table, captioned: bool) -> fmt::Result {
    if table.rows.is_empty() {
        return Ok(());
    }
    let mut lines = vec![String::new(); table.rows.len() + 1];
    for (column, name) in table.columns.iter().enumerate() {
        let cells: Vec<_> =
            [[plain(name), "95% CI".to_owned()]].into_iter().chain(table.column(column).map(texts)).collect();
        let has_interval = table.column(column).any(|cell| matches!(cell, Cell::Mean { .. }));
        for part in 0..=usize::from(has_interval) {
            let width = cells.iter().map(|cell| cell[part].chars().count()).max().unwrap_or(0).min(80);
            let is_text = table.is_text(column);
            for (line, cell) in lines.iter_mut().zip(cells.iter().map(|cell| &cell[part])) {
                *line += &if is_text { format!("{cell:<width$}  ") } else { format!("{cell:>width$}  ") };
            }
        }
    }
    writeln!(out)?;
    if captioned {
        writeln!(out, "{}", plain(&table.caption))?;
    }
    lines.iter().try_for_each(|line| writeln!(out, "{}", line.trim_end()))?;
    table.notes().iter().try_for_each(|(_, note)| writeln!(out, "{note}"))
}
