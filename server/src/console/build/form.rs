//! A whole form, and the table of a list's entries.

use super::control::{Remark, control};
use super::document::Document;
use super::draft::Draft;
use super::forms::{Field, Input, List, Spot};
use super::frame::wording;
use super::parts::{self, boxed, folded, scrolling, submit};
use super::values::{named_file, stored};
use crate::console::access::Desk;
use crate::console::widgets::{badge, button, card, hidden, hint, link, row, table, text};
use orbital_app::definition::Problem;
use orbital_app::markup::*;
use orbital_app::questionnaire::Fields;

/// What was sent but not saved, by the key of its field.
#[derive(Default)]
pub struct Unsaved {
    pub values: Fields,
    pub errors: Fields,
}

fn remarks(draft: &Draft, document: &Document, spot: Spot, field: &Field) -> Vec<Remark> {
    let file = matches!(field.input, Input::Prose).then(|| named_file(&draft.files, document, &spot.path(field.key)));
    let words = |problem: &Problem| match &problem.key {
        Some(key) => spot.concerns(field, key).then(|| wording(problem)),
        None => (file.as_ref() == Some(&problem.file)).then(|| format!("Line {}: {}", problem.line, wording(problem))),
    };
    draft.problems().iter().filter_map(words).map(|words| (words, draft.checked().is_none())).collect()
}

/// Whether an error lies in this entry of a list.
pub fn has_error(draft: &Draft, spot: Spot) -> bool {
    draft.errors().iter().any(|error| error.key.as_ref().is_some_and(|key| key.starts_with(&spot.path(""))))
}

fn fresh(document: &Document, list: &List) -> Fields {
    let names = document.column(list.key, list.name_key());
    let filled = |pattern: &str| {
        let mut numbered =
            (names.len() + 1..=2 * names.len() + 1).map(|number| pattern.replace('#', &number.to_string()));
        numbered.find(|name| !names.contains(name)).unwrap_or(pattern.to_owned())
    };
    list.fresh.iter().map(|&(key, pattern)| (key.to_owned(), filled(pattern))).collect()
}

pub fn form(desk: &Desk, draft: &Draft, document: &Document, spot: Spot, unsaved: &Unsaved) -> Markup {
    let orbital = document.is_orbital();
    let each = spot
        .fields(orbital)
        .into_iter()
        .map(|field| (field.key.to_owned(), stored(&draft.files, document, spot, field)));
    let was: Fields = each.collect();
    if was.is_empty() {
        return ().markup();
    }
    let new = spot.entry.filter(|_| !document.has(&spot.path("")));
    let mut values = was.clone();
    values.extend(new.into_iter().flat_map(|(list, _)| fresh(document, list)).chain(unsaved.values.clone()));
    // With these, saving changes only what was changed here, and notices what a colleague has changed.
    let mut parts = vec![hidden("was", serde_json::json!(was)), hidden("seen", draft.seen)];
    parts.extend(new.map(|_| hidden("new", true)));
    for group in spot.groups(orbital) {
        let (mut controls, mut open) = (Vec::new(), false);
        for field in group.fields {
            let mut remarks = remarks(draft, document, spot, field);
            remarks.extend(unsaved.errors.get(field.key).map(|words| (words.clone(), true)));
            open |= !remarks.is_empty() || spot.entry.is_some() && document.has(&spot.path(field.key));
            controls.push(control(draft, document, field, &values, remarks));
        }
        let controls = vec![boxed("settings", controls)];
        parts.push(if group.folded { folded(group.title, open, controls) } else { card(group.title, controls) });
    }
    if desk.may_post("/build").is_ok() {
        parts.push(boxed("saving", vec![button("Save", "primary")]));
    }
    parts::form(desk, &spot.route(), if unsaved.values.is_empty() { "guarded" } else { "guarded unsaved" }, parts)
}

/// A form that does something to one entry. It names the entry, in case a colleague has moved it.
fn entry_action(desk: &Desk, document: &Document, (list, index): (&List, usize), button: Markup) -> Markup {
    let name = document.text(&format!("{}.{index}.{}", list.key, list.name_key()));
    desk.post(
        "/definition/entries",
        vec![hidden("list", list.key), hidden("entry", index), hidden("name", name), button],
    )
}

/// Above an entry's form.
pub fn entry_heading(desk: &Desk, document: &Document, spot: Spot, (list, index): (&List, usize)) -> Markup {
    let exists = document.has(&spot.path(""));
    let title = match exists {
        true => format!("The {} “{}”", list.noun, document.text(&spot.path(list.name_key()))),
        false => format!("A new {}", list.noun),
    };
    let remove = submit(("do", "remove"), &format!("Remove this {}", list.noun), None, "danger");
    row(vec![
        view! { <h2 class="grow">{title}</h2> }.markup(),
        link(desk.url(&format!("/build/{}", spot.page.name)), format!("Back to {}", spot.page.title)),
        exists.then(|| entry_action(desk, document, (list, index), remove)).markup(),
    ])
}

pub fn entries(desk: &Desk, draft: &Draft, document: &Document, page: Spot, list: &'static List) -> Markup {
    let names = document.column(list.key, list.name_key());
    let at = |index| Spot { entry: Some((list, index)), ..page };
    let rows = names.iter().enumerate().map(|(index, name)| {
        let name = if name.is_empty() { format!("{} {}", list.noun, index + 1) } else { name.clone() };
        let error = has_error(draft, at(index)).then(|| badge("error", "closed"));
        let mut cells = vec![row(vec![link(desk.url(&at(index).route()), &name), error.markup()])];
        cells.extend(list.columns[1..].iter().map(|&(_, key)| match document.text(&at(index).path(key)).as_str() {
            "true" if key == "between" => text("yes"),
            "" | "false" if key == "between" => text("no"),
            "" if key == "levels" => text("as in the table"),
            other => text(list.label_of(key, other)),
        }));
        let up = submit(("do", "up"), "Move up", Some(format!("Move up {name}")), "quiet");
        cells.push((index > 0).then(|| entry_action(desk, document, (list, index), up)).markup());
        cells
    });
    let header: Vec<&str> = list.columns.iter().map(|(title, _)| *title).chain(["Order"]).collect();
    let add = desk.may_post("/build").is_ok().then(|| {
        view! { <p class="actions"><a class="button" href=desk.url(&at(names.len()).route())>{format!("Add a {}", list.noun)}</a></p> }
    });
    let table = table(&header, rows, "There are none yet.");
    card(
        list.title,
        vec![hint(list.help), if names.is_empty() { table } else { scrolling(list.title, table) }, add.markup()],
    )
}
