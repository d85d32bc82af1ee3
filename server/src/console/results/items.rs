//! Results by item: each with its picture, and for one, its responses and where people clicked.

use super::frame;
use super::tally::{self, Tally};
use crate::console::access::Desk;
use crate::console::gallery;
use crate::console::widgets::{PAGE, badge, card, columns, facts, hint, link, row, table, tabs, text};
use crate::digest::median;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::store::{Entry, ItemResponse, Version};
use axum::response::Response;
use orbital_app::item::{Item, Purpose, describe};
use orbital_app::markup::*;
use orbital_app::progress::Kind;
use std::collections::BTreeMap;

const ROUTE: &str = "/results/items";
const ORDERS: [(&str, &str); 3] =
    [("design", "As in the design"), ("hard", "Hardest first"), ("slow", "Slowest first")];
/// More would only cover the picture.
const MOST_CLICKS: usize = 1_000;
const MOST_RESPONSES: usize = 30;

struct Figures<'a> {
    number: usize,
    item: &'a Item,
    answers: usize,
    accuracy: Option<f64>,
    mean_error: Option<String>,
    median_ms: f64,
}

impl<'a> Figures<'a> {
    fn new(number: usize, item: &'a Item, tally: &mut Tally) -> Option<Self> {
        let (median_ms, answers) = (median(&mut tally.times_ms)?, tally.times_ms.len());
        let accuracy = item.answer.as_ref().map(|_| tally.correct as f64 / answers as f64);
        Some(Self { number, item, answers, accuracy, mean_error: tally::mean_error(&tally.errors), median_ms })
    }

    fn sentence(&self) -> String {
        let right = self.accuracy.map(|share| format!("{:.0}% right, ", 100.0 * share)).unwrap_or_default();
        let error = self.mean_error.as_ref().map(|error| format!("off by {error} on average, ")).unwrap_or_default();
        format!("{right}{error}median {:.2} s, n = {}", self.median_ms / 1000.0, self.answers)
    }
}

pub async fn show(desk: Desk) -> Result<Response> {
    let (store, kind) = (&desk.app.store, desk.kind().await?);
    if let Some(page) = frame::instead(&desk, kind, ROUTE).await? {
        return Ok(page);
    }
    let runs = tally::runs(&desk, kind).await?;
    let mut tallies = tally::by_item(&runs);
    let mut versions = store.versions(&desk.study).await?;
    versions.retain(|version| tallies.contains_key(&version.id));
    let asked = versions
        .iter()
        .find(|version| parsed(&desk.query, "version").is_ok_and(|number: i64| number == version.number));
    let Some(chosen) = asked.or(versions.last()) else {
        return Ok(frame::show(&desk, kind, ROUTE, vec![card("By item", vec![hint("Nobody has finished yet.")])]).await);
    };
    let version = store.version(chosen.id).await?;
    let items = version.materials.items.iter().zip(tallies.remove(&version.id).unwrap_or_default()).enumerate();
    let mut figures: Vec<_> =
        items.filter_map(|(number, (item, mut tally))| Figures::new(number, item, &mut tally)).collect();
    let order =
        ORDERS.iter().map(|(order, _)| *order).find(|order| desk.query.get("sort").is_some_and(|sort| sort == order));
    let order = order.unwrap_or("design");
    match order {
        "hard" => figures.sort_by(|a, b| a.accuracy.unwrap_or(2.0).total_cmp(&b.accuracy.unwrap_or(2.0))),
        "slow" => figures.sort_by(|a, b| b.median_ms.total_cmp(&a.median_ms)),
        _ => {}
    }
    let here = route(kind, version.number, order);
    if desk.query.contains_key("item") {
        let parts = one(&desk, &here, &version, &runs, &figures).await?;
        return Ok(frame::show(&desk, kind, ROUTE, parts).await);
    }
    let sorts = tabs(
        "Order",
        "switch grow",
        ORDERS.map(|(each, name)| (desk.url(&route(kind, version.number, each)), name.to_owned(), each == order)),
    );
    let others = versions.iter().map(|each| {
        (desk.url(&route(kind, each.number, order)), format!("Version {}", each.number), each.id == version.id)
    });
    let switches = row(vec![sorts, (versions.len() > 1).then(|| tabs("Version", "switch", others)).markup()]);
    let cards: Vec<_> =
        figures.iter().skip(desk.skipped() as usize).take(PAGE as usize).map(|each| tile(&desk, &here, each)).collect();
    let pager = desk.pager(&format!("{here}&"), cards.len());
    let cards = view! { <div class="gallery">{cards}</div> }.markup();
    Ok(frame::show(&desk, kind, ROUTE, vec![switches, hint(tally::SCOPE), cards, pager]).await)
}

fn route(kind: Kind, version: i64, order: &str) -> String {
    format!("{ROUTE}?kind={kind}&version={version}&sort={order}")
}

fn tile(desk: &Desk, here: &str, figures: &Figures) -> Markup {
    let item = figures.item;
    let name = link(desk.url(&format!("{here}&item={}", figures.number)), gallery::title(item));
    let catch = (item.purpose == Purpose::Catch).then(|| view! { <span>{badge("Catch trial", "draft")}</span> });
    let caption = view! { <strong>{name}</strong>{catch}<span class="hint">{describe(&item.levels)}</span><span>{figures.sentence()}</span> }.markup();
    view! { <figure class="card">{gallery::picture(desk, item)}<figcaption>{caption}</figcaption></figure> }.markup()
}

async fn one(desk: &Desk, here: &str, version: &Version, runs: &[Entry], all: &[Figures<'_>]) -> Result<Vec<Markup>> {
    let number: usize = parsed(&desk.query, "item")?;
    let place = all.iter().position(|figures| figures.number == number);
    let place = place.ok_or_else(|| Error::NotFound("No finished run has answered this item.".into()))?;
    let (figures, item) = (&all[place], all[place].item);
    let mut trials = Vec::new();
    for run in runs.iter().filter(|run| run.version_id == version.id) {
        let showings = (1..).zip(&run.digest.trials).filter(|(_, trial)| trial.stimulus as usize == number);
        trials.extend(showings.map(|(trial, _)| (run.id, trial)));
    }
    let responses = desk.app.store.responses(&trials).await?;
    let to = |place: usize, label| {
        all.get(place).map(|other| link(desk.url(&format!("{here}&item={}", other.number)), label)).markup()
    };
    let steps = row(vec![
        link(desk.url(here), "All items"),
        to(place.wrapping_sub(1), "Previous item"),
        to(place + 1, "Next item"),
    ]);
    let mut known =
        vec![("Task", item.prompt.clone()), ("Levels", describe(&item.levels)), ("Answers", figures.sentence())];
    known.extend(item.answer.as_ref().map(|answer| ("Right", name_of(item, answer))));
    known.retain(|(_, value)| !value.is_empty());
    let about = card("Responses", vec![facts(known), counts(item, &responses), hint(tally::SCOPE)]);
    Ok(vec![steps, columns(vec![card(&gallery::title(item), clicks(desk, item, &responses)), about])])
}

/// A feature is known by its name, not its index.
fn name_of(item: &Item, response: &str) -> String {
    let feature = || Some(item.labeling()?.instance.features.get(response.parse::<usize>().ok()?)?.name.clone());
    feature().unwrap_or_else(|| response.replace('|', ", "))
}

fn clicks(desk: &Desk, item: &Item, responses: &[ItemResponse]) -> Vec<Markup> {
    let clicked: Vec<_> =
        responses.iter().filter_map(|each| Some((each.click_x?, each.click_y?, each.correct))).collect();
    let Some((width, height)) = item.shown.size().filter(|_| !clicked.is_empty()) else {
        return vec![gallery::picture(desk, item)];
    };
    let r = width / 100.0;
    let mark = |&(x, y, correct): &(f64, f64, bool)| match correct || item.answer.is_none() {
        true => format!(r#"<circle cx="{x}" cy="{y}" r="{r}"/>"#),
        false => format!(r#"<path d="M{} {}l{d} {d}m0 -{d}l-{d} {d}"/>"#, x - r, y - r, d = 2.0 * r),
    };
    let marks: String = clicked.iter().take(MOST_CLICKS).map(mark).collect();
    let overlay = format!(r#"<svg viewBox="0 0 {width} {height}">{marks}</svg>"#);
    let key =
        if item.answer.is_some() { "Circles are right clicks, crosses wrong ones." } else { "Each circle is a click." };
    let limit =
        (clicked.len() > MOST_CLICKS).then(|| format!(" The first {MOST_CLICKS} of {} are shown.", clicked.len()));
    vec![
        view! { <div class="layers">{gallery::picture(desk, item)}<div class="clicks" aria-hidden="true" inner_html=overlay></div></div> }.markup(),
        hint(format!("{key}{}", limit.unwrap_or_default())),
    ]
}

fn counts(item: &Item, responses: &[ItemResponse]) -> Markup {
    let mut counts = BTreeMap::<_, usize>::new();
    for each in responses {
        *counts.entry((each.response.as_deref(), each.correct)).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let rows = counts.iter().take(MOST_RESPONSES).map(|&((response, correct), count)| {
        let name = text(response.map_or("Time ran out".to_owned(), |response| name_of(item, response)));
        let bar = view! { <progress value=count max=responses.len() aria-hidden="true"></progress>{count} }.markup();
        vec![row(vec![name, correct.then(|| badge("right", "open")).markup()]), bar]
    });
    let rest = (counts.len() > MOST_RESPONSES)
        .then(|| hint(format!("{} rarer responses are not listed.", counts.len() - MOST_RESPONSES)));
    let mut numbers: Vec<f64> = responses.iter().filter_map(|each| each.response.as_ref()?.parse().ok()).collect();
    let middle = median(&mut numbers)
        .filter(|_| item.options.is_empty())
        .map(|middle| hint(format!("The median response is {}.", (middle * 1e6).round() / 1e6)));
    (middle, table(&["Response", "Given"], rows, ""), rest).markup()
}
