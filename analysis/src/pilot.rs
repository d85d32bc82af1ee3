//! One contrast of an export, for sizing the study that follows it.

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::{listed, quoted};
use crate::levels::Kind;
use crate::results::claim::Claim;
use crate::results::class::Class;
use crate::results::data::Data;
use crate::results::items::{observations, pairing};
use crate::results::measure::Measure;
use crate::results::sample::{Rule, Sample};
use crate::results::sets::contrasts;
use crate::stats::crossed::{Observation, Pairing};
use crate::stats::repeated::Column;
use crate::{export, paper};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Quantity {
    /// The share of correct answers
    Accuracy,
    /// Response time as a multiple of the participant's median
    Time,
    /// Response time in seconds
    Seconds,
}

/// Level `a` against level `b`, in that order everywhere.
pub struct PilotContrast {
    pub kind: Kind,
    pub warnings: Vec<String>,
    pub levels: [String; 2],
    pub pairing: Pairing,
    /// Each analysed participant's mean.
    pub means: [Column; 2],
    /// Empty if the values belong to no items.
    pub observations: [Vec<Observation>; 2],
}

/// The contrast of the hypothesis with that id. Without one it is the first set's first contrast, in the
/// measure of the first hypothesis if the study states its own, else in time. `quantity` replaces the measure.
pub fn read(dir: &Path, hypothesis: Option<&str>, quantity: Option<Quantity>) -> Result<PilotContrast> {
    let mut study = export::study::Study::read(dir)?;
    let is_papers = paper::adapt(&mut study, dir)?.is_some_and(|design| design.has_its_hypotheses);
    let export = export::read(study, dir)?;
    let (study, fault) = (&export.study, |cause: String| Error::input(dir.display(), cause));
    let stated = match hypothesis {
        Some(id) => Some(study.hypotheses.iter().find(|stated| stated.id == id).ok_or_else(|| {
            let ids = listed(study.hypotheses.iter().map(|stated| &stated.id));
            fault(format!("there is no hypothesis {}; the study has {ids}", quoted(id)))
        })?),
        None => study.hypotheses.first().filter(|_| !is_papers),
    };
    let (own, sets, pair) = match stated.map(|stated| Claim::of(stated, &export)).transpose()? {
        Some(claim) => (claim.measure, claim.sets.clone(), claim.pair()),
        None => {
            let sets: Vec<_> = study.sets.iter().take(1).collect();
            let pair = sets.first().and_then(|set| contrasts(&export, set, &[]).first().copied());
            (Measure::time_of(study, &sets), sets, pair)
        }
    };
    let pair = pair.ok_or_else(|| fault("a pilot needs a hypothesis about two levels".to_owned()))?;
    let measure = match quantity {
        Some(Quantity::Accuracy) => Measure::Accuracy,
        Some(Quantity::Time) if !pair[0].factor.between => Measure::Time,
        Some(Quantity::Time | Quantity::Seconds) => Measure::Seconds,
        None => own,
    };
    let data = Data::of(&Sample::select(&export, &Rule::all_of(&export)), measure, &sets);
    Ok(PilotContrast {
        kind: study.kind,
        warnings: export.warnings.clone(),
        levels: pair.map(|level| level.key().to_owned()),
        pairing: pairing(pair[0]),
        means: pair.map(|level| data.means(&Class::of([level]))),
        observations: pair.map(|level| observations(&data, level)),
    })
}
