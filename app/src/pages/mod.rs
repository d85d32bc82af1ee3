//! The participant's pages, as Leptos views that are rendered on the server.

mod consent;
mod endings;
mod getting_ready;
mod inputs;
mod plan;
mod questions;
mod shell;
mod tasks;

pub use consent::{consent, declined};
pub use endings::{code, failure, finished, lab, screened_out, unavailable, withdraw, withdrawn};
pub use getting_ready::{introduction, setup};
pub use plan::plan;
pub use questions::questions;
pub use tasks::tasks;

use crate::definition::Strings;
use crate::device::Device;
use crate::item::{Item, Shown};
use crate::markup::*;
use crate::materials::Materials;
use crate::progress::{Course, Kind, Progress};
use crate::sequence::Place;

/// What every page needs to know.
pub struct Page<'a> {
    pub materials: &'a Materials,
    /// The study's path, such as `/s/orbital`.
    pub home: String,
    /// The path of the embedded files.
    pub assets: String,
    /// The query that the visitor arrived with: empty, or starting with `?`.
    pub query: String,
    pub kind: Kind,
    pub recruitment_id: Option<String>,
    pub run: Option<Run>,
    /// Whether this browser is a lab station.
    pub lab: bool,
}

pub struct Run {
    /// The private code.
    pub code: String,
    /// Names the run in the browser's storage. Not a secret.
    pub key: String,
    pub progress: Progress,
    pub number: i64,
    pub seed: u64,
    pub place: Place,
    pub sequence: Vec<usize>,
    /// Whether it was started at a lab station.
    pub in_lab: bool,
    /// Whether too many wrong tries in practice have ended it.
    pub failed_practice: bool,
    /// Needed only where pictures have a physical size.
    pub device: Option<Device>,
}

impl Run {
    fn course(&self, materials: &Materials) -> Course {
        Course::new(materials, &self.place.group, &self.sequence)
    }
}

impl Page<'_> {
    fn strings(&self) -> &Strings {
        &self.materials.definition.strings
    }

    fn say(&self, key: &str) -> String {
        self.strings().get(key)
    }

    fn url(&self, route: &str) -> String {
        format!("{}/{route}", self.home)
    }

    fn picture_url(&self, hash: &str) -> String {
        self.url(&format!("pictures/{hash}"))
    }

    fn prose(&self, markdown: &str) -> Markup {
        let picture =
            |name: &str| self.materials.definition.texts.pictures.get(name).map(|hash| self.picture_url(hash));
        view! { <div class="prose" inner_html=crate::markdown::to_html(markdown, picture)></div> }.markup()
    }

    /// A form that is one button.
    fn button(&self, route: &str, key: &str, class: &'static str) -> Markup {
        view! { <form method="post" action=self.url(route)><button class=class>{self.say(key)}</button></form> }
            .markup()
    }

    /// The private code, why it matters, and the copy of the consent.
    fn code_card(&self, why: &str) -> Option<Markup> {
        let code = &self.run.as_ref()?.code;
        let card = view! {
            <div class="card">
                <p class="code">{self.strings().fill("your_code", &[("code", code)])}</p>
                <p>{self.say(why)}</p>
                <p><a href=self.url("consent.txt") download>{self.say("save_consent")}</a></p>
            </div>
        };
        Some(card.markup())
    }
}

/// A drawing that is only looked at.
fn figure(item: &Item) -> Option<Markup> {
    let Shown::Drawing { svg, .. } = &item.shown else { return None };
    Some(view! { <div class="picture" role="img" aria-label=item.prompt.clone() translate="no" dir="ltr" inner_html=svg.clone()></div> }.markup())
}

/// A message that takes the focus when its page arrives.
pub fn alert(text: Option<String>) -> Markup {
    text.map(|text| view! { <p class="notice error" role="alert" tabindex="-1">{text}</p> }).markup()
}

/// The content of a `<textarea>`, for `inner_html`: Leptos does not escape that element's children.
pub fn textarea_content(text: &str) -> String {
    // A parser drops one line break after the opening tag.
    format!("\n{}", text.replace('&', "&amp;").replace('<', "&lt;"))
}
