//! The pieces that console pages are made of.

use super::access::{Desk, Researcher, csrf_token};
use crate::clock;
use leptos::prelude::*;
use orbital_app::progress::Kind;
use std::fmt::Display;

/// Rows on one page of a long list.
pub const PAGE: u32 = 100;

pub fn text(value: impl Display) -> AnyView {
    value.to_string().into_any()
}

pub fn link(href: String, label: impl Display) -> AnyView {
    view! { <a href=href>{label.to_string()}</a> }.into_any()
}

pub fn badge(label: impl Display, tone: &str) -> AnyView {
    view! { <span class=format!("badge {tone}")>{label.to_string()}</span> }.into_any()
}

pub fn hint(words: impl Display) -> AnyView {
    view! { <p class="hint">{words.to_string()}</p> }.into_any()
}

/// How an action went: `tone` is `good`, `warning` or `error`.
pub fn notice(tone: &str, words: impl Display) -> AnyView {
    view! { <p class=format!("notice {tone}") role="alert">{words.to_string()}</p> }.into_any()
}

/// In UTC, until the script puts it into the reader's own zone.
pub fn time(ms: i64) -> AnyView {
    view! { <time datetime=clock::iso(ms)>{clock::readable(ms)}</time> }.into_any()
}

/// Something to paste elsewhere. The script shows the button.
pub fn copyable(what: &str, value: String) -> AnyView {
    view! { <div class="copyable"><p class="address">{value}</p><button type="button" aria-label=format!("Copy {what}") hidden>"Copy"</button><span role="status"></span></div> }.into_any()
}

pub fn card(title: &str, parts: Vec<AnyView>) -> AnyView {
    view! { <section class="card"><h2>{title.to_owned()}</h2>{parts}</section> }.into_any()
}

pub fn columns(parts: Vec<AnyView>) -> AnyView {
    view! { <div class="columns">{parts}</div> }.into_any()
}

pub fn row(parts: Vec<AnyView>) -> AnyView {
    view! { <div class="row">{parts}</div> }.into_any()
}

/// `empty` stands in for a table without rows.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<AnyView>>, empty: &str) -> AnyView {
    let cell = |content: AnyView| view! { <td>{content}</td> };
    let rows: Vec<_> = rows
        .into_iter()
        .map(|cells| view! { <tr>{cells.into_iter().map(cell).collect_view()}</tr> }.into_any())
        .collect();
    if rows.is_empty() {
        return hint(empty);
    }
    let header = header.iter().map(|title| view! { <th scope="col">{title.to_string()}</th> }).collect_view();
    view! { <table><thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table> }.into_any()
}

pub fn facts(pairs: Vec<(&str, String)>) -> AnyView {
    facts_with(Vec::new(), pairs)
}

/// The `first` facts are more than text.
pub fn facts_with(first: Vec<(&str, AnyView)>, pairs: Vec<(&str, String)>) -> AnyView {
    let pairs = first.into_iter().chain(pairs.into_iter().map(|(name, value)| (name, text(value))));
    view! { <dl>{pairs.map(|(name, value)| view! { <dt>{name.to_owned()}</dt><dd>{value}</dd> }).collect_view()}</dl> }
        .into_any()
}

pub fn hidden(name: &str, value: impl Display) -> AnyView {
    view! { <input type="hidden" name=name.to_owned() value=value.to_string() /> }.into_any()
}

pub fn button(label: impl Display, class: &'static str) -> AnyView {
    view! { <button class=class>{label.to_string()}</button> }.into_any()
}

/// A labelled, required input. `kind` is its type, or for a password its `autocomplete` value.
pub fn field(label: &str, name: &'static str, kind: &'static str, value: &str) -> AnyView {
    let (kind, autocomplete) = match kind {
        "current-password" | "new-password" => ("password", kind),
        "username" => ("text", kind),
        _ => (kind, "off"),
    };
    view! { <label class="field">{label.to_owned()}<input name=name type=kind autocomplete=autocomplete value=value.to_owned() required /></label> }.into_any()
}

/// The first option is selected.
pub fn select(label: &str, name: &'static str, options: impl IntoIterator<Item = (String, String)>) -> AnyView {
    let options =
        options.into_iter().map(|(value, label)| view! { <option value=value>{label}</option> }).collect_view();
    view! { <label class="field">{label.to_owned()}<select name=name>{options}</select></label> }.into_any()
}

/// Links of which one is the current page.
pub fn tabs(
    label: &'static str,
    class: &'static str,
    links: impl IntoIterator<Item = (String, String, bool)>,
) -> AnyView {
    let links = links
        .into_iter()
        .map(|(href, name, current)| view! { <a href=href aria-current=current.then_some("page")>{name}</a> });
    view! { <nav class=class aria-label=label>{links.collect_view()}</nav> }.into_any()
}

pub fn duration(ms: f64) -> String {
    let seconds = (ms / 1000.0).round() as i64;
    format!("{} min {} s", seconds / 60, seconds % 60)
}

impl Researcher {
    pub fn form(&self, action: String, parts: Vec<AnyView>) -> AnyView {
        view! { <form method="post" action=action class="row">{hidden("csrf", csrf_token(&self.token))}{parts}</form> }
            .into_any()
    }
}

impl Desk {
    /// A form, or nothing for someone who may not send it.
    pub fn post(&self, route: &str, parts: Vec<AnyView>) -> AnyView {
        self.may_post(route).is_ok().then(|| self.form(self.url(route), parts)).into_any()
    }

    /// Switches a page between the pools, and says so when the data is not live.
    pub fn pool_switch(&self, route: &str, current: Kind) -> AnyView {
        let tab =
            |(kind, name): (Kind, &str)| (self.url(&format!("{route}?kind={kind}")), name.to_owned(), kind == current);
        let switch = tabs(
            "Kind of run",
            "switch",
            [(Kind::Live, "Live"), (Kind::Pilot, "Pilot"), (Kind::Simulated, "Simulated")].map(tab),
        );
        row(vec![switch, (current != Kind::Live).then(|| badge(format!("Showing {current} data"), "pilot")).into_any()])
    }

    /// Links to the neighbouring pages of a list. `route` ends in `?` or `&`.
    pub fn pager(&self, route: &str, shown: usize) -> AnyView {
        let page = |skip: u32, label| link(self.url(&format!("{route}skip={skip}")), label);
        let previous = (self.skipped() > 0).then(|| page(self.skipped().saturating_sub(PAGE), "Previous page"));
        let next = (shown == PAGE as usize).then(|| page(self.skipped().saturating_add(PAGE), "Next page"));
        row(previous.into_iter().chain(next).collect())
    }
}
