//! Stimuli of given points, and their targets over all the recipes that use them.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{
    Appearance, Made, Recipe, Showing,
    generated::pick,
    sizes::Sizes,
    solved::Solved,
    target::{LEAST_ARC_PX, LEAST_RADIUS_PX, Rating},
};
use crate::{
    Error, Instance, Status,
    draw::{caption, setting::Setting, wrap::Fit},
};

/// The anchors that are tried, in degrees.
const ANCHORS: [f64; 12] = [0.0, 180.0, 90.0, 270.0, 30.0, 210.0, 120.0, 300.0, 60.0, 240.0, 150.0, 330.0];

/// Labels the points at the first anchor that gives proven optima.
pub(super) fn solve(instance: &Instance, recipe: &Recipe, appearance: &Appearance) -> Result<Solved, Error> {
    instance.validate()?;
    let instance = instance.clone().with_labels(recipe.labels);
    let mut unproven = 0;
    for degrees in ANCHORS {
        let mut solved = match Solved::new(&instance, &recipe.views, degrees.to_radians(), appearance, |_| true)? {
            Ok(solved) => solved,
            Err(Status::Infeasible) => continue,
            // A search that ends unproven has used all its steps, so few are tried.
            Err(_) if unproven == 2 => break,
            Err(_) => {
                unproven += 1;
                continue;
            }
        };
        if degrees != 0.0 {
            solved.warnings.push(format!(
                "The labels start at {degrees}°, since no optimal labeling for both leaders was found that starts at 0°."
            ));
        }
        let showings = solved.showings.clone();
        solved.fit(appearance, |showing, sizes| {
            let size = |showing: &Showing| (showing.view.orientation, showing.view.diameter_mm);
            let peers = showings.iter().filter(|other| size(other) == size(showing));
            peers.map(|other| largest_font(other, sizes)).fold(f64::INFINITY, f64::min)
        });
        warn_of_flaws(&mut solved, appearance);
        return Ok(solved);
    }
    Err(Error::NoStimulus(
        "no proven optimal labeling was found for these points at any anchor tried; use uniform labels, more even sizes or fewer points".into(),
    ))
}

/// The largest size that the view allows at which the fewest names are cut, and then the fewest broken.
fn largest_font(showing: &Showing, sizes: &Sizes) -> f64 {
    let (names, slots) = (showing.names(), showing.slots());
    let damage = |&font_px: &f64| {
        let setting = Setting { font_px, ..sizes.setting };
        let fits = names.iter().zip(&slots).map(|(name, &slot)| name.fit(&setting.rooms(slot)));
        fits.fold((0, 0), |(cut, broken), fit| {
            (cut + u32::from(fit == Fit::Cut), broken + u32::from(matches!(fit, Fit::Broken(_))))
        })
    };
    let smaller = (0..).map(|step| sizes.setting.font_px - 0.5 * f64::from(step));
    let allowed = smaller.take_while(|&font_px| font_px > sizes.least_font_px).chain([sizes.least_font_px]);
    allowed.min_by_key(damage).unwrap_or(sizes.least_font_px)
}

fn warn_of_flaws(Solved { showings, warnings, .. }: &mut Solved, appearance: &Appearance) {
    for showing in showings {
        let (names, features) = (showing.names(), &showing.stimulus.instance.features);
        let captions = showing.setting(appearance).captions(&names, &showing.slots());
        let alike = caption::alike(&names, &captions);
        let alike =
            (alike > 0).then(|| format!("{alike} names are cut so that they look alike; shorten them in the file."));
        let moved = showing.stimulus.solution.perturbations.iter().map(|moved| {
            format!(
                "{:?} is as far from the centre as another feature, so their OR leaders may overlap in the picture.",
                features[moved.feature].name
            )
        });
        for warning in caption::warnings(&names, &captions).into_iter().chain(alike).chain(moved) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
}

/// Makes all recipes of one map, given in groups whose bends should match. The result follows
/// their order, and its first entry warns if the map has too few good targets.
pub(super) fn make(instance: &Instance, groups: &[Vec<&Recipe>], appearance: &Appearance) -> Result<Vec<Made>, Error> {
    let recipes = groups.concat();
    let mut solved: Vec<Solved> = Vec::new();
    for recipe in &recipes {
        let same = recipes[..solved.len()]
            .iter()
            .position(|other| (other.labels, &other.views) == (recipe.labels, &recipe.views));
        solved.push(same.map_or_else(|| solve(instance, recipe, appearance), |k| Ok(solved[k].clone()))?);
    }
    let mut targets: Vec<Option<usize>> = recipes.iter().map(|recipe| recipe.target).collect();
    let mut uses = vec![0_usize; instance.features.len()];
    targets.iter().flatten().for_each(|&target| uses[target] += 1);

    // The seeds decide who draws first, so that no level of a factor always gets the better targets.
    let mut start = 0;
    let mut turns: Vec<Vec<usize>> = Vec::new();
    for group in groups {
        let mut members: Vec<usize> = (start..start + group.len()).collect();
        members.sort_by_key(|&k| recipes[k].seed);
        turns.push(members);
        start += group.len();
    }
    turns.sort_by_key(|members| members.first().map(|&k| recipes[k].seed));
    for members in turns {
        let mut aim_px: Option<f64> = None;
        for k in members {
            let ratings = &solved[k].ratings;
            let target = targets[k].unwrap_or_else(|| {
                let target = draw(ratings, &uses, aim_px, recipes[k].seed);
                uses[target] += 1;
                target
            });
            (targets[k], aim_px) = (Some(target), aim_px.or(Some(ratings[target].bend_px)));
        }
    }
    let targets: Vec<usize> = targets.into_iter().flatten().collect();
    let weak = solved.iter().zip(&targets).filter(|(solved, target)| !solved.ratings[**target].is_good()).count();
    let mut made: Vec<Made> =
        solved.into_iter().zip(targets).map(|(solved, target)| solved.with_target(target)).collect();
    if let Some(first) = made.first_mut().filter(|_| recipes.iter().any(|recipe| recipe.target.is_none())) {
        first.warnings.extend(shortage(recipes.len(), weak, uses.iter().map(|uses| uses.saturating_sub(1)).sum()));
    }
    Ok(made)
}

/// Among the fair features that were used least, a good one if there is any; and among those the
/// one that bends most like `aim_px`. A map without a fair feature has its better half stand in.
fn draw(ratings: &[Rating], uses: &[usize], aim_px: Option<f64>, seed: u64) -> usize {
    let mut pool: Vec<usize> = (0..ratings.len()).collect();
    if ratings.iter().any(|rating| rating.is_fair()) {
        pool.retain(|&feature| ratings[feature].is_fair());
    } else {
        pool.sort_by(|&a, &b| ratings[b].merit().partial_cmp(&ratings[a].merit()).unwrap_or(std::cmp::Ordering::Equal));
        pool.truncate(ratings.len().div_ceil(2));
    }
    let rank = |&feature: &usize| (uses[feature], !ratings[feature].is_good());
    let best = pool.iter().map(rank).min();
    pool.retain(|feature| Some(rank(feature)) == best);
    let chosen = match aim_px {
        Some(aim_px) => {
            let off = |feature: &usize| (ratings[*feature].bend_px - aim_px).abs();
            pool.into_iter().min_by(|a, b| off(a).total_cmp(&off(b)))
        }
        None => pick(&pool, &mut ChaCha8Rng::seed_from_u64(seed)),
    };
    chosen.unwrap_or_default()
}

fn shortage(instances: usize, weak: usize, repeats: usize) -> Option<String> {
    let weak = (weak > 0).then(|| {
        format!(
            "in {weak} the target bends by less than {LEAST_ARC_PX} px, lies within {LEAST_RADIUS_PX} px of the centre or is not fair"
        )
    });
    let repeats = (repeats > 0).then(|| format!("in {repeats} it was the target before"));
    let effects: Vec<String> = weak.into_iter().chain(repeats).collect();
    (!effects.is_empty()).then(|| {
        format!(
            "This map has too few good targets for its {instances} instances: {}. Use more maps or fewer repetitions.",
            effects.join(", and ")
        )
    })
}
