//! Whether the effect of one factor depends on another, by analysis of variance.

use serde::Serialize;

use super::class::Class;
use super::contrast::Pending;
use super::data::Data;
use super::test::holm;
use crate::export::factor::Pick;
use crate::stats::anova::{self, FTest, Subject};
use crate::stats::bootstrap::Estimate;
use crate::stats::{Gap, Outcome};

/// Up to this many factors are crossed in one model, if that keeps [`KEPT`] of the participants.
const MOST_CROSSED: usize = 4;
const KEPT: f64 = 0.9;
const MOST_CELLS: usize = 400;
const MOST_SHOWN_CELLS: usize = 60;

#[derive(Serialize)]
pub struct Term<'a> {
    /// The factors' names, joined by colons.
    pub term: String,
    #[serde(skip)]
    pub factors: Vec<Vec<Pick<'a>>>,
    /// Whether it comes from the model of all factors, and not from one of just its two.
    pub full_model: bool,
    pub participants: usize,
    #[serde(flatten)]
    pub test: Outcome<FTest>,
    /// Corrected over the interactions. The main effects have rank tests of their own.
    pub p_holm: Option<f64>,
    /// The means of an interaction that stands after correction.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<CellMean<'a>>,
}

#[derive(Serialize)]
pub struct CellMean<'a> {
    pub levels: Class<'a>,
    #[serde(flatten)]
    pub mean: Estimate,
}

/// `factors` holds each factor's levels. There are no terms without two factors.
pub fn terms<'a>(data: &Data, factors: &[Vec<Pick<'a>>]) -> Vec<Term<'a>> {
    let all: Vec<_> = factors.iter().collect();
    let measured = data.means(&Class::default()).iter().flatten().count();
    let full = (2..=MOST_CROSSED).contains(&all.len()).then(|| model(data, &all, true)).filter(|terms| {
        let kept = |term: &Term| term.participants as f64 >= KEPT * measured as f64 && term.test.get().is_ok();
        all.len() == 2 || terms.iter().any(kept)
    });
    let mut terms = full.unwrap_or_else(|| {
        let pairs = (0..all.len()).flat_map(|a| (a + 1..all.len()).map(move |b| (a, b)));
        let terms = pairs.flat_map(|(a, b)| model(data, &[all[a], all[b]], false));
        terms.filter(|term| term.factors.len() == 2).collect()
    });
    let interactions = terms.iter_mut().filter(|term| term.factors.len() > 1);
    holm(interactions.map(|term| (term.test.map(|test| test.p), &mut term.p_holm)));
    for term in terms.iter_mut().filter(|term| term.p_holm.is_some_and(|p| p < data.plan().alpha)) {
        let classes = Some(Class::crossed(&term.factors)).filter(|classes| classes.len() <= MOST_SHOWN_CELLS);
        let cell = |levels| CellMean { mean: Estimate::of_present(&data.means(&levels)), levels };
        term.cells = classes.into_iter().flatten().map(cell).collect();
    }
    terms
}

/// No terms if there are too many cells.
fn model<'a>(data: &Data, factors: &[&Vec<Pick<'a>>], full_model: bool) -> Vec<Term<'a>> {
    if factors.iter().map(|levels| levels.len()).product::<usize>() > MOST_CELLS {
        return Vec::new();
    }
    let (between, within): (Vec<_>, Vec<_>) =
        factors.iter().map(|&levels| levels.clone()).partition(|levels| levels[0].factor.between);
    let columns = |classes: Vec<Class>| classes.iter().map(|class| data.means(class)).collect::<Vec<_>>();
    let cells = columns(Class::crossed(&within));
    let members: Vec<_> = between.iter().map(|levels| columns(Class::crossed(std::slice::from_ref(levels)))).collect();
    let subject = |index: usize| {
        let group = members.iter().map(|levels| levels.iter().position(|column| column[index].is_some()));
        Some(Subject {
            group: group.collect::<Option<_>>()?,
            cells: cells.iter().map(|c| c[index]).collect::<Option<_>>()?,
        })
    };
    let subjects: Vec<_> = (0..cells.first().map_or(0, Vec::len)).filter_map(subject).collect();
    // A factor goes by its index, as its name may have a colon.
    let described = |factors: &[Vec<Pick>]| -> Vec<_> {
        factors
            .iter()
            .map(|levels| anova::Factor { name: levels[0].factor.index.to_string(), levels: levels.len() })
            .collect()
    };
    let term = |factors: Vec<Vec<Pick<'a>>>, test: Result<FTest, Gap>| Term {
        term: factors.iter().map(|levels| levels[0].factor.name.as_str()).collect::<Vec<_>>().join(":"),
        factors,
        full_model,
        participants: subjects.len(),
        test: test.into(),
        p_holm: None,
        cells: Vec::new(),
    };
    let named = |name: &str| {
        let in_term = |levels: &&&Vec<Pick>| name.split(':').any(|index| index == levels[0].factor.index.to_string());
        factors.iter().filter(in_term).map(|&levels| levels.clone()).collect()
    };
    let mut terms: Vec<_> = match anova::anova(&described(&within), &described(&between), &subjects) {
        Ok(found) => found.iter().map(|found| term(named(&found.term), found.test.get().copied())).collect(),
        Err(gap) => vec![term(factors.iter().map(|&levels| levels.clone()).collect(), Err(gap))],
    };
    terms.sort_by_key(|term| (term.factors.len(), term.factors.iter().map(|l| l[0].factor.index).collect::<Vec<_>>()));
    terms
}

impl Term<'_> {
    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add(self.cells.iter_mut().map(|cell| &mut cell.mean));
    }
}
