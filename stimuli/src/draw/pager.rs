//! The page number and its two arrows, in the gap of the ring.

use super::{
    font,
    line::Line,
    markup::{Point, Short},
    options::PageNumber,
    scene::{Ring, Slot},
};

/// The arrows are groups of the classes `previous` and `next`, each with half the gap as its hit area.
pub(super) fn markup(page: PageNumber, ring: Ring, gap: Slot, ink: &str) -> String {
    let text = format!("{} / {}", page.number, page.count);
    let (ems, radius) = (font::width(&text), ring.inner + (ring.thickness() / 2.0).min(14.0));
    let font_px = (radius * gap.width / (ems + 3.6)).min(12.0);
    let centre = Point::polar(radius, gap.port);
    let arrow = |class: &str, side: f64, enabled: bool| {
        let at = |across: f64, down: f64| Point {
            x: centre.x + side * (ems / 2.0 + across) * font_px,
            y: centre.y + down * font_px,
        };
        // At the bottom, angles grow to the right.
        let half =
            Slot { port: gap.port - side * libm::sin(gap.port).signum() * gap.width / 4.0, width: gap.width / 2.0 };
        format!(
            r#"<g class="{class}" opacity="{}"><path d="{}" fill="none" pointer-events="all"/><path d="M{}L{}L{}Z"/></g>"#,
            if enabled { 1.0 } else { 0.25 },
            ring.sector(half),
            at(0.6, -0.45),
            at(1.3, 0.0),
            at(0.6, 0.45),
        )
    };
    format!(
        r#"<g class="pager" fill="{ink}" font-size="{}">{}{}{}</g>"#,
        Short(font_px),
        arrow("previous", -1.0, page.number > 1),
        Line { text: &text, right_to_left: false, font_px }.straight(centre, 0.0),
        arrow("next", 1.0, page.number < page.count),
    )
}
