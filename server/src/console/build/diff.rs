//! What differs between two states of a definition, line by line.

use crate::console::widgets::{hint, time};
use crate::store::{Change, Difference};
use orbital_app::definition::Files;
use orbital_app::markup::*;
use similar::{ChangeTag, TextDiff};
use std::collections::BTreeSet;
use std::time::Duration;

/// For each file.
const MOST_LINES: usize = 150;
const LONGEST_LINE: usize = 2_000;

fn shortened(path: &str, mut lines: Vec<String>) -> Option<Difference> {
    if lines.len() > MOST_LINES {
        let rest = lines.split_off(MOST_LINES).len();
        lines.push(format!("@and {rest} more lines"));
    }
    (!lines.is_empty()).then(|| Difference { path: path.to_owned(), lines: lines.join("\n") })
}

fn of_texts(old: &str, new: &str) -> Vec<String> {
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(2) {
        lines.extend(group.first().map(|first| format!("@Line {}", first.new_range().start + 1)));
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let sign = match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            };
            lines.push([sign].into_iter().chain(change.value().trim_end().chars().take(LONGEST_LINE)).collect());
        }
    }
    lines
}

pub fn between(old: &Files, new: &Files) -> Vec<Difference> {
    let mut differences = Vec::new();
    for path in old.sources.keys().chain(new.sources.keys()).collect::<BTreeSet<_>>() {
        let lines = match (old.sources.get(path), new.sources.get(path)) {
            (before, after) if before == after => continue,
            (_, None) => vec!["@Removed".to_owned()],
            (before, _) => match (before.map_or(Ok(String::new()), |_| old.text(path)), new.text(path)) {
                (Ok(before), Ok(after)) if !after.contains('\0') => of_texts(&before, &after),
                _ => vec![if before.is_some() { "@Replaced" } else { "@Added" }.to_owned()],
            },
        };
        differences.extend(shortened(path, lines));
    }
    let paths: BTreeSet<&String> = old.pictures.keys().chain(new.pictures.keys()).collect();
    let pictures = paths.into_iter().filter_map(|path| match (old.pictures.get(path), new.pictures.get(path)) {
        (Some(before), Some(after)) => (before.hash != after.hash).then(|| format!("+{path} (replaced)")),
        (before, _) => Some(format!("{}{path}", if before.is_some() { '-' } else { '+' })),
    });
    differences.extend(shortened("Pictures", pictures.collect()));
    differences
}

fn lines(difference: &Difference) -> Markup {
    let line = |line: &str| {
        let (sign, words) = line.split_at_checked(1).unwrap_or_default();
        let (class, words) = match sign {
            "+" => ("added", format!("+ {words}")),
            "-" => ("removed", format!("− {words}")),
            "@" => ("remark", words.to_owned()),
            _ => ("same", format!("  {words}")),
        };
        view! { <div class=class>{words}</div> }.markup()
    };
    let lines: Vec<Markup> = difference.lines.lines().map(line).collect();
    view! { <div class="diff">{lines}</div> }.markup()
}

pub fn view(differences: &[Difference]) -> Markup {
    if differences.is_empty() {
        return hint("Nothing differs.");
    }
    let each = |difference: &Difference| view! { <h3>{difference.path.clone()}</h3>{lines(difference)} }.markup();
    differences.iter().map(each).collect::<Vec<_>>().markup()
}

/// Who changed what, and when.
pub fn changes(changes: &[Change], open: bool) -> Markup {
    let each = |change: &Change| {
        let who = format!("{} changed {}, ", change.actor, change.difference.path);
        view! { <details open=open><summary>{who}{time(change.at)}</summary>{lines(&change.difference)}</details> }
            .markup()
    };
    changes.iter().map(each).collect::<Vec<_>>().markup()
}
