//! A labeling as an SVG file for print.

use std::f64::consts::TAU;

use super::{
    caption,
    font::standalone,
    legend,
    lettering::Lettering,
    markup::{Point, Short, arc, escape},
    options::FigureOptions,
    pager,
    scene::{self, BOUNDARY, Item, Ring, Slot},
    text,
    wrap::Name,
};
use crate::{Error, Instance, Labeling, Leader, Solution, background::Window, study::Appearance};

/// Smaller text, in pixels, cannot be read when a figure is as wide as a page.
const LEGIBLE_PX: f64 = 5.0;

/// A picture of a labeling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure {
    /// A complete SVG file that carries its font.
    pub svg: String,
    /// A sentence for each name that was shortened, and one if the names cannot be told apart.
    pub warnings: Vec<String>,
}

/// Draws what [`solve`](crate::solve) returned for this instance and leader.
///
/// The boundary is 440 pixels across. Unlike a study's stimulus, the ring grows and the text shrinks
/// or wraps to keep names whole; among many narrow labels the text runs across the ring.
///
/// # Errors
/// If the instance is not valid or the solution holds no labeling of it.
pub fn figure(instance: &Instance, leader: Leader, solution: &Solution) -> Result<Figure, Error> {
    figure_with(instance, &Labeling::new(leader, solution.clone()), &FigureOptions::default())
}

/// Draws what [`label`](crate::label) returned, as [`figure`] does. Each label, leader and feature
/// has its index in `data-feature`.
///
/// # Errors
/// If the instance is not valid, or the labeling or the theme is not one of it.
pub fn figure_with(instance: &Instance, labeling: &Labeling, options: &FigureOptions) -> Result<Figure, Error> {
    let draft = Draft::new(instance, labeling, options)?;
    Ok(draft.draw(&draft.lettering(None)))
}

/// Draws pages, or views of one map, in rings of the same size.
///
/// # Errors
/// As [`figure_with`].
pub fn figure_series<'a>(
    series: impl IntoIterator<Item = (&'a Instance, &'a Labeling, &'a FigureOptions)>,
) -> Result<Vec<Figure>, Error> {
    let drafts = series.into_iter().map(|(instance, labeling, options)| Draft::new(instance, labeling, options));
    let drafts = drafts.collect::<Result<Vec<_>, _>>()?;
    let thickness = drafts.iter().map(|draft| draft.lettering(None).setting.ring.thickness()).fold(0.0, f64::max);
    Ok(drafts.iter().map(|draft| draft.draw(&draft.lettering(Some(Ring::of(thickness))))).collect())
}

/// A figure whose lettering is still to be chosen.
struct Draft<'a> {
    labeling: &'a Labeling,
    options: &'a FigureOptions,
    /// Pixels for each unit of the instance.
    scale: f64,
    items: Vec<Item>,
    names: Vec<Name>,
}

impl<'a> Draft<'a> {
    fn new(instance: &Instance, labeling: &'a Labeling, options: &'a FigureOptions) -> Result<Self, Error> {
        instance.validate()?;
        let count = instance.features.len();
        if labeling.solution.ports.len() != count {
            return Err(Error::input("solution", "it does not have a port for each feature"));
        }
        if options.theme.as_ref().is_some_and(|theme| theme.values.len() != count) {
            return Err(Error::input("theme", "it does not have a value for each feature"));
        }
        let names = instance.features.iter().map(|feature| Name::new(text::tidy(&feature.name))).collect();
        Ok(Self {
            labeling,
            options,
            scale: BOUNDARY / instance.radius,
            items: scene::items(instance, labeling),
            names,
        })
    }

    fn lettering(&self, ring: Option<Ring>) -> Lettering {
        let slots: Vec<Slot> = self.items.iter().map(|item| item.slot).collect();
        Lettering::choose(&self.names, &slots, self.options.orientation, ring)
    }

    fn draw(&self, lettering: &Lettering) -> Figure {
        let (options, ring, look) = (self.options, lettering.setting.ring, Appearance::default());
        let footer = if options.theme.is_some() { legend::HEIGHT } else { 0.0 };
        let fineness = fineness(&self.items, &look);
        let mut svg = ring.open_svg(footer, &look.highlight, lettering.setting.font_px);
        svg += &if options.inlay { mat(ring, footer, &look.background) } else { ring.sheet(footer, &look.background) };
        svg += &self.ground();
        let leader = |(feature, item): (usize, &Item)| {
            format!(r#"<path class="leader" d="{}" data-feature="{feature}"/>"#, item.leader())
        };
        let leaders: String = self.items.iter().enumerate().map(leader).collect();
        svg += &scene::leaders(&leaders, &look.ink, look.leader_px * fineness);
        svg += &format!("\n<g fill=\"{}\">\n", look.ink);
        for (feature, item) in self.items.iter().enumerate() {
            svg += &self.label(feature, lettering, &look);
            svg += &format!(
                "\n<circle class=\"feature\" cx=\"{}\" cy=\"{}\" r=\"{}\" data-feature=\"{feature}\"/>\n",
                Short(item.feature.x),
                Short(item.feature.y),
                Short(look.feature_px / 2.0 * fineness),
            );
        }
        svg += "</g>";
        if let Some(page) = options.page.filter(|_| self.labeling.gap > 0.0) {
            let (anchor, width) = (self.labeling.solution.anchor, self.labeling.gap);
            svg += &pager::markup(page, ring, Slot { port: anchor - width / 2.0, width }, &look.ink);
        }
        svg.extend(options.theme.iter().map(|theme| legend::markup(theme, ring.outer, &look.ink)));
        svg += "</g></svg>";
        Figure { svg: if options.inlay { svg } else { standalone(&svg) }, warnings: self.warnings(lettering) }
    }

    /// The map and the points without a label.
    fn ground(&self) -> String {
        let window = Window { scale: self.scale, mirrored: false, radius: BOUNDARY, max_bytes: 1 << 20 };
        let map = self.options.background.iter().map(|background| background.markup(window));
        let places = self.options.others.iter().map(|&(x, y)| Point { x: x * self.scale, y: -y * self.scale });
        let dot = |at: Point| {
            format!(r##"<circle class="other" cx="{}" cy="{}" r="1.5" fill="#b4b4b4"/>"##, Short(at.x), Short(at.y))
        };
        map.chain(places.filter(|at| at.radius() < BOUNDARY - 1.5).map(dot)).collect()
    }

    fn label(&self, feature: usize, lettering: &Lettering, look: &Appearance) -> String {
        let (slot, theme) = (self.items[feature].slot, self.options.theme.as_ref());
        let (fill, ink) = theme.map_or((look.label_fill.as_str(), None), |theme| theme.colours(feature));
        format!(
            r#"<g class="label" pointer-events="all" data-feature="{feature}"{}><title>{}{}</title><path d="{}" fill="{fill}"/>{}</g>"#,
            ink.map(|ink| format!(r#" fill="{ink}""#)).unwrap_or_default(),
            escape(&self.names[feature].text),
            theme.map(|theme| format!(": {}", theme.values[feature])).unwrap_or_default(),
            lettering.setting.ring.sector(slot),
            lettering.setting.markup(&lettering.captions[feature], slot),
        )
    }

    fn warnings(&self, Lettering { setting, captions }: &Lettering) -> Vec<String> {
        let mut warnings = caption::warnings(&self.names, captions);
        let named = self.items.iter().zip(&self.names).filter(|(_, name)| !name.text.is_empty());
        let tiny = named.filter(|(item, _)| setting.font_in(item.slot) < LEGIBLE_PX).count();
        let trouble = match (caption::alike(&self.names, captions), tiny, warnings.len()) {
            (0, 0, 0 | 1) => return warnings,
            (0, 0, cut) => format!("{cut} names are cut"),
            (0, 1, _) => "One name is too small to read".into(),
            (0, tiny, _) => format!("{tiny} names are too small to read"),
            (alike, ..) => format!("{alike} different names are cut so that they look alike"),
        };
        let fewer = (self.names.len() / 2).clamp(1, 20);
        warnings.push(format!("{trouble}. Pages give each more room: try --per-page {fewer}."));
        warnings
    }
}

/// The sheet with the disk cut out of it.
fn mat(ring: Ring, footer: f64, fill: &str) -> String {
    let (half, bottom) = (Short(ring.outer), Short(ring.outer + footer));
    let hole = format!("M{}{}Z", Point::polar(BOUNDARY, 0.0), arc(BOUNDARY, 0.0, TAU));
    format!(r#"<path d="M-{half} -{half}H{half}V{bottom}H-{half}Z{hole}" fill="{fill}" fill-rule="evenodd"/>"#)
}

/// The share of their usual size at which features and leaders are drawn: less where a leader
/// passes close to another's feature, or where there are so many that they would run together.
fn fineness(items: &[Item], look: &Appearance) -> f64 {
    const LEAST: f64 = 0.6;
    let for_count = (60.0 / items.len() as f64).sqrt().min(1.0);
    if for_count <= LEAST {
        return for_count;
    }
    let to_others = |(index, item): (usize, &Item)| {
        let others = items[..index].iter().chain(&items[index + 1..]);
        scene::reach(&others.map(|other| other.feature).collect::<Vec<_>>(), &item.polyline())
    };
    let clearance = items.iter().enumerate().map(to_others).fold(f64::INFINITY, f64::min);
    (clearance / (look.feature_px / 2.0 + 1.5 * look.leader_px)).clamp(LEAST, for_count)
}
