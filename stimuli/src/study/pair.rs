//! Makes the SL and the OR stimulus of one instance.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    Appearance, Recipe, Source, Stimulus, View,
    generated::{Failures, pick},
    names, own,
    sizes::RING_PX,
    solved::Solved,
    target,
};
use crate::{
    Distribution, Error, Labels, Leader,
    draw::scene::{Ring, text_room},
    generate,
};

/// Everything that decides a pair of stimuli.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    /// The features.
    pub source: Source,
    /// With uniform labels, given sizes are ignored.
    pub labels: Labels,
    /// Decides generated features, their names and the target.
    pub seed: u64,
    /// The leader whose stimulus is mirrored in the x-axis, if any.
    pub mirrored: Option<Leader>,
    /// A feature index to use in place of the rule's target. The instance stays the same.
    pub target: Option<usize>,
    /// Names are fitted and targets judged at these sizes.
    pub appearance: Appearance,
}

/// One instance with both leaders and a common target.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// With straight leaders.
    pub sl: Stimulus,
    /// With orbital-radial leaders.
    pub or: Stimulus,
    /// What a researcher should know, in whole sentences.
    pub warnings: Vec<String>,
}

/// Makes two proven optimal stimuli with the same names. The same request gives the same pair on
/// every machine: the search is bounded by a count of steps, not by a clock.
///
/// A generated instance is drawn again until its names fit, both leaders have a labeling and some
/// feature is a good target; the target is then drawn from the good ones. Given points get their
/// best feature as the target, and another anchor if they have no labeling.
/// [`make_all`](super::make_all) says what a good target is, and is the better choice for a whole study.
///
/// # Errors
/// If the request is out of range or no stimulus is found; the message gives a remedy.
pub fn make_pair(request: &Request) -> Result<Pair, Error> {
    let Request { source, labels, seed, mirrored, target, appearance } = request;
    let views = Leader::ALL.map(|leader| View::new(leader, *mirrored == Some(leader)));
    let recipe = Recipe { target: *target, ..Recipe::new(source.clone(), *labels, *seed, views.into()) };
    recipe.validate(appearance)?;
    let (solved, chosen) = match source {
        &Source::Generated { n, distribution } => from_generator(&recipe, n, distribution, appearance)?,
        Source::Points(instance) => {
            let solved = own::solve(instance, &recipe, appearance)?;
            let best = target::best(&solved.ratings);
            (solved, best)
        }
    };
    let made = solved.with_target(target.unwrap_or(chosen));
    let [sl, or] = [0, 1].map(|view| made.showings[view].stimulus.clone());
    Ok(Pair { sl, or, warnings: made.warnings })
}

/// The order in which random numbers are taken is fixed, since it decides what a seed gives.
fn from_generator(
    recipe: &Recipe,
    n: usize,
    distribution: Distribution,
    appearance: &Appearance,
) -> Result<(Solved, usize), Error> {
    let (rng, mut failures) = (&mut ChaCha8Rng::seed_from_u64(recipe.seed), Failures::default());
    let room = |width| text_room(Ring::of(RING_PX).middle(), width) / appearance.font_px();
    loop {
        let mut instance = generate(n, distribution, recipe.labels, rng.random())?;
        let Some(names) = names::deal(&[instance.widths().into_iter().map(room).collect()], recipe.labels, rng) else {
            failures.unnamed(recipe, appearance)?;
            continue;
        };
        names::give(&mut instance, &names[0]);
        if let Ok(solved) = Solved::new(&instance, &recipe.views, 0.0, appearance, |_| true)? {
            let good = solved.features(|rating| rating.is_good());
            let fair = pick(&solved.features(|rating| rating.is_fair()), rng);
            if let Some(target) = fair.filter(|target| good.contains(target)).or_else(|| pick(&good, rng)) {
                return Ok((solved, target));
            }
        }
        failures.untargeted(recipe)?;
    }
}
