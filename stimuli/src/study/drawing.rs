//! A stimulus as SVG for inlining in a page.
//!
//! Nothing in the markup ties a feature to its label: labels come in ring order, features from top
//! to bottom and leaders from left to right, all judged by the picture as it is shown.

use super::{Appearance, RING, Stimulus, hit_area};
use crate::{
    Task,
    draw::{
        markup::{Point, Short, escape},
        scene::{self, Item},
        text,
    },
};

/// A picture and the things in it that can be picked.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// An `<svg>` element of 480 by 480 pixels without ids or styles.
    pub svg: String,
    /// Entry `k` describes the group `<g class="pick" data-pick="k">`.
    pub candidates: Vec<Candidate>,
}

/// A possible answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    /// The index of the feature that picking this stands for.
    pub feature: usize,
    /// The x of a point in the hit area, in the SVG's coordinates.
    pub x: f64,
    /// The y of that point.
    pub y: f64,
}

/// Draws a stimulus for a task, or without one as a plain picture.
///
/// What is given has the class `target`. In a candidate's group, what should light up under the
/// pointer has the class `mark`; the SVG's `color` is the highlight.
pub fn draw(stimulus: &Stimulus, task: Option<Task>, appearance: &Appearance) -> Drawing {
    let mut canvas = Canvas {
        stimulus,
        task,
        appearance,
        items: &stimulus.items(),
        drawing: Drawing {
            svg: RING.open_svg(&appearance.highlight, &appearance.background, appearance.font_px()),
            candidates: Vec::new(),
        },
    };
    let leaders = canvas.sorted_by(|item| item.feature.x).map(|(_, item)| item);
    canvas.drawing.svg += &scene::leaders(leaders, &appearance.ink, appearance.leader_px);
    canvas.drawing.svg += &format!(r#"<g fill="{}">"#, escape(&appearance.ink));
    for (feature, item) in canvas.sorted_by(|item| item.port) {
        canvas.label(feature, item);
    }
    for (feature, item) in canvas.sorted_by(|item| item.feature.y) {
        canvas.feature(feature, item);
    }
    canvas.drawing.svg += "</g></g></svg>";
    canvas.drawing
}

struct Canvas<'a> {
    stimulus: &'a Stimulus,
    task: Option<Task>,
    appearance: &'a Appearance,
    items: &'a [Item],
    drawing: Drawing,
}

impl<'a> Canvas<'a> {
    fn sorted_by(&self, key: fn(&Item) -> f64) -> std::vec::IntoIter<(usize, &'a Item)> {
        let mut items: Vec<_> = self.items.iter().enumerate().collect();
        items.sort_by(|(_, a), (_, b)| key(a).total_cmp(&key(b)));
        items.into_iter()
    }

    fn label(&mut self, feature: usize, item: &Item) {
        let appearance = self.appearance;
        let name = text::tidy(&self.stimulus.instance.features[feature].name);
        let name = text::shorten(&name, appearance.room(item.width));
        let letters = text::along_ring(&name, appearance.font_px(), RING.middle(), item.port);
        let (outline, fill) = (RING.sector(item.port, item.width), escape(&appearance.label_fill));
        if self.task == Some(Task::Feature) {
            let label = format!(
                r#"<g class="label"><path d="{outline}" fill="{fill}" pointer-events="all"/><g class="mark">{letters}</g></g>"#
            );
            self.candidate(feature, Point::polar(RING.middle(), item.port), &label);
        } else {
            let (class, red) = self.emphasis(feature);
            self.drawing.svg +=
                &format!(r#"<g class="label{class}"{red}><path d="{outline}" fill="{fill}"/>{letters}</g>"#);
        }
    }

    fn feature(&mut self, feature: usize, item: &Item) {
        let Point { x, y } = item.feature.rounded();
        let radius = self.appearance.feature_px / 2.0;
        let disk = format!(r#"cx="{}" cy="{}" r="{}""#, Short(x), Short(y), Short(radius));
        if self.task == Some(Task::Label) {
            let others = self.sorted_by(|other| other.feature.y).map(|(_, other)| other.feature);
            let cell = hit_area::outline(item.feature, others, self.appearance.hit_radius_px);
            let shapes =
                format!(r#"<path d="{cell}" fill="none" pointer-events="all"/><circle class="feature mark" {disk}/>"#);
            self.candidate(feature, item.feature, &shapes);
        } else {
            let (class, red) = self.emphasis(feature);
            self.drawing.svg += &format!(r#"<circle class="feature{class}"{red} {disk}/>"#);
        }
    }

    /// The further class and attribute of a thing of the given kind.
    fn emphasis(&self, feature: usize) -> (&'static str, String) {
        if self.task.is_some() && feature == self.stimulus.target {
            (" target", format!(r#" fill="{}""#, escape(&self.appearance.highlight)))
        } else {
            ("", String::new())
        }
    }

    fn candidate(&mut self, feature: usize, inside: Point, shapes: &str) {
        let Drawing { svg, candidates } = &mut self.drawing;
        *svg += &format!(r#"<g class="pick" data-pick="{}">{shapes}</g>"#, candidates.len());
        let Point { x, y } = inside.rounded();
        candidates.push(Candidate { feature, x: x + RING.outer, y: y + RING.outer });
    }
}
