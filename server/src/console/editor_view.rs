//! The definition page: the check's findings, the open file, and the published versions.

use super::access::{Desk, csrf_token};
use super::widgets::{button, card, columns, hidden, hint, link, row, table, tabs, text, time};
use crate::publish::summary;
use crate::store::Published;
use leptos::prelude::*;
use orbital_app::definition::{Checked, Files, MAIN_FILE, Problem};
use orbital_app::pages::textarea_content;

pub struct Editor {
    pub files: Files,
    pub open: String,
    /// Of the open file as it is stored.
    pub stamp: String,
    /// How the last action went.
    pub message: Option<Result<String, String>>,
}

fn file_url(desk: &Desk, path: &str) -> String {
    desk.url(&format!("/definition?file={}", form_urlencoded::byte_serialize(path.as_bytes()).collect::<String>()))
}

pub fn view(
    desk: &Desk,
    mut editor: Editor,
    checked: Result<Checked, Vec<Problem>>,
    versions: &[Published],
) -> Vec<AnyView> {
    let message = editor.message.take().map(|message| {
        let class = if message.is_ok() { "notice good" } else { "notice error" };
        view! { <p class=class role="alert">{message.unwrap_or_else(|problem| problem)}</p> }
    });
    let published =
        versions.last().filter(|newest| checked.as_ref().is_ok_and(|checked| checked.files.hash() == newest.hash));
    let standing = published.map_or("It is not published yet.".to_owned(), |newest| {
        format!("It is published as version {}.", newest.number)
    });
    let findings = match &checked {
        Ok(checked) => findings(
            desk,
            "notice",
            format!("The definition is valid: {} {standing}", summary(&checked.definition)),
            &checked.warnings,
        ),
        Err(errors) => findings(desk, "notice error", format!("Errors in the definition: {}", errors.len()), errors),
    };
    let rows = versions
        .iter()
        .rev()
        .map(|version| vec![text(version.number), time(version.published_at), text(&version.hash[..12])]);
    let discard = (published.is_none() && !versions.is_empty())
        .then(|| desk.post("/definition/discard", vec![button("Discard the draft", "danger")]));
    let history = vec![
        table(&["Version", "Published", "Hash"], rows, "None yet."),
        hint("A version never changes. Newcomers get the newest; everyone stays on the one they consented to."),
        discard.into_any(),
    ];
    vec![
        message.into_any(),
        findings,
        source(desk, &editor),
        columns(vec![files(desk), card("Published versions", history)]),
    ]
}

fn findings(desk: &Desk, class: &'static str, headline: String, problems: &[Problem]) -> AnyView {
    let items = problems.iter().map(|problem| {
        let place = link(format!("{}#line-{}", file_url(desk, &problem.file), problem.line), problem.place());
        view! { <li>{place}{format!(": {}. {}", problem.cause, problem.remedy)}</li> }
    });
    let list = (!problems.is_empty()).then(|| view! { <ul>{items.collect_view()}</ul> });
    view! { <div id="findings" class=class><p>{headline}</p>{list}</div> }.into_any()
}

fn source(desk: &Desk, Editor { files, open, stamp, .. }: &Editor) -> AnyView {
    let mut paths: Vec<&String> = files.sources.keys().collect();
    paths.sort_by_key(|path| *path != MAIN_FILE);
    let switch =
        tabs("Files", "switch", paths.into_iter().map(|path| (file_url(desk, path), path.clone(), path == open)));
    let area = match files.text(open) {
        Ok(content) => view! {
            <textarea id="source" name="content" aria-label=open.clone() data-file=open.clone() readonly=desk.may_post("/definition").is_err() spellcheck="false" rows="26" inner_html=textarea_content(&content)></textarea>
        }
        .into_any(),
        Err(_) => hint("This file is not UTF-8 text, so it cannot be edited here. Upload it again to replace it."),
    };
    let action = |name: &'static str, label: &'static str, class: &'static str| {
        view! { <button name="action" value=name class=class>{label}</button> }.into_any()
    };
    let remove = (open != MAIN_FILE).then(|| action("remove", "Remove this file", "quiet"));
    let buttons =
        row(vec![action("save", "Save and check", ""), action("publish", "Publish", "primary"), remove.into_any()]);
    let fixed = vec![hidden("csrf", csrf_token(&desk.token)), hidden("file", open), hidden("stamp", stamp)];
    if desk.may_post("/definition").is_err() {
        return view! { <div class="card">{switch}{area}</div> }.into_any();
    }
    view! { <form class="card" method="post" action=desk.url("/definition")>{switch}{fixed}{area}{buttons}</form> }
        .into_any()
}

fn files(desk: &Desk) -> AnyView {
    let upload = view! {
        <form method="post" enctype="multipart/form-data" class="row" action=desk.url("/definition/upload")>
            {hidden("csrf", csrf_token(&desk.token))}
            <label class="field">"Point sets, texts or a study.toml"<input type="file" name="files" multiple required /></label>
            {button("Upload", "")}
        </form>
    };
    let rule = hint(
        "A file replaces the one of its name. A new point set goes to points/; name it under [[point_sets]] to use it.",
    );
    card(
        "Files",
        vec![
            desk.may_post("/definition/upload").is_ok().then_some((upload.into_any(), rule)).into_any(),
            link(desk.url("/definition.zip"), "Download all files"),
        ],
    )
}
