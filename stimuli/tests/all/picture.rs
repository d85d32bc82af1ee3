//! Reads geometry back from SVG, without any code of the crate.

use crate::between;

pub type Xy = (f64, f64);

pub fn distance(a: Xy, b: Xy) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

pub fn radius(at: Xy) -> f64 {
    at.0.hypot(at.1)
}

/// The first number in the first attribute of this name.
pub fn number(markup: &str, attribute: &str) -> Option<f64> {
    let value = *between(markup, &format!(" {attribute}=\""), "\"").first()?;
    value.trim_start_matches("rotate(").trim_end_matches(')').parse().ok()
}

/// A path of lines and of arcs around the centre.
#[derive(Clone, Debug)]
pub struct Path {
    /// At most half a pixel apart.
    pub points: Vec<Xy>,
    pub corners: Vec<Xy>,
    pub length: f64,
    pub arc: f64,
}

impl Path {
    pub fn new(data: &str) -> Self {
        let mut path = Self { points: Vec::new(), corners: Vec::new(), length: 0.0, arc: 0.0 };
        for command in data.split(['M', 'L', 'A', 'Z']).filter(|command| !command.is_empty()) {
            let numbers: Vec<f64> = command.split(' ').map(|number| number.parse().unwrap()).collect();
            let to = (numbers[numbers.len() - 2], numbers[numbers.len() - 1]);
            let from = path.corners.last().copied().unwrap_or(to);
            let (chord, curved) = (distance(from, to), numbers.len() == 7);
            let turn = if curved { 2.0 * (chord / 2.0 / numbers[0]).min(1.0).asin() } else { 0.0 };
            let length = if curved { turn * numbers[0] } else { chord };
            let steps = (2.0 * length).ceil().max(1.0);
            path.points.extend((1..=steps as u32).map(|k| f64::from(k) / steps).map(|share| {
                if !curved {
                    return (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
                }
                let angle = from.1.atan2(from.0) + share * turn * (2.0 * numbers[4] - 1.0);
                (numbers[0] * angle.cos(), numbers[0] * angle.sin())
            }));
            path.corners.push(to);
            path.length += length;
            path.arc += if curved { length } else { 0.0 };
        }
        path
    }

    /// For a closed path.
    pub fn contains(&self, at: Xy) -> bool {
        let edges = self.points.iter().zip(self.points.iter().cycle().skip(1));
        let passes =
            |(a, b): &(&Xy, &Xy)| (a.1 > at.1) != (b.1 > at.1) && at.0 < a.0 + (at.1 - a.1) / (b.1 - a.1) * (b.0 - a.0);
        edges.filter(passes).count() % 2 == 1
    }
}

/// The paths of some markup.
pub fn paths(markup: &str) -> Vec<Path> {
    between(markup, " d=\"", "\"").into_iter().map(Path::new).collect()
}

pub fn leaders(svg: &str) -> Vec<Path> {
    between(svg, "class=\"leader\" d=\"", "\"").into_iter().map(Path::new).collect()
}

/// The leader of what is marked as the target.
pub fn target_leader(svg: &str) -> Path {
    let is_it = |leader: &Path| match between(svg, "class=\"feature target\"", "/>").first() {
        Some(disk) => distance(leader.corners[0], (number(disk, "cx").unwrap(), number(disk, "cy").unwrap())) < 0.01,
        None => {
            let port = leader.corners[leader.corners.len() - 1];
            paths(between(svg, "class=\"label target\"", "</g>")[0])[0].contains((1.04 * port.0, 1.04 * port.1))
        }
    };
    leaders(svg).into_iter().find(is_it).unwrap()
}

/// The markup of each label.
pub fn labels(svg: &str) -> Vec<&str> {
    between(svg, "<g class=\"label", "</g>")
}

/// The attributes and the content of each `<text>`.
pub fn texts(markup: &str) -> Vec<(&str, &str)> {
    between(markup, "<text", "</text>").into_iter().map(|element| element.split_once('>').unwrap()).collect()
}

/// The width of Latin, Greek or Cyrillic text in ems, from the font's own table.
pub fn ems(text: &str) -> f64 {
    let table = include_str!("../../font/advances.txt");
    let units = |letter: char| {
        between(table, &format!("\n{:x} ", u32::from(letter)), "\n")
            .first()
            .map_or(507.0, |units| units.parse().unwrap())
    };
    text.replace("&#39;", "'").chars().map(units).sum::<f64>() / 2048.0
}

/// Whether each straight line of text in a label lies within the label's outline.
pub fn holds_its_lines(label: &str, font_px: f64) -> bool {
    let (outline, font_px) = (&paths(label)[0], number(label, "font-size").unwrap_or(font_px));
    texts(label).into_iter().all(|(attributes, text)| {
        let (x, y) = (number(attributes, "x").unwrap(), number(attributes, "y").unwrap());
        let (sin, cos) = number(attributes, "transform").unwrap_or(0.0).to_radians().sin_cos();
        let half = ems(text) * font_px / 2.0;
        // From the capitals' top to the baseline.
        let corners = [-half, 0.0, half].into_iter().flat_map(|dx| [(x + dx, y), (x + dx, y - 0.71 * font_px)]);
        corners.into_iter().all(|(x, y)| outline.contains((x * cos - y * sin, x * sin + y * cos)))
    })
}
