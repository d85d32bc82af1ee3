//! A map behind the features, in colours that leave the leaders in front.

mod clip;
mod town;

use serde::{Deserialize, Serialize};

use crate::draw::markup::{Point, Short};

/// A line, or a ring of a polygon.
type Line = Vec<(f64, f64)>;

/// Lines and areas in the coordinates of an instance, with y pointing up. They may reach beyond
/// the disk. An area is its outer ring, followed by its holes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Background {
    /// Areas of land, such as districts or buildings.
    pub areas: Vec<Vec<Line>>,
    /// Parks and woods.
    pub greens: Vec<Vec<Line>>,
    /// Lakes, seas and wide rivers.
    pub waters: Vec<Vec<Line>>,
    /// Rivers that are given as lines.
    pub rivers: Vec<Line>,
    /// Streets, borders and any other lines.
    pub lines: Vec<Line>,
    /// Main roads.
    pub roads: Vec<Line>,
}

/// Where a background lies in a picture, and how much of it is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// Pixels for each unit of the instance.
    pub scale: f64,
    /// Whether it is mirrored in the x-axis.
    pub mirrored: bool,
    /// What lies farther from the centre, in pixels, is cut off.
    pub radius: f64,
    /// Detail is given up until the markup is no longer than this.
    pub max_bytes: usize,
}

impl Background {
    /// An invented town that fills a disk of `radius`: streets, main roads, parks, a river and a
    /// lake. A seed gives the same town on every machine.
    pub fn generated(seed: u64, radius: f64) -> Self {
        town::invent(seed, radius)
    }

    /// A `<g class="background">` around the origin. It is clipped by geometry, as a clip path
    /// would need an id. A white edge keeps water apart from the labels.
    pub(crate) fn markup(&self, window: Window) -> String {
        let flip = if window.mirrored { 1.0 } else { -1.0 };
        let place = |line: &Line| -> Vec<Point> {
            let points = line.iter().map(|&(x, y)| Point { x: x * window.scale, y: flip * y * window.scale });
            points.filter(|point| point.x.is_finite() && point.y.is_finite()).collect()
        };
        let polygon = |rings: &Vec<Line>| rings.iter().map(|ring| clip::ring(place(ring), window.radius)).collect();
        let filled =
            |areas: &[Vec<Line>], paint| Layer { shapes: areas.iter().map(polygon).collect(), paint, closed: true };
        let stroked = |lines: &[Line], paint| {
            let pieces = lines.iter().flat_map(|line| clip::line(&place(line), window.radius));
            Layer { shapes: vec![pieces.collect()], paint, closed: false }
        };
        let layers = [
            filled(&self.areas, r##"fill="#f3f1ec" stroke="#dedad1" stroke-width="0.8""##),
            filled(&self.greens, r##"fill="#e5efdc""##),
            stroked(&self.lines, r##"fill="none" stroke="#dcd9d2" stroke-width="1.2""##),
            filled(&self.waters, r##"fill="#dbeaf2""##),
            stroked(&self.rivers, r##"fill="none" stroke="#cfe2ee" stroke-width="3""##),
            stroked(&self.roads, r##"fill="none" stroke="#e9dfc8" stroke-width="3""##),
        ];
        let mut tolerance = 0.15;
        loop {
            let paths: String = layers.iter().map(|layer| layer.markup(tolerance)).collect();
            if paths.len() <= window.max_bytes {
                let r = Short(window.radius);
                return format!(
                    r##"<g class="background" fill-rule="evenodd" stroke-linejoin="round"><circle r="{r}" fill="#fbfaf7"/>{paths}<circle r="{r}" fill="none" stroke="#ffffff" stroke-width="3"/></g>"##
                );
            }
            tolerance *= 1.5;
        }
    }
}

/// Clipped shapes that are painted alike. Each is a path, so that overlapping areas do not cancel.
struct Layer {
    shapes: Vec<Vec<Vec<Point>>>,
    paint: &'static str,
    closed: bool,
}

impl Layer {
    fn markup(&self, tolerance: f64) -> String {
        let part = |points: &Vec<Point>| {
            let visible = points.iter().any(|point| point.distance(points[0]) > 3.0 * tolerance);
            let corners: Vec<String> = clip::thinned(points, tolerance).iter().map(Point::to_string).collect();
            visible.then(|| format!("M{}{}", corners.join("L"), if self.closed { "Z" } else { "" }))
        };
        let data = self.shapes.iter().map(|shape| shape.iter().filter_map(part).collect::<String>());
        let paths: String = data.filter(|d| !d.is_empty()).map(|d| format!(r#"<path d="{d}"/>"#)).collect();
        if paths.is_empty() { paths } else { format!("<g {}>{paths}</g>", self.paint) }
    }
}
