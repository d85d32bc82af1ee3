//! The thresholds table, with a row for each staircase.

use super::factor::plain_number;
use super::records::{Condition, Threshold};
use super::tables::{Export, factor_fields};
use crate::error::Result;
use crate::input::{Row, quoted};

const REQUIRED: [&str; 2] = ["participant", "threshold"];

pub(super) fn read(export: &mut Export) -> Result<()> {
    let sheet = export.open_table("thresholds", &REQUIRED)?;
    let [participant, threshold] = sheet.fields(REQUIRED)?;
    let (set, converged) = (export.set_field(&sheet)?, sheet.optional_field("converged")?);
    let factors = factor_fields(&sheet, &export.study, |_| Some(false))?;
    sheet.for_each(|row| {
        let owner = export.owner(row, participant)?;
        let mut condition =
            Condition { set: Some(export.set_of(row, set)?), ..export.participants[owner].group.clone() };
        export.read_levels(row, &factors, &mut condition)?;
        let number =
            |row: &Row, field| plain_number(row.unguarded(field)).ok_or_else(|| row.unexpected(field, "a number"));
        let found = Threshold {
            condition: export.conditions.number(&condition),
            value: row.optional(threshold, number)?,
            converged: row.optional(converged, Row::yes_no)?.unwrap_or(true),
        };
        let owner = &mut export.participants[owner];
        if owner.thresholds.iter().any(|known| known.condition == found.condition) {
            return Err(row.error(threshold, format!("{} has a second threshold for these levels", quoted(&owner.id))));
        }
        owner.thresholds.push(found);
        Ok(())
    })?;
    export.warnings.extend(sheet.notes());
    for participant in &mut export.participants {
        participant.thresholds.sort_by_key(|threshold| &export.conditions.values[threshold.condition as usize]);
    }
    Ok(())
}
