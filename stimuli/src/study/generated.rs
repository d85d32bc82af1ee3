//! Draws instances until each has a good target, and the targets of a group bend alike.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Appearance, Made, Recipe, Showing, names, sizes::Sizes, solved::Solved, target::Rating};
use crate::{Distribution, Error, Orientation, draw::scene::Slot, generate};

/// Instances are drawn this often in search of one whose labels can all be named.
const MAX_UNNAMED: usize = 1000;
/// And solved this often in search of one with a good target.
const MAX_UNTARGETED: usize = 150;
/// A bend that none of so many instances has is given up for another.
const MAX_UNMATCHED: usize = 40;
/// So many bends are tried.
const MAX_BENDS: usize = 50;

/// Whether two arcs count as equally long: within 2 px or 5%.
fn alike(bend_px: f64, aim_px: f64) -> bool {
    (bend_px - aim_px).abs() <= (0.05 * aim_px).max(2.0)
}

/// Counts the instances that were thrown away, and gives up at some point.
#[derive(Default)]
pub(super) struct Failures {
    unnamed: usize,
    untargeted: usize,
}

impl Failures {
    pub fn unnamed(&mut self, recipe: &Recipe, appearance: &Appearance) -> Result<(), Error> {
        self.unnamed += 1;
        if self.unnamed < MAX_UNNAMED {
            return Ok(());
        }
        let (font_pt, n, labels) = (appearance.font_pt, recipe.count(), recipe.labels);
        Err(Error::NoStimulus(format!(
            "city names at {font_pt} pt do not fit {n} {labels} labels; use fewer features or a smaller font_pt"
        )))
    }

    pub fn untargeted(&mut self, recipe: &Recipe) -> Result<(), Error> {
        self.untargeted += 1;
        if self.untargeted < MAX_UNTARGETED {
            return Ok(());
        }
        Err(Error::NoStimulus(format!(
            "none of {MAX_UNTARGETED} instances of {} features had a labeling with a fair target; use fewer features or a smaller feature_px",
            recipe.count()
        )))
    }
}

pub(super) fn pick(features: &[usize], rng: &mut ChaCha8Rng) -> Option<usize> {
    (!features.is_empty()).then(|| features[rng.random_range(0..features.len() as u32) as usize])
}

/// The instances that a recipe's seed gives, one after the other.
pub(super) struct Stream<'a> {
    recipe: &'a Recipe,
    distribution: Distribution,
    appearance: &'a Appearance,
    rng: ChaCha8Rng,
}

/// Makes a group of recipes. The first target is drawn freely, so that bends vary as they do in
/// such instances, and the others are drawn until they match it.
pub(super) fn make(mut group: Vec<Stream>) -> Result<Vec<Made>, Error> {
    for _ in 0..MAX_BENDS {
        let mut found: Vec<(Solved, usize)> = Vec::new();
        for stream in &mut group {
            let aim_px = found.first().map(|(first, target)| first.ratings[*target].bend_px);
            let Some(next) = stream.next(aim_px)? else { break };
            found.push(next);
        }
        if found.len() == group.len() {
            let made = |((solved, target), stream): ((Solved, usize), &Stream)| {
                solved.with_target(stream.recipe.target.unwrap_or(target))
            };
            return Ok(found.into_iter().zip(&group).map(made).collect());
        }
    }
    Err(Error::NoStimulus(
        "no fair targets with equal bends were found; use fewer features or a smaller feature_px".into(),
    ))
}

impl<'a> Stream<'a> {
    pub fn new(recipe: &'a Recipe, distribution: Distribution, appearance: &'a Appearance) -> Self {
        Self { recipe, distribution, appearance, rng: ChaCha8Rng::seed_from_u64(recipe.seed) }
    }

    /// The next instance with a good target; `None` if none soon has one that bends by `aim_px`.
    fn next(&mut self, aim_px: Option<f64>) -> Result<Option<(Solved, usize)>, Error> {
        let (recipe, appearance, mut failures) = (self.recipe, self.appearance, Failures::default());
        let on_aim = |bend_px: f64| aim_px.is_none_or(|aim_px| alike(bend_px, aim_px));
        while aim_px.is_none() || failures.untargeted < MAX_UNMATCHED {
            let instance = generate(recipe.count(), self.distribution, recipe.labels, self.rng.random())?;
            let widths = instance.widths();
            let narrowest = widths.iter().copied().fold(f64::INFINITY, f64::min);
            if !self.may_be_named(&widths, narrowest) {
                failures.unnamed(recipe, appearance)?;
                continue;
            }
            let wanted = |rating: Rating| rating.is_good() && on_aim(rating.bend_px);
            if let Ok(mut solved) = Solved::new(&instance, &recipe.views, 0.0, appearance, wanted)?
                && let Some(target) = pick(&solved.features(wanted), &mut self.rng)
            {
                solved.fit(appearance, |_, sizes| sizes.font_for(narrowest));
                if self.name(&mut solved.showings) {
                    return Ok(Some((solved, target)));
                }
            }
            failures.untargeted(recipe)?;
        }
        Ok(None)
    }

    /// Along the ring, the room for a name is known before the labels have their places.
    fn may_be_named(&self, widths: &[f64], narrowest: f64) -> bool {
        self.recipe.views.iter().filter(|view| view.orientation == Orientation::Along).all(|view| {
            let mut sizes = Sizes::of(view, self.appearance);
            sizes.setting.font_px = sizes.font_for(narrowest);
            let rooms = widths.iter().map(|&width| sizes.setting.rooms(Slot { port: 0.0, width })[0]);
            names::suffice(&rooms.collect::<Vec<_>>())
        })
    }

    fn name(&mut self, showings: &mut [Showing]) -> bool {
        let rooms = |showing: &Showing| {
            let setting = showing.setting(self.appearance);
            showing.slots().into_iter().map(|slot| setting.rooms(slot)[0]).collect()
        };
        let rooms: Vec<Vec<f64>> = showings.iter().map(rooms).collect();
        let Some(dealt) = names::deal(&rooms, self.recipe.labels, &mut self.rng) else { return false };
        showings.iter_mut().zip(dealt).for_each(|(showing, dealt)| names::give(&mut showing.stimulus.instance, &dealt));
        true
    }
}
