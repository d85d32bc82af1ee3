//! What differs between the versions, and each hypothesis in each of them.

use super::subgroups;
use crate::document::format::list;
use crate::document::{Cell, Document, Table};
use crate::results::Results;

/// A setting's value is cut after this many characters.
const MOST_CHARS: usize = 120;
/// A sentence names at most this many settings.
const MOST_NAMED: usize = 6;

fn cut(value: &str) -> String {
    value.chars().take(MOST_CHARS).chain(value.chars().nth(MOST_CHARS).map(|_| '…')).collect()
}

/// None if everyone took the newest version.
pub fn sentences(results: &Results) -> Option<String> {
    let versions = &results.versions;
    let compared = list(versions.compared.first().map(|_| &versions.compared)?);
    let named = versions.differences.iter().map(|found| {
        let values = found
            .values
            .iter()
            .zip(&versions.compared)
            .map(|(value, version)| format!("{} in version {version}", cut(value)));
        format!("{} ({})", found.setting, values.collect::<Vec<_>>().join("; "))
    });
    let found = match versions.differences.len() {
        0 => format!("Versions {compared} differ in none of the settings that the export shows."),
        count if count > MOST_NAMED => format!("Versions {compared} differ in {count} settings."),
        _ => format!("Versions {compared} differ in {}.", list(named)),
    };
    let unseen = match versions.recorded {
        true => "Their texts and pictures may differ too.",
        false => {
            "This export does not record an older version’s settings, so they are inferred from its rows, and others may differ too."
        }
    };
    Some(format!("{found} {unseen}"))
}

pub fn write(document: &mut Document, results: &Results) {
    let Some(text) = sentences(results) else { return };
    let versions = &results.versions;
    document.section("Versions");
    document.paragraph(text);
    let mut table = Table::new("versions", "The settings that differ between the versions.", &["Setting"]);
    table.columns.extend(versions.compared.iter().map(|version| format!("Version {version}")));
    for found in &versions.differences {
        table.row(
            [Cell::text(&found.setting)].into_iter().chain(found.values.iter().map(|value| Cell::Text(cut(value)))),
        );
    }
    document.table(table);

    document.table(subgroups::table(results, "version", |result| {
        result.by_version.iter().map(|own| (own.version.to_string(), &own.judgement)).collect()
    }));
}
