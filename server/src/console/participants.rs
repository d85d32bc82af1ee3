//! The list of a pool's participants.

use super::access::Desk;
use super::preview::stage_name;
use super::widgets::{PAGE, badge, card, duration, link, table, text};
use crate::clock;
use crate::error::Result;
use crate::store::Run;
use axum::response::Response;
use leptos::prelude::AnyView;
use orbital_app::progress::Stage;

pub fn route(run: &Run) -> String {
    format!("/participants/{}/{}", run.kind, run.number)
}

pub fn status(run: &Run) -> AnyView {
    match run.stage {
        _ if run.exclusion_reason.is_some() => badge("Excluded", "closed"),
        Stage::Finished => badge("Finished", "open"),
        stage => badge(stage_name(stage), "draft"),
    }
}

pub fn time_taken(run: &Run) -> String {
    run.finished_at.map_or("–".to_owned(), |end| duration((end - run.consented_at) as f64))
}

pub async fn list(desk: Desk) -> Result<Response> {
    let kind = desk.kind().await?;
    let runs = desk.app.store.runs(&desk.study, kind, desk.skipped(), PAGE).await?;
    let rows = runs.iter().map(|run| {
        vec![
            link(desk.url(&route(run)), run.name()),
            status(run),
            text(clock::readable(run.consented_at)),
            text(time_taken(run)),
            text(format!("{} of {}", run.trials_done, run.sequence.len())),
            text(run.trials_flagged),
            text(run.attention_failed),
        ]
    });
    let header = ["Participant", "Status", "Consented", "Duration", "Trials", "Flagged", "Failed checks"];
    let list = vec![
        table(&header, rows, &format!("There are no {kind} runs here.")),
        desk.pager(&format!("/participants?kind={kind}&"), runs.len()),
    ];
    Ok(desk.show("/participants", vec![desk.pool_switch("/participants", kind), card("Participants", list)]).await)
}
