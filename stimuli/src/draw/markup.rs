//! Numbers, points and text as they are written in SVG.

use std::{f64::consts::PI, fmt};

/// Prints with at most two decimals.
pub(crate) struct Short(pub f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Whole numbers print several times faster than floats.
        let hundredths = (self.0 * 100.0).round() as i64;
        let (sign, size) = (if hundredths < 0 { "-" } else { "" }, hundredths.unsigned_abs());
        match (size / 100, size % 100) {
            (whole, 0) => write!(f, "{sign}{whole}"),
            (whole, part) if part % 10 == 0 => write!(f, "{sign}{whole}.{}", part / 10),
            (whole, part) => write!(f, "{sign}{whole}.{part:02}"),
        }
    }
}

/// A position in pixels from the picture's centre, with y pointing down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// `angle` runs counter-clockwise on the screen.
    pub fn polar(radius: f64, angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle);
        Self { x: radius * cos, y: -radius * sin }
    }

    pub fn distance(self, other: Self) -> f64 {
        let (dx, dy) = (self.x - other.x, self.y - other.y);
        (dx * dx + dy * dy).sqrt()
    }

    /// The distance from the centre.
    pub fn radius(self) -> f64 {
        self.distance(Self { x: 0.0, y: 0.0 })
    }

    pub fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let along = ((self.x - from.x) * dx + (self.y - from.y) * dy) / (dx * dx + dy * dy).max(1e-12);
        self.distance(from.towards(to, along.clamp(0.0, 1.0)))
    }

    /// The point at a share of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + share * (other.x - self.x), y: self.y + share * (other.y - self.y) }
    }

    /// Rounded to the tenth of a pixel that paths are written with.
    pub fn rounded(self) -> Self {
        Self { x: (self.x * 10.0).round() / 10.0, y: (self.y * 10.0).round() / 10.0 }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { x, y } = self.rounded();
        write!(f, "{} {}", Short(x), Short(y))
    }
}

/// Path commands along a circle around the centre, from angle `from` through `turn` radians.
pub(crate) fn arc(radius: f64, from: f64, turn: f64) -> String {
    // Rounding the ends of an arc near a half turn would move its centre visibly.
    let pieces = (turn.abs() / (0.6 * PI)).ceil();
    let (r, sweep) = (Short(radius), u8::from(turn < 0.0));
    (1..=pieces as u32)
        .map(|k| Point::polar(radius, from + turn * f64::from(k) / pieces))
        .fold(String::new(), |path, end| format!("{path}A{r} {r} 0 0 {sweep} {end}"))
}

/// Makes text safe as an element's content or a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            // XML has no way to write these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}
