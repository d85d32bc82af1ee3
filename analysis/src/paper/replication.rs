//! Whether a published finding was found again, and the differences that this rests on.

use serde::Serialize;

use crate::export::plan::Plan;
use crate::export::study::Study;
use crate::results::class::Class;
use crate::results::contrast::{Difference, Pending};
use crate::results::data::Data;
use crate::results::measure::Measure;
use crate::results::test::{Test, holm};
use crate::stats::Outcome;
use crate::stats::repeated::Column;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Replicated,
    PartlyReplicated,
    /// The paper found no difference, and nor did this study. That does not show that there is none.
    Consistent,
    /// The paper's difference is not significant here, or a difference that it did not find is.
    NotReplicated,
    /// Significant the other way.
    Contradicted,
    NotTested,
}

#[derive(Serialize)]
pub struct Replication<'a> {
    pub finding: &'static str,
    pub published: &'static str,
    pub status: Status,
    /// The differences that it rests on, corrected as one family.
    pub parts: Vec<Part<'a>>,
    /// Where it rests on many tests: how many are significant, and of how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub significant: Option<[usize; 2]>,
}

#[derive(Serialize)]
pub struct Part<'a> {
    pub name: &'static str,
    pub measure: Measure<'a>,
    pub difference: Difference,
    pub test: Outcome<Test>,
    pub p_holm: Option<f64>,
}

/// What the paper found of some differences.
#[derive(Clone, Copy, PartialEq)]
pub enum Found {
    Positive,
    Negative,
    Some,
    None,
}

/// Each factor with its level.
pub type Levels<'k> = &'k [(&'k str, &'k str)];

pub fn class<'a>(study: &'a Study, levels: Levels) -> Option<Class<'a>> {
    let picks = levels.iter().map(|(factor, level)| study.factor(factor)?.pick(level).filter(|pick| pick.is_used()));
    picks.collect::<Option<Vec<_>>>().map(Class::of)
}

impl<'a> Part<'a> {
    pub fn new(name: &'static str, data: &Data<'a>, [a, b]: [Column; 2], independent: bool) -> Option<Self> {
        let (difference, test) = Difference::tested([&a, &b], independent, false, data.plan());
        difference.enough(data.plan().alpha).ok()?;
        Some(Self { name, measure: data.measure, difference, test, p_holm: None })
    }

    /// Class `a` minus class `b`. None if the study lacks either, or has too few participants.
    pub fn of(name: &'static str, data: &Data<'a>, a: Levels, b: Levels) -> Option<Self> {
        let [a, b] = [class(&data.export.study, a)?, class(&data.export.study, b)?];
        Self::new(name, data, [data.means(&a), data.means(&b)], a.group() != b.group())
    }
}

impl<'a> Replication<'a> {
    pub fn of<const N: usize>(
        (finding, published): (&'static str, &'static str),
        found: Found,
        parts: [Option<Part<'a>>; N],
        plan: &Plan,
    ) -> Self {
        let mut parts: Vec<_> = parts.into_iter().flatten().collect();
        holm(parts.iter_mut().map(|part| (part.test.map(Test::p), &mut part.p_holm)));
        let standing = parts.iter().filter(|part| part.p_holm.is_some_and(|p| p < plan.alpha));
        let signs: Vec<f64> = standing.filter_map(|part| part.test.get().ok()?.direction()).collect();
        let agrees = |sign: &&f64| found == Found::Some || (**sign > 0.0) == (found == Found::Positive);
        let status = match found {
            _ if parts.is_empty() => Status::NotTested,
            Found::None if signs.is_empty() => Status::Consistent,
            Found::None => Status::NotReplicated,
            _ => status(signs.iter().filter(agrees).count(), signs.len(), parts.len()),
        };
        Self { finding, published, status, parts, significant: None }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.parts.iter_mut().for_each(|part| part.difference.wait(pending));
    }
}

/// From how many tests agree with the paper, how many are significant, and how many there are.
pub fn status(agreeing: usize, significant: usize, all: usize) -> Status {
    match (agreeing, significant) {
        _ if all == 0 => Status::NotTested,
        _ if agreeing == all => Status::Replicated,
        (0, 0) => Status::NotReplicated,
        (0, _) => Status::Contradicted,
        _ => Status::PartlyReplicated,
    }
}
