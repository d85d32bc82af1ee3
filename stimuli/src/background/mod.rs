//! A map behind the features, in colours that leave the leaders in front.

mod clip;
mod town;

use serde::{Deserialize, Serialize};

use crate::draw::{
    markup::{Point, Short},
    scene::BOUNDARY,
};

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

impl Window {
    /// A participant downloads the map with every stimulus, so it is kept small.
    pub fn of_stimulus(instance_radius: f64, mirrored: bool) -> Self {
        Self { scale: BOUNDARY / instance_radius, mirrored, radius: BOUNDARY, max_bytes: 48_000 }
    }
}

impl Background {
    /// An invented town that fills a disk of `radius`: streets, main roads, parks, a river and a
    /// lake. A seed gives the same town on every machine.
    pub fn generated(seed: u64, radius: f64) -> Self {
        town::invent(seed, radius)
    }

    /// What a stimulus shows of it in a disk of `radius`: clipped, and without the detail that
    /// would be dropped. Drawing that gives about the same picture, and is quick however large this is.
    #[must_use]
    pub fn simplified(&self, radius: f64) -> Self {
        let window = Window::of_stimulus(radius, false);
        let back = |points: Vec<Point>| points.iter().map(|at| (at.x / window.scale, -at.y / window.scale)).collect();
        let [areas, greens, lines, waters, rivers, roads] = self.layers(window).map(|layer| {
            layer.shapes.into_iter().map(|shape| shape.into_iter().map(back).collect()).collect::<Vec<Vec<Line>>>()
        });
        Self { areas, greens, waters, rivers: rivers.concat(), lines: lines.concat(), roads: roads.concat() }
    }

    /// A `<g class="background">` around the origin. It is clipped by geometry, as a clip path
    /// would need an id. A white edge keeps water apart from the labels.
    pub(crate) fn markup(&self, window: Window) -> String {
        let (r, paths) = (Short(window.radius), self.layers(window).map(|layer| layer.markup()).concat());
        format!(
            "<g class=\"background\" fill-rule=\"evenodd\" stroke-linejoin=\"round\"><circle r=\"{r}\" fill=\"#fbfaf7\"/>\
             {paths}<circle r=\"{r}\" fill=\"none\" stroke=\"#ffffff\" stroke-width=\"3\"/></g>"
        )
    }

    /// From the bottom up, with as much detail as the window allows.
    fn layers(&self, window: Window) -> [Layer; 6] {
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
            let thinned = layers.each_ref().map(|layer| layer.thinned(tolerance));
            if thinned.iter().map(Layer::most_bytes).sum::<usize>() <= window.max_bytes {
                return thinned;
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
    fn thinned(&self, tolerance: f64) -> Self {
        let visible = |points: &&Vec<Point>| points.iter().any(|point| point.distance(points[0]) > 3.0 * tolerance);
        let thin = |shape: &Vec<Vec<Point>>| -> Vec<Vec<Point>> {
            shape.iter().filter(visible).map(|points| clip::thinned(points, tolerance)).collect()
        };
        Self { shapes: self.shapes.iter().map(thin).filter(|shape| !shape.is_empty()).collect(), ..*self }
    }

    /// For corners within a thousand pixels of the centre.
    fn most_bytes(&self) -> usize {
        let of_part = |points: &Vec<Point>| 1 + "L-123.4 -123.4".len() * points.len();
        self.shapes.iter().map(|shape| r#"<path d=""/>"#.len() + shape.iter().map(of_part).sum::<usize>()).sum()
    }

    fn markup(&self) -> String {
        let part = |points: &Vec<Point>| {
            let corners: Vec<String> = points.iter().map(Point::to_string).collect();
            format!("M{}{}", corners.join("L"), if self.closed { "Z" } else { "" })
        };
        let path = |shape: &Vec<Vec<Point>>| format!(r#"<path d="{}"/>"#, shape.iter().map(part).collect::<String>());
        let paths: String = self.shapes.iter().map(path).collect();
        if paths.is_empty() { paths } else { format!("<g {}>{paths}</g>", self.paint) }
    }
}
