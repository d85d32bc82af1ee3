//! The export and the report as files, and raw means by condition.

use super::{frame, tally};
use crate::console::access::{Desk, Posted};
use crate::console::widgets::{button, card, columns, hidden, hint, row, select, table, text};
use crate::error::Result;
use axum::response::Response;
use orbital_app::item::Purpose;
use orbital_app::markup::*;
use orbital_app::progress::Kind;
use std::collections::BTreeMap;

pub async fn show(desk: Desk) -> Result<Response> {
    page(&desk, desk.kind().await?).await
}

pub async fn reveal(desk: Desk, form: Posted) -> Result<Response> {
    match frame::reveal(&desk, form).await? {
        (kind, Some(route)) => Ok(desk.go(&format!("{route}?kind={kind}"))),
        (kind, None) => page(&desk, kind).await,
    }
}

#[derive(Default)]
struct Totals {
    trials: usize,
    /// Those in which something was right.
    scored: usize,
    correct: usize,
    rt_ms: f64,
    errors: Vec<f32>,
}

async fn conditions(desk: &Desk, kind: Kind) -> Result<Markup> {
    let mut totals = BTreeMap::<_, Totals>::new();
    for (version, tallies) in tally::by_item(&tally::runs(desk, kind).await?) {
        let version = desk.app.store.version(version).await?;
        let answered = version.materials.items.iter().zip(tallies).filter(|(_, tally)| !tally.times_ms.is_empty());
        for (item, tally) in answered.filter(|(item, _)| item.purpose == Purpose::Trial) {
            let varied = version.definition().factors.iter().enumerate().filter(|(_, factor)| factor.levels.len() > 1);
            let mut levels: Vec<_> = varied
                .filter_map(|(place, factor)| {
                    let level = factor.levels.iter().position(|level| item.levels.get(&factor.name) == Some(level))?;
                    Some(((place, level), format!("{} = {}", factor.name, factor.levels[level])))
                })
                .collect();
            levels.extend(levels.is_empty().then(|| ((0, 0), "all".to_owned())));
            let (trials, rt_ms) = (tally.times_ms.len(), tally.times_ms.iter().sum::<f64>());
            for (order, level) in levels {
                let sums =
                    totals.entry((item.set, version.materials.set_of(item).name.clone(), order, level)).or_default();
                sums.trials += trials;
                sums.scored += if item.answer.is_some() { trials } else { 0 };
                sums.correct += tally.correct;
                sums.rt_ms += rt_ms;
                sums.errors.extend(&tally.errors);
            }
        }
    }
    let has_errors = totals.values().any(|sums| !sums.errors.is_empty());
    let rows = totals.into_iter().map(|((_, set, _, level), Totals { trials, scored, correct, rt_ms, errors })| {
        let or_dash = |figure: Option<String>| text(figure.unwrap_or_else(|| "–".to_owned()));
        let accuracy = (scored > 0).then(|| format!("{:.1}%", 100.0 * correct as f64 / scored as f64));
        let time = format!("{:.0} ms", rt_ms / trials as f64);
        let cells = [text(set), text(level), text(trials), or_dash(accuracy), text(time)];
        cells.into_iter().chain(has_errors.then(|| or_dash(tally::mean_error(&errors)))).collect::<Vec<_>>()
    });
    let header = ["Set", "Level", "Trials", "Right", "Mean time", "Mean absolute error"];
    let means = table(&header[..5 + usize::from(has_errors)], rows, "Nobody has finished yet.");
    Ok(card("By condition", vec![means, hint(tally::SCOPE)]))
}

async fn page(desk: &Desk, kind: Kind) -> Result<Response> {
    let versions = desk.app.store.versions(&desk.study).await?;
    if versions.is_empty() {
        return Ok(desk.unpublished("/results").await);
    }
    let scope = || {
        let each = versions.iter().map(|version| (version.number.to_string(), format!("Version {}", version.number)));
        let choice = (versions.len() > 1).then(|| {
            select("Participants of", "version", [(String::new(), "All versions".to_owned())].into_iter().chain(each))
        });
        (hidden("kind", kind), choice).markup()
    };
    let export = vec![
        hint(
            "Tidy tables with every column described (Psych-DS), the same for Excel, the definition and the stimuli. No recruitment ids or completion codes.",
        ),
        desk.post("/export.zip", vec![scope(), button("Download the export", "primary")]),
    ];
    let with_files = view! { <button formaction=desk.url("/report.zip")>"With figures and tables"</button> }.markup();
    let report = vec![
        hint("Verdicts, tests, figures and a methods paragraph, in one HTML file."),
        desk.post("/report.html", vec![scope(), row(vec![button("Download the report", "primary"), with_files])]),
    ];
    let means = match frame::is_revealed(desk, kind).await? {
        true => conditions(desk, kind).await?,
        false => frame::question(desk, kind, "/results", "By condition"),
    };
    Ok(frame::show(desk, kind, "/results", vec![columns(vec![card("Export", export), card("Report", report)]), means])
        .await)
}
