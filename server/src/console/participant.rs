//! One participant: their trials, a replay of the pointer, exclusion and erasure.

use super::access::{Desk, Posted, pool};
use super::gallery;
use super::listing::{self, Listed};
use super::participants::{self, oddities};
use super::widgets::{badge, button, card, columns, facts_with, field, hidden, hint, link, row, table, text, time};
use crate::clock;
use crate::error::{Error, Result};
use crate::export::table::optional;
use crate::http::body::parsed;
use crate::store::{AnswerRow, ParticipantRow, PointerRow, Run, Selection, Version};
use axum::response::Response;
use futures_util::TryStreamExt;
use orbital_app::answer::hover_value;
use orbital_app::flag::Flag;
use orbital_app::item::{Item, describe};
use orbital_app::markup::*;
use orbital_app::progress::Kind;

fn route(run: &Run) -> String {
    participants::route(run.kind, run.number)
}

async fn find(desk: &Desk) -> Result<Run> {
    desk.app.store.run_by_number(&desk.study, pool(&desk.path)?, parsed(&desk.path, "number")?).await
}

pub async fn show(desk: Desk) -> Result<Response> {
    let run = find(&desk).await?;
    let version = desk.app.store.version(run.version_id).await?;
    let mut snapshot = desk
        .app
        .store
        .snapshot(&desk.study, Selection { kind: run.kind, version_id: None, number: Some(run.number) })
        .await?;
    let person = snapshot.participants().try_next().await?.ok_or(Error::NoRun)?;
    let answers: Vec<_> = snapshot.answers().try_collect().await?;
    let pointer: Vec<_> = snapshot.pointer().try_collect().await?;
    let mut replies: Vec<_> = snapshot.follow_ups().try_collect().await?;
    replies.extend(snapshot.replies().try_collect::<Vec<_>>().await?);
    drop(snapshot);

    let listed = listing::pool(&desk, run.kind).await?.into_iter().find(|each| each.run.number == run.number);
    let listed = listed.ok_or(Error::NoRun)?;
    let shown = parsed::<usize>(&desk.query, "trial").unwrap_or(1).saturating_sub(1);
    let replay = match answers.get(shown).zip(pointer.get(shown)) {
        Some((answer, pointer)) => replay(
            &desk,
            &version.materials.items[answer.stimulus as usize],
            answer,
            pointer,
            steps(&desk, &run, answer.trial, answers.len()),
        )?,
        None => card("Replay", vec![hint("There is no trial to show.")]),
    };
    let replies = replies.iter().map(|reply| {
        vec![
            text(
                version
                    .definition()
                    .questions
                    .iter()
                    .find(|each| each.id == reply.question)
                    .map_or(&reply.question, |each| &each.prompt),
            ),
            text(reply.trial.map_or(format!("{} {}", reply.leader, reply.labels), |trial| format!("Trial {trial}"))),
            text(&reply.value),
        ]
    });
    let marked = (run.kind != Kind::Live).then(|| badge(run.kind, "pilot"));
    let parts = vec![
        row(vec![view! { <h2>{run.name()}</h2> }.markup(), listed.badge(), marked.markup(), oddities(&listed)]),
        columns(vec![about(&person, &listed, &version), decisions(&desk, &run)]),
        columns(vec![replay, trials(&desk, &run, &version, &answers)]),
        card("Questions", vec![table(&["Question", "About", "Answer"], replies, "None answered yet.")]),
    ];
    Ok(desk.show("/participants", parts).await)
}

fn about(ParticipantRow { run, device }: &ParticipantRow, listed: &Listed, version: &Version) -> Markup {
    let consented = (time(run.consented_at), format!(", to version {}", version.number)).markup();
    let times = vec![("Consented", consented), ("Last heard of", time(run.seen_at))];
    let mut known = vec![
        ("Duration", listed.duration()),
        ("Accuracy", listed.accuracy()),
        ("Median time", listed.median_time()),
        ("Block order", run.block_order.map_or("shuffled".to_owned(), |order| order.to_string())),
        ("Wrong in practice", run.practice_errors.to_string()),
        ("Failed checks", (run.attention_failed + run.catch_failed).to_string()),
    ];
    known.extend((!run.levels.is_empty()).then(|| ("Group", describe(&run.levels))));
    if let Some(device) = device {
        let rate = optional(device.refresh_hz.map(|rate| format!(", {rate} Hz")));
        known.push((
            "Screen",
            format!("{} × {}, pixel ratio {}{rate}", device.screen_width, device.screen_height, device.pixel_ratio),
        ));
        known.push(("Pointer", optional(device.pointer_type)));
        known.push(("Browser", device.user_agent.clone()));
    }
    card("Run", vec![facts_with(times, known)])
}

fn decisions(desk: &Desk, run: &Run) -> Markup {
    if desk.may_post("/erase").is_err() {
        return card(
            "Exclusion",
            vec![hint(
                run.exclusion_reason
                    .as_ref()
                    .map_or("Not excluded.".into(), |reason| format!("Excluded because: {reason}")),
            )],
        );
    }
    let (about, label) = match &run.exclusion_reason {
        Some(reason) => (format!("Excluded because: {reason}"), "Include again"),
        None => (
            "An excluded run stays in the export, marked. It leaves the report and frees its place.".to_owned(),
            "Exclude",
        ),
    };
    let exclusion = vec![
        hidden("excluded", run.exclusion_reason.is_none()),
        field("Reason", "reason", "text", ""),
        button(label, ""),
    ];
    let erasure =
        vec![field(&format!("Type {} to confirm", run.name()), "confirm", "text", ""), button("Erase", "danger")];
    card(
        "Exclude or erase",
        vec![
            hint(about),
            desk.post(&format!("{}/exclusion", route(run)), exclusion),
            hint("Erasing deletes everything about this person and leaves only a count. It cannot be undone."),
            desk.post(&format!("{}/erase", route(run)), erasure),
        ],
    )
}

/// Right or wrong where the response is an option; otherwise the response itself.
fn verdict(item: &Item, answer: &AnswerRow) -> String {
    match (&answer.response, &item.answer) {
        (None, _) => "no answer".into(),
        (Some(response), None) => response.clone(),
        (Some(response), Some(right)) if item.options.is_empty() => format!("{response} (right: {right})"),
        _ if answer.correct => "right".into(),
        _ => "wrong".into(),
    }
}

fn trials(desk: &Desk, run: &Run, version: &Version, answers: &[AnswerRow]) -> Markup {
    let rows = answers.iter().map(|answer| {
        let item = &version.materials.items[answer.stimulus as usize];
        let is_fault =
            answer.response.is_none() || !answer.correct && item.answer.is_some() && !item.options.is_empty();
        let flags: Vec<&str> =
            Flag::ALL.iter().filter(|flag| answer.flags & flag.bit() != 0).map(|flag| flag.as_str()).collect();
        vec![
            link(
                desk.url(&format!("{}?trial={}#replay", route(run), answer.trial)),
                format!("Trial\u{a0}{}", answer.trial),
            ),
            text(gallery::title(item)),
            if is_fault { badge(verdict(item, answer), "closed") } else { text(verdict(item, answer)) },
            text(format!("{:.0}", answer.rt_ms)),
            text(flags.join(", ")),
        ]
    });
    let list = table(&["Replay", "Stimulus", "Answer", "ms", "Flags"], rows, "None yet.");
    card("Trials", vec![view! { <div class="scroll">{list}</div> }.markup()])
}

fn steps(desk: &Desk, run: &Run, trial: u32, count: usize) -> Markup {
    let to = |trial: u32, relation: &'static str, label: &'static str| {
        let address = desk.url(&format!("{}?trial={trial}#{relation}", route(run)));
        // The address names the link, so that the focus is on it again.
        (1..=count)
            .contains(&(trial as usize))
            .then(|| view! { <a id=relation rel=relation href=address>{label}</a> })
            .markup()
    };
    row(vec![
        to(trial - 1, "prev", "Previous trial"),
        text(format!("{trial} of {count}")),
        to(trial + 1, "next", "Next trial"),
    ])
}

fn replay(desk: &Desk, item: &Item, answer: &AnswerRow, pointer: &PointerRow, steps: Markup) -> Result<Markup> {
    let trail: Vec<(u64, i32, i32)> = serde_json::from_str(&pointer.trail)?;
    let points: String = trail.iter().map(|(_, x, y)| format!("{x},{y} ")).collect();
    let features: serde_json::Value = item.options.iter().map(|option| hover_value(&option.value)).collect();
    let data = format!(r#"{{"trail":{},"hovers":{},"features":{features}}}"#, pointer.trail, pointer.hovers);
    let overlay = item.shown.size().zip(trail.last()).map(|((width, height), (_, x, y))| {
        format!(r#"<svg viewBox="0 0 {width} {height}"><polyline points="{points}"/><circle r="6" cx="{x}" cy="{y}"/></svg>"#)
    });
    let end = answer.rt_ms.ceil();
    let player = view! {
        <div id="replay" data-replay=data>
            <div class="layers">{gallery::picture(desk, item)}<div class="trail" aria-hidden="true" inner_html=overlay></div></div>
            <div class="row"><button>"Play"</button><input class="grow" type="range" aria-label="Time" max=end value=end /><output>{format!("{end} ms")}</output></div>
        </div>
    };
    Ok(card(
        &format!("Trial {}: {}", answer.trial, verdict(item, answer)),
        vec![steps, player.markup(), hint("The dot and its line are the pointer.")],
    ))
}

pub async fn set_excluded(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let run = find(&desk).await?;
    let (excluded, reason) = participants::verdict(&form)?;
    let store = &desk.app.store;
    store
        .set_excluded((&desk.study, run.kind), &[run.number], (excluded, &reason), &desk.user.name, clock::now())
        .await?;
    Ok(desk.go(&route(&run)))
}

pub async fn erase(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let run = find(&desk).await?;
    if !parsed::<String>(&form, "confirm")?.eq_ignore_ascii_case(&run.name()) {
        return Err(Error::Invalid(format!("Nothing was erased. Go back and type {} to confirm.", run.name())));
    }
    desk.app.store.erase(&run, Some(&desk.user.name), clock::now()).await?;
    Ok(desk.go(&format!("/participants?kind={}", run.kind)))
}
