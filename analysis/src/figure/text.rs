//! Text measure without a font: generous widths for Helvetica and Arial.

pub fn width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        ' ' | 'i' | 'j' | 'l' | 'I' | 'f' | 't' | '.' | ',' | ':' | ';' | '!' | '\'' | '’' => 0.3,
        'r' | '(' | ')' | '-' | '[' | ']' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 0.96,
        'a'..='z' | '0'..='9' | '=' | '−' => 0.58,
        '\0'..='\u{2ff}' => 0.76,
        _ => 1.05,
    };
    text.chars().map(em).sum::<f64>() * size
}

/// The text on one line and without characters that XML forbids, cut short with "…" to fit `room`.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    let clean: String =
        text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect();
    if width(&clean, size) <= room {
        return clean;
    }
    let mut used = width("…", size);
    let fits = |c: &char| {
        used += width(c.encode_utf8(&mut [0; 4]), size);
        used <= room
    };
    clean.chars().take_while(fits).chain(['…']).collect()
}
