//! What stands around every page for building: the steps, and how the draft is doing.

use super::diff;
use super::draft::Draft;
use super::forms::{PAGES, Spot};
use super::parts::{boxed, bullets, counted, encoded, paragraph};
use crate::console::access::Desk;
use crate::console::widgets::{button, card, hint, link, notice, row, tabs, text};
use crate::error::{Error, Result};
use crate::http::assets;
use crate::http::body::parsed;
use crate::publish::summary;
use axum::http::StatusCode;
use axum::response::Response;
use orbital_app::definition::Problem;
use orbital_app::markup::*;
use orbital_app::questionnaire::Fields;

/// How the last action went.
#[derive(Default)]
pub struct Message {
    pub status: StatusCode,
    pub parts: Vec<Markup>,
}

impl Message {
    pub fn of(outcome: Result<String>) -> Self {
        match outcome {
            Ok(words) => Self { status: StatusCode::OK, parts: vec![notice("good", words)] },
            Err(error) => {
                if error.status().is_server_error() {
                    tracing::error!("{error}");
                }
                Self { status: error.status(), parts: vec![notice("error", error.public_message())] }
            }
        }
    }

    /// Says who has changed what since `form` was opened.
    pub async fn conflict(desk: &Desk, form: &Fields, words: &str) -> Result<Self> {
        let changes = desk.app.store.draft_changes(&desk.study, parsed(form, "seen").unwrap_or(0), 10).await?;
        let mut parts = vec![diff::changes(&changes, true)];
        if changes.is_empty() {
            let newest = desk.app.store.publishers(&desk.study).await?.pop_last();
            parts.extend(newest.map(|(number, actor)| hint(format!("Version {number} was published by {actor}."))));
        }
        let mut message = Self::of(Err(Error::Conflict(words.to_owned())));
        message.parts.push(card("Meanwhile", parts));
        Ok(message)
    }
}

pub fn file_url(desk: &Desk, path: &str) -> String {
    desk.url(&format!("/definition?file={}", encoded(path)))
}

/// A problem's cause and remedy, without what is said only for those who write TOML.
pub fn wording(problem: &Problem) -> String {
    if problem.remedy.starts_with("Add a line like") {
        return "This is needed.".to_owned();
    }
    let mut letters = problem.cause.chars();
    let cause: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    let remedy =
        problem.remedy.replace(", without quotes", "").replace("Fill in [contact]", "Fill in an email address");
    format!("{cause}. {remedy}")
}

/// With a link to the field or row where it can be mended, or else to its line.
fn finding(desk: &Desk, problem: &Problem, in_editor: bool) -> Markup {
    let setting = problem.key.as_deref().and_then(Spot::of_setting).filter(|_| !in_editor);
    let (address, place, words) = match setting {
        Some((spot, field)) => {
            let form = spot.entry.map_or(spot.page.title.to_owned(), |(list, index)| {
                format!("{}, {} {}", spot.page.title, list.noun, index + 1)
            });
            (desk.url(&format!("{}#{}", spot.route(), field.key)), format!("{form}: {}", field.label), wording(problem))
        }
        None if problem.column.is_some() => {
            let route = format!("/build/trials?table={0}&row={1}#row-{1}", encoded(&problem.file), problem.line);
            (desk.url(&route), problem.place(), wording(problem))
        }
        None => {
            let address = format!("{}#line-{}", file_url(desk, &problem.file), problem.line);
            (address, problem.place(), format!("{}. {}", problem.cause, problem.remedy))
        }
    };
    vec![link(address, place), text(format!(": {words}"))].markup()
}

fn findings(desk: &Desk, draft: &Draft, here: &str) -> Markup {
    let (in_editor, in_full) = (here == "/definition", here == "/definition" || here == "/build");
    let list =
        bullets(draft.problems().iter().map(|each| finding(desk, each, in_editor)), if in_full { 200 } else { 3 });
    let (class, parts) = match draft.checked() {
        None if draft.is_blank() && here == "/build/trials" => {
            let steps = "This study has no trials yet. Upload your table and pictures, then check the table’s columns and press “Use this table”.";
            ("notice", vec![paragraph("", vec![text(steps)])])
        }
        None if draft.is_blank() && !in_editor => {
            let next = link(desk.url("/build/trials"), "add your pictures and your table of trials");
            ("notice", vec![paragraph("", vec![text("This study has no trials yet. To begin, "), next, text(".")])])
        }
        None => {
            let headline = format!("The draft has {}.", counted(draft.errors().len(), "error"));
            ("notice error", vec![paragraph("", vec![text(headline)]), list])
        }
        Some(checked) => {
            let standing = match (draft.published, desk.study.version_id) {
                (Some(number), _) => format!("It is published as version {number}."),
                (None, Some(_)) => "Its latest changes are not published yet.".to_owned(),
                (None, None) => "It is not published yet.".to_owned(),
            };
            let mut words = vec![text(format!("The draft has {} {standing} ", summary(&checked.definition)))];
            if !in_full && !checked.warnings.is_empty() {
                words.push(link(desk.url("/build"), counted(checked.warnings.len(), "warning")));
            }
            // The editor's own button also saves.
            let publish =
                (draft.published.is_none() && !in_editor).then(|| desk.post("/publish", vec![button("Publish", "")]));
            let actions = vec![paragraph("grow", words), link(desk.url("/preview"), "Preview it"), publish.markup()];
            ("notice", vec![row(actions), in_full.then_some(list).markup()])
        }
    };
    view! { <div id="findings" class=class>{parts}</div> }.markup()
}

/// `here` is the page's route.
pub async fn show(desk: &Desk, draft: &Draft, here: &str, message: Message, parts: Vec<Markup>) -> Response {
    let forms = PAGES.map(|page| (format!("/build/{}", page.name), page.title));
    let last = [("/definition".to_owned(), "Text editor"), ("/versions".to_owned(), "Versions")];
    let steps = [("/build".to_owned(), "Overview")].into_iter().chain(forms).chain(last);
    let steps = tabs("Steps", "steps", steps.map(|(route, title)| (desk.url(&route), title.to_owned(), route == here)));
    let script = format!("{}/build.js", assets::path(&desk.app.site));
    let content = message.parts.into_iter().chain([findings(desk, draft, here)]).chain(parts).collect();
    let page = vec![
        boxed("build", vec![steps, boxed("step", content)]),
        view! { <script type="module" src=script></script> }.markup(),
    ];
    desk.show_with_status(message.status, "/build", page).await
}
