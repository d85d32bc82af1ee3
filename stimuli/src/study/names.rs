//! City names for generated features.

use std::sync::LazyLock;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::Appearance;
use crate::{Instance, Labels, draw::font};

/// A name is drawn from this many that are nearest to the wanted width.
const CHOICES: usize = 8;
/// The share of a label's room that its name should take.
const FILL: f64 = 0.9;

/// Names with their widths in ems.
static CITIES: LazyLock<Vec<(&str, f64)>> =
    LazyLock::new(|| include_str!("../../data/cities.txt").lines().map(|name| (name, font::width(name))).collect());

/// Gives each feature a name of its own that fits its label and whose width follows the label's.
/// Returns false if the narrowest labels outnumber the names short enough for them.
pub(super) fn assign(instance: &mut Instance, labels: Labels, appearance: &Appearance, rng: &mut ChaCha8Rng) -> bool {
    let mut rooms: Vec<_> = instance.widths().into_iter().map(|w| appearance.room(w)).enumerate().collect();
    rooms.sort_by(|a, b| a.1.total_cmp(&b.1));
    // Few features have labels wider than any name; all names then shrink in proportion.
    let longest_name = match labels {
        Labels::Uniform => 5.0,
        Labels::Nonuniform => 12.0,
    };
    let fill = rooms.last().map_or(FILL, |&(_, widest)| FILL.min(longest_name / widest));
    let mut unused = CITIES.clone();
    for (feature, room) in rooms {
        let misfit = |width: f64| {
            if width > room { f64::INFINITY } else { (width - fill * room).abs() }
        };
        unused.sort_by(|a, b| misfit(a.1).total_cmp(&misfit(b.1)));
        let fitting = unused.iter().take(CHOICES).take_while(|city| city.1 <= room).count();
        if fitting == 0 {
            return false;
        }
        let (name, _) = unused.remove(rng.random_range(0..fitting as u32) as usize);
        name.clone_into(&mut instance.features[feature].name);
    }
    true
}
