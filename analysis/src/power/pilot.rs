//! What a pilot shows of the effect and its spread.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::items::Components;
use super::options::Options;
use crate::compare::data::{Cell, Data};
use crate::error::{Error, Result};
use crate::input::listed;
use crate::levels::Kind;
use crate::stats::crossed::{Observation, Pairing, Sources};
use crate::stats::describe::{mean, standard_deviation};
use crate::stats::ranks::{differences, varies};
use crate::stats::repeated::paired_difference;

/// The confidence with which the cautious estimate's SD is not too small.
const CAUTION: f64 = 0.8;

#[derive(Serialize)]
pub struct Pilot {
    /// Known for an export.
    pub kind: Option<Kind>,
    /// The effect is the first of these levels minus the second.
    pub levels: [String; 2],
    pub participants: usize,
    pub items: Option<usize>,
    pub effect: f64,
    pub sd: f64,
    /// The upper 80% confidence limit of `sd`, and the participants that it would take.
    pub cautious_sd: f64,
    pub cautious_participants: Option<usize>,
    #[serde(skip)]
    pub between: bool,
    #[serde(skip)]
    pub components: Option<Components>,
}

/// Two levels of a factor.
struct Contrast {
    kind: Option<Kind>,
    levels: [String; 2],
    /// The participants' differences, or the means in each of two groups.
    samples: Vec<Vec<f64>>,
    /// Where items are known.
    trials: Option<[Vec<Observation>; 2]>,
}

impl Contrast {
    fn in_export(path: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let found = crate::pilot::read(path, options.hypothesis.as_deref(), options.measure)?;
        warnings.extend(found.warnings);
        let samples = match found.pairing {
            Pairing::Within => vec![paired_difference(&found.means[0], &found.means[1]).values],
            Pairing::Between => found.means.map(|column| column.into_iter().flatten().collect()).into(),
        };
        let trials = Some(found.observations).filter(|[a, _]| !a.is_empty());
        Ok(Self { kind: Some(found.kind), levels: found.levels, samples, trials })
    }

    fn in_table(path: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let mut data = Data::read(&[PathBuf::from(path)], &options.columns)?;
        warnings.append(&mut data.warnings);
        let (factor, means) = (&data.factors[0], data.margins(0, Cell::mean));
        let [a, b] = factor.levels.as_slice() else {
            let cause = format!("select two of the levels {} with --where", listed(&factor.levels));
            return Err(Error::input(path.display(), cause));
        };
        Ok(Self {
            kind: None,
            levels: [a.clone(), b.clone()],
            samples: if factor.between { means } else { vec![differences(&means[0], &means[1])] },
            trials: (!data.items.is_empty()).then(|| [0, 1].map(|level| data.observations(0, level))),
        })
    }
}

impl Pilot {
    pub fn read(path: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let is_export = options.columns.subject.is_empty() && !path.is_file();
        let read = if is_export { Contrast::in_export } else { Contrast::in_table };
        let Contrast { kind, levels, samples, trials } = read(path, options, warnings)?;
        let participants: usize = samples.iter().map(Vec::len).sum();
        let (between, df) = (samples.len() > 1, participants as f64 - samples.len() as f64);
        let means: Option<Vec<f64>> = samples.iter().map(|sample| mean(sample)).collect();
        let (Some(means), Ok(chi_squared), true) = (means, ChiSquared::new(df), samples.iter().any(|own| varies(own)))
        else {
            let cause = "the pilot shows no spread: it needs at least two analysed participants \
                whose differences are not the same, or two such in one group; state --sd instead";
            return Err(Error::input(path.display(), cause));
        };
        let squares = |sample: &Vec<f64>| standard_deviation(sample).unwrap_or(0.0).powi(2) * (sample.len() - 1) as f64;
        let sd = (samples.iter().map(squares).sum::<f64>() / df).sqrt();
        let mut pilot = Self {
            kind,
            levels,
            participants,
            items: None,
            effect: means[0] - means.get(1).unwrap_or(&0.0),
            sd,
            cautious_sd: sd * (df / chi_squared.inverse_cdf(1.0 - CAUTION)).sqrt(),
            cautious_participants: None,
            between,
            components: None,
        };
        if let Some([a, b]) = trials {
            warnings.extend(pilot.add_items(&a, &b));
        }
        Ok(pilot)
    }

    /// Returns a warning if the trials say too little about items.
    fn add_items(&mut self, a: &[Observation], b: &[Observation]) -> Option<String> {
        let sources = match Sources::of(a, b, if self.between { Pairing::Between } else { Pairing::Within }) {
            Ok(sources) if sources.items.df > 0.0 => sources,
            Ok(_) => {
                return Some(
                    "The pilot's items show no spread, or no two participants share one, so items are not planned."
                        .to_owned(),
                );
            }
            Err(gap) => return Some(format!("Items are not planned, because in the pilot {gap}.")),
        };
        let shown = |trials: &[Observation]| -> HashSet<_> {
            trials.iter().map(|trial| (trial.item, if self.between { 0 } else { trial.subject })).collect()
        };
        let items = a.iter().chain(b).map(|trial| trial.item).collect::<HashSet<_>>().len();
        let sets = 1 + usize::from(shown(a).is_disjoint(&shown(b)));
        let components = Components::observed(&sources, self.participants, items, sets);
        (self.items, self.components) = (Some(items), Some(components));
        (components.items == 0.0).then(|| {
            "The pilot's items differ no more than by chance, which a small pilot often shows wrongly. The items \
             planned may be too few; try --sd with --item-sd."
                .to_owned()
        })
    }
}
