//! What to tell someone whose file got no labeling.

use orbital_stimuli::{Error, Instance, LabelRequest, Method, Route, Status, working_anchor};

use super::Args;

/// What is known, and flags with which there is a labeling.
pub(super) fn advice(
    instance: &Instance,
    args: &Args,
    request: &LabelRequest,
    status: Status,
) -> Result<String, Error> {
    let (leader, anchor) = (request.route, (request.options.anchor.to_degrees() * 1e6).round() / 1e6);
    let finding = match (status, request.options.method) {
        _ if args.per_page.is_some() => format!("no crossing-free {leader} labeling was found beside the gap"),
        (Status::Infeasible, _) => {
            format!("no crossing-free {leader} labeling exists with the anchor at {anchor} degrees")
        }
        (_, Method::Paper | Method::Heuristic) => {
            format!("no crossing-free {leader} labeling was found, though --method exact may find one")
        }
        _ if leader == Route::Ror => "no crossing-free or labeling was found, from which ror leaders start".into(),
        _ => format!("no crossing-free {leader} labeling was found within the limits, though one may exist"),
    };
    let uniform = if args.thematic.is_some() { "--labels uniform in place of --thematic" } else { "--labels uniform" };
    if args.per_page.is_some() {
        return Ok(format!("{finding}; there is one with {uniform}, and perhaps with another --per-page"));
    }
    Ok(match working_anchor(instance, leader.leader())? {
        Some(degrees) if f64::from(degrees) != anchor => {
            format!("{finding}; there is one with --anchor {degrees}, and with {uniform}")
        }
        _ => format!("{finding}; there is one with {uniform}"),
    })
}
