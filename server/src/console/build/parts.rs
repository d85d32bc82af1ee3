//! Small pieces that the pages for building share.

use crate::console::access::{Desk, csrf_token};
use crate::console::widgets::{hidden, hint};
use leptos::prelude::*;

pub fn encoded(value: &str) -> String {
    form_urlencoded::byte_serialize(value.as_bytes()).collect()
}

/// Such as `1 row` or `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn megabytes(bytes: usize) -> String {
    format!("{:.1} MB", bytes as f64 / f64::from(1 << 20))
}

pub fn boxed(class: &'static str, parts: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{parts}</div> }.into_any()
}

pub fn paragraph(class: &'static str, parts: Vec<AnyView>) -> AnyView {
    view! { <p class=class>{parts}</p> }.into_any()
}

pub fn heading(words: impl Into<String>) -> AnyView {
    view! { <h3>{words.into()}</h3> }.into_any()
}

pub fn folded(title: impl Into<String>, open: bool, parts: Vec<AnyView>) -> AnyView {
    view! { <details class="card" open=open><summary>{title.into()}</summary>{parts}</details> }.into_any()
}

/// The first `most`, and how many more there are.
pub fn bullets(items: impl ExactSizeIterator<Item = AnyView>, most: usize) -> AnyView {
    let more = (items.len() > most).then(|| hint(format!("And {} more.", items.len() - most)));
    let items: Vec<AnyView> = items.take(most).map(|item| view! { <li>{item}</li> }.into_any()).collect();
    (!items.is_empty()).then(|| view! { <ul>{items}</ul>{more} }).into_any()
}

/// For a table that may be wider than the page.
pub fn scrolling(label: &'static str, content: AnyView) -> AnyView {
    view! { <div class="wide-table" role="group" aria-label=label tabindex="0">{content}</div> }.into_any()
}

/// A button that sends `name` with `value`. `full` is its label out of context, and starts with `label`.
pub fn submit((name, value): (&'static str, &str), label: &str, full: Option<String>, class: &'static str) -> AnyView {
    view! { <button name=name value=value.to_owned() class=class aria-label=full>{label.to_owned()}</button> }
        .into_any()
}

pub fn options(choices: impl IntoIterator<Item = (String, String)>, chosen: &str) -> AnyView {
    let option = |(value, label): (String, String)| {
        let selected = value == chosen;
        view! { <option value=value selected=selected>{label}</option> }.into_any()
    };
    choices.into_iter().map(option).collect::<Vec<_>>().into_any()
}

pub fn chooser(label: &str, name: &'static str, choices: Vec<(String, String)>, chosen: &str) -> AnyView {
    view! { <label class="field">{label.to_owned()}<select name=name>{options(choices, chosen)}</select></label> }
        .into_any()
}

/// A form whose parts stand below each other. Whoever may not send it sees them disabled.
pub fn form(desk: &Desk, route: &str, class: &'static str, parts: Vec<AnyView>) -> AnyView {
    if desk.may_post(route).is_err() {
        return view! { <fieldset class=class disabled>{parts}</fieldset> }.into_any();
    }
    let token = hidden("csrf", csrf_token(&desk.token));
    view! { <form method="post" action=desk.url(route) class=class>{token}{parts}</form> }.into_any()
}
