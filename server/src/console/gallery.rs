//! Every stimulus of a version, with its levels and what is right.

use super::access::Desk;
use super::widgets::{PAGE, badge, hint, tabs};
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::http::pictures;
use axum::http::HeaderMap;
use axum::response::Response;
use orbital_app::item::{Item, Purpose, Shown, describe};
use orbital_app::markup::*;
use orbital_stimuli::study::Stimulus;

pub async fn show(desk: Desk) -> Result<Response> {
    let store = &desk.app.store;
    let version = match desk.study.version_id {
        Some(_) if desk.query.contains_key("version") => {
            store.version_by_number(&desk.study, parsed(&desk.query, "version")?).await?
        }
        Some(newest) => store.version(newest).await?,
        None => return Ok(desk.unpublished("/stimuli").await),
    };
    let numbers = store.versions(&desk.study).await?.into_iter().map(|each| each.number);
    let switch = tabs(
        "Version",
        "switch",
        numbers.map(|n| (desk.url(&format!("/stimuli?version={n}")), format!("Version {n}"), n == version.number)),
    );
    let all = &version.materials;
    let kinds = [("Trials", Purpose::Trial), ("Catch trials", Purpose::Catch), ("Practice", Purpose::Practice)];
    let listed = kinds.iter().flat_map(|(_, purpose)| all.with_purpose(*purpose)).map(|(_, item)| item);
    let shown: Vec<&Item> = listed.skip(desk.skipped() as usize).take(PAGE as usize).collect();
    let sections = kinds.map(|(title, purpose)| {
        let figures: Vec<_> =
            shown.iter().filter(|item| item.purpose == purpose).map(|item| figure(&desk, item)).collect();
        let heading = (!figures.is_empty())
            .then(|| view! { <h2>{format!("{title} ({})", all.with_purpose(purpose).count())}</h2> });
        view! { {heading}<div class="gallery">{figures}</div> }.markup()
    });
    let advice = all.definition.design.as_ref().map(|_| {
        hint("What is given is highlighted. Open a target to see the picture in full size, and all its features. To change it, write the instance’s name and a feature’s number under [targets] in the definition.")
    });
    let pager = desk.pager(&format!("/stimuli?version={}&", version.number), shown.len());
    Ok(desk.show("/stimuli", [switch, advice.markup()].into_iter().chain(sections).chain([pager]).collect()).await)
}

/// A picture of any of the study's versions, or of its draft.
pub async fn file(desk: Desk, request: HeaderMap) -> Result<Response> {
    let hash: String = parsed(&desk.path, "hash")?;
    if !desk.app.store.has_picture(&desk.study, &hash).await? {
        return Err(Error::NotFound("This study has no such picture.".into()));
    }
    pictures::send(&desk.app.store, &hash, &request).await
}

/// What a researcher knows the stimulus by.
pub fn title(item: &Item) -> String {
    if matches!(item.shown, Shown::Drawing { .. }) { item.name.clone() } else { item.stimulus() }
}

pub fn picture(desk: &Desk, item: &Item) -> Markup {
    let label = format!("The stimulus {}", title(item));
    match &item.shown {
        Shown::Drawing { svg, .. } => {
            view! { <div class="picture" role="img" aria-label=label inner_html=svg.clone()></div> }.markup()
        }
        Shown::File(file) => {
            view! { <img class="picture" alt=label loading="lazy" src=desk.url(&format!("/pictures/{}", file.hash)) /> }
                .markup()
        }
        // An attribute of SVG can carry the colour, which a style in the markup may not.
        Shown::Words { text, colour } => {
            let swatch = colour.as_ref().map(|colour| {
                format!(r#"<svg width="16" height="16"><circle cx="8" cy="8" r="8" fill="{colour}"/></svg>"#)
            });
            view! { <p class="picture words"><span aria-hidden="true" inner_html=swatch></span>{text.clone()}</p> }
                .markup()
        }
    }
}

fn figure(desk: &Desk, item: &Item) -> Markup {
    let caption = match item.labeling() {
        Some(labeling) => labeling_caption(item, &labeling),
        None => {
            let answer = item.answer.as_ref().map(|answer| format!("Right: {answer}"));
            view! { <strong>{title(item)}</strong><span>{describe(&item.levels)}</span><span>{item.prompt.clone()}</span><span>{answer}</span> }.markup()
        }
    };
    view! { <figure class="card">{picture(desk, item)}<figcaption>{caption}</figcaption></figure> }.markup()
}

fn labeling_caption(item: &Item, stimulus: &Stimulus) -> Markup {
    let features = stimulus.instance.features.iter().enumerate();
    let names: Vec<String> = features.map(|(index, feature)| format!("{index}\u{a0}{}", feature.name)).collect();
    let length = stimulus.solution.total_length.map_or(String::new(), |length| format!("{length:.1}"));
    let (leader, mirrored) =
        (item.levels.get("leader").map_or("", String::as_str), if stimulus.mirrored { ", mirrored" } else { "" });
    // An ROR stimulus keeps the ports of the OR optimum, and that is what length and status are about.
    let of = if leader == stimulus.leader.as_str() { "" } else { "on the ports of OR with " };
    view! {
        <strong>{item.item.clone()}</strong>
        <span>{format!("{}{mirrored}, {of}length {length} ", leader.to_uppercase())}{badge(stimulus.solution.status, "open")}</span>
        <details><summary>{format!("Target: {}", names[stimulus.target])}</summary>{names.join(", ")}</details>
    }
    .markup()
}
