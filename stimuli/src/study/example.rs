//! A real place with which to introduce the two leaders.

use super::{Appearance, Request, Source, Stimulus, make_pair};
use crate::{Error, Labels, Leader, read_points};

/// Twelve landmarks of central London, with north at the top.
///
/// # Errors
/// Only if the embedded points are broken, which the tests rule out.
pub fn example(leader: Leader, labels: Labels) -> Result<Stimulus, Error> {
    let london = read_points("london.csv", include_bytes!("../../data/london.csv"))?;
    let pair = make_pair(&Request {
        source: Source::Points(london.instance),
        labels,
        seed: 0,
        mirrored: None,
        target: None,
        appearance: Appearance::default(),
    })?;
    Ok(match leader {
        Leader::Sl => pair.sl,
        Leader::Or => pair.or,
    })
}
