//! A stimulus as SVG for inlining in a page.
//!
//! Nothing in the markup ties a feature to its label: labels come in ring order, features from top
//! to bottom and leaders from left to right, all judged by the picture as it is shown.

use super::{Appearance, Highlight, Showing, Stimulus, hit_area, sizes::Sizes};
use crate::{
    Task,
    background::Window,
    draw::{
        caption::Caption,
        markup::{Point, Short, escape},
        scene::{self, Item, Ring, Slot},
    },
};

/// A picture and the things in it that can be picked.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// An `<svg>` element without ids or styles. It is 480 by 480 pixels, unless its view needs a wider ring.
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
    Showing::from(stimulus.clone()).draw(task, appearance)
}

impl Showing {
    /// Draws it as [`draw`] does, in its view.
    pub fn draw(&self, task: Option<Task>, appearance: &Appearance) -> Drawing {
        let sizes = Sizes { setting: self.setting(appearance), ..Sizes::of(&self.view, appearance) };
        let ring = sizes.setting.ring;
        let mut svg = ring.open_svg(0.0, &appearance.highlight, sizes.setting.font_px);
        svg += &ring.sheet(0.0, &appearance.background);
        let window = Window::of_stimulus(self.stimulus.instance.radius, self.view.mirrored);
        svg.extend(self.view.background.iter().map(|background| background.markup(window)));

        let drawing = Drawing { svg, candidates: Vec::new() };
        let mut canvas = Canvas { showing: self, task, appearance, sizes, items: &self.items(), drawing };
        let leader = |(_, item): (usize, &Item)| format!(r#"<path class="leader" d="{}"/>"#, item.leader());
        let leaders: String = canvas.sorted_by(|item| item.feature.x).map(leader).collect();
        canvas.drawing.svg += &scene::leaders(&leaders, &appearance.ink, sizes.leader_px);
        canvas.drawing.svg += &format!(r#"<g fill="{}">"#, escape(&appearance.ink));
        let captions = sizes.setting.captions(&self.names()[..canvas.items.len()], &self.slots());
        for (feature, item) in canvas.sorted_by(|item| item.slot.port) {
            canvas.label(feature, item.slot, &captions[feature]);
        }
        for (feature, item) in canvas.sorted_by(|item| item.feature.y) {
            canvas.feature(feature, item);
        }
        canvas.drawing.svg += "</g></g></svg>";
        canvas.drawing
    }
}

struct Canvas<'a> {
    showing: &'a Showing,
    task: Option<Task>,
    appearance: &'a Appearance,
    sizes: Sizes,
    items: &'a [Item],
    drawing: Drawing,
}

impl<'a> Canvas<'a> {
    fn sorted_by(&self, key: fn(&Item) -> f64) -> std::vec::IntoIter<(usize, &'a Item)> {
        let mut items: Vec<_> = self.items.iter().enumerate().collect();
        items.sort_by(|(_, a), (_, b)| key(a).total_cmp(&key(b)));
        items.into_iter()
    }

    fn label(&mut self, feature: usize, slot: Slot, caption: &Caption) {
        let (ring, letters) = (self.sizes.setting.ring, self.sizes.setting.markup(caption, slot));
        let (outline, fill) = (ring.sector(slot), escape(&self.appearance.label_fill));
        let inset = 2.0 * self.sizes.leader_px.clamp(1.0, 1.5);
        let within = Ring { inner: ring.inner + inset, outer: ring.outer - inset };
        let frame = outline.clone() + &within.sector(Slot { width: slot.width - 2.0 * inset / ring.middle(), ..slot });
        if self.task == Some(Task::Feature) {
            let label = format!(
                r#"<g class="label"><path d="{outline}" fill="{fill}" pointer-events="all"/>{}{}<g class="mark">{letters}</g></g>"#,
                self.fringe(slot),
                self.cue(&frame, "mark", "none"),
            );
            self.candidate(feature, Point::polar(ring.middle(), slot.port), &label);
        } else {
            let (class, red, cue) = self.emphasis(feature, &frame);
            self.drawing.svg +=
                &format!(r#"<g class="label{class}"{red}><path d="{outline}" fill="{fill}"/>{cue}{letters}</g>"#);
        }
    }

    /// For a finger, a label's hit area reaches into the disk, but not as far as any feature.
    fn fringe(&self, slot: Slot) -> String {
        let ring = self.sizes.setting.ring;
        let farthest = self.items.iter().map(|item| item.feature.radius()).fold(0.0, f64::max);
        let inner = (ring.outer - self.sizes.label_depth_px).max(farthest + self.sizes.feature_px);
        if inner >= ring.inner {
            return String::new();
        }
        format!(r#"<path d="{}" fill="none" pointer-events="all"/>"#, Ring { inner, ..ring }.sector(slot))
    }

    fn feature(&mut self, feature: usize, item: &Item) {
        let Point { x, y } = item.feature.rounded();
        let radius = self.sizes.feature_px / 2.0;
        let disk = format!(r#"cx="{}" cy="{}" r="{}""#, Short(x), Short(y), Short(radius));
        let circle = |radius: f64| {
            let (r, left, right) = (Short(radius), Point { x: x - radius, y }, Point { x: x + radius, y });
            format!("M{left}A{r} {r} 0 0 0 {right}A{r} {r} 0 0 0 {left}Z")
        };
        let halo = [2.0, 2.8].map(|share| circle((share * radius * 2.0).round() / 2.0)).concat();
        if self.task == Some(Task::Label) {
            let others = self.sorted_by(|other| other.feature.y).map(|(_, other)| other.feature);
            let cell = hit_area::outline(item.feature, others, self.sizes.hit_radius_px);
            let cue = self.cue(&halo, "mark", "none");
            let shapes = format!(
                r#"<path d="{cell}" fill="none" pointer-events="all"/>{cue}<circle class="feature mark" {disk}/>"#
            );
            self.candidate(feature, item.feature, &shapes);
        } else {
            let (class, red, cue) = self.emphasis(feature, &halo);
            self.drawing.svg += &format!(r#"{cue}<circle class="feature{class}"{red} {disk}/>"#);
        }
    }

    /// The band between two outlines, if the highlight has one. It is a filled shape, so that the
    /// rule that colours a `mark` under the pointer also makes it appear.
    fn cue(&self, band: &str, class: &str, fill: &str) -> String {
        match self.showing.view.highlight {
            Highlight::Colour => String::new(),
            Highlight::Outline => format!(r#"<path class="{class}" d="{band}" fill="{fill}" fill-rule="evenodd"/>"#),
        }
    }

    /// The further class, attribute and shape of a thing of the given kind.
    fn emphasis(&self, feature: usize, band: &str) -> (&'static str, String, String) {
        if self.task.is_some() && feature == self.showing.stimulus.target {
            let red = escape(&self.appearance.highlight);
            (" target", format!(r#" fill="{red}""#), self.cue(band, "cue", &red))
        } else {
            Default::default()
        }
    }

    fn candidate(&mut self, feature: usize, inside: Point, shapes: &str) {
        let Drawing { svg, candidates } = &mut self.drawing;
        *svg += &format!(r#"<g class="pick" data-pick="{}">{shapes}</g>"#, candidates.len());
        let (Point { x, y }, half) = (inside.rounded(), self.sizes.setting.ring.outer);
        candidates.push(Candidate { feature, x: x + half, y: y + half });
    }
}
