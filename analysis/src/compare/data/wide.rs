//! Recognises a table that has a row for each subject, and the levels side by side.

use std::collections::HashSet;

use super::columns::Columns;
use crate::error::{Error, Result};
use crate::input::number::{DecimalMark, is_missing, is_missing_name, truth};
use crate::input::{Sheet, listed, quoted};

/// Rows that are looked at.
const ENOUGH: usize = 1000;

/// If a wide table is the likely cause of `error`, says so, with the remedy.
pub fn explain(error: Error, sheet: &Sheet, columns: &Columns) -> Error {
    let numeric = numeric_columns(sheet, columns).unwrap_or_default();
    let ([factor, ..], [.., a, b], true) = (&columns.factor[..], &numeric[..], columns.wide.is_empty()) else {
        return error;
    };
    let is_numeric = |name: &&String| {
        let field = sheet.optional_field(name).ok().flatten();
        field.is_some() && numeric.iter().any(|own| sheet.field(own).ok() == field)
    };
    let named: Vec<_> = columns.factor.iter().chain(&columns.value).filter(is_numeric).collect();
    let (a, b) = if let [a, b] = named[..] { (a, b) } else { (a, b) };
    let remedy = format!(
        "it has one row for each subject, while --factor needs a long table, with a row for each subject and \
         level. In place of --factor and --value, name each level's column, as in --wide {} --wide {}. Numbers \
         are in {}",
        quoted(a),
        quoted(b),
        listed(&numeric),
    );
    if is_numeric(&factor) {
        let or = format!("If {} holds groups, give it as --between", quoted(factor));
        sheet.source.error(format!("the table is wide: {remedy}. {or}"))
    } else {
        Error::Input(format!("{error}. The table may be wide: {remedy}"))
    }
}

/// The columns of numbers, if no subject has two rows.
fn numeric_columns(sheet: &Sheet, columns: &Columns) -> Result<Vec<String>> {
    let subject = columns.subject.iter().map(|name| sheet.field(name)).collect::<Result<Vec<_>>>()?;
    let fields = sheet.header().iter().filter(|name| !name.is_empty()).filter_map(|n| Some((n, sheet.field(n).ok()?)));
    let mut others: Vec<_> = fields.filter(|(_, field)| !subject.contains(field)).map(|own| (own, None)).collect();
    let (mut ids, mut rows) = (HashSet::new(), 0);
    sheet.for_each(|row| {
        let id: Vec<_> = subject.iter().map(|&field| row.text(field)).collect();
        if id.iter().any(|part| is_missing_name(part)) || ids.len() < rows {
            return Ok(());
        }
        rows += 1;
        ids.insert(id.join("\0"));
        for ((_, field), numeric) in others.iter_mut().filter(|_| rows <= ENOUGH) {
            let text = row.text(*field);
            let is_number = || DecimalMark::Point.read(text).or(DecimalMark::Comma.read(text)).is_some();
            if !is_missing(text) {
                *numeric = Some(*numeric != Some(false) && (is_number() || truth(text).is_some()));
            }
        }
        Ok(())
    })?;
    others.retain(|(_, numeric)| *numeric == Some(true) && rows > 1 && ids.len() == rows);
    Ok(others.into_iter().map(|((name, _), _)| name.clone()).collect())
}
