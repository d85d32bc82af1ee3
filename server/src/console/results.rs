//! The export, the report, and means by condition for whoever asks to see them.

use super::access::{Desk, Posted, pool};
use super::widgets::{button, card, columns, hidden, hint, row, select, table, text};
use crate::error::Result;
use axum::response::Response;
use leptos::prelude::*;
use orbital_app::item::Purpose;
use orbital_app::progress::Kind;
use std::collections::BTreeMap;

pub async fn show(desk: Desk) -> Result<Response> {
    let kind = desk.kind().await?;
    let ask = vec![
        hint(
            "Hidden, because stopping a study when its results look good inflates false positives. Looking is noted in the audit log.",
        ),
        desk.post("/results", vec![hidden("kind", kind), button("Show results so far", "")]),
    ];
    page(&desk, kind, ask).await
}

#[derive(Default)]
struct Totals {
    trials: i64,
    /// Those in which something was right.
    scored: i64,
    correct: i64,
    rt_ms: f64,
}

pub async fn reveal(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let kind = pool(&form)?;
    desk.audit(&format!("Looked at the {kind} results")).await?;
    let mut totals = BTreeMap::<_, Totals>::new();
    for each in desk.app.store.conditions(&desk.study, kind).await? {
        let version = desk.app.store.version(each.version_id).await?;
        let item = &version.materials.items[each.stimulus as usize];
        let set = version.materials.set_of(item);
        let varied = version.definition().factors.iter().enumerate().filter(|(_, factor)| factor.levels.len() > 1);
        let mut levels: Vec<_> = varied
            .filter_map(|(place, factor)| {
                let level = factor.levels.iter().position(|level| item.levels.get(&factor.name) == Some(level))?;
                Some(((place, level), format!("{} = {}", factor.name, factor.levels[level])))
            })
            .collect();
        levels.extend(levels.is_empty().then(|| ((0, 0), "all".to_owned())));
        for (order, level) in levels.into_iter().filter(|_| item.purpose == Purpose::Trial) {
            let sums = totals.entry((item.set, set.name.clone(), order, level)).or_default();
            (sums.trials, sums.correct, sums.rt_ms) =
                (sums.trials + each.trials, sums.correct + each.correct, sums.rt_ms + each.rt_ms);
            sums.scored += if item.answer.is_some() { each.trials } else { 0 };
        }
    }
    let rows = totals.into_iter().map(|((_, set, _, level), Totals { trials, scored, correct, rt_ms })| {
        let accuracy =
            if scored > 0 { format!("{:.1}%", 100.0 * correct as f64 / scored as f64) } else { "–".to_owned() };
        vec![text(set), text(level), text(trials), text(accuracy), text(format!("{:.0} ms", rt_ms / trials as f64))]
    });
    let means = table(&["Set", "Level", "Trials", "Right", "Mean time"], rows, "Nobody has finished yet.");
    page(&desk, kind, vec![means, hint("Raw means over all trials of finished, included runs. The report applies the exclusion rules and the tests.")]).await
}

async fn page(desk: &Desk, kind: Kind, conditions: Vec<AnyView>) -> Result<Response> {
    let versions = desk.app.store.versions(&desk.study).await?;
    if versions.is_empty() {
        return Ok(desk.unpublished("/results").await);
    }
    let scope = || {
        let each = versions.iter().map(|version| (version.number.to_string(), format!("Version {}", version.number)));
        let choice = (versions.len() > 1).then(|| {
            select("Participants of", "version", [(String::new(), "All versions".to_owned())].into_iter().chain(each))
        });
        (hidden("kind", kind), choice).into_any()
    };
    let export = vec![
        hint("Tidy tables with every column described (Psych-DS), the definition and the stimuli. No recruitment ids."),
        desk.post("/export.zip", vec![scope(), button("Download the export", "primary")]),
    ];
    let with_files = view! { <button formaction=desk.url("/report.zip")>"With figures and tables"</button> }.into_any();
    let report = vec![
        hint("Verdicts, tests, figures and a methods paragraph, in one HTML file."),
        desk.post("/report.html", vec![scope(), row(vec![button("Download the report", "primary"), with_files])]),
    ];
    let parts = vec![
        desk.pool_switch("/results", kind),
        columns(vec![card("Export", export), card("Report", report)]),
        card("By condition", conditions),
    ];
    Ok(desk.show("/results", parts).await)
}
