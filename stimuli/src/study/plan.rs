//! Makes all instances of a study, each together with those that its target depends on.

use super::{
    Appearance, Made, Recipe, Source,
    generated::{self, Stream},
    own,
};
use crate::Error;

/// Makes proven optimal stimuli for each recipe, in their order and as they are asked for. The same
/// recipes give the same stimuli on every machine.
///
/// A *fair* target is not among the quarter of features that are farthest from their nearest
/// neighbour, is at least two feature diameters from that neighbour, and has a leader that stays a
/// feature diameter away from all other leaders in every view. A *good* one also has an OR arc of
/// at least 15 px, and lies at least 30 px from the centre.
///
/// A generated instance always has a good target, and its arc is within 2 px or 5% of that of the
/// first recipe with the same key in `matched`. Its showings get different city names.
///
/// The recipes of one set of given points get its fair features without repeats until all are used,
/// the good ones first, and among those the best match. A warning says if there are too few.
///
/// ```
/// use orbital_stimuli::study::{Appearance, Recipe, Source, View, make_all};
/// use orbital_stimuli::{Distribution, Labels, Route, Task};
///
/// let recipes = [1, 2].map(|seed| {
///     let source = Source::Generated { n: 10, distribution: Distribution::O };
///     let views = vec![View::new(Route::Sl, true), View::new(Route::Or, false)];
///     let mut recipe = Recipe::new(source, Labels::Uniform, seed, views);
///     recipe.matched = Some("both".into());
///     recipe
/// });
/// for made in make_all(&recipes, &Appearance::default()) {
///     assert!(made?.showings[1].measures(Task::Label).arc_px >= 15.0);
/// }
/// # Ok::<(), orbital_stimuli::Error>(())
/// ```
///
/// An entry is an error if a recipe is out of range or no stimulus is found, for it or for one that
/// is made with it; the message gives a remedy.
pub fn make_all<'a>(
    recipes: &'a [Recipe],
    appearance: &'a Appearance,
) -> impl Iterator<Item = Result<Made, Error>> + use<'a> {
    let mut ahead: Vec<Option<Made>> = vec![None; recipes.len()];
    (0..recipes.len()).map(move |index| {
        loop {
            if let Some(made) = ahead[index].take() {
                return Ok(made);
            }
            for (companion, made) in together(recipes, index, appearance)? {
                ahead[companion] = Some(made);
            }
        }
    })
}

/// Makes the recipe at `index` and its companions.
fn together(recipes: &[Recipe], index: usize, appearance: &Appearance) -> Result<Vec<(usize, Made)>, Error> {
    let matched =
        |a: usize, b: usize| a == b || (recipes[a].matched.is_some() && recipes[a].matched == recipes[b].matched);
    let (indices, made): (Vec<usize>, _) = match &recipes[index].source {
        Source::Points(instance) => {
            let mut groups: Vec<Vec<usize>> = Vec::new();
            for k in (0..recipes.len()).filter(|&k| k == index || recipes[k].source == recipes[index].source) {
                recipes[k].validate(appearance)?;
                match groups.iter_mut().find(|group| matched(group[0], k)) {
                    Some(group) => group.push(k),
                    None => groups.push(vec![k]),
                }
            }
            let members: Vec<Vec<&Recipe>> =
                groups.iter().map(|group| group.iter().map(|&k| &recipes[k]).collect()).collect();
            (groups.concat(), own::make(instance, &members, appearance)?)
        }
        Source::Generated { .. } => {
            let (mut indices, mut streams) = (Vec::new(), Vec::new());
            for (k, recipe) in recipes.iter().enumerate().filter(|&(k, _)| matched(index, k)) {
                if let Source::Generated { distribution, .. } = recipe.source {
                    recipe.validate(appearance)?;
                    indices.push(k);
                    streams.push(Stream::new(recipe, distribution, appearance));
                }
            }
            (indices, generated::make(streams)?)
        }
    };
    Ok(indices.into_iter().zip(made).collect())
}
