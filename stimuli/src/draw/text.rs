//! Names as plain text: tidied, shortened, and quoted in messages.

use unicode_segmentation::UnicodeSegmentation;

use super::font;

/// The text on one line, with single spaces between its words.
pub(crate) fn tidy(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The text if it fits into `room` ems; otherwise as much as fits with an ellipsis.
pub(crate) fn shorten(text: &str, room: f64) -> String {
    if font::width(text) <= room {
        return text.to_owned();
    }
    let mut used = font::width("…");
    let fits = |cluster: &&str| {
        used += font::width(cluster);
        used <= room
    };
    let kept: String = text.graphemes(true).take_while(fits).collect();
    format!("{}…", kept.trim_end())
}

/// Tells the user of a name that [`shorten`] has cut.
pub(crate) fn shortened_warning(name: &str, shown: &str) -> String {
    format!("\"{name}\" does not fit its label and is shown as \"{shown}\".")
}

/// The start of a text, on one line, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start = tidy(&text.chars().take(60).collect::<String>());
    if text.chars().nth(60).is_some() { start + "…" } else { start }
}

/// The first few items, and how many more there are.
pub(crate) fn list(items: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = items.iter().take(8).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
