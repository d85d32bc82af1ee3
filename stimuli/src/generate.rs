//! Random instances as in the paper's experiments.
//!
//! Only ChaCha and software trigonometry are used, so a seed gives the same instance everywhere.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{Distribution, Error, Feature, Instance, Labels, instance::check_count};

/// The boundary's radius in generated instances and fitted maps.
pub(crate) const RADIUS: f64 = 200.0;
const FEATURE_RADIUS: f64 = 150.0;
const MIN_DISTANCE: f64 = 5.0;
const MIN_RADIUS_GAP: f64 = 1e-3;
const CLUSTER_OFFSET: f64 = 100.0;
const CLUSTER_SIGMA: f64 = 75.0;
/// Random placement jams at about 2,000 features that are `MIN_DISTANCE` apart.
const MAX_GENERATED: usize = 1500;

/// Draws `n` features named `F0`, `F1` and so on within 150 of the centre of a disk of radius 200.
/// They are at least 5 apart and at different radii; non-uniform sizes are uniform in 1 to 5.
///
/// # Errors
/// If `n` is not from 1 to 1,500.
pub fn generate(n: usize, distribution: Distribution, labels: Labels, seed: u64) -> Result<Instance, Error> {
    if n > MAX_GENERATED {
        let cause = format!("{n} features do not fit 5 apart; the limit is {MAX_GENERATED}");
        return Err(Error::input("n", cause));
    }
    check_count(n)?;
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let cluster = uniform_point(rng, CLUSTER_OFFSET);
    let mut features: Vec<Feature> = Vec::with_capacity(n);
    while features.len() < n {
        let clustered = match distribution {
            Distribution::U => false,
            Distribution::Uo => features.len() % 2 == 1,
            Distribution::O => true,
        };
        let (x, y) = if clustered { point_near(rng, cluster) } else { uniform_point(rng, FEATURE_RADIUS) };
        let (x, y) = (round(x), round(y));
        if has_room(&features, x, y) {
            let size = round(1.0 + 4.0 * rng.random::<f64>());
            features.push(Feature { name: format!("F{}", features.len()), x, y, size });
        }
    }
    Ok(Instance { radius: RADIUS, features }.with_labels(labels))
}

fn has_room(features: &[Feature], x: f64, y: f64) -> bool {
    let norm = |x: f64, y: f64| (x * x + y * y).sqrt();
    let radius = norm(x, y);
    radius <= FEATURE_RADIUS
        && features.iter().all(|other| {
            norm(other.x - x, other.y - y) >= MIN_DISTANCE && (norm(other.x, other.y) - radius).abs() >= MIN_RADIUS_GAP
        })
}

fn uniform_point(rng: &mut ChaCha8Rng, max_radius: f64) -> (f64, f64) {
    let radius = max_radius * rng.random::<f64>();
    at_random_angle(rng, radius)
}

fn point_near(rng: &mut ChaCha8Rng, centre: (f64, f64)) -> (f64, f64) {
    // Box-Muller: one coordinate of this point is a standard normal value.
    let rayleigh = (-2.0 * libm::log(1.0 - rng.random::<f64>())).sqrt();
    let (normal, _) = at_random_angle(rng, rayleigh);
    let (x, y) = at_random_angle(rng, CLUSTER_SIGMA * normal);
    (centre.0 + x, centre.1 + y)
}

fn at_random_angle(rng: &mut ChaCha8Rng, radius: f64) -> (f64, f64) {
    let (sin, cos) = libm::sincos(TAU * rng.random::<f64>());
    (radius * cos, radius * sin)
}

/// Four decimals keep instance files short.
pub(crate) fn round(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}
