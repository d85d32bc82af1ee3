//! Labels one ring: the shortest order, then clearance, steadiness and tracks, each from the one before.

use std::time::Instant;

use super::{
    clearance::{self, Cleared},
    labeling::Labeling,
    request::{LabelRequest, PX},
    route::Route,
    search::{Anchors, Found, Goal, Search},
    steady::steady,
};
use crate::{
    Error, Instance, Method, Solution, Status,
    solve::{Best, report},
};

/// The anchors that are solved for in search of the shortest labeling, and for each pull of a steady one.
const ANCHORS: usize = 32;
const TURNING: usize = 5;

/// Looks for a crossing-free labeling that meets the request. With a plain request this is
/// [`solve`](crate::solve); [`Solution::status`] says what came of it.
///
/// ```
/// use orbital_stimuli::{Distribution, LabelRequest, Labels, Route, generate, label};
///
/// let instance = generate(12, Distribution::O, Labels::Nonuniform, 7)?;
/// let mut request = LabelRequest::new(Route::Ror);
/// request.best_anchor = true;
/// assert_eq!(label(&instance, &request)?.tracks.len(), 12);
/// # Ok::<(), orbital_stimuli::Error>(())
/// ```
///
/// # Errors
/// If the instance is not valid, a value is out of range, or the request's wishes do not go together.
pub fn label(instance: &Instance, request: &LabelRequest) -> Result<Labeling, Error> {
    instance.validate()?;
    request.validate(instance.features.len())?;
    let anchors = request.best_anchor.then_some(Anchors { first: request.options.anchor, most: ANCHORS });
    let search = Search { instance, request, anchors, started: Instant::now() };
    let earlier_anchor = request.previous.as_ref().and_then(|previous| previous.anchor).filter(|_| request.gap == 0.0);
    let turning =
        Search { anchors: earlier_anchor.map(|first| Anchors { first, most: TURNING }).or(anchors), ..search };
    let method = request.options.method;

    // The search that the status and the bound come from.
    let mut proof = search.cheapest(&Goal::SHORTEST, method, None);
    if proof.best.order().is_none() && earlier_anchor.is_some() {
        proof = turning.cheapest(&Goal::SHORTEST, method, None);
    }
    let mut chosen = Cleared { found: proof.clone(), goal: Goal::SHORTEST, impossible: false };
    if request.clearance_px > 0.0 && proof.best.order().is_some() {
        chosen = clearance::clear(&search, &proof);
    }
    let is_clear = chosen.goal.ceiling.is_finite();
    if is_clear {
        proof = chosen.found.clone();
    }
    let (mut warnings, mut mean_jump_px) = (Vec::from_iter(unproven(&proof.best, method)), None);
    if let (Some(previous), Some(_)) = (&request.previous, proof.best.order()) {
        let homes = previous.homes(instance);
        if homes.iter().any(Option::is_some) {
            let (found, jump) = steady(&turning, &chosen.goal, chosen.found, &homes, previous.slack_percent / 100.0);
            (chosen.found, mean_jump_px) = (found, Some(jump));
        } else {
            warnings.push("No feature has a name of the previous labeling, so it was solved afresh.".into());
        }
    }
    let Found { anchor, best } = &chosen.found;
    if *anchor != proof.anchor {
        // What is proven of one anchor says nothing of another.
        chosen.impossible = false;
        let goal = if is_clear { chosen.goal } else { Goal::SHORTEST };
        proof = search.at(&goal, *anchor, search.quick(), best.order());
    }
    let plain = Labeling::new(request.route.leader(), solution(&search, &chosen.found, &proof));
    let mut labeling = Labeling { gap: request.gap, mean_jump_px, warnings, ..plain };
    if request.route == Route::Ror {
        labeling = labeling.with_tracks(instance, request.clearance_px * PX);
    }
    if request.clearance_px > 0.0 {
        clearance::assess(&mut labeling, instance, request.clearance_px, chosen.impossible);
    }
    labeling.solution.solve_ms = search.started.elapsed().as_secs_f64() * 1e3;
    Ok(labeling)
}

/// The chosen order with its length free of tolls, and with the bound of `proof`.
fn solution(search: &Search, chosen: &Found, proof: &Found) -> Solution {
    let problem = search.problem(&Goal::SHORTEST, chosen.anchor);
    let mut best = Best::new(&problem);
    if let Some(order) = chosen.best.order() {
        best.offer(&problem, order.to_vec());
    }
    best.raise_bound(proof.best.bound());
    let mut solution = report(&problem, &best, chosen.anchor, search.instance.radius);
    if search.request.best_anchor && solution.status == Status::Infeasible {
        // The proof holds for one anchor, and all were asked for.
        solution = report(&problem, &Best::new(&problem), chosen.anchor, search.instance.radius);
    }
    solution
}

fn unproven(best: &Best, method: Method) -> Option<String> {
    (best.order().is_some() && !best.is_proven() && matches!(method, Method::Auto | Method::Exact)).then(|| {
        let gap = (best.length() / best.bound() - 1.0) * 100.0;
        format!("The search ended at a limit without a proof; its order is within {gap:.2}% of the optimum.")
    })
}
