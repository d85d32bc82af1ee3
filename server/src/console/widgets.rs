//! The pieces that console pages are made of.

use super::access::{Desk, Researcher, csrf_token};
use crate::clock;
use orbital_app::markup::*;
use orbital_app::progress::Kind;
use std::fmt::Display;

/// Rows on one page of a long list.
pub const PAGE: u32 = 100;

pub fn text(value: impl Display) -> Markup {
    value.to_string().markup()
}

pub fn link(href: String, label: impl Display) -> Markup {
    view! { <a href=href>{label.to_string()}</a> }.markup()
}

pub fn badge(label: impl Display, tone: &str) -> Markup {
    view! { <span class=format!("badge {tone}")>{label.to_string()}</span> }.markup()
}

pub fn hint(words: impl Display) -> Markup {
    view! { <p class="hint">{words.to_string()}</p> }.markup()
}

/// How an action went: `tone` is `good`, `warning` or `error`.
pub fn notice(tone: &str, words: impl Display) -> Markup {
    view! { <p class=format!("notice {tone}") role="alert">{words.to_string()}</p> }.markup()
}

/// In UTC, until the script puts it into the reader's own zone.
pub fn time(ms: i64) -> Markup {
    view! { <time datetime=clock::iso(ms)>{clock::readable(ms)}</time> }.markup()
}

/// Something to paste elsewhere. The script shows the button.
pub fn copyable(what: &str, value: String) -> Markup {
    view! { <div class="copyable"><p class="address">{value}</p><button type="button" aria-label=format!("Copy {what}") hidden>"Copy"</button><span role="status"></span></div> }.markup()
}

pub fn card(title: &str, parts: Vec<Markup>) -> Markup {
    view! { <section class="card"><h2>{title.to_owned()}</h2>{parts}</section> }.markup()
}

pub fn columns(parts: Vec<Markup>) -> Markup {
    view! { <div class="columns">{parts}</div> }.markup()
}

pub fn row(parts: Vec<Markup>) -> Markup {
    view! { <div class="row">{parts}</div> }.markup()
}

/// `empty` stands in for a table without rows.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<Markup>>, empty: &str) -> Markup {
    let cell = |content: Markup| view! { <td>{content}</td> };
    let rows: Vec<_> = rows
        .into_iter()
        .map(|cells| view! { <tr>{cells.into_iter().map(cell).collect_view()}</tr> }.markup())
        .collect();
    if rows.is_empty() {
        return hint(empty);
    }
    let header = header.iter().map(|title| view! { <th scope="col">{title.to_string()}</th> }).collect_view();
    view! { <table><thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table> }.markup()
}

pub fn facts(pairs: Vec<(&str, String)>) -> Markup {
    facts_with(Vec::new(), pairs)
}

/// The `first` facts are more than text.
pub fn facts_with(first: Vec<(&str, Markup)>, pairs: Vec<(&str, String)>) -> Markup {
    let pairs = first.into_iter().chain(pairs.into_iter().map(|(name, value)| (name, text(value))));
    view! { <dl>{pairs.map(|(name, value)| view! { <dt>{name.to_owned()}</dt><dd>{value}</dd> }).collect_view()}</dl> }
        .markup()
}

pub fn hidden(name: &str, value: impl Display) -> Markup {
    view! { <input type="hidden" name=name.to_owned() value=value.to_string() /> }.markup()
}

pub fn button(label: impl Display, class: &'static str) -> Markup {
    view! { <button class=class>{label.to_string()}</button> }.markup()
}

/// A labelled, required input. `kind` is its type, or for a password its `autocomplete` value.
pub fn field(label: &str, name: &'static str, kind: &'static str, value: &str) -> Markup {
    let (kind, autocomplete) = match kind {
        "current-password" | "new-password" => ("password", kind),
        "username" => ("text", kind),
        _ => (kind, "off"),
    };
    view! { <label class="field">{label.to_owned()}<input name=name type=kind autocomplete=autocomplete value=value.to_owned() required /></label> }.markup()
}

/// The first option is selected.
pub fn select(label: &str, name: &'static str, options: impl IntoIterator<Item = (String, String)>) -> Markup {
    let options =
        options.into_iter().map(|(value, label)| view! { <option value=value>{label}</option> }).collect_view();
    view! { <label class="field">{label.to_owned()}<select name=name>{options}</select></label> }.markup()
}

/// Links of which one is the current page.
pub fn tabs(
    label: &'static str,
    class: &'static str,
    links: impl IntoIterator<Item = (String, String, bool)>,
) -> Markup {
    let links = links
        .into_iter()
        .map(|(href, name, current)| view! { <a href=href aria-current=current.then_some("page")>{name}</a> });
    view! { <nav class=class aria-label=label>{links.collect_view()}</nav> }.markup()
}

pub fn duration(ms: f64) -> String {
    let seconds = (ms / 1000.0).round() as i64;
    format!("{} min {} s", seconds / 60, seconds % 60)
}

impl Researcher {
    pub fn form(&self, action: String, parts: Vec<Markup>) -> Markup {
        view! { <form method="post" action=action class="row">{hidden("csrf", csrf_token(&self.token))}{parts}</form> }
            .markup()
    }
}

impl Desk {
    /// A form, or nothing for someone who may not send it.
    pub fn post(&self, route: &str, parts: Vec<Markup>) -> Markup {
        self.may_post(route).is_ok().then(|| self.form(self.url(route), parts)).markup()
    }

    /// Switches a page between the pools, and says so when the data is not live.
    pub fn pool_switch(&self, route: &str, current: Kind) -> Markup {
        let tab =
            |(kind, name): (Kind, &str)| (self.url(&format!("{route}?kind={kind}")), name.to_owned(), kind == current);
        let switch = tabs(
            "Kind of run",
            "switch",
            [(Kind::Live, "Live"), (Kind::Pilot, "Pilot"), (Kind::Simulated, "Simulated")].map(tab),
        );
        row(vec![switch, (current != Kind::Live).then(|| badge(format!("Showing {current} data"), "pilot")).markup()])
    }

    /// Links to the neighbouring pages of a list. `route` ends in `?` or `&`.
    pub fn pager(&self, route: &str, shown: usize) -> Markup {
        let page = |skip: u32, label| link(self.url(&format!("{route}skip={skip}")), label);
        let previous = (self.skipped() > 0).then(|| page(self.skipped().saturating_sub(PAGE), "Previous page"));
        let next = (shown == PAGE as usize).then(|| page(self.skipped().saturating_add(PAGE), "Next page"));
        row(previous.into_iter().chain(next).collect())
    }
}
