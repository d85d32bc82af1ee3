//! A labeling in pixels: where its features, leaders and labels are.

use std::f64::consts::TAU;

use super::{
    font::FONT_FAMILY,
    markup::{Point, Short, arc, escape},
};
use crate::{Instance, Leader, Solution, problem::turn};

/// The gap between two labels, in pixels.
const GAP: f64 = 2.0;
/// The space kept free between a text and each end of its label, in pixels.
const PADDING: f64 = 1.5;

/// The ring that the labels fill, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub inner: f64,
    pub outer: f64,
}

impl Ring {
    pub fn middle(self) -> f64 {
        f64::midpoint(self.inner, self.outer)
    }

    /// The opening tag of a picture, and of a group whose origin is the centre.
    pub fn open_svg(self, color: &str, background: &str, font_px: f64) -> String {
        let (side, half) = (Short(2.0 * self.outer), Short(self.outer));
        format!(
            "<svg width=\"{side}\" height=\"{side}\" viewBox=\"0 0 {side} {side}\" color=\"{}\" \
             xmlns=\"http://www.w3.org/2000/svg\"><g transform=\"translate({half} {half})\" \
             font-family=\"'{FONT_FAMILY}',Roboto,Arial,sans-serif\" font-size=\"{}\" font-weight=\"400\" \
             text-anchor=\"middle\" text-rendering=\"geometricPrecision\" pointer-events=\"none\">\
             <rect x=\"-{half}\" y=\"-{half}\" width=\"{side}\" height=\"{side}\" fill=\"{}\"/>",
            escape(color),
            Short(font_px),
            escape(background),
        )
    }

    /// The outline of a label that spans `width` radians around `port`, less the gap.
    pub fn sector(self, port: f64, width: f64) -> String {
        let span = |radius: f64| (width - GAP / radius).max(width / 2.0);
        let (inner, outer) = (span(self.inner), span(self.outer));
        format!(
            "M{}{}L{}{}Z",
            Point::polar(self.inner, port - inner / 2.0),
            arc(self.inner, port - inner / 2.0, inner),
            Point::polar(self.outer, port + outer / 2.0),
            arc(self.outer, port + outer / 2.0, -outer),
        )
    }
}

/// The pixels that a line of text may take at `radius` in a label of `width` radians.
pub(crate) fn text_room(radius: f64, width: f64) -> f64 {
    radius * width - GAP - 2.0 * PADDING
}

/// The pixels along the ring that a label needs for a text of `text_px`.
pub(crate) fn label_length(text_px: f64) -> f64 {
    text_px + GAP + 2.0 * PADDING
}

/// A feature with its leader and label.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub feature: Point,
    pub port: f64,
    pub width: f64,
    /// The radius and signed angle of an OR leader's arc; zero for a straight leader.
    orbit: (f64, f64),
    end: Point,
}

/// The items of a labeling by feature index; none if the solution has no labeling.
pub(crate) fn items(instance: &Instance, leader: Leader, solution: &Solution, ring: Ring) -> Vec<Item> {
    let scale = ring.inner / instance.radius;
    let from_anchor = |angle: f64| (angle - solution.anchor).rem_euclid(TAU);
    (instance.features.iter().zip(instance.widths()).zip(&solution.ports))
        .map(|((feature, width), &port)| {
            let (x, y) = (feature.x * scale, feature.y * scale);
            let orbit = match leader {
                Leader::Sl => (0.0, 0.0),
                Leader::Or => (libm::hypot(x, y), turn(from_anchor(libm::atan2(y, x)), from_anchor(port))),
            };
            Item { feature: Point { x, y: -y }, port, width, orbit, end: Point::polar(ring.inner, port) }
        })
        .collect()
}

impl Item {
    /// The leader as a `<path>` from the feature to the port.
    pub fn leader(&self) -> String {
        let (radius, turn) = self.orbit;
        let orbit = arc(radius, self.port - turn, turn);
        format!(r#"<path class="leader" d="M{}{orbit}L{}"/>"#, self.feature, self.end)
    }

    /// The leader as line segments that stay within a quarter pixel of it.
    pub fn polyline(&self) -> Vec<Point> {
        let (radius, turn) = self.orbit;
        let steps = (turn.abs() / 0.09).ceil();
        let along = |k| Point::polar(radius, self.port - turn * (1.0 - f64::from(k) / steps));
        let orbit = (1..=steps as u32).map(along);
        [self.feature].into_iter().chain(orbit).chain([self.end]).collect()
    }
}

/// The leaders of `items` as one group, in the given order.
pub(crate) fn leaders<'a>(items: impl Iterator<Item = &'a Item>, ink: &str, stroke_px: f64) -> String {
    format!(
        r#"<g fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round">{}</g>"#,
        escape(ink),
        Short(stroke_px),
        items.map(Item::leader).collect::<String>(),
    )
}

/// The least distance from a corner of one polyline to the other. Lines that do not cross are
/// nearest at a corner of one of them.
pub(crate) fn reach(corners: &[Point], line: &[Point]) -> f64 {
    let to_segment = |p: Point, a: Point, b: Point| {
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        let along = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy).max(1e-12);
        p.distance(a.towards(b, along.clamp(0.0, 1.0)))
    };
    (corners.iter())
        .flat_map(|&p| line.windows(2).map(move |ends| to_segment(p, ends[0], ends[1])))
        .fold(f64::INFINITY, f64::min)
}
