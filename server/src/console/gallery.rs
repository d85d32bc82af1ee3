//! Every stimulus of a version, with its target, length and proof status.

use super::access::Desk;
use super::widgets::{badge, hint, tabs};
use crate::error::Result;
use crate::http::body::parsed;
use axum::response::Response;
use leptos::prelude::*;
use orbital_app::materials::{Item, Purpose};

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
    let section = |title: &'static str, purpose| {
        let figures: Vec<_> = version.materials.with_purpose(purpose).map(|(_, item)| figure(item)).collect();
        let heading = (!figures.is_empty()).then(|| view! { <h2>{format!("{title} ({})", figures.len())}</h2> });
        view! { {heading}<div class="gallery">{figures}</div> }.into_any()
    };
    let advice = hint(
        "What is given is highlighted. Open a target to see the picture in full size, and all its features. To change it, write the instance’s name and a feature’s number under [targets] in the definition.",
    );
    Ok(desk
        .show(
            "/stimuli",
            vec![switch, advice, section("Trials", Purpose::Trial), section("Practice", Purpose::Practice)],
        )
        .await)
}

pub fn picture(item: &Item) -> AnyView {
    view! { <div class="picture" role="img" aria-label=format!("The stimulus {}", item.name()) inner_html=item.svg.clone()></div> }.into_any()
}

fn figure(item: &Item) -> AnyView {
    let (stimulus, features) = (&item.stimulus, &item.stimulus.instance.features);
    let names: Vec<String> =
        features.iter().enumerate().map(|(index, feature)| format!("{index}\u{a0}{}", feature.name)).collect();
    let length = stimulus.solution.total_length.map_or(String::new(), |length| format!("{length:.1}"));
    let mirrored = if stimulus.mirrored { ", mirrored" } else { "" };
    let caption = view! {
        <figcaption>
            <strong>{item.instance.clone()}</strong>
            <span>{format!("{}{mirrored}, length {length} ", stimulus.leader.as_str().to_uppercase())}{badge(stimulus.solution.status, "open")}</span>
            <details><summary>{format!("Target: {}", names[stimulus.target])}</summary>{names.join(", ")}</details>
        </figcaption>
    }
    .into_any();
    view! { <figure class="card">{picture(item)}{caption}</figure> }.into_any()
}
