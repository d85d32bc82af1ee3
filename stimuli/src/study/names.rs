//! City names for generated features.

use std::sync::LazyLock;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::{Instance, Labels, draw::font};

/// A name is drawn from this many that are nearest to the wanted width.
const CHOICES: usize = 8;
/// The share of a label's room that its name should take.
const FILL: f64 = 0.9;
/// A name of another showing is taken again before one whose width is off by this many ems more.
const AGAIN: f64 = 1.5;

/// Names with their widths in ems.
static CITIES: LazyLock<Vec<(&str, f64)>> =
    LazyLock::new(|| include_str!("../../data/cities.txt").lines().map(|name| (name, font::width(name))).collect());

/// Whether labels with these rooms, in ems, have enough names that are short enough.
pub(super) fn suffice(rooms: &[f64]) -> bool {
    rooms.iter().all(|room| {
        rooms.iter().filter(|other| *other <= room).count() <= CITIES.iter().filter(|city| city.1 <= *room).count()
    })
}

/// Names for each showing of an instance, given the ems that each of its labels has room for.
///
/// In a showing each feature has a name of its own that fits its label and whose width follows the
/// label's. The showings take turns and share no name while others fit alike; a feature keeps its
/// name only if no other fits. `None` if the narrowest labels outnumber the names short enough.
pub(super) fn deal(rooms: &[Vec<f64>], labels: Labels, rng: &mut ChaCha8Rng) -> Option<Vec<Vec<&'static str>>> {
    // Few features have labels wider than any name; all names then shrink in proportion.
    let longest_name = match labels {
        Labels::Uniform => 5.0,
        Labels::Nonuniform => 12.0,
    };
    let narrowest_first = |rooms: &Vec<f64>| {
        let mut ranked: Vec<(usize, f64)> = rooms.iter().copied().enumerate().collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked
    };
    let ranked: Vec<_> = rooms.iter().map(narrowest_first).collect();
    let count = rooms.first()?.len();
    let mut names = vec![vec![""; count]; rooms.len()];
    let mut unused: Vec<Vec<(f64, usize)>> = vec![(0..CITIES.len()).map(|city| (0.0, city)).collect(); rooms.len()];
    // For each city, the features that it names in some showing.
    let mut bearers = vec![Vec::new(); CITIES.len()];
    for (rank, turn) in (0..count).flat_map(|rank| (0..rooms.len()).map(move |turn| (rank, turn))) {
        let showing = (rank + turn) % rooms.len();
        let ((feature, room), unused) = (ranked[showing][rank], &mut unused[showing]);
        let widest = if labels == Labels::Uniform { room } else { ranked[showing][count - 1].1 };
        let wanted = FILL.min(longest_name / widest) * room;
        let repetition = |city: usize| match &bearers[city] {
            bearers if bearers.contains(&feature) => 1000.0,
            bearers if bearers.is_empty() => 0.0,
            _ => AGAIN,
        };
        for (misfit, city) in unused.iter_mut() {
            let width = CITIES[*city].1;
            *misfit = if width > room { f64::INFINITY } else { (width - wanted).abs() + repetition(*city) };
        }
        unused.sort_by(|a, b| a.0.total_cmp(&b.0));
        let as_fresh =
            |&&(misfit, city): &&(f64, usize)| misfit.is_finite() && repetition(city) <= repetition(unused[0].1);
        let choices = unused.iter().take(CHOICES).take_while(as_fresh).count() as u32;
        let (_, city) = unused.remove((choices > 0).then(|| rng.random_range(0..choices))? as usize);
        names[showing][feature] = CITIES[city].0;
        bearers[city].push(feature);
    }
    Some(names)
}

pub(super) fn give(instance: &mut Instance, names: &[&str]) {
    instance.features.iter_mut().zip(names).for_each(|(feature, &name)| name.clone_into(&mut feature.name));
}
