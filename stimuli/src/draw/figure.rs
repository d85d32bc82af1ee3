//! A labeling as an SVG file for print.

use super::{
    font::standalone,
    lettering::Lettering,
    markup::{Short, escape},
    scene::{self, Item},
    text,
};
use crate::{Error, Instance, Leader, Solution, study::Appearance};

/// A picture of a labeling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure {
    /// A complete SVG file that carries its font.
    pub svg: String,
    /// A sentence for each name that was shortened.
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
    instance.validate()?;
    if solution.ports.len() != instance.features.len() {
        return Err(Error::input("solution", "it does not have a port for each feature"));
    }
    let names: Vec<String> = instance.features.iter().map(|feature| text::tidy(&feature.name)).collect();
    let lettering = Lettering::choose(&names, &instance.widths());
    let (ring, look) = (lettering.ring, Appearance::default());
    let items = scene::items(instance, leader, solution, ring);
    let fineness = fineness(&items, &look);

    let mut svg = ring.open_svg(&look.highlight, &look.background, lettering.font_px);
    svg += &scene::leaders(items.iter(), &look.ink, look.leader_px * fineness);
    svg += &format!("\n<g fill=\"{}\">\n", look.ink);
    for (feature, item) in items.iter().enumerate() {
        svg += &format!(
            "<g class=\"label\" pointer-events=\"all\"><title>{}</title><path d=\"{}\" fill=\"{}\"/>{}</g>\n\
             <circle class=\"feature\" cx=\"{}\" cy=\"{}\" r=\"{}\"/>\n",
            escape(&names[feature]),
            ring.sector(item.port, item.width),
            look.label_fill,
            lettering.markup(feature, item.port),
            Short(item.feature.x),
            Short(item.feature.y),
            Short(look.feature_px / 2.0 * fineness),
        );
    }
    svg += "</g></g></svg>";
    let shortened = names.iter().zip(&lettering.names).filter(|(_, set)| set.shortened);
    let warnings = shortened.map(|(name, set)| text::shortened_warning(name, &set.lines.join(" "))).collect();
    Ok(Figure { svg: standalone(&svg), warnings })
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
