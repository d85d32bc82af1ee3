//! The browser script: ES modules by file name. `study.js` is the entry point.

macro_rules! modules {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../script/", $name)))),+] };
}

pub const MODULES: &[(&str, &str)] = modules![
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
