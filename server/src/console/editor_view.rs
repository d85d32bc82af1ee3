//! The text editor's form: the draft's files, and the open one with its line numbers.

use super::access::Desk;
use super::build::draft::Draft;
use super::build::frame::file_url;
use super::build::parts::{boxed, form, submit};
use super::widgets::{button, hidden, hint, row, tabs};
use orbital_app::definition::MAIN_FILE;
use orbital_app::markup::*;
use orbital_app::pages::textarea_content;

/// `stamp` is of the open file as it is stored.
pub fn view(desk: &Desk, draft: &Draft, open: &str, stamp: &str, is_unsaved: bool) -> Markup {
    let (mut paths, may_edit): (Vec<&String>, _) =
        (draft.files.sources.keys().collect(), desk.may_post("/definition").is_ok());
    paths.sort_by_key(|path| *path != MAIN_FILE);
    let switch =
        tabs("Files", "switch", paths.into_iter().map(|path| (file_url(desk, path), path.clone(), path == open)));
    // The script numbers the lines, and marks these.
    let faulty: Vec<String> =
        draft.errors().iter().filter(|error| error.file == open).map(|error| error.line.to_string()).collect();
    let area = match draft.files.text(open) {
        Ok(content) => view! {
            <div class="editor">
                <div id="lines" aria-hidden="true" data-faulty=faulty.join(" ") hidden></div>
                <textarea id="source" name="content" aria-label=open.to_owned() data-file=open.to_owned() readonly=!may_edit spellcheck="false" wrap="off" rows="26" inner_html=textarea_content(&content)></textarea>
            </div>
        }
        .markup(),
        Err(_) => hint("This file is not UTF-8 text, so it cannot be edited here. Upload it again to replace it."),
    };
    if !may_edit {
        return boxed("card", vec![switch, area]);
    }
    let action = |name: &str, label: &str, class| submit(("action", name), label, None, class);
    let remove = (open != MAIN_FILE).then(|| action("remove", "Remove this file", "quiet"));
    let buttons =
        row(vec![action("save", "Save and check", "primary"), action("publish", "Publish", ""), remove.markup()]);
    let parts = vec![switch, hidden("file", open), hidden("stamp", stamp), hidden("seen", draft.seen), area, buttons];
    let discard = (draft.published.is_none() && desk.study.version_id.is_some())
        .then(|| desk.post("/definition/discard", vec![button("Discard the draft", "danger")]));
    vec![
        form(desk, "/definition", if is_unsaved { "card guarded unsaved" } else { "card guarded" }, parts),
        discard.markup(),
    ]
    .markup()
}
