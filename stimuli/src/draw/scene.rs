//! A labeling in pixels: where its features, leaders and labels are.

use std::f64::consts::TAU;

use super::{
    font::FONT_FAMILY,
    markup::{Point, Short, arc, escape},
};
use crate::{Instance, Labeling, Route, problem::turn};

/// The gap between two labels, in pixels.
pub(super) const GAP: f64 = 2.0;
/// The space kept free between a text and each end of its label, in pixels.
const PADDING: f64 = 1.5;

/// The boundary's radius in every picture, in pixels.
pub(crate) const BOUNDARY: f64 = 220.0;

/// The part of the ring that a label takes, in radians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub port: f64,
    pub width: f64,
}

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

    /// A ring of this thickness around the boundary.
    pub const fn of(thickness: f64) -> Self {
        Self { inner: BOUNDARY, outer: BOUNDARY + thickness }
    }

    pub fn thickness(self) -> f64 {
        self.outer - self.inner
    }

    /// The opening tag of a picture with `footer` pixels below the ring, and of a group whose
    /// origin is the centre.
    pub fn open_svg(self, footer: f64, color: &str, font_px: f64) -> String {
        let (side, height, half) = (Short(2.0 * self.outer), Short(2.0 * self.outer + footer), Short(self.outer));
        format!(
            "<svg width=\"{side}\" height=\"{height}\" viewBox=\"0 0 {side} {height}\" color=\"{}\" \
             xmlns=\"http://www.w3.org/2000/svg\"><g transform=\"translate({half} {half})\" \
             font-family=\"'{FONT_FAMILY}',Roboto,Arial,sans-serif\" font-size=\"{}\" font-weight=\"400\" \
             text-anchor=\"middle\" text-rendering=\"geometricPrecision\" pointer-events=\"none\">",
            escape(color),
            Short(font_px),
        )
    }

    /// The sheet behind such a picture.
    pub fn sheet(self, footer: f64, fill: &str) -> String {
        let (side, height, half) = (Short(2.0 * self.outer), Short(2.0 * self.outer + footer), Short(self.outer));
        format!(r#"<rect x="-{half}" y="-{half}" width="{side}" height="{height}" fill="{}"/>"#, escape(fill))
    }

    /// The outline of a label that takes this slot, less the gap.
    pub fn sector(self, Slot { port, width }: Slot) -> String {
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
    pub slot: Slot,
    /// The radius of the leader's arc.
    track: f64,
    /// The signed angle of that arc; zero for a straight leader.
    turn: f64,
    /// Where the arc starts, if not at the feature.
    junction: Option<Point>,
}

/// The items of a labeling by feature index; none if there is no labeling.
pub(crate) fn items(instance: &Instance, labeling: &Labeling) -> Vec<Item> {
    let (scale, solution) = (BOUNDARY / instance.radius, &labeling.solution);
    let from_anchor = |angle: f64| (angle - solution.anchor).rem_euclid(TAU);
    let item = |(index, (&port, width)): (usize, (&f64, f64))| {
        let feature = &instance.features[index];
        let (x, y) = (feature.x * scale, feature.y * scale);
        let track = labeling.tracks.get(index).map(|track| track * scale);
        // A track may lie far from a feature that was moved off the centre, so its true angle counts.
        let moved = solution.perturbations.iter().find(|moved| track.is_some() && moved.feature == index);
        let angle = moved.map_or(libm::atan2(y, x), |moved| libm::atan2(moved.y, moved.x));
        Item {
            feature: Point { x, y: -y },
            slot: Slot { port, width },
            track: track.unwrap_or(libm::hypot(x, y)),
            turn: if labeling.route == Route::Sl { 0.0 } else { turn(from_anchor(angle), from_anchor(port)) },
            junction: track.map(|track| Point::polar(track, angle)),
        }
    };
    solution.ports.iter().zip(labeling.widths(instance)).enumerate().map(item).collect()
}

impl Item {
    fn port(&self) -> Point {
        Point::polar(BOUNDARY, self.slot.port)
    }

    /// The path data of the leader, from the feature to the port.
    pub fn leader(&self) -> String {
        let junction = self.junction.map(|junction| format!("L{junction}")).unwrap_or_default();
        let orbit = arc(self.track, self.slot.port - self.turn, self.turn);
        format!("M{}{junction}{orbit}L{}", self.feature, self.port())
    }

    pub fn arc_length(&self) -> f64 {
        self.track * self.turn.abs()
    }

    pub fn leader_length(&self) -> f64 {
        let stem = self.junction.map_or(0.0, |junction| junction.distance(self.feature));
        let straight = self.turn == 0.0 && self.junction.is_none();
        if straight { self.feature.distance(self.port()) } else { stem + self.arc_length() + BOUNDARY - self.track }
    }

    /// The leader as line segments that stay within a quarter pixel of it.
    pub fn polyline(&self) -> Vec<Point> {
        let steps = (self.turn.abs() / 0.09).ceil();
        let along = |k| Point::polar(self.track, self.slot.port - self.turn * (1.0 - f64::from(k) / steps));
        let orbit = (1..=steps as u32).map(along);
        [self.feature].into_iter().chain(self.junction).chain(orbit).chain([self.port()]).collect()
    }
}

/// The group around the leaders' `paths`.
pub(crate) fn leaders(paths: &str, ink: &str, stroke_px: f64) -> String {
    let (ink, width) = (escape(ink), Short(stroke_px));
    format!(r#"<g fill="none" stroke="{ink}" stroke-width="{width}" stroke-linejoin="round">{paths}</g>"#)
}

/// The least distance from a corner of one polyline to the other. Lines that do not cross are
/// nearest at a corner of one of them.
pub(crate) fn reach(corners: &[Point], line: &[Point]) -> f64 {
    (corners.iter())
        .flat_map(|&p| line.windows(2).map(move |ends| p.distance_to_segment(ends[0], ends[1])))
        .fold(f64::INFINITY, f64::min)
}
