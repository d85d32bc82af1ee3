//! Makes the SL and the OR stimulus of one instance.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Appearance, MAX_FEATURES, Stimulus, names, target};
use crate::{Distribution, Error, Instance, Labels, Leader, Options, Status, draw::text, generate, solve};

/// Instances are drawn this often in search of one whose labels can all be named.
const MAX_DRAWS: usize = 400;
/// At most this many of them are solved.
const MAX_SOLVED: usize = 40;
/// Stimuli are made inside a server, and nearly all need less than a megabyte.
const MEMORY: usize = 128 << 20;
/// The anchors that are tried for given points, in degrees.
const ANCHORS: [f64; 12] = [0.0, 180.0, 90.0, 270.0, 30.0, 210.0, 120.0, 300.0, 60.0, 240.0, 150.0, 330.0];

/// Where the features come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// Random features that are named after cities.
    Generated {
        /// The number of features, from 2 to [`MAX_FEATURES`].
        n: usize,
        /// How they are spread.
        distribution: Distribution,
    },
    /// Given features, which keep their names.
    Points(Instance),
}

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

/// Makes two proven optimal stimuli. The same request gives the same pair on every machine: the
/// search is bounded by a count of steps, not by a clock.
///
/// A generated instance is drawn again until its names fit, both leaders have a labeling and some
/// feature is a fair target; the target is then drawn from the fair ones. Given points get their
/// fairest feature as the target, and another anchor if they have no labeling.
///
/// A fair target is not among the quarter of features that are farthest from their nearest
/// neighbour, is at least two feature diameters from that neighbour, and has a leader that stays a
/// feature diameter away from all other leaders in both stimuli.
///
/// # Errors
/// If the request is out of range or no stimulus is found; the message gives a remedy.
pub fn make_pair(request: &Request) -> Result<Pair, Error> {
    request.appearance.validate()?;
    let n = match &request.source {
        Source::Generated { n, .. } => *n,
        Source::Points(instance) => instance.features.len(),
    };
    if !(2..=MAX_FEATURES).contains(&n) {
        let cause = format!("a stimulus needs from 2 to {MAX_FEATURES} features, not {n}");
        return Err(Error::input("features", cause));
    }
    if let Some(target) = request.target.filter(|&target| target >= n) {
        let cause = format!("there is no feature {target}; choose one from 0 to {}", n - 1);
        return Err(Error::input("target", cause));
    }
    let mut pair = match &request.source {
        Source::Generated { distribution, .. } => from_generator(request, n, *distribution)?,
        Source::Points(instance) => from_points(request, instance)?,
    };
    pair.set_target(request.target.unwrap_or(pair.sl.target));
    if !target::rate(&pair.sl, &pair.or, &request.appearance)[pair.sl.target].is_fair() {
        pair.warnings.push(format!(
            "The target {:?} is isolated, crowded or has a leader close to another; look at the pictures before using it.",
            pair.sl.instance.features[pair.sl.target].name
        ));
    }
    Ok(pair)
}

impl Pair {
    fn set_target(&mut self, target: usize) {
        (self.sl.target, self.or.target) = (target, target);
    }
}

fn from_generator(request: &Request, n: usize, distribution: Distribution) -> Result<Pair, Error> {
    let rng = &mut ChaCha8Rng::seed_from_u64(request.seed);
    let mut solved = 0;
    for _ in 0..MAX_DRAWS {
        let mut instance = generate(n, distribution, request.labels, rng.random())?;
        if !names::assign(&mut instance, request.labels, &request.appearance, rng) {
            continue;
        }
        if let Ok(mut pair) = solve_both(&instance, request.mirrored, 0.0)? {
            let ratings = target::rate(&pair.sl, &pair.or, &request.appearance);
            let fair: Vec<usize> = (0..n).filter(|&i| ratings[i].is_fair()).collect();
            if !fair.is_empty() {
                pair.set_target(fair[rng.random_range(0..fair.len() as u32) as usize]);
                return Ok(pair);
            }
        }
        solved += 1;
        if solved == MAX_SOLVED {
            return Err(Error::NoStimulus(format!(
                "none of {solved} instances of {n} features had a labeling with a fair target; use fewer features or a smaller feature_px"
            )));
        }
    }
    Err(Error::NoStimulus(format!(
        "city names at {} pt do not fit {n} {} labels; use fewer features or a smaller font_pt",
        request.appearance.font_pt, request.labels
    )))
}

fn from_points(request: &Request, instance: &Instance) -> Result<Pair, Error> {
    instance.validate()?;
    let instance = instance.clone().with_labels(request.labels);
    let mut unproven = 0;
    for degrees in ANCHORS {
        let mut pair = match solve_both(&instance, request.mirrored, degrees.to_radians())? {
            Ok(pair) => pair,
            Err(Status::Infeasible) => continue,
            // A search that ends unproven has used all its steps, so few are tried.
            Err(_) if unproven == 2 => break,
            Err(_) => {
                unproven += 1;
                continue;
            }
        };
        pair.set_target(target::fairest(&target::rate(&pair.sl, &pair.or, &request.appearance)));
        if degrees != 0.0 {
            pair.warnings.push(format!(
                "The labels start at {degrees}°, since no optimal labeling for both leaders was found that starts at 0°."
            ));
        }
        warn_of_flaws(&mut pair, &request.appearance);
        return Ok(pair);
    }
    Err(Error::NoStimulus(
        "no proven optimal labeling was found for these points at any anchor tried; use uniform labels, more even sizes or fewer points".into(),
    ))
}

fn warn_of_flaws(pair: &mut Pair, appearance: &Appearance) {
    let Stimulus { instance, solution, .. } = &pair.or;
    for (feature, width) in instance.features.iter().zip(instance.widths()) {
        let name = text::tidy(&feature.name);
        let shown = text::shorten(&name, appearance.room(width));
        if shown != name {
            pair.warnings.push(text::shortened_warning(&name, &shown));
        }
    }
    for moved in &solution.perturbations {
        pair.warnings.push(format!(
            "{:?} is as far from the centre as another feature, so their OR leaders may overlap in the picture.",
            instance.features[moved.feature].name
        ));
    }
}

/// Both optima, or the status of the first search that proved none.
fn solve_both(instance: &Instance, mirrored: Option<Leader>, anchor: f64) -> Result<Result<Pair, Status>, Error> {
    let stimulus = |leader| {
        let mirrored = mirrored == Some(leader);
        let (instance, anchor) =
            if mirrored { (instance.clone().mirrored(), 0.0 - anchor) } else { (instance.clone(), anchor) };
        let mut solution = solve(&instance, leader, &Options { anchor, memory_limit: MEMORY, ..Options::default() })?;
        solution.solve_ms = 0.0;
        Ok::<_, Error>(Stimulus { instance, leader, mirrored, solution, target: 0 })
    };
    let sl = stimulus(Leader::Sl)?;
    if sl.solution.status != Status::Optimal {
        return Ok(Err(sl.solution.status));
    }
    let or = stimulus(Leader::Or)?;
    Ok(match or.solution.status {
        Status::Optimal => Ok(Pair { sl, or, warnings: Vec::new() }),
        status => Err(status),
    })
}
