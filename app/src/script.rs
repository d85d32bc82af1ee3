//! The browser script. What every study needs is served as one file; the rest is loaded where it is used.

use crate::respond;

macro_rules! modules {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../script/", $name, ".js")))),+] };
}

/// Each after those that it imports. They share one scope, so no two may declare the same name.
const CORE: &[(&str, &str)] = modules![
    "dom",
    "frames",
    "network",
    "device",
    "tabs",
    "slider",
    "forms",
    "outbox",
    "onset",
    "conditions",
    "stage",
    "response",
    "trial",
    "blocks",
    "study"
];

/// They import from the core alone.
const OPTIONAL: &[(&str, &str)] = modules!["calibrate", "follow-up", "phases", "pictures"];

/// Without indentation and lines of comment. So no string in the script may span lines.
fn lines(source: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &str| {
        line.starts_with("//") || (line.starts_with("/**") || line.starts_with('*')) && !line.contains("*/ ")
    };
    source.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_comment(line))
}

/// The files as participants get them, by name. `study.js` is the entry point.
pub fn modules() -> impl Iterator<Item = (String, String)> {
    let core: Vec<&str> =
        CORE.iter().flat_map(|(_, source)| lines(source)).filter(|line| !line.starts_with("import ")).collect();
    let further = OPTIONAL.iter().chain(respond::SCRIPTS).map(|(name, source)| {
        let from_core = |line: &str| match line.strip_prefix("import ").and_then(|rest| rest.split_once(" from ")) {
            Some((names, _)) => format!("import {names} from \"./study.js\";"),
            None => line.to_owned(),
        };
        (format!("{name}.js"), lines(source).map(from_core).collect::<Vec<_>>().join("\n"))
    });
    [("study.js".to_owned(), core.join("\n"))].into_iter().chain(further)
}
