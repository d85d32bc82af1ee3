//! The browser script: ES modules by file name. `study.js` is the entry point.

macro_rules! modules {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../script/", $name)))),+] };
}

pub(crate) const MODULES: &[(&str, &str)] = modules![
    "study.js",
    "blocks.js",
    "device.js",
    "dom.js",
    "forms.js",
    "network.js",
    "onset.js",
    "outbox.js",
    "tabs.js",
    "trial.js"
];

/// Each module as participants get it: without indentation and lines of comment. So no
/// string in the script may span lines.
pub fn modules() -> impl Iterator<Item = (&'static str, String)> {
    let is_comment = |line: &str| {
        line.starts_with("//") || (line.starts_with("/**") || line.starts_with('*')) && !line.contains("*/ ")
    };
    MODULES.iter().map(move |(name, source)| {
        (*name, source.lines().map(str::trim).filter(|line| !is_comment(line)).collect::<Vec<_>>().join("\n"))
    })
}
