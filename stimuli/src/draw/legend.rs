//! The legend of a thematic ring, below the figure.

use super::{
    font,
    line::Line,
    markup::{Point, Short},
    script, text,
    theme::Theme,
};

/// In pixels.
pub(super) const HEIGHT: f64 = 84.0;
const WIDTH: f64 = 440.0;

/// A title, a swatch with the range of each class, and what the lengths mean. It starts at `top`.
pub(super) fn markup(theme: &Theme, top: f64, ink: &str) -> String {
    let line = |text: &str, font_px: f64, room: f64, x: f64, y: f64| {
        let font_px = font_px.min(room / font::width(text));
        let line = Line { text, right_to_left: script::is_right_to_left(text), font_px };
        format!(r#"<g font-size="{}">{}</g>"#, Short(font_px), line.straight(Point { x, y: top + y }, 0.0))
    };
    let mut legend = line(&text::excerpt(&theme.title), 13.0, WIDTH, 0.0, 18.0);
    let (step, ranges) = (WIDTH / 5.0, ranges(&theme.classes));
    let font_px = ranges.iter().map(|range| (step - 6.0) / font::width(range)).fold(11.0, f64::min);
    for (class, range) in ranges.iter().enumerate() {
        let left = (class as f64 - ranges.len() as f64 / 2.0) * step;
        let (x, y, width, fill) = (Short(left + 1.0), Short(top + 30.0), Short(step - 2.0), theme.fill(class));
        legend += &format!(r#"<rect x="{x}" y="{y}" width="{width}" height="12" fill="{fill}"/>"#);
        legend += &line(range, font_px, step, left + step / 2.0, 52.0);
    }
    legend += &line(&lengths(theme), 10.0, WIDTH, 0.0, 71.0);
    format!(r#"<g class="legend" fill="{ink}">{legend}</g>"#)
}

fn lengths(theme: &Theme) -> String {
    let (zero, floor) = (theme.zero(), theme.floor());
    let rule = if zero < 0.0 { format!("the value's excess over {}", number(zero, 4)) } else { "the value".into() };
    let limit = if theme.values.iter().any(|value| value - zero < floor) {
        format!("; values below {} get the least length", number(zero + floor, 2))
    } else {
        String::new()
    };
    format!("A label's length is proportional to {rule}{limit}.")
}

/// With as many digits as it takes to keep the classes apart.
fn ranges(classes: &[(f64, f64)]) -> Vec<String> {
    let apart = |&digits: &usize| classes.windows(2).all(|two| number(two[0].1, digits) != number(two[1].0, digits));
    let digits = (4..17).find(apart).unwrap_or(17);
    let range = |&(least, greatest): &(f64, f64)| match (number(least, digits), number(greatest, digits)) {
        (least, greatest) if least == greatest => least,
        (least, greatest) if least.starts_with('-') => format!("{least} to {greatest}"),
        (least, greatest) => format!("{least} – {greatest}"),
    };
    classes.iter().map(range).collect()
}

/// Rounds decimals to so many significant digits, and groups the digits of a long number.
fn number(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    if value != 0.0 && !(1e-4..1e12).contains(&value.abs()) {
        return scientific;
    }
    if value.abs() < 1e4 {
        let whole = if value.abs() < 10_f64.powi(digits as i32) { scientific.parse().ok() } else { None };
        return (whole.unwrap_or(value.round()) + 0.0).to_string();
    }
    let decimals = digits.saturating_sub(format!("{:.0}", value.abs()).len());
    let mut text = format!("{value:.decimals$}");
    let (sign, point) = (usize::from(value < 0.0), text.find('.').unwrap_or(text.len()));
    for at in (sign + 1..point).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}
