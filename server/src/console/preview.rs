//! Previews: real runs of the draft or the newest version, from any stage or of a single trial.
//!
//! Each is of a copy in a hidden study, and so has an address, runs and a version of its own.

use super::access::{Desk, Posted};
use super::build::draft::Draft;
use super::build::parts::{boxed, chooser, form, paragraph, submit};
use super::gallery;
use super::widgets::{PAGE, button, card, hidden, hint, link, notice, row, tabs, text};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::http::in_turn;
use crate::participant::RUN_COOKIE;
use crate::secret::Secret;
use crate::store::{Arrival, Study, Tried};
use axum::response::{IntoResponse, Redirect, Response};
use orbital_app::definition::{Checked, Definition};
use orbital_app::item::{Item, Purpose, describe};
use orbital_app::markup::*;
use orbital_app::materials::Materials;
use orbital_app::progress::{Course, Kind, Stage};
use orbital_app::sequence::{self, Place, Sequence};

pub fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Consent => "Consent",
        Stage::Setup => "Device check",
        Stage::Introduction => "Introduction",
        Stage::Tutorial => "Tutorial",
        Stage::Trials => "Trials",
        Stage::Questionnaire => "Questionnaire",
        Stage::Demographics => "Demographics",
        Stage::Finished => "Debrief",
        Stage::ScreenedOut => "Screened out",
    }
}

fn is_trial(item: &Item) -> bool {
    matches!(item.purpose, Purpose::Trial | Purpose::Catch | Purpose::Practice)
}

pub async fn show(desk: Desk) -> Result<Response> {
    let (store, draft) = (&desk.app.store, Draft::load(&desk).await?);
    let newest = store.newest_version(&desk.study).await.ok();
    let differs = draft.published.is_none();
    let of_draft = differs && (newest.is_none() || desk.query.get("of").is_none_or(|of| of == "draft"));
    let tab = |of: &str, name: String| (desk.url(&format!("/preview?of={of}")), name, (of == "draft") == of_draft);
    let switch = newest.as_ref().filter(|_| differs).map(|newest| {
        tabs(
            "What to preview",
            "switch",
            [tab("draft", "The draft".into()), tab("version", format!("Version {}", newest.number))],
        )
    });
    let mut parts = vec![switch.markup()];
    let mut skip = desk.skipped() as usize;
    let tried = store.tried(&desk.study, desk.query.get("tried").map_or("", String::as_str)).await?;
    if let Some(tried) = tried {
        let version = store.version(tried.version_id).await?;
        let items = &version.materials.items;
        parts.extend(items.get(tried.stimulus as usize).map(|item| verdict(item, &tried)));
        skip = items.iter().take(tried.stimulus as usize).filter(|item| is_trial(item)).count() / PAGE as usize
            * PAGE as usize;
    }
    match (newest.filter(|_| !of_draft), draft.checked()) {
        (Some(version), _) => {
            let title = format!("Preview version {}", version.number);
            parts.push(choices(&desk, ("version", &title), version.definition(), &version.materials.items, skip));
        }
        (None, Some(checked)) => {
            let copy = store.find_preview(&desk.study.preview_slug(&checked.files.hash())).await?;
            let copy = match copy {
                Some(copy) => Some(store.newest_version(&copy).await?),
                None => None,
            };
            let items = copy.as_ref().map_or(&checked.items, |copy| &copy.materials.items);
            parts.push(choices(&desk, ("draft", "Preview the draft"), &checked.definition, items, skip));
            if copy.is_none() && checked.definition.design.is_some() {
                parts.push(
                    desk.post("/preview", vec![hidden("of", "draft"), button("Draw the maps, to list them here", "")]),
                );
            }
        }
        (None, None) => {
            let words = text("The draft can be previewed once it has trials and no errors. ");
            parts.push(paragraph("notice", vec![words, link(desk.url("/build"), "See what is missing")]));
        }
    }
    Ok(desk.show("/preview", parts).await)
}

fn verdict(item: &Item, Tried { response, correct, rt_ms, .. }: &Tried) -> Markup {
    let given = response.as_ref().map_or("Time ran out".to_owned(), |response| format!("You answered {response}"));
    let score = match &item.answer {
        None => "Nothing is right or wrong here.".to_owned(),
        Some(_) if *correct => "That counts as right.".to_owned(),
        Some(answer) => format!("That counts as wrong: the answer is {answer}."),
    };
    notice("good", format!("{}: {given} after {rt_ms:.0} ms. {score}", gallery::title(item)))
}

fn choices(desk: &Desk, (of, title): (&str, &str), definition: &Definition, items: &[Item], skip: usize) -> Markup {
    let groups: Vec<(String, String)> =
        definition.groups().iter().enumerate().map(|(index, group)| (index.to_string(), describe(group))).collect();
    let group = (groups.len() > 1).then(|| row(vec![chooser("In the group", "group", groups, "0")]));
    let stages = Stage::ALL.into_iter().filter(|stage| stage.is_in(definition));
    let stages = stages.map(|stage| {
        submit(("stage", stage.as_str()), stage_name(stage), None, if stage == Stage::Consent { "primary" } else { "" })
    });
    let about = hint(
        "See the study as a participant does, from any stage on. Nothing is published, takes a place or reaches an export. “Leave the preview”, at the foot of each page, returns here.",
    );
    let whole = form(desk, "/preview", "", vec![hidden("of", of), group.markup(), row(stages.collect())]);
    let figure = |item: &Item| {
        let name = gallery::title(item);
        let role = if item.purpose == Purpose::Trial { String::new() } else { format!(" ({})", item.purpose) };
        let press = submit(("trial", &item.name), "Try this trial", Some(format!("Try this trial: {}", item.name)), "");
        let caption = view! { <strong>{name + &role}</strong><span>{describe(&item.levels)}</span> }.markup();
        view! { <figure class="card">{gallery::picture(desk, item)}{press}<figcaption>{caption}</figcaption></figure> }
            .markup()
    };
    let trials = || items.iter().filter(|item| is_trial(item));
    let (figures, step): (Vec<Markup>, _) =
        (trials().skip(skip).take(PAGE as usize).map(figure).collect(), PAGE as usize);
    let page = |skip: usize, label: &str| link(desk.url(&format!("/preview?of={of}&skip={skip}")), label);
    let earlier = (skip > 0).then(|| page(skip.saturating_sub(step), "Earlier trials"));
    let later = (skip + step < trials().count()).then(|| page(skip + step, "Later trials"));
    vec![
        card(title, vec![about, whole]),
        (!figures.is_empty()).then(|| view! { <h2>"Or a single trial"</h2> }).markup(),
        form(desk, "/preview", "", vec![hidden("of", of), boxed("gallery trials", figures)]),
        row(earlier.into_iter().chain(later).collect()),
    ]
    .markup()
}

/// The hidden study with a copy of the draft, or of the newest version. It is made when it is first needed.
async fn copy(desk: &Desk, of_draft: bool) -> Result<Study> {
    let (store, study) = (desk.app.store.clone(), desk.study.clone());
    let draft = if of_draft { Some(Draft::load(desk).await?).filter(|draft| draft.published.is_none()) } else { None };
    let unfit =
        |_| Error::Invalid("The draft has errors, so it cannot be previewed. They are listed under Build.".into());
    let checked = draft.map(|draft| draft.survey.outcome.map_err(unfit)).transpose()?;
    let key = match &checked {
        Some(checked) => checked.files.hash(),
        None => store.newest_version(&study).await?.number.to_string(),
    };
    let slug = study.preview_slug(&key);
    if let Some(copy) = store.find_preview(&slug).await? {
        return Ok(copy);
    }
    let make = async move {
        // A second press has waited for the first.
        if store.find_preview(&slug).await?.is_none() {
            let (mut materials, files) = match checked {
                Some(Checked { definition, items, files, .. }) => {
                    let made = Materials::generate(definition, items, |_, _| ());
                    (made.map_err(|unmade| Error::Invalid(unmade.to_string()))?.0, files)
                }
                None => {
                    let version = store.newest_version(&study).await?;
                    let materials = Materials::new(version.definition().clone(), version.materials.items.clone());
                    (materials, store.version_files(version.id).await?)
                }
            };
            materials.definition.slug = slug.clone();
            store.keep_preview(&study, &materials, &files, clock::now()).await?;
        }
        store.find_preview(&slug).await?.ok_or_else(|| Error::Failed("A preview has gone as it was made.".into()))
    };
    let runtime = tokio::runtime::Handle::current();
    in_turn(&desk.app.heavy_work, move || runtime.block_on(make)).await
}

/// Without a `stage` or a `trial`, it only makes the copy.
pub async fn start(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let (app, study) = (&desk.app, &copy(&desk, form.get("of").is_some_and(|of| of == "draft")).await?);
    let version = app.store.newest_version(study).await?;
    let (materials, groups) = (&version.materials, version.definition().groups());
    let (stage, group, sequence) = if let Some(name) = form.get("trial") {
        let number = materials.items.iter().position(|item| item.name == *name && is_trial(item));
        let number = number.ok_or_else(|| Error::NotFound("The study no longer has this trial.".into()))?;
        let group = groups.into_iter().find(|group| materials.items[number].suits(group)).unwrap_or_default();
        (Stage::Trials, group, Sequence { stimuli: vec![number], staircases: Vec::new() })
    } else if form.contains_key("stage") {
        let stage: Stage = parsed(&form, "stage")?;
        let group =
            groups.into_iter().nth(parsed(&form, "group").unwrap_or(0)).filter(|_| stage.is_in(version.definition()));
        let group =
            group.ok_or_else(|| Error::Invalid(format!("This study has no stage `{stage}` or no such group.")))?;
        let mut rng = orbital_app::seed::rng(clock::now() as u64, "preview");
        let sequence = sequence::deal(materials, &Place { group: group.clone(), block_order: None }, 0, &mut rng);
        (stage, group, sequence)
    } else {
        return Ok(desk.go("/preview"));
    };
    let arrival = Arrival {
        study: study.clone(),
        version: version.clone(),
        kind: Kind::Preview,
        link: None,
        recruit: None,
        in_lab: false,
    };
    let code = Secret::random();
    let admitted = app.store.admit(arrival, &code, stage, clock::now()).await?;
    admitted.map_err(|refusal| Error::Failed(format!("A preview was refused: {refusal}.")))?;
    let stage = Course::new(materials, &group, &sequence.stimuli).start(stage).stage;
    app.store.steer(&code, &group, &sequence, stage).await?;
    let cookie = app.site.cookie(RUN_COOKIE, &code.reveal(), &study.route(), None);
    Ok(([cookie], Redirect::to(&app.site.path(&study.route()))).into_response())
}
