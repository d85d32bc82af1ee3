//! What is still missing before a study should open. It informs, and stops no one.

use super::columns::Columns;
use super::draft::Draft;
use super::parts::counted;
use super::rows::tables;
use crate::console::access::Desk;
use crate::console::widgets::{badge, card, hint, link, text};
use crate::error::Result;
use crate::store::State;
use orbital_app::markup::*;
use orbital_app::progress::Kind;

/// Whether it is done, what to say, and a link's words and route.
type Point = (bool, String, Option<(&'static str, &'static str)>);

fn point(done: bool, [yes, no]: [&str; 2], words: &'static str, route: &'static str) -> Point {
    (done, if done { yes } else { no }.to_owned(), (!done).then_some((words, route)))
}

/// Whether some set has neither instructions nor a prompt, be it in its table.
async fn has_untold_set(draft: &Draft) -> Result<bool> {
    let Some(document) = &draft.document else { return Ok(false) };
    let is_silent = |set: usize| {
        ["prompt", "instructions"].iter().all(|key| document.text(&format!("trial_sets.{set}.{key}")).trim().is_empty())
    };
    let silent = tables(&draft.files, document).into_iter().enumerate().filter(|(set, _)| is_silent(*set));
    let tables: Vec<_> = silent.filter_map(|(_, path)| Some((draft.files.sources.get(&path)?.clone(), path))).collect();
    let lacks_prompts = |(content, path): &(Vec<u8>, String)| {
        Columns::read(path, content).is_ok_and(|columns| columns.keys.iter().all(|key| key != "prompt"))
    };
    Ok(tokio::task::spawn_blocking(move || tables.iter().any(lacks_prompts)).await?)
}

async fn points(desk: &Desk, draft: &Draft) -> Result<Vec<Point>> {
    let (store, study, definition) = (&desk.app.store, &desk.study, draft.survey.definition());
    let newest = store.versions(study).await?.pop().map(|version| version.number);
    let (rehearsed, piloted) =
        (store.finished_version(study, Kind::Simulated).await?, store.finished_version(study, Kind::Pilot).await?);
    let has_contact =
        definition.and_then(|definition| definition.contact.as_ref()).is_some_and(|contact| contact.contains('@'));
    let (own, papers) =
        definition.map_or((0, false), |definition| (definition.hypotheses.len(), definition.design.is_some()));
    let errors = format!("The draft has {}.", counted(draft.errors().len(), "error"));
    let hypotheses = if own > 0 { "What you expect is written down." } else { "The paper’s two hypotheses apply." };
    let unpublished =
        if newest.is_some() { "The draft has changes that are not published." } else { "Nothing is published yet." };
    let no_pilot = piloted.map_or(
        "Nobody has finished a pilot run. Start a pilot, and take part by the study’s link.".to_owned(),
        |number| format!("The last pilot run was of version {number}, not of the newest."),
    );
    let once_published = |(done, words, next): Point| match newest {
        Some(_) => (done, words, next),
        None => (done, format!("{words} Publish first."), Some(("Go to Build", "/build"))),
    };
    let untold = ["", "In a trial set, nothing tells participants what to do."];
    let mut points = vec![match draft.is_blank() {
        true => point(false, ["", "There are no trials."], "Add pictures and a table", "/build/trials"),
        false => {
            point(draft.errors().is_empty(), ["The draft has trials, and no errors.", &errors], "See them", "/build")
        }
    }];
    points.extend(has_untold_set(draft).await?.then(|| point(false, untold, "Give it a prompt", "/build/trials")));
    points.extend([
        point(
            has_contact,
            ["Participants can reach you.", "Participants have no address to write to."],
            "Fill in the contact",
            "/build/basics",
        ),
        point(
            own > 0 || papers,
            [hypotheses, "There is no hypothesis for the report to test."],
            "Add a hypothesis",
            "/build/hypotheses",
        ),
        point(draft.published.is_some(), ["All changes are published.", unpublished], "Publish it", "/build"),
        once_published(point(
            rehearsed.or(piloted).is_some(),
            ["There are runs to try the report on.", "The report has not been tried."],
            "Rehearse with simulated participants",
            "/rehearsal",
        )),
        once_published(point(
            piloted.is_some() && piloted == newest,
            ["The newest version has been piloted.", &no_pilot],
            "Go to the dashboard",
            "",
        )),
    ]);
    if desk.app.site.is_local() {
        let words =
            "The link works on this computer only. That will do for a lab; otherwise run the server with --public-url.";
        points.push((false, words.to_owned(), None));
    }
    Ok(points)
}

/// `here` is the page's route, which needs no link.
fn list(desk: &Desk, here: &str, points: Vec<Point>) -> Markup {
    let item = |(done, words, next): Point| {
        let mark = match (done, next) {
            (true, _) => badge("done", "open"),
            (false, Some(_)) => badge("to do", "pilot"),
            (false, None) => badge("note", "draft"),
        };
        let next = next.filter(|(_, route)| *route != here).map(|(words, route)| link(desk.url(route), words));
        let parts = vec![text(words + " "), next.markup()];
        view! { <li>{mark}<span>{parts}</span></li> }.markup()
    };
    let items: Vec<Markup> = points.into_iter().map(item).collect();
    view! { <ul class="checklist">{items}</ul> }.markup()
}

pub async fn whole(desk: &Desk, draft: &Draft) -> Result<Markup> {
    Ok(card("Before you open it", vec![list(desk, "/build", points(desk, draft).await?)]))
}

/// For the dashboard of a study that has not been opened: what is left.
pub async fn before_opening(desk: &Desk) -> Result<Markup> {
    if !matches!(desk.study.state, State::Draft | State::Pilot) || desk.query.contains_key("renew") {
        return Ok(().markup());
    }
    let mut points = points(desk, &Draft::load(desk).await?).await?;
    points.retain(|(done, ..)| !done);
    let ready = points
        .iter()
        .all(|(.., next)| next.is_none())
        .then(|| hint("Nothing is missing: contact, hypothesis, publishing and pilot are done."));
    Ok(card("Before you open it", vec![ready.markup(), list(desk, "", points)]))
}
