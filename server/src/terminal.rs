//! Results go to stdout; progress, warnings and errors to stderr.

use std::fmt::Display;
use std::io::Write;

/// Prints a result. Unlike `println!`, it survives a closed pipe or a full disk.
pub fn say(text: impl Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Drawn only on a terminal.
pub fn progress_bar(what: &'static str, steps: u64) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{msg} {bar:30} {pos}/{len}");
    indicatif::ProgressBar::new(steps)
        .with_message(what)
        .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()))
}
