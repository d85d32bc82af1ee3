//! What a new study can start from: nothing, one of the shipped examples, or a study of one's own.

use super::document::Document;
use crate::console::access::Researcher;
use crate::error::{Error, Result};
use crate::examples::{self, PAPER};
use crate::http::assets;
use crate::intake::Intake;
use crate::store::Study;
use base64::prelude::{BASE64_STANDARD, Engine};
use orbital_app::definition::{Files, MAIN_FILE, with_slug};
use orbital_app::markup::*;
use std::sync::LazyLock;

/// No slug has a colon. An empty choice is the paper's study.
const EXAMPLE: &str = "example:";
pub const BLANK: &str = "example:blank";

struct Starter {
    choice: String,
    title: String,
    about: String,
    picture: Option<String>,
}

/// An example says what it is in its first lines of comment, and shows the last picture of its table.
fn starter(name: &str) -> Starter {
    let files: Files = examples::files(name).into_iter().collect();
    let source = files.text(MAIN_FILE).unwrap_or_default();
    let about = match name {
        PAPER => "The paper’s experiment on straight and curved leaders around round maps, ready to run.".to_owned(),
        _ => source.lines().map_while(|line| line.strip_prefix("# ")).collect::<Vec<_>>().join(" "),
    };
    let svg = files.sources.iter().rfind(|(path, _)| path.ends_with(".svg"));
    Starter {
        choice: format!("{EXAMPLE}{name}"),
        title: Document::of(&files).map(|document| document.text("title")).unwrap_or_default(),
        about,
        picture: svg.map(|(_, svg)| format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(svg))),
    }
}

static SHIPPED: LazyLock<Vec<Starter>> = LazyLock::new(|| {
    let about = "Start with nothing but a consent text. Drop in a spreadsheet of trials and a folder of pictures.";
    let blank = Starter { choice: BLANK.into(), title: "Your own pictures".into(), about: about.into(), picture: None };
    let mut examples: Vec<Starter> = examples::names().map(starter).collect();
    examples.sort_by_key(|example| example.picture.is_none());
    [blank].into_iter().chain(examples).collect()
});

fn radio(choice: &str, chosen: &str, title: String) -> Markup {
    let is_chosen = choice == chosen;
    view! { <span class="choice"><input type="radio" name="template" value=choice.to_owned() checked=is_chosen /><strong>{title}</strong></span> }
        .markup()
}

pub fn gallery(researcher: &Researcher, own: &[Study], chosen: &str) -> Markup {
    let icon = format!("{}/icon.svg", assets::path(&researcher.app.site));
    let card = |parts: Vec<Markup>| view! { <label class="starter">{parts}</label> }.markup();
    let shipped = SHIPPED.iter().map(|starter| {
        let picture = match starter.choice == BLANK {
            true => view! { <span class="picture plus" aria-hidden="true">"+"</span> }.markup(),
            false => {
                view! { <img class="picture" alt="" src=starter.picture.clone().unwrap_or(icon.clone()) /> }.markup()
            }
        };
        let about = view! { <span class="hint">{starter.about.clone()}</span> }.markup();
        card(vec![picture, radio(&starter.choice, chosen, starter.title.clone()), about])
    });
    let shipped: Vec<Markup> = shipped.collect();
    let copies: Vec<Markup> = own
        .iter()
        .map(|study| card(vec![radio(&study.slug, chosen, format!("A copy of {}", study.route()))]))
        .collect();
    view! { <fieldset><legend>"Start from"</legend><div class="starters">{shipped}</div><div class="starters">{copies}</div></fieldset> }
        .markup()
}

/// The files of a new study, with its pictures kept in the store. An empty `title` leaves the starter's.
pub async fn files(researcher: &Researcher, choice: &str, slug: &str, title: &str) -> Result<Files> {
    let store = &researcher.app.store;
    let own = store.studies(Some(researcher.user.id)).await?;
    let mut files = match (own.iter().find(|study| study.slug == choice), choice.strip_prefix(EXAMPLE)) {
        (Some(study), _) => store.draft(study).await?,
        _ if choice == BLANK => examples::blank(),
        (None, Some(name)) if examples::names().any(|known| known == name) => {
            let (mut files, mut intake) = (Files::default(), Intake::new(store));
            for (path, content) in examples::files(name) {
                intake.add(&mut files, &path, content).await?;
            }
            intake.finish().await?;
            files
        }
        (None, Some(_)) => return Err(Error::Invalid("There is no such example.".into())),
        (None, None) => Files::default_study(),
    };
    if let Some(mut document) = Document::of(&files).filter(|_| !title.is_empty()) {
        document.set("title", title)?;
        document.put(&mut files);
    }
    Ok(with_slug(files, slug))
}
