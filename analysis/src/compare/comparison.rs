//! Every number that `compare` gives.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::data::{Cell, Data, Factor};
use super::effect::Effect;
use super::options::Settings;
use crate::stats::anova::{self, Term};
use crate::stats::bootstrap::Estimate;
use crate::stats::reliability::{Cronbach, cronbach};
use crate::stats::{Gap, Outcome};

#[derive(Serialize)]
pub struct Comparison {
    #[serde(flatten, serialize_with = "first_and_all")]
    pub effects: Vec<Effect>,
    /// With a between factor or several factors. Empty if `anova_not_computed` says why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anova: Option<Vec<Term>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anova_not_computed: Option<Gap>,
    /// With several factors.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Combination<Estimate>>,
    /// Of a scale, at each combination of within levels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reliability: Vec<Combination<Outcome<Cronbach>>>,
    pub measure: String,
    pub rows_used: usize,
    pub rows_missing: usize,
    pub rows_filtered: usize,
    pub subjects_dropped: usize,
    #[serde(flatten)]
    pub settings: Settings,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct Combination<T> {
    /// In the order of the factors.
    pub levels: Vec<String>,
    #[serde(flatten)]
    pub result: T,
}

/// The first factor's fields stand at the top, whether or not there are others.
fn first_and_all<S: Serializer>(effects: &[Effect], serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Fields<'a> {
        #[serde(flatten)]
        first: Option<&'a Effect>,
        #[serde(skip_serializing_if = "Option::is_none")]
        factors: Option<&'a [Effect]>,
    }
    Fields { first: effects.first(), factors: (effects.len() > 1).then_some(effects) }.serialize(serializer)
}

impl Comparison {
    pub fn of(data: &Data, measure: String, settings: Settings) -> Self {
        let several = data.factors.len() > 1;
        let mut effects: Vec<_> = (0..data.factors.len()).map(|factor| Effect::of(data, factor, &settings)).collect();
        let mut cells = if several { cell_means(data) } else { Vec::new() };
        let means = effects.iter_mut().flat_map(Effect::estimates).chain(cells.iter_mut().map(|cell| &mut cell.result));
        settings.bootstrap.add_intervals(means);

        let terms = (several || !data.between().is_empty()).then(|| terms(data));
        let anova_not_computed = terms.as_ref().and_then(|terms| terms.as_ref().err().copied());
        let mut warnings = data.warnings.clone();
        warnings.extend(anova_not_computed.map(|gap| format!("There is no ANOVA, because {gap}.")));
        let reliability = reliability(data);
        if reliability.iter().any(|cell| cell.result.get().is_ok_and(|scale| scale.alpha < 0.0)) {
            warnings.push("Cronbach's alpha is negative. Is a question of the scale --reversed?".to_owned());
        }
        Self {
            effects,
            anova: terms.map(Result::unwrap_or_default),
            anova_not_computed,
            cells,
            reliability,
            measure,
            rows_used: data.rows_used,
            rows_missing: data.rows_missing,
            rows_filtered: data.rows_filtered,
            subjects_dropped: data.subjects_dropped,
            settings,
            warnings,
        }
    }
}

fn terms(data: &Data) -> Result<Vec<Term>, Gap> {
    let factors = |factors: &[Factor]| -> Vec<_> {
        factors.iter().map(|own| anova::Factor { name: own.name.clone(), levels: own.levels.len() }).collect()
    };
    let subjects: Vec<_> = (data.subjects.iter())
        .map(|own| anova::Subject { group: own.group.clone(), cells: own.cells.iter().map(Cell::mean).collect() })
        .collect();
    anova::anova(&factors(data.within()), &factors(data.between()), &subjects)
}

/// The subjects' cells, by their levels of the first so many factors.
fn combinations<T>(data: &Data, factors: usize, result: impl Fn(&[&Cell]) -> T) -> Vec<Combination<T>> {
    let mut all: BTreeMap<Vec<usize>, Vec<&Cell>> = BTreeMap::new();
    for subject in &data.subjects {
        for (place, cell) in subject.cells.iter().enumerate() {
            all.entry((0..factors).map(|factor| data.level(subject, place, factor)).collect()).or_default().push(cell);
        }
    }
    let names = |levels: &[usize]| levels.iter().zip(&data.factors).map(|(&at, own)| own.levels[at].clone()).collect();
    all.iter().map(|(levels, cells)| Combination { levels: names(levels), result: result(cells) }).collect()
}

fn cell_means(data: &Data) -> Vec<Combination<Estimate>> {
    combinations(data, data.factors.len(), |cells| Estimate::of(cells.iter().map(|cell| cell.mean()).collect()))
}

fn reliability(data: &Data) -> Vec<Combination<Outcome<Cronbach>>> {
    let questions = data.cells().next().map_or(0, |cell| cell.answers.len());
    if questions == 0 {
        return Vec::new();
    }
    combinations(data, data.within().len(), |cells| {
        let answers = |question| cells.iter().map(|cell| cell.answers[question]).collect();
        cronbach(&(0..questions).map(answers).collect::<Vec<_>>()).into()
    })
}
