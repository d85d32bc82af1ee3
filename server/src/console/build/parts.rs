//! Small pieces that the pages for building share.

use crate::console::access::{Desk, csrf_token};
use crate::console::widgets::{hidden, hint};
use orbital_app::markup::*;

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

pub fn boxed(class: &'static str, parts: Vec<Markup>) -> Markup {
    view! { <div class=class>{parts}</div> }.markup()
}

pub fn paragraph(class: &'static str, parts: Vec<Markup>) -> Markup {
    view! { <p class=class>{parts}</p> }.markup()
}

pub fn heading(words: impl Into<String>) -> Markup {
    view! { <h3>{words.into()}</h3> }.markup()
}

pub fn folded(title: impl Into<String>, open: bool, parts: Vec<Markup>) -> Markup {
    view! { <details class="card" open=open><summary>{title.into()}</summary>{parts}</details> }.markup()
}

/// The first `most`, and how many more there are.
pub fn bullets(items: impl ExactSizeIterator<Item = Markup>, most: usize) -> Markup {
    let more = (items.len() > most).then(|| hint(format!("And {} more.", items.len() - most)));
    let items: Vec<Markup> = items.take(most).map(|item| view! { <li>{item}</li> }.markup()).collect();
    (!items.is_empty()).then(|| view! { <ul>{items}</ul>{more} }).markup()
}

/// For a table that may be wider than the page.
pub fn scrolling(label: &'static str, content: Markup) -> Markup {
    view! { <div class="wide-table" role="group" aria-label=label tabindex="0">{content}</div> }.markup()
}

/// A button that sends `name` with `value`. `full` is its label out of context, and starts with `label`.
pub fn submit((name, value): (&'static str, &str), label: &str, full: Option<String>, class: &'static str) -> Markup {
    view! { <button name=name value=value.to_owned() class=class aria-label=full>{label.to_owned()}</button> }.markup()
}

pub fn options(choices: impl IntoIterator<Item = (String, String)>, chosen: &str) -> Markup {
    let option = |(value, label): (String, String)| {
        let selected = value == chosen;
        view! { <option value=value selected=selected>{label}</option> }.markup()
    };
    choices.into_iter().map(option).collect::<Vec<_>>().markup()
}

pub fn chooser(label: &str, name: &'static str, choices: Vec<(String, String)>, chosen: &str) -> Markup {
    view! { <label class="field">{label.to_owned()}<select name=name>{options(choices, chosen)}</select></label> }
        .markup()
}

/// A form whose parts stand below each other. Whoever may not send it sees them disabled.
pub fn form(desk: &Desk, route: &str, class: &'static str, parts: Vec<Markup>) -> Markup {
    if desk.may_post(route).is_err() {
        return view! { <fieldset class=class disabled>{parts}</fieldset> }.markup();
    }
    let token = hidden("csrf", csrf_token(&desk.token));
    view! { <form method="post" action=desk.url(route) class=class>{token}{parts}</form> }.markup()
}
